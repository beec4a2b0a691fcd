//! The graph that a walk moves on: the subset construction, built only as far as it is looked at.
//!
//! Its nodes are beliefs and its edges are turns. In an observable machine a known state stays
//! known, so from there the graph is the machine itself. In other machines it can be exponential,
//! and so it has a size limit.
//!
//! The tester chooses a turn's input, but the system chooses its answer, and need never give some.
//! So the graph counts what came, and a walk stops planning on an answer that keeps failing to.

use std::ops::Range;

use super::terrain::Terrain;
use crate::conformance::coverage::with_label;
use crate::ids::{InputId, OutputId, StateId};
use crate::lists::sorted_set;
use crate::machine::{Machine, Transition};
use crate::store::Store;

/// The graph stops growing at this many states and turns (under 200 MB), plus a few times the
/// machine's own size.
const MAX_EXTRA_SIZE: usize = 4_000_000;
/// An answer is given up once it has failed to come this many times in a row for each answer that
/// the input has. If the system chooses evenly, that happens to fewer than one answer in 20,000.
const PATIENCE: u32 = 10;

/// The number of a set of possible states. The set of one state has that state's number.
pub(super) type Belief = u32;
pub(super) type TurnId = usize;

/// How likely an input is to take the system where it cannot come back from.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Risk {
    None,
    /// Some of its answers do.
    Possible,
    Certain,
}

/// An input with one of its answers. Only [`Beliefs`] makes or changes one; others just read it.
pub(super) struct Turn {
    pub(super) source: Belief,
    pub(super) input: InputId,
    pub(super) output: OutputId,
    pub(super) target: Belief,
    /// How many answers the input has here, this one included.
    pub(super) answers: u32,
    /// Whether the system may be unable to come back after this answer.
    pub(super) is_one_way: bool,
    /// The input's risk, which all of its answers share.
    risk: Risk,
    tries: u32,
    hits: u32,
    /// How often the input was applied here since this answer last came.
    misses: u32,
}

impl Turn {
    /// How often the input was applied here.
    pub(super) fn tries(&self) -> u32 {
        self.tries
    }

    /// How often this answer came.
    pub(super) fn hits(&self) -> u32 {
        self.hits
    }

    /// Whether a walk that accepts `risk` may apply the input in the hope of this answer.
    pub(super) fn may_be_tried(&self, risk: Risk) -> bool {
        self.risk <= risk && self.misses < PATIENCE.saturating_mul(self.answers)
    }

    /// Whether it may also plan to go on afterwards. A walk that accepts only a possible risk hopes
    /// for the harmless answers.
    pub(super) fn is_open(&self, risk: Risk) -> bool {
        self.may_be_tried(risk) && (!self.is_one_way || risk == Risk::Certain)
    }
}

pub(super) struct Beliefs<'a> {
    machine: &'a Machine,
    terrain: &'a Terrain,
    sets: Store<StateId>,
    /// The turns of each belief that has been looked at, sorted by input and output.
    ranges: Vec<Option<Range<TurnId>>>,
    turns: Vec<Turn>,
    /// How many more states and turns it may take.
    room: usize,
}

impl<'a> Beliefs<'a> {
    pub(super) fn new(machine: &'a Machine, terrain: &'a Terrain) -> Self {
        let room = MAX_EXTRA_SIZE + 4 * (machine.state_count() + machine.transition_count());
        let (sets, ranges, turns) = (Store::new(), Vec::new(), Vec::new());
        let mut beliefs = Beliefs { machine, terrain, sets, ranges, turns, room };
        for state in machine.states() {
            beliefs.intern(&[state]);
        }
        beliefs
    }

