//! Finds the pairs that no single input homes, 64 or more at a time.
//!
//! An input leaves a state and a partner confused if one of them lacks it, or if they share an output
//! and stay apart on it. The first pass ignores the staying apart. A state's row of partners is then
//! the AND, over its inputs, of the OR of the states that lack the input and those that can give one
//! of its outputs. That costs transitions × states / 64.
//!
//! The second pass takes out the partners that are left only by outputs which merge them with the
//! state. If few pairs are left, it asks each of them. Otherwise it looks only at the other sources
//! of each transition's target, since no other partner can merge on it.
//!
//! A set of states gets a bit row only if it has more members than a row has words. A smaller set is
//! a list, whose members are tried one by one. So the rows take no more room than the transitions,
//! however many inputs and outputs there are.

use multiversion::multiversion;
use rustc_hash::FxHashMap;

use super::intersection::{has_edge_into, settling_input, with_output};
use super::triangle::{Triangle, bit_row, count_ones};
use crate::ids::StateId;
use crate::limits::{Cancel, Error};
use crate::machine::{Edge, Machine};

/// Up to this many pairs for each state, asking them all is cheaper than finding predecessors.
const FEW_PAIRS_PER_STATE: u64 = 6;

/// The pairs that survive, and their number.
pub(super) fn survivors<'a>(
    machine: &'a Machine,
    reversed: impl FnOnce() -> &'a Machine,
    cancel: &Cancel,
) -> Result<(Triangle, u64), Error> {
    let mut alive = Triangle::empty(machine.state_count())?;
    let partners = Partners::new(machine);
    let mut count =
        alive.update_blocks(cancel, |block, rows| fill_block(&partners, block, rows))?;
    if count <= FEW_PAIRS_PER_STATE * machine.state_count() as u64 {
        let merging = |&pair: &_| settling_input(machine, pair, |_| true).is_some();
        for pair in alive.pairs().filter(merging).collect::<Vec<_>>() {
            count -= u64::from(alive.remove(pair));
        }
        return Ok((alive, count));
    }
    let merges = Merges::new(reversed(), partners.row_words);
    count =
        alive.update_blocks(cancel, |block, rows| merge_block(&partners, &merges, block, rows))?;
    Ok((alive, count))
}

#[derive(Clone)]
enum StateSet {
    Few(Vec<StateId>),
    Many(Vec<u64>),
}

const NO_STATES: StateSet = StateSet::Few(Vec::new());

/// The sets of states that a row is made from.
struct Partners<'a> {
    machine: &'a Machine,
    row_words: usize,
    /// For each input, the states that define it.
    defining: Vec<StateSet>,
    /// For each [`Edge::label`], the states that can give that output to that input.
    giving: FxHashMap<u64, StateSet>,
}

/// The sets of states that one input and output take to one state.
struct Merges<'a> {
    reversed: &'a Machine,
    /// Those that get a bit row, by the edge that all of their states have.
    large: FxHashMap<Edge, Vec<u64>>,
}

impl<'a> Merges<'a> {
    fn new(reversed: &'a Machine, row_words: usize) -> Self {
        let mut large = FxHashMap::default();
        for state in reversed.states() {
            let arrivals = reversed.edges(state).chunk_by(|a, b| a.label() == b.label());
            for sources in arrivals.filter(|sources| sources.len() > row_words) {
                let bits = bit_row(sources.iter().map(|edge| edge.target), row_words);
                large.insert(Edge { target: state, ..sources[0] }, bits);
            }
        }
        Merges { reversed, large }
    }

    #[inline(always)]
    fn sources(&self, edge: &Edge) -> &'a [Edge] {
        with_output(self.reversed.answers(edge.target, edge.input), edge.output)
    }
}

impl<'a> Partners<'a> {
    fn new(machine: &'a Machine) -> Self {
        let row_words = machine.state_count().div_ceil(64);
        let mut defining = vec![NO_STATES; machine.input_count()];
        let mut giving = FxHashMap::default();
        for state in machine.states() {
            for answers in machine.answer_groups(state) {
                defining[answers[0].input.index()].add(state, row_words);
                for edge in answers {
                    giving.entry(edge.label()).or_insert(NO_STATES).add(state, row_words);
                }
            }
        }
        Partners { machine, row_words, defining, giving }
    }

