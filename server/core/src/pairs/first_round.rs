//! Finds the pairs that no single input homes, 64 or more at a time.
//!
//! A state's row is the AND over its inputs of the OR over its outputs of the states that can give
//! the same output. That costs transitions × states / 64. A second pass takes out the partners that
//! then share its successor; if few are left, it asks each of them and needs no predecessors.
//!
//! A set of states gets a bit row only if it has more members than a row has words, so the rows
//! take no more room than the transitions, however many inputs and outputs there are.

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
    let groups = Groups::new(machine);
    let mut count = alive.update_blocks(cancel, |block, rows| fill_block(&groups, block, rows))?;
    if count <= FEW_PAIRS_PER_STATE * machine.state_count() as u64 {
        let merging = |&pair: &_| settling_input(machine, pair, |_| true).is_some();
        for pair in alive.pairs().filter(merging).collect::<Vec<_>>() {
            count -= u64::from(alive.remove(pair));
        }
        return Ok((alive, count));
    }
    let merges = Merges::new(reversed(), groups.row_words);
    count =
        alive.update_blocks(cancel, |block, rows| merge_block(&groups, &merges, block, rows))?;
    Ok((alive, count))
}

enum Members {
    Few(Vec<StateId>),
    Many(Vec<u64>),
}

struct Groups<'a> {
    machine: &'a Machine,
    row_words: usize,
    defining: Vec<Members>,
    /// By [`Edge::label`].
    giving: FxHashMap<u64, Members>,
}

/// The sets of states that one input and output take to one state.
struct Merges<'a> {
    reversed: &'a Machine,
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

impl<'a> Groups<'a> {
    fn new(machine: &'a Machine) -> Self {
        let row_words = machine.state_count().div_ceil(64);
        let mut defining: Vec<Members> =
            machine.inputs().map(|_| Members::Few(Vec::new())).collect();
        let mut giving = FxHashMap::default();
        for state in machine.states() {
            for answers in machine.answer_groups(state) {
                defining[answers[0].input.index()].add(state, row_words);
                for edge in answers {
                    giving
                        .entry(edge.label())
                        .or_insert_with(|| Members::Few(Vec::new()))
                        .add(state, row_words);
                }
            }
        }
        Groups { machine, row_words, defining, giving }
    }

    /// Keeps the partners that lack the input, or share an output and are not `merging` on it.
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
                (Members::Many(giving), None) => unsettled
                    .iter_mut()
                    .zip(giving)
                    .for_each(|(unsettled, giving)| *unsettled |= giving),
                (Members::Many(giving), Some(merging)) => {
                    unsettled
                        .iter_mut()
                        .zip(giving)
                        .zip(merging)
                        .for_each(|((unsettled, giving), merging)| *unsettled |= giving & !merging);
                }
                (Members::Few(giving), _) => {
                    for partner in giving
                        .iter()
                        .map(|partner| partner.index())
                        .take_while(|partner| partner / 64 < row.len())
                    {
                        unsettled[partner / 64] |= 1 << (partner % 64);
                    }
                }
            }
        }
        row.iter_mut().zip(unsettled).for_each(|(row, unsettled)| *row &= *unsettled);
    }

    /// Tries the input on each of a few sorted partners.
    #[inline(always)]
    fn try_partners(
        &self,
        state: StateId,
        answers: &[Edge],
        partners: impl Iterator<Item = StateId>,
        row: &mut [u64],
    ) {
        for partner in partners.take_while(|&partner| partner < state) {
            let (word, bit) = (partner.index() / 64, 1 << (partner.index() % 64));
            if row[word] & bit != 0
                && !has_edge_into(answers, self.machine.answers(partner, answers[0].input), |_| {
                    true
                })
            {
                row[word] &= !bit;
            }
        }
    }
}

#[multiversion(targets("x86_64+avx512f+avx512vl+avx512vpopcntdq+popcnt", "x86_64+avx2+popcnt"))]
fn fill_block(groups: &Groups, block: usize, rows: &mut [u64]) -> u64 {
    let mut unsettled = vec![0; block + 1];
    let states = (block * 64..groups.machine.state_count()).map(StateId::new);
    for (state, row) in states.zip(rows.chunks_exact_mut(block + 1)) {
        row.fill(!0);
        row[block] = (1 << (state.index() % 64)) - 1;
        for answers in groups.machine.answer_groups(state) {
            match &groups.defining[answers[0].input.index()] {
                Members::Few(defining) => {
                    groups.try_partners(state, answers, defining.iter().copied(), row)
                }
                Members::Many(defining) => {
                    groups.apply_input(answers, defining, |_| None, row, &mut unsettled)
                }
            }
        }
    }
    count_ones(rows)
}

#[multiversion(targets("x86_64+avx512f+avx512vl+avx512vpopcntdq+popcnt", "x86_64+avx2+popcnt"))]
fn merge_block(groups: &Groups, merges: &Merges, block: usize, rows: &mut [u64]) -> u64 {
    let mut unsettled = vec![0; block + 1];
    let states = (block * 64..groups.machine.state_count()).map(StateId::new);
    for (state, row) in states.zip(rows.chunks_exact_mut(block + 1)) {
        for answers in groups.machine.answer_groups(state) {
            // An input that few states define has been tried on each of them.
            let Members::Many(defining) = &groups.defining[answers[0].input.index()] else {
                continue;
            };
            let mut has_large_merge = false;
            for edge in answers {
                let sources = merges.sources(edge);
                if sources.len() > groups.row_words {
                    has_large_merge = true;
                } else {
                    let partners = sources.iter().map(|edge| edge.target);
                    groups.try_partners(state, answers, partners, row);
                }
            }
            if has_large_merge {
                groups.apply_input(
                    answers,
                    defining,
                    |edge| merges.large.get(edge),
                    row,
                    &mut unsettled,
                );
            }
        }
    }
    count_ones(rows)
}

impl Members {
    fn add(&mut self, state: StateId, row_words: usize) {
        match self {
            Members::Many(bits) => bits[state.index() / 64] |= 1 << (state.index() % 64),
            Members::Few(states) if states.len() < row_words => states.push(state),
            Members::Few(states) => {
                *self = Members::Many(bit_row(states.iter().copied().chain([state]), row_words))
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_set_gets_a_bit_row_only_once_it_has_more_members_than_a_row_has_words() {
        let mut members = Members::Few(Vec::new());
        for state in [0, 65] {
            members.add(StateId::new(state), 2);
            assert!(matches!(members, Members::Few(_)));
        }
        members.add(StateId::new(66), 2);
        assert!(matches!(members, Members::Many(bits) if bits == [0b1, 0b110]));
    }
}
