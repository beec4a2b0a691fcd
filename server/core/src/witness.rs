//! The proof that states cannot be homed.

use crate::ids::{InputId, OutputId, StateId};

/// The answers by which a system can keep the tester in doubt for ever, starting at node 0.
///
/// In a complete observable machine, a witness whose nodes are pairs is a complete submachine of the
/// intersection of the machine started in two states.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Witness {
    /// The nodes, which answers refer to by position.
    pub nodes: Vec<WitnessNode>,
}

/// Two or more states that the tester cannot tell apart.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct WitnessNode {
    /// The states, sorted.
    pub states: Vec<StateId>,
    /// For each input that all of the states define: an output, and a node whose states are all
    /// possible after it.
    pub answers: Vec<(InputId, OutputId, usize)>,
}
