//! Plans runs that look for the faults which the caller thinks likely.
//!
//! A complete suite treats all transitions alike, and says nothing of a system with more states
//! than it was built for. A [`Hunt`] makes up for both. Its *opening* comes before the suite, and
//! goes to the likeliest faults first. Its *closing* comes after it, and shows up each wrong system
//! that has passed so far.
//!
//! It always goes for the nearest fault, from where it stands or after a reset. It takes only inputs
//! that have one transition, so its runs can be fixed beforehand. No proof depends on them.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::table::Word;
use crate::ids::{InputId, StateId};
use crate::machine::{Edge, Machine};
use crate::structure::Routes;

/// The most transitions and wrong systems that an opening looks at, which takes under a second.
const MAX_OPENING_WORK: usize = 50_000_000;

/// The faults that a system is likeliest to have. Those of a lower rank are looked for first.
#[derive(Clone, Debug, Default)]
pub struct LikelyFaults {
    /// The rank of each place.
    ranks: Vec<u32>,
    cells: Vec<Cell>,
    systems: Vec<(u32, Machine)>,
}

/// A state and an input, as a part of one place.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Cell {
    state: StateId,
    input: InputId,
    place: usize,
}

impl LikelyFaults {
    /// Adds a place where a fault may lie, such as a line of code that serves several transitions.
    /// It has been tried once any of these inputs has been applied in its state.
    pub fn add_place(&mut self, rank: u32, cells: impl IntoIterator<Item = (StateId, InputId)>) {
        let place = self.ranks.len();
        self.ranks.push(rank);
        self.cells.extend(cells.into_iter().map(|(state, input)| Cell { state, input, place }));
    }

    /// Adds a wrong system that must not pass, however many states it has.
    ///
    /// It starts in its first state, and numbers inputs and outputs as the machine does. It is
    /// followed only over inputs for which both have exactly one transition.
    pub fn add_system(&mut self, rank: u32, system: Machine) {
        self.systems.push((rank, system));
    }
}

/// A wrong system that no run has shown up yet.
struct Quarry<'a> {
    rank: u32,
    system: &'a Machine,
    /// Where the current run has led it. `None` once that is unknown.
    state: Option<StateId>,
    /// For a state of the machine and one of the system, the shortest word that tells them apart.
    leads: FxHashMap<(StateId, StateId), Lead>,
}

/// The beginning of a word.
#[derive(Clone, Copy)]
struct Lead {
    input: InputId,
    length: usize,
}

const SYSTEM_START: StateId = StateId::new(0);

pub(crate) struct Hunt<'a> {
    machine: &'a Machine,
    start: StateId,
    /// Where the current run has led.
    state: StateId,
    /// Sorted.
    cells: Vec<Cell>,
    /// The rank of each place, until it has been tried.
    untried: Vec<Option<u32>>,
    quarries: Vec<Quarry<'a>>,
    routes: Routes<InputId>,
    work: usize,
}

