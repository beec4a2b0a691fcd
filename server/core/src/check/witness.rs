//! Checks that a witness proves what it claims.
//!
//! A node need only be a subset of what is possible, since a test for a set is one for each subset.

use crate::ids::{InputId, StateId};
use crate::machine::Machine;
use crate::witness::{Witness, WitnessNode};

/// Why a witness proves nothing.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum WitnessFault {
    #[error("node 0 is missing, or holds a state that was not asked about")]
    WrongStart,
    #[error("node {node} does not hold two or more sorted states of the machine")]
    NoDoubt { node: usize },
    #[error("node {node} does not answer exactly the inputs that all of its states define")]
    WrongInputs { node: usize },
    #[error("node {node} gives an answer that does not lead to the node that it names")]
    WrongAnswer { node: usize, input: InputId },
}

/// Checks that `witness` proves that `states` cannot be homed.
pub fn check_witness(
    machine: &Machine,
    states: &[StateId],
    witness: &Witness,
) -> Result<(), WitnessFault> {
    let mut asked = states.to_vec();
    asked.sort_unstable();
    if !witness.nodes.first().is_some_and(|start| is_subset(&start.states, &asked)) {
        return Err(WitnessFault::WrongStart);
    }
    for (node, WitnessNode { states, answers }) in witness.nodes.iter().enumerate() {
        if states.len() < 2 || !machine.has_states(states) || !states.is_sorted_by(|a, b| a < b) {
            return Err(WitnessFault::NoDoubt { node });
        }
        let defined = machine
            .inputs()
            .filter(|&input| states.iter().all(|&state| !machine.answers(state, input).is_empty()));
        if !defined.eq(answers.iter().map(|&(input, ..)| input)) {
            return Err(WitnessFault::WrongInputs { node });
        }
        for &(input, output, next) in answers {
            let edges = states.iter().flat_map(|&state| machine.answers(state, input));
            let mut possible: Vec<StateId> =
                edges.filter(|edge| edge.output == output).map(|edge| edge.target).collect();
            possible.sort_unstable();
            if !witness.nodes.get(next).is_some_and(|next| is_subset(&next.states, &possible)) {
                return Err(WitnessFault::WrongAnswer { node, input });
            }
        }
    }
    Ok(())
}

fn is_subset(states: &[StateId], sorted: &[StateId]) -> bool {
    states.iter().all(|state| sorted.binary_search(state).is_ok())
}
