//! One change to a machine.

use crate::ids::{InputId, OutputId, StateId};
use crate::limits::Error;
use crate::machine::{Machine, Transition};

/// One change to a machine. An id past the machine's counts stands for a new input or output.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Edit {
    /// Gives a transition this output instead.
    ChangeOutput(Transition, OutputId),
    /// Drops one of several answers to an input.
    Drop(Transition),
    /// Defines one input in the states that lack it.
    Define(Vec<Transition>),
    /// Merges two states that behave alike.
    Merge {
        /// The state that goes.
        from: StateId,
        /// The state that takes its place.
        into: StateId,
    },
    /// A new input that keeps each state and answers with the new output of this number.
    AddStatus(Vec<usize>),
}

impl Edit {
    /// The one input that it is about, if there is one.
    pub(super) fn input(&self) -> Option<InputId> {
        match self {
            Edit::ChangeOutput(transition, _) | Edit::Drop(transition) => Some(transition.input),
            Edit::Define(transitions) => transitions.first().map(|transition| transition.input),
            Edit::Merge { .. } | Edit::AddStatus(_) => None,
        }
    }

    /// The transitions touched, and then whether it needs a new name. A merge counts as none, for
    /// although it touches more lines, it changes no behaviour at all.
    pub(super) fn size(&self, machine: &Machine) -> (usize, bool) {
        let (removed, added) = self.transitions(machine);
        let needs_name = added.iter().any(|it| it.output.index() >= machine.output_count());
        (removed.len().max(added.len()), needs_name)
    }

    /// What goes and what comes. Nothing for a merge.
    pub fn transitions(&self, machine: &Machine) -> (Vec<Transition>, Vec<Transition>) {
        match self {
            &Edit::ChangeOutput(transition, output) => {
                (vec![transition], vec![Transition { output, ..transition }])
            }
            &Edit::Drop(transition) => (vec![transition], Vec::new()),
            Edit::Define(transitions) => (Vec::new(), transitions.clone()),
            Edit::Merge { .. } => (Vec::new(), Vec::new()),
            Edit::AddStatus(answers) => {
                let input = InputId::new(machine.input_count());
                let status = |(source, answer)| {
                    let output = OutputId::new(machine.output_count() + answer);
                    Transition { source, input, output, target: source }
                };
                (Vec::new(), machine.states().zip(answers).map(status).collect())
            }
        }
    }

    /// The edited machine. After a merge, the states above the one that went move down by one.
    pub fn apply(&self, machine: &Machine) -> Result<Machine, Error> {
        let (inputs, outputs) = (machine.input_count(), machine.output_count());
        if let &Edit::Merge { from, into } = self {
            let renumber = move |state: StateId| {
                let state = if state == from { into } else { state };
                StateId::new(state.index() - usize::from(state > from))
            };
            let kept = machine.transitions().filter(move |transition| transition.source != from);
            let moved = kept.map(move |transition| transition.renamed(renumber));
            return Machine::new(machine.state_count() - 1, inputs, outputs, moved);
        }
        let (removed, added) = self.transitions(machine);
        let inputs = added.iter().map(|it| it.input.index() + 1).fold(inputs, usize::max);
        let outputs = added.iter().map(|it| it.output.index() + 1).fold(outputs, usize::max);
        let kept = machine.transitions().filter(|transition| !removed.contains(transition));
        Machine::new(machine.state_count(), inputs, outputs, kept.chain(added.iter().copied()))
    }
}