impl<'a> Hunt<'a> {
    pub(crate) fn new(machine: &'a Machine, start: StateId, faults: &'a LikelyFaults) -> Self {
        let mut cells = faults.cells.clone();
        cells.sort_unstable();
        let quarry = |(rank, system): &'a (u32, Machine)| {
            let leads = leads(machine, start, system);
            let can_be_shown = leads.contains_key(&(start, SYSTEM_START));
            can_be_shown.then_some(Quarry { rank: *rank, system, state: None, leads })
        };
        Hunt {
            machine,
            start,
            state: start,
            cells,
            untried: faults.ranks.iter().copied().map(Some).collect(),
            quarries: faults.systems.iter().filter_map(quarry).collect(),
            routes: Routes::default(),
            work: 0,
        }
    }

    /// Runs that go to the likeliest faults first, with at most so many inputs and resets.
    pub(crate) fn opening(&mut self, max_size: u64) -> Vec<Word> {
        let of_quarries = self.quarries.iter().map(|quarry| quarry.rank);
        let mut ranks: Vec<u32> =
            self.untried.iter().flatten().copied().chain(of_quarries).collect();
        ranks.sort_unstable();
        ranks.dedup();
        let (mut runs, mut size) = (Vec::new(), 0);
        for rank in ranks {
            while let Some((resets, word)) = self.nearest(rank, runs.is_empty()) {
                size += u64::from(resets) + word.len() as u64;
                if size > max_size || self.work > MAX_OPENING_WORK {
                    return runs;
                }
                self.extend(&mut runs, resets, word);
            }
        }
        runs
    }

    /// Runs that show up each wrong system which passes both the opening and the `others`.
    pub(crate) fn closing<'w>(mut self, others: impl Iterator<Item = &'w [InputId]>) -> Vec<Word> {
        self.cells.clear();
        for run in others {
            if self.quarries.is_empty() {
                break;
            }
            self.reset();
            run.iter().for_each(|&input| self.apply(input));
        }
        let mut runs = Vec::new();
        while let Some((resets, word)) = self.nearest(u32::MAX, runs.is_empty()) {
            self.extend(&mut runs, resets, word);
        }
        runs
    }

    /// The shortest way to a fault of at most this rank: whether it begins with a reset, and its word.
    fn nearest(&mut self, rank: u32, must_reset: bool) -> Option<(bool, Word)> {
        let onward = if must_reset { None } else { self.nearest_word(rank, false, usize::MAX) };
        // A reset counts as one input. It loses a tie, since going on also checks the last target.
        let most = onward.as_ref().map_or(usize::MAX, |word| word.len().saturating_sub(2));
        let afresh = self.nearest_word(rank, true, most);
        afresh.map(|word| (true, word)).or(onward.map(|word| (false, word)))
    }

    /// The same with or without a reset, if it takes at `most` so many inputs.
    fn nearest_word(&mut self, rank: u32, resets: bool, most: usize) -> Option<Word> {
        let from = if resets { self.start } else { self.state };
        self.work += self.quarries.len();
        let chases = self.quarries.iter().filter(|it| it.rank <= rank).filter_map(|quarry| {
            let pair = (from, if resets { SYSTEM_START } else { quarry.state? });
            Some((quarry.leads.get(&pair)?.length, quarry, pair))
        });
        let chase =
            chases.filter(|&(length, ..)| length <= most).min_by_key(|&(length, ..)| length);
        let chase = chase.map(|(_, quarry, pair)| quarry.telling_word(self.machine, pair));
        self.way_to_place(rank, from, chase.as_ref().map_or(most, Vec::len)).or(chase)
    }

    /// The shortest word that ends in an untried place, if it has at `most` so many inputs.
    fn way_to_place(&mut self, rank: u32, from: StateId, most: usize) -> Option<Word> {
        let machine = self.machine;
        self.routes.restart(from.index() as u32);
        while let Some((node, distance)) = self.routes.next_node()
            && (distance as usize) < most
            && !self.cells.is_empty()
        {
            let state = StateId::new(node as usize);
            self.work += machine.input_count();
            let is_due = |cell: &&Cell| self.untried[cell.place].is_some_and(|it| it <= rank);
            let due = cells_of(&self.cells, state).iter().filter(is_due);
            let edges = due.filter_map(|cell| only_edge(machine, state, cell.input));
            // Loops come first, which saves coming back for them.
            if let Some(last) = edges.min_by_key(|edge| edge.target != state) {
                return Some([self.routes.way_to(node), vec![last.input]].concat());
            }
            for edge in machine.inputs().filter_map(|input| only_edge(machine, state, input)) {
                self.routes.reach(node, edge.input, edge.target.index() as u32, distance + 1);
            }
        }
        None
    }

    fn extend(&mut self, runs: &mut Vec<Word>, resets: bool, word: Word) {
        if resets {
            self.reset();
        }
        word.iter().for_each(|&input| self.apply(input));
        match runs.last_mut() {
            Some(run) if !resets => run.extend(word),
            _ => runs.push(word),
        }
    }

    fn reset(&mut self) {
        self.state = self.start;
        self.quarries.iter_mut().for_each(|quarry| quarry.state = Some(SYSTEM_START));
    }

    /// Notes the places that the input tries, and the wrong systems that it shows up.
    fn apply(&mut self, input: InputId) {
        let right = only_edge(self.machine, self.state, input).expect("runs have no choices");
        for cell in cells_of(&self.cells, self.state).iter().filter(|cell| cell.input == input) {
            self.untried[cell.place] = None;
        }
        self.quarries.retain_mut(|quarry| {
            let edge = quarry.state.and_then(|state| only_edge(quarry.system, state, input));
            quarry.state = edge.map(|edge| edge.target);
            edge.is_none_or(|edge| edge.output == right.output)
        });
        self.state = right.target;
    }
}

impl Quarry<'_> {
    /// The pair must have a lead.
    fn telling_word(&self, machine: &Machine, mut pair: (StateId, StateId)) -> Word {
        let length = self.leads[&pair].length;
        let next_input = |_| {
            let input = self.leads[&pair].input;
            let target = |machine: &Machine, state| machine.answers(state, input)[0].target;
            pair = (target(machine, pair.0), target(self.system, pair.1));
            input
        };
        (0..length).map(next_input).collect()
    }
}

/// Finds the pairs of states that runs with equal outputs lead to, and then searches backwards
/// from those that differ at once.
fn leads(
    machine: &Machine,
    start: StateId,
    system: &Machine,
) -> FxHashMap<(StateId, StateId), Lead> {
    let first = (start, SYSTEM_START);
    let mut ways_in = FxHashMap::from_iter([(first, Vec::new())]);
    let (mut waiting, mut offers) = (vec![first], VecDeque::new());
    while let Some(pair @ (state, wrong_state)) = waiting.pop() {
        for input in machine.inputs() {
            let edges = only_edge(machine, state, input).zip(only_edge(system, wrong_state, input));
            match edges {
                Some((right, wrong)) if right.output == wrong.output => {
                    let next = (right.target, wrong.target);
                    waiting.extend((!ways_in.contains_key(&next)).then_some(next));
                    ways_in.entry(next).or_default().push((pair, input));
                }
                Some(_) => offers.push_back((pair, Lead { input, length: 1 })),
                None => {}
            }
        }
    }
    let mut leads = FxHashMap::default();
    while let Some((pair, lead)) = offers.pop_front() {
        // Offers come by length, so a pair's first is its best.
        if let Some(ways) = ways_in.remove(&pair) {
            leads.insert(pair, lead);
            let length = lead.length + 1;
            offers.extend(ways.into_iter().map(|(from, input)| (from, Lead { input, length })));
        }
    }
    leads
}

fn cells_of(sorted: &[Cell], state: StateId) -> &[Cell] {
    let rest = &sorted[sorted.partition_point(|cell| cell.state < state)..];
    &rest[..rest.partition_point(|cell| cell.state == state)]
}

/// The input's transition, if it has just one. The ids come from the caller, and may be unknown.
fn only_edge(machine: &Machine, state: StateId, input: InputId) -> Option<Edge> {
    let is_known = state.index() < machine.state_count() && input.index() < machine.input_count();
    match is_known.then(|| machine.answers(state, input))? {
        &[edge] => Some(edge),
        _ => None,
    }
}
