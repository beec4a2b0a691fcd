//! The canonical test, as its search returns it and its checker takes it.

use crate::ids::StateId;
use crate::test_case::Step;

/// Every test for a homing goal at once, starting at node 0.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct CanonicalTest {
    /// The nodes in breadth-first order. Node 0 is the goal's states.
    pub nodes: Vec<CanonicalNode>,
}

/// A set of possible states from which the goal can be met.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct CanonicalNode {
    /// The states, sorted.
    pub states: Vec<StateId>,
    /// The least height of a test from here. It is 0 only if the goal is met from the start.
    pub height: usize,
    /// Each way to go on, by input. Here [`Next::Step`](crate::Next::Step) names a node.
    pub choices: Vec<Step>,
}
