//! A machine as it is compared with others.

use crate::ids::{InputId, StateId};
use crate::limits::Error;
use crate::lists::sorted_set;
use crate::machine::Machine;

/// A machine with its initial state and the inputs that it knows of.
#[derive(Clone, Debug)]
pub struct Candidate {
    pub(super) machine: Machine,
    /// Sorted, and never empty.
    pub(super) initial: Vec<StateId>,
    /// Sorted.
    alphabet: Vec<InputId>,
}

impl Candidate {
    /// An input outside `alphabet` is one that only other candidates have, and is left out of
    /// comparisons. One inside it that a state leaves undefined is a trace that this machine lacks.
    pub fn new(
        machine: Machine,
        initial: StateId,
        alphabet: impl IntoIterator<Item = InputId>,
    ) -> Result<Self, Error> {
        let mut alphabet: Vec<InputId> = alphabet.into_iter().collect();
        alphabet.sort_unstable();
        let fits = machine.has_states([&initial])
            && alphabet.last().is_none_or(|input| input.index() < machine.input_count())
            && machine.transitions().all(|it| alphabet.binary_search(&it.input).is_ok());
        let initial = vec![initial];
        if fits { Ok(Candidate { machine, initial, alphabet }) } else { Err(Error::UnknownId) }
    }

    /// More states that it may begin in. It then has the traces of each.
    pub fn more_initial_states(
        mut self,
        states: impl IntoIterator<Item = StateId>,
    ) -> Result<Self, Error> {
        self.initial = sorted_set(self.initial.into_iter().chain(states));
        if self.machine.has_states(&self.initial) { Ok(self) } else { Err(Error::UnknownId) }
    }

    /// Whether the input is in its alphabet.
    pub fn has_input(&self, input: InputId) -> bool {
        self.alphabet.binary_search(&input).is_ok()
    }
}
