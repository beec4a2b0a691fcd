//! The canonical homing test: one graph that holds every homing test for a set of states.
//!
//! Its nodes are sets of possible states. A node has every input after which each answer can still
//! be homed, so it may have cycles. The homing tests that stop as soon as the state is known are
//! exactly its finite unfoldings: pick one of a node's inputs, and go on from every answer.

mod build;
mod check;
mod graph;

pub use build::canonical_test;
#[doc(hidden)]
pub use check::check_canonical_test;
pub use graph::{CanonicalNode, CanonicalTest};
