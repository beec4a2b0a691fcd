//! What every export reads from a test: where it starts, and where each branch leads.

use homing_core::{Next, OutputId, StateId};

use crate::fsm::TestView;
use crate::model::Model;

/// The most states that a comment or a box names, so that it stays readable.
const MAX_NAMED_STATES: usize = 8;

/// A test, and the model that has its names.
pub(super) struct NamedTest<'a> {
    pub(super) model: &'a Model,
    pub(super) view: TestView<'a>,
    pub(super) remarks: &'a [String],
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Target<'a> {
    Step(usize),
    /// The final state, or the possible starts.
    End(&'a [StateId]),
}

impl<'a> NamedTest<'a> {
    pub(super) fn start(&self) -> Target<'a> {
        let has_steps = !self.view.test.steps.is_empty();
        if has_steps { Target::Step(0) } else { Target::End(&self.view.goal.states) }
    }

    pub(super) fn branches(&self, step: usize) -> impl Iterator<Item = (OutputId, Target<'a>)> {
        self.view.test.steps[step].branches.iter().map(move |branch| match branch.1 {
            Next::Step(next) => (branch.0, Target::Step(next)),
            Next::End(_) => (branch.0, Target::End(self.view.shared_ends.named_by(step, branch))),
        })
    }

    /// The first few of `states`, each written by `show`.
    pub(super) fn some_of(&self, states: &[StateId], show: impl Fn(&str) -> String) -> String {
        self.model.list_states(states, MAX_NAMED_STATES, show)
    }
}
