//! The outcome of deriving a test.

use crate::ids::StateId;
use crate::test_case::Test;
use crate::witness::Witness;

/// A test for a goal, or the reason why there is none.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Derivation {
    /// This test meets the goal.
    Test(Derived),
    /// No test homes the states. If the goal avoids anything, the witness is one for its
    /// [allowed part](crate::Goal::allowed_part) of the machine.
    NotHoming(Witness),
    /// No test is sure to bring these states to the one to go to.
    Unforceable(Vec<StateId>),
    /// An adaptive test meets the goal, but no fixed sequence does.
    OnlyAdaptive,
    /// The budget ran out first.
    Undecided,
}

/// A derived test.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Derived {
    /// The test. Each step leads only to later ones.
    pub test: Test,
    /// The states that are possible as each step begins, sorted.
    pub possible: Vec<Vec<StateId>>,
    /// The number of inputs in the longest run.
    pub height: usize,
    /// No test for the goal has a smaller height than this.
    pub lower_bound: usize,
    /// The [dead ends](crate::Machine::is_dead_end) that a run can enter from another state, sorted.
    pub dead_ends: Vec<StateId>,
}

impl Derived {
    pub(super) fn new(test: Test, possible: Vec<Vec<StateId>>, lower_bound: usize) -> Self {
        Derived { height: test.height(), test, possible, lower_bound, dead_ends: Vec::new() }
    }

    /// Whether it is proved that no test has a smaller height.
    pub fn is_shortest(&self) -> bool {
        self.height == self.lower_bound
    }
}
