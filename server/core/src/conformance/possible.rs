//! Follows the set of states that a system may be in, one input and output at a time.
//!
//! A step costs the transitions of the set on that input, and memory does not grow with the run.

use crate::ids::{InputId, OutputId, StateId};
use crate::limits::Error;
use crate::lists::sorted_set;
use crate::machine::{Machine, Transition};

/// The states that a system may be in, given what it has answered so far.
#[derive(Clone, Debug)]
pub struct PossibleStates<'a> {
    machine: &'a Machine,
    states: Vec<StateId>,
    /// Room for the next set, so that a step allocates nothing.
    next: Vec<StateId>,
}

impl<'a> PossibleStates<'a> {
    /// Starts in any of these states, which may come in any order.
    pub fn new(
        machine: &'a Machine,
        states: impl IntoIterator<Item = StateId>,
    ) -> Result<Self, Error> {
        let states = sorted_set(states);
        if !machine.has_states(&states) {
            return Err(Error::UnknownId);
        }
        Ok(PossibleStates { machine, states, next: Vec::new() })
    }

    /// The states, sorted.
    pub fn states(&self) -> &[StateId] {
        &self.states
    }

    pub(super) fn machine(&self) -> &'a Machine {
        self.machine
    }

    /// Whether every possible state defines the input, so that a tester may apply it.
    pub fn allows(&self, input: InputId) -> bool {
        input.index() < self.machine.input_count()
            && self.states.iter().all(|&state| !self.machine.answers(state, input).is_empty())
    }

    /// The transitions that the input may take now, sorted.
    pub fn transitions(&self, input: InputId) -> impl Iterator<Item = Transition> {
        let is_known = input.index() < self.machine.input_count();
        self.states.iter().filter(move |_| is_known).flat_map(move |&source| {
            self.machine.answers(source, input).iter().map(move |edge| edge.from(source))
        })
    }

    /// The outputs that may answer the input, sorted. Empty if no possible state defines it.
    pub fn expected(&self, input: InputId) -> Vec<OutputId> {
        sorted_set(self.transitions(input).map(|it| it.output))
    }

    /// Takes one step. False, and no change, if no possible state gives this output.
    ///
    /// A state that leaves the input undefined is no longer possible afterwards.
    pub fn observe(&mut self, input: InputId, output: OutputId) -> bool {
        let mut next = std::mem::take(&mut self.next);
        next.clear();
        next.extend(self.transitions(input).filter(|it| it.output == output).map(|it| it.target));
        next.sort_unstable();
        next.dedup();
        let is_possible = !next.is_empty();
        self.next = if is_possible { std::mem::replace(&mut self.states, next) } else { next };
        is_possible
    }
}
