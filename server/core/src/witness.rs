//! The proof that states cannot be homed.

use crate::ids::{InputId, OutputId, StateId};
use crate::machine::{Machine, Transition};

/// The answers by which a system can keep the tester in doubt for ever, starting at node 0.
///
/// In a complete observable machine, a witness whose nodes are pairs is a complete submachine of the
/// intersection of the machine started in two states (Kushik and Yevtushenko's Proposition 3.1).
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

/// An input, an output that leaves doubt, and the states that are then possible.
pub type Answer = (InputId, OutputId, Vec<StateId>);

impl Witness {
    /// A node's answers, each with the states of the node that it leads to.
    pub fn answers(&self, node: usize) -> Vec<Answer> {
        let answers = self.nodes[node].answers.iter();
        answers
            .map(|&(input, output, next)| (input, output, self.nodes[next].states.clone()))
            .collect()
    }
}

impl Machine {
    /// The transitions by which `states` give this answer and end in one of the sorted `next`.
    pub fn transitions_giving<'a>(
        &'a self,
        states: &'a [StateId],
        (input, output, next): (InputId, OutputId, &'a [StateId]),
    ) -> impl Iterator<Item = Transition> + 'a {
        states.iter().flat_map(move |&source| {
            let transitions = self.answers(source, input).iter().map(move |edge| edge.from(source));
            transitions
                .filter(move |it| it.output == output && next.binary_search(&it.target).is_ok())
        })
    }
}