    /// Keeps in `row` the partners that lack the input, or share an output and are not `merging` on
    /// it. `answers` are those of the row's state, and `unsettled` is room to work in.
    #[inline(always)]
    fn apply_input<'m>(
        &self,
        answers: &[Edge],
        defining: &[u64],
        merging: impl Fn(&Edge) -> Option<&'m Vec<u64>>,
        row: &mut [u64],
        unsettled: &mut [u64],
    ) {
        for (unsettled, defining) in unsettled.iter_mut().zip(defining) {
            *unsettled = !defining;
        }
        for edge in answers {
            match (&self.giving[&edge.label()], merging(edge)) {
                (StateSet::Many(giving), None) => {
                    unsettled.iter_mut().zip(giving).for_each(|(word, giving)| *word |= giving);
                }
                (StateSet::Many(giving), Some(merging)) => {
                    let words = unsettled.iter_mut().zip(giving).zip(merging);
                    words.for_each(|((word, giving), merging)| *word |= giving & !merging);
                }
                // Those that merge are among these few, so they have no bit row, and are tried singly.
                (StateSet::Few(giving), _) => {
                    let partners = giving.iter().map(|partner| partner.index());
                    for partner in partners.take_while(|partner| partner / 64 < row.len()) {
                        unsettled[partner / 64] |= 1 << (partner % 64);
                    }
                }
            }
        }
        row.iter_mut().zip(unsettled).for_each(|(row, unsettled)| *row &= *unsettled);
    }

    /// Takes out of `row` each of a few sorted partners that the input homes with `state`.
    #[inline(always)]
    fn try_each(
        &self,
        state: StateId,
        answers: &[Edge],
        partners: impl Iterator<Item = StateId>,
        row: &mut [u64],
    ) {
        for partner in partners.take_while(|&partner| partner < state) {
            let (word, bit) = (partner.index() / 64, 1 << (partner.index() % 64));
            let theirs = || self.machine.answers(partner, answers[0].input);
            if row[word] & bit != 0 && !has_edge_into(answers, theirs(), |_| true) {
                row[word] &= !bit;
            }
        }
    }
}

/// The first pass, for the rows of 64 states. It returns how many pairs are left in them.
#[multiversion(targets("x86_64+avx512f+avx512vl+avx512vpopcntdq+popcnt", "x86_64+avx2+popcnt"))]
fn fill_block(partners: &Partners, block: usize, rows: &mut [u64]) -> u64 {
    let mut unsettled = vec![0; block + 1];
    let states = (block * 64..partners.machine.state_count()).map(StateId::new);
    for (state, row) in states.zip(rows.chunks_exact_mut(block + 1)) {
        // A row starts with every lower state.
        row.fill(!0);
        row[block] = (1 << (state.index() % 64)) - 1;
        for answers in partners.machine.answer_groups(state) {
            match &partners.defining[answers[0].input.index()] {
                StateSet::Few(defining) => {
                    partners.try_each(state, answers, defining.iter().copied(), row)
                }
                StateSet::Many(defining) => {
                    partners.apply_input(answers, defining, |_| None, row, &mut unsettled)
                }
            }
        }
    }
    count_ones(rows)
}

/// The second pass, likewise.
#[multiversion(targets("x86_64+avx512f+avx512vl+avx512vpopcntdq+popcnt", "x86_64+avx2+popcnt"))]
fn merge_block(partners: &Partners, merges: &Merges, block: usize, rows: &mut [u64]) -> u64 {
    let mut unsettled = vec![0; block + 1];
    let states = (block * 64..partners.machine.state_count()).map(StateId::new);
    for (state, row) in states.zip(rows.chunks_exact_mut(block + 1)) {
        for answers in partners.machine.answer_groups(state) {
            // An input that few states define has been tried on each of them.
            let StateSet::Many(defining) = &partners.defining[answers[0].input.index()] else {
                continue;
            };
            let mut has_large_merge = false;
            for edge in answers {
                let sources = merges.sources(edge);
                if sources.len() > partners.row_words {
                    has_large_merge = true;
                } else {
                    partners.try_each(state, answers, sources.iter().map(|it| it.target), row);
                }
            }
            if has_large_merge {
                let merging = |edge: &Edge| merges.large.get(edge);
                partners.apply_input(answers, defining, merging, row, &mut unsettled);
            }
        }
    }
    count_ones(rows)
}

impl StateSet {
    #[inline(always)]
    fn add(&mut self, state: StateId, row_words: usize) {
        match self {
            StateSet::Many(bits) => bits[state.index() / 64] |= 1 << (state.index() % 64),
            StateSet::Few(states) if states.len() < row_words => states.push(state),
            StateSet::Few(states) => {
                *self = StateSet::Many(bit_row(states.iter().copied().chain([state]), row_words))
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_set_gets_a_bit_row_only_once_it_has_more_members_than_a_row_has_words() {
        let mut set = NO_STATES;
        for state in [0, 65] {
            set.add(StateId::new(state), 2);
            assert!(matches!(set, StateSet::Few(_)));
        }
        set.add(StateId::new(66), 2);
        assert!(matches!(set, StateSet::Many(bits) if bits == [0b1, 0b110]));
    }
}
