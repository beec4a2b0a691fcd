//! What a suite can expect of a machine that may start in several states.
//!
//! Its outputs are written beforehand, and must suit a system that comes out of a reset in any of
//! them. So the suite is built for the runs that all starts answer alike.

use std::collections::HashMap;

use homing_core::suite::SuiteError;
use homing_core::{Edge, InputId, Machine, OutputId, StateId, Transition};
use homing_report::words::Words;

use crate::error::{Error, Result};
use crate::source::Source;

/// There can be exponentially many sets of states, so this is how many more than states are followed.
const MAX_EXTRA_SETS: usize = 1000;

/// The states that a sequence may start in: all initial ones, or the one that is `named`.
pub(super) fn chosen(source: &Source, named: Option<&str>) -> Result<Vec<StateId>> {
    let (starts, words) = (source.model().reset_states(), Words::plain(source.model()));
    match source.start(named)? {
        None => Ok(starts.to_vec()),
        Some(start) if starts.contains(&start) => Ok(vec![start]),
        Some(other) => Err(Error::new(format_args!(
            "{} is no initial state: the machine starts in {}",
            words.state(other),
            words.any_of(starts)
        ))),
    }
}

/// A partial machine that has only runs which all `starts` answer alike. Each of its states is a set
/// of the given machine's, and the first is `starts`.
pub(super) fn common_runs(machine: &Machine, starts: &[StateId]) -> Result<Machine, SuiteError> {
    let mut sets = vec![starts.to_vec()];
    let mut numbers = HashMap::from([(starts.to_vec(), 0)]);
    let (mut transitions, mut next) = (Vec::new(), 0);
    while let Some(set) = sets.get(next).cloned() {
        for input in machine.inputs() {
            let Some((output, targets)) = common_answer(machine, &set, input)? else { continue };
            if !numbers.contains_key(&targets)
                && sets.len() < machine.state_count() + MAX_EXTRA_SETS
            {
                numbers.insert(targets.clone(), sets.len());
                sets.push(targets.clone());
            }
            if let Some(&target) = numbers.get(&targets) {
                let [source, target] = [next, target].map(StateId::new);
                transitions.push(Transition { source, input, output, target });
            }
        }
        next += 1;
    }
    Ok(Machine::new(sets.len(), machine.input_count(), machine.output_count(), transitions)?)
}

/// The output that each of the states gives, if they agree, and the sorted states that follow.
fn common_answer(
    machine: &Machine,
    states: &[StateId],
    input: InputId,
) -> Result<Option<(OutputId, Vec<StateId>)>, SuiteError> {
    let mut edges: Vec<Edge> = Vec::new();
    for &state in states {
        match machine.answers(state, input) {
            [] => return Ok(None),
            &[edge] => edges.push(edge),
            _ => return Err(SuiteError::Nondeterministic { state, input }),
        }
    }
    let mut targets: Vec<StateId> = edges.iter().map(|edge| edge.target).collect();
    targets.sort_unstable();
    targets.dedup();
    let output = edges[0].output;
    Ok(edges.iter().all(|edge| edge.output == output).then_some((output, targets)))
}