    pub(super) fn machine(&self) -> &'a Machine {
        self.machine
    }

    pub(super) fn terrain(&self) -> &'a Terrain {
        self.terrain
    }

    /// The possible states, sorted.
    pub(super) fn states(&self, belief: Belief) -> &[StateId] {
        self.sets.get(belief as usize)
    }

    pub(super) fn size(&self, belief: Belief) -> usize {
        if (belief as usize) < self.machine.state_count() { 1 } else { self.states(belief).len() }
    }

    pub(super) fn turn(&self, id: TurnId) -> &Turn {
        &self.turns[id]
    }

    /// Whether no input has been applied in this belief yet.
    pub(super) fn is_untried(&self, belief: Belief) -> bool {
        self.ranges[belief as usize].clone().unwrap_or_default().all(|id| self.turns[id].tries == 0)
    }

    /// The transitions that the turn may be.
    pub(super) fn transitions(&self, id: TurnId) -> impl Iterator<Item = Transition> + Clone {
        let turn = &self.turns[id];
        with_label(self.machine, self.states(turn.source), turn.input, turn.output)
    }

    /// Whether some state has several transitions with the turn's input and output, so that the
    /// system chooses a target and does not show which.
    pub(super) fn hides_a_choice(&self, id: TurnId) -> bool {
        let transitions = self.transitions(id);
        !self.machine.is_observable()
            && transitions.clone().zip(transitions.skip(1)).any(|(a, b)| a.source == b.source)
    }

    /// The belief of these sorted states, unless there is no room for another.
    pub(super) fn intern(&mut self, states: &[StateId]) -> Option<Belief> {
        let number = self.sets.intern(states).ok()?;
        if number == self.ranges.len() {
            self.ranges.push(None);
            self.room = self.room.saturating_sub(states.len());
        }
        Some(number as Belief)
    }

    /// The turns on the inputs that all of the belief's states define. `None` if there is no room,
    /// which there always is for a known state.
    pub(super) fn turns(&mut self, belief: Belief) -> Option<Range<TurnId>> {
        if self.ranges[belief as usize].is_none() && (self.room > 0 || self.size(belief) == 1) {
            self.ranges[belief as usize] = self.expand(belief);
        }
        self.ranges[belief as usize].clone()
    }

    /// Splits a belief's turns by input.
    pub(super) fn by_input(&self, turns: Range<TurnId>) -> impl Iterator<Item = Range<TurnId>> {
        let mut start = turns.start;
        std::iter::from_fn(move || {
            let end = start + self.turns[start..turns.end].first()?.answers as usize;
            Some(std::mem::replace(&mut start, end)..end)
        })
    }

    /// Counts an answer among a belief's `turns`, and gives the turn that it is.
    pub(super) fn record(
        &mut self,
        turns: Range<TurnId>,
        input: InputId,
        output: OutputId,
    ) -> TurnId {
        let first = turns.start + self.turns[turns].partition_point(|turn| turn.input < input);
        let mut taken = first;
        for id in first..first + self.turns[first].answers as usize {
            let turn = &mut self.turns[id];
            turn.tries = turn.tries.saturating_add(1);
            turn.misses = turn.misses.saturating_add(1);
            if turn.output == output {
                (turn.hits, turn.misses, taken) = (turn.hits.saturating_add(1), 0, id);
            }
        }
        taken
    }

    /// Gives the answers that were given up another chance.
    pub(super) fn hope_again(&mut self) {
        self.turns.iter_mut().for_each(|turn| turn.misses = 0);
    }

    /// Makes the belief's turns, and the beliefs that they lead to.
    fn expand(&mut self, belief: Belief) -> Option<Range<TurnId>> {
        let (states, start) = (self.states(belief).to_vec(), self.turns.len());
        for input in self.machine.defined_inputs(states[0]) {
            let Some(branches) = self.machine.successors(&states, input) else { continue };
            let one_way = self.one_way_outputs(&states, input);
            let risk = match one_way.len() {
                0 => Risk::None,
                count if count < branches.len() => Risk::Possible,
                _ => Risk::Certain,
            };
            for (output, targets) in &branches {
                let target = self.intern(targets)?;
                self.turns.push(Turn {
                    source: belief,
                    input,
                    output: *output,
                    target,
                    answers: branches.len() as u32,
                    is_one_way: one_way.binary_search(output).is_ok(),
                    risk,
                    tries: 0,
                    hits: 0,
                    misses: 0,
                });
            }
        }
        self.room = self.room.saturating_sub(self.turns.len() - start);
        Some(start..self.turns.len())
    }

    /// The answers after which, from one of the states, there may be no way back. Sorted.
    fn one_way_outputs(&self, states: &[StateId], input: InputId) -> Vec<OutputId> {
        sorted_set(states.iter().flat_map(|&source| {
            let answers = self.machine.answers(source, input).iter();
            let leaving = answers.filter(move |edge| !self.terrain.can_undo(source, edge.target));
            leaving.map(|edge| edge.output)
        }))
    }
}
