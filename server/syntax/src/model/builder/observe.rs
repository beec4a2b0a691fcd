//! `observe states`: each output ends with the name of the state that its step ends in.

use homing_core::{Machine, OutputId, StateId, Transition};
use rustc_hash::FxHashMap;

use super::ModelBuilder;
use crate::model::answers::with_state;
use crate::model::symbol::Kind;
use crate::span::Span;

impl ModelBuilder {
    /// Gives the machine and the written transitions new outputs. The text names none of those.
    pub(super) fn observe_states(&mut self, machine: Machine) -> Machine {
        let actions = std::mem::take(&mut self.namespaces[Kind::Output as usize]);
        self.mentions.iter_mut().for_each(|all| all.retain(|it| it.kind != Kind::Output));
        // Each state now answers an unhandled input in its own way.
        self.otherwise = None;
        let mut written = std::mem::take(&mut self.written);
        let mut numbers: FxHashMap<(OutputId, StateId), OutputId> = FxHashMap::default();
        let mut observed = |old @ Transition { output, target, .. }| {
            let add = || {
                let name = with_state(actions.names.get(output.index()), self.seen_name(target));
                let home = Span::at(actions.homes[output.index()].start());
                OutputId::new(self.intern(Kind::Output, &name, home))
            };
            Transition { output: *numbers.entry((output, target)).or_insert_with(add), ..old }
        };
        written.iter_mut().for_each(|it| it.transition = observed(it.transition));
        let transitions: Vec<Transition> = machine.transitions().map(observed).collect();
        if self.over_limit {
            return self.machine_of([]);
        }
        self.written = written;
        self.machine_of(transitions)
    }

    /// What a tester sees of a state. In a statechart that is the leaves, and no history or variable.
    fn seen_name(&self, state: StateId) -> &str {
        let name = self.names(Kind::State).get(state.index());
        &name[..self.leaves_bytes.get(state.index()).copied().unwrap_or(name.len())]
    }
}
