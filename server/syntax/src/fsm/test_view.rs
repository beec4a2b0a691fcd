//! A test of any kind, with all that writing or drawing it needs.

use homing_core::identification::SharedEnds;
use homing_core::{Goal, GoalKind, StateId, Test};

/// A derived test or one of the file. For a homing test, `shared_ends` is empty.
#[derive(Clone, Copy, Debug)]
#[allow(missing_docs)]
pub struct TestView<'a> {
    pub goal: &'a Goal,
    pub test: &'a Test,
    pub shared_ends: &'a SharedEnds,
    /// The states that the machine may be in as each step begins.
    pub possible: &'a [Vec<StateId>],
}

impl TestView<'_> {
    /// Whether its ends name the states that the machine started in, not the one that it is in.
    pub fn names_starts(self) -> bool {
        self.goal.kind == GoalKind::Identify
    }
}
