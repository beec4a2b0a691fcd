//! What the checkers of tests find.

use crate::ids::{InputId, OutputId, StateId};
use crate::machine::Transition;

/// What [`check_test`](crate::check_test) found.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct TestCheck {
    /// The states that are possible as each step begins, sorted. Empty where no run gets there.
    pub possible: Vec<Vec<StateId>>,
    /// The first fault, or `None` if the test is valid.
    pub fault: Option<TestFault>,
    /// The [dead ends](crate::Machine::is_dead_end) that a run can enter from another state, sorted.
    pub dead_ends: Vec<StateId>,
}

/// A run that breaks a test.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct TestFault {
    /// What goes wrong.
    pub kind: FaultKind,
    /// The step where it does (0 for a test without steps).
    pub step: usize,
    /// The state that the run starts in. `None` for a fault that needs no run.
    pub start: Option<StateId>,
    /// The run's transitions. For a kind with an `output`, the last one gives that output.
    pub run: Vec<Transition>,
    /// Set if the step does what the goal avoids. The kind is then [`FaultKind::UndefinedInput`],
    /// for the input is defined in that state but may not be used there.
    pub avoided: Option<Avoided>,
}

/// What a step does although its goal avoids it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Avoided {
    /// It applies this input.
    Input(InputId),
    /// It can take this transition, into an avoided state.
    State(Transition),
}

/// The ways in which a test can be wrong.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum FaultKind {
    /// There are no steps, but something is left to do.
    Empty,
    /// The step lies on a cycle.
    Cycle,
    /// The step has two branches for this output.
    RepeatedBranch { output: OutputId },
    /// This possible state does not define the step's input.
    UndefinedInput { state: StateId },
    /// This output can come, and has no branch.
    MissingBranch { output: OutputId },
    /// The test ends in `claimed`, but the machine can be in `actual`.
    WrongEnd { output: OutputId, claimed: StateId, actual: StateId },
    /// The test truly ends in `actual`, which is not the state to go to.
    WrongGoal { output: OutputId, actual: StateId },
    /// Another run does something else at this point: it applies `other`, or (`None`) it has ended.
    NotPreset { other: Option<InputId> },
}
