//! Checks comparisons and fingerprints against the machines. It shares no logic with the searches.

use std::collections::{BTreeSet, HashSet};

use super::candidate::Candidate;
use super::inclusion::{Inclusion, Simulation};
use crate::ids::{InputId, OutputId, StateId};
use crate::machine::Transition;

type States = BTreeSet<StateId>;

/// Whether the proof in `inclusion` is one. That a trace is shortest is not checked.
pub fn check_inclusion(first: &Candidate, second: &Candidate, inclusion: &Inclusion) -> bool {
    match inclusion {
        Inclusion::Holds(simulation) => is_closed(first, second, simulation),
        Inclusion::Fails(run) => is_run_of(first, run) && lacks(second, run),
        Inclusion::Undecided => true,
    }
}

/// Whether `possible` numbers exactly the candidates that can give each of the traces.
///
/// With a reset each trace starts in an initial state, and otherwise in any state.
pub fn check_possible_candidates(
    candidates: &[Candidate],
    has_reset: bool,
    traces: &[Vec<(InputId, OutputId)>],
    possible: &[usize],
) -> bool {
    let fits = |&index: &usize| {
        let Candidate { machine, initial, .. } = &candidates[index];
        let starts: States =
            machine.states().filter(|it| !has_reset || initial.contains(it)).collect();
        traces.iter().all(|trace| !after(&candidates[index], starts.clone(), trace).is_empty())
    };
    (0..candidates.len()).filter(fits).eq(possible.iter().copied())
}

fn after(candidate: &Candidate, starts: States, trace: &[(InputId, OutputId)]) -> States {
    trace.iter().fold(starts, |states, &label| {
        let edges = states.iter().flat_map(|&state| candidate.machine.edges(state));
        edges.filter(|edge| (edge.input, edge.output) == label).map(|edge| edge.target).collect()
    })
}

fn initial_states(candidate: &Candidate) -> States {
    candidate.initial.iter().copied().collect()
}

fn is_run_of(candidate: &Candidate, run: &[Transition]) -> bool {
    let follow = |state, step: &Transition| {
        let mut edges = candidate.machine.edges(state).iter();
        edges.any(|edge| edge.from(state) == *step).then_some(step.target)
    };
    candidate.initial.iter().any(|&start| run.iter().try_fold(start, follow).is_some())
}

/// Whether the candidate has all inputs of the run, and still cannot give its trace.
fn lacks(candidate: &Candidate, run: &[Transition]) -> bool {
    let trace: Vec<_> = run.iter().map(|step| (step.input, step.output)).collect();
    run.iter().all(|step| candidate.has_input(step.input))
        && after(candidate, initial_states(candidate), &trace).is_empty()
}

/// Whether the simulation has the initial states, and each step of the first machine stays in it.
fn is_closed(first: &Candidate, second: &Candidate, Simulation(pairs): &Simulation) -> bool {
    let is_known = |(state, set): &(StateId, Vec<StateId>)| {
        first.machine.has_states([state]) && !set.is_empty() && second.machine.has_states(set)
    };
    let related: HashSet<(StateId, States)> =
        pairs.iter().map(|(state, set)| (*state, set.iter().copied().collect())).collect();
    pairs.iter().all(is_known)
        && first.initial.iter().all(|&start| related.contains(&(start, initial_states(second))))
        && related.iter().all(|(state, set)| {
            first.machine.edges(*state).iter().all(|edge| {
                let next = after(second, set.clone(), &[(edge.input, edge.output)]);
                !second.has_input(edge.input) || related.contains(&(edge.target, next))
            })
        })
}
