//! The transitions that are due to be verified, by their source.

use super::facts::Facts;
use super::table::{State, Table};
use crate::ids::InputId;

/// For each state, the inputs in random order. A merge can verify any of them, so those that are
/// done are dropped only when they come up.
pub(super) struct Agenda(Vec<Vec<InputId>>);

impl Agenda {
    /// `is_due` is asked with each transition's input and target.
    pub(super) fn new(
        table: &Table,
        random: &mut fastrand::Rng,
        is_due: impl Fn(InputId, State) -> bool,
    ) -> Self {
        let inputs_of = |state| {
            let due = table.edges(state).filter(|&(input, target)| is_due(input, target));
            let mut inputs: Vec<InputId> = due.map(|(input, _)| input).collect();
            random.shuffle(&mut inputs);
            inputs
        };
        Agenda(table.states().map(inputs_of).collect())
    }

    /// An input that is due at the state. It stays the same until it is verified.
    pub(super) fn next_input(&mut self, facts: &Facts<'_>, state: State) -> Option<InputId> {
        let inputs = &mut self.0[state as usize];
        while inputs.pop_if(|input| facts.is_verified(state, *input)).is_some() {}
        inputs.last().copied()
    }
}
