//! The graph that a walk moves on: the subset construction, built only as far as it is looked at.
//!
//! A position is a set of possible states, and a move is an input with one of its answers. In an
//! observable machine a known state stays known, so from there the graph is the machine itself. In
//! other machines it can be exponential, and so it has a size limit.

use std::ops::Range;

use super::terrain::Terrain;
use crate::conformance::coverage::with_label;
use crate::ids::{InputId, OutputId, StateId};
use crate::machine::{Machine, Transition};
use crate::sets::Store;

/// The graph stops growing at this many states and moves (under 200 MB), plus a few times the
/// machine's own size.
const MAX_EXTRA_SIZE: usize = 4_000_000;
/// An answer is given up once it has failed to come this many times in a row for each answer that
/// the input has. If the system chooses evenly, that happens to fewer than one answer in 20,000.
const PATIENCE: u32 = 10;

/// A set of possible states. A known state's position has the state's own number.
pub(super) type Position = usize;
pub(super) type MoveId = usize;

/// How likely an input is to take the system where it cannot come back from.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Risk {
    None,
    /// Some of its answers do.
    Possible,
    Certain,
}

pub(super) struct Move {
    pub(super) input: InputId,
    pub(super) output: OutputId,
    source: u32,
    target: u32,
    /// How many answers the input has here, this one included.
    pub(super) answers: u32,
    /// How often the input was applied here.
    pub(super) tries: u32,
    /// How often this answer came.
    pub(super) hits: u32,
    /// How often the input was applied here since this answer last came.
    misses: u32,
    /// The input's risk, which all of its answers share.
    pub(super) risk: Risk,
    pub(super) is_one_way: bool,
}

impl Move {
    pub(super) fn source(&self) -> Position {
        self.source as usize
    }

    pub(super) fn target(&self) -> Position {
        self.target as usize
    }

    /// Whether the system can still be expected to give this answer.
    pub(super) fn is_likely(&self) -> bool {
        self.misses < PATIENCE.saturating_mul(self.answers)
    }

    /// Whether a walk that accepts `risk` may plan on this move.
    pub(super) fn is_open(&self, risk: Risk) -> bool {
        self.risk <= risk && (!self.is_one_way || risk == Risk::Certain) && self.is_likely()
    }
}

pub(super) struct Positions<'a> {
    pub(super) machine: &'a Machine,
    pub(super) terrain: &'a Terrain,
    sets: Store<StateId>,
    /// The moves of each position that has been looked at, sorted by input and output.
    ranges: Vec<Option<Range<MoveId>>>,
    moves: Vec<Move>,
    room: usize,
}

impl<'a> Positions<'a> {
    pub(super) fn new(machine: &'a Machine, terrain: &'a Terrain) -> Self {
        let room = MAX_EXTRA_SIZE + 4 * (machine.state_count() + machine.transition_count());
        let (sets, ranges, moves) = (Store::new(), Vec::new(), Vec::new());
        let mut positions = Positions { machine, terrain, sets, ranges, moves, room };
        for state in machine.states() {
            positions.intern(&[state]);
        }
        positions
    }

    pub(super) fn count(&self) -> usize {
        self.ranges.len()
    }

    pub(super) fn states(&self, position: Position) -> &[StateId] {
        self.sets.get(position)
    }

    pub(super) fn size(&self, position: Position) -> usize {
        if position < self.machine.state_count() { 1 } else { self.states(position).len() }
    }

    pub(super) fn get(&self, id: MoveId) -> &Move {
        &self.moves[id]
    }

    /// Whether no input has been applied in this position yet.
    pub(super) fn is_untried(&self, position: Position) -> bool {
        self.ranges[position].clone().unwrap_or_default().all(|id| self.moves[id].tries == 0)
    }

    /// The transitions that the move may be.
    pub(super) fn transitions(&self, id: MoveId) -> impl Iterator<Item = Transition> + Clone {
        let it = &self.moves[id];
        with_label(self.machine, self.states(it.source()), it.input, it.output)
    }

    /// Whether some state has several transitions with the move's input and output.
    pub(super) fn hides_a_choice(&self, id: MoveId) -> bool {
        let transitions = self.transitions(id);
        !self.machine.is_observable()
            && transitions.clone().zip(transitions.skip(1)).any(|(a, b)| a.source == b.source)
    }

    /// The position of these sorted states, unless there is no room for another.
    pub(super) fn intern(&mut self, states: &[StateId]) -> Option<Position> {
        let position = self.sets.intern(states).ok()?;
        if position == self.ranges.len() {
            self.ranges.push(None);
            self.room = self.room.saturating_sub(states.len());
        }
        Some(position)
    }

    /// The moves on the inputs that all of the position's states define. `None` if there is no room.
    pub(super) fn moves(&mut self, position: Position) -> Option<Range<MoveId>> {
        if self.ranges[position].is_none() && (self.room > 0 || self.size(position) == 1) {
            self.ranges[position] = self.expand(position);
        }
        self.ranges[position].clone()
    }

    /// Splits a position's moves by input.
    pub(super) fn by_input(&self, moves: Range<MoveId>) -> impl Iterator<Item = Range<MoveId>> {
        let mut start = moves.start;
        std::iter::from_fn(move || {
            let end = start + self.moves[start..moves.end].first()?.answers as usize;
            Some(std::mem::replace(&mut start, end)..end)
        })
    }

    /// Counts an answer among a position's `moves`, and returns its move.
    pub(super) fn record(
        &mut self,
        moves: Range<MoveId>,
        input: InputId,
        output: OutputId,
    ) -> MoveId {
        let first = moves.start + self.moves[moves].partition_point(|it| it.input < input);
        let mut taken = first;
        for id in first..first + self.moves[first].answers as usize {
            let it = &mut self.moves[id];
            it.tries = it.tries.saturating_add(1);
            it.misses = it.misses.saturating_add(1);
            if it.output == output {
                (it.hits, it.misses, taken) = (it.hits.saturating_add(1), 0, id);
            }
        }
        taken
    }

    /// Gives the answers that were given up another chance.
    pub(super) fn hope_again(&mut self) {
        self.moves.iter_mut().for_each(|it| it.misses = 0);
    }

    fn expand(&mut self, position: Position) -> Option<Range<MoveId>> {
        let (machine, states, start) =
            (self.machine, self.states(position).to_vec(), self.moves.len());
        for input in machine.answer_groups(states[0]).map(|answers| answers[0].input) {
            let Some(branches) = machine.successors(&states, input) else { continue };
            let mut one_way: Vec<OutputId> = Vec::new();
            for &source in &states {
                let answers = machine.answers(source, input).iter();
                let leaving = answers.filter(|edge| !self.terrain.can_undo(source, edge.target));
                one_way.extend(leaving.map(|edge| edge.output));
            }
            one_way.sort_unstable();
            one_way.dedup();
            let risk = match one_way.len() {
                0 => Risk::None,
                count if count < branches.len() => Risk::Possible,
                _ => Risk::Certain,
            };
            for (output, targets) in &branches {
                let target = self.intern(targets)? as u32;
                self.moves.push(Move {
                    input,
                    output: *output,
                    source: position as u32,
                    target,
                    answers: branches.len() as u32,
                    tries: 0,
                    hits: 0,
                    misses: 0,
                    risk,
                    is_one_way: one_way.binary_search(output).is_ok(),
                });
            }
        }
        self.room = self.room.saturating_sub(self.moves.len() - start);
        Some(start..self.moves.len())
    }
}
