//! Whether every trace of one machine is a trace of another.
//!
//! A breadth-first search runs the first machine against the subset construction of the second. If
//! the second is observable, each set has one state and the search meets at most every pair of
//! states. Otherwise the sets can be exponentially many, and the budget decides.

use super::candidate::Candidate;
use crate::ids::StateId;
use crate::limits::{Budget, Cancel, Error};
use crate::lists::path_to;
use crate::machine::Transition;
use crate::store::Store;
use crate::work::{Halt, Work, unless_exhausted};

/// Whether the second machine has every trace of the first, with the proof either way.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Inclusion {
    /// It has.
    Holds(Simulation),
    /// This run of the first machine gives a shortest trace that the second lacks.
    Fails(Vec<Transition>),
    /// The budget ran out first.
    Undecided,
}

/// Each state of the first machine, with each set that the second can be in after the same trace.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Simulation(pub(super) Vec<(StateId, Vec<StateId>)>);

/// Compares the traces from the initial states, over the inputs that both machines have.
pub fn trace_inclusion(
    first: &Candidate,
    second: &Candidate,
    budget: Budget,
    cancel: &Cancel,
) -> Result<Inclusion, Error> {
    // Following each transition once is free, so that size alone never leaves a comparison open.
    let size = first.machine.transition_count() + second.machine.transition_count();
    let mut work = Work::new(budget.0.saturating_add(size as u64), cancel);
    Ok(unless_exhausted(search(first, second, &mut work))?.unwrap_or(Inclusion::Undecided))
}

fn search(first: &Candidate, second: &Candidate, work: &mut Work) -> Result<Inclusion, Halt> {
    // A node is the first machine's state followed by the second's. Their numbers are the queue.
    let mut nodes = Store::new();
    for &start in &first.initial {
        nodes.intern(&[&[start], &second.initial[..]].concat())?;
    }
    let (mut node, mut next, mut reached_by) = (0, Vec::new(), vec![None; nodes.len()]);
    while node < nodes.len() {
        let state = nodes.get(node)[0];
        for edge in first.machine.edges(state).iter().filter(|edge| second.has_input(edge.input)) {
            let set = &nodes.get(node)[1..];
            work.spend(set.len())?;
            let answers = set.iter().flat_map(|&other| second.machine.answers(other, edge.input));
            next.clear();
            next.extend(answers.filter(|it| it.output == edge.output).map(|it| it.target));
            let step = (node, edge.from(state));
            if next.is_empty() {
                return Ok(Inclusion::Fails(path_to(step, &reached_by)));
            }
            // In an observable machine there is nothing to sort.
            if next.len() > 1 {
                next.sort_unstable();
                next.dedup();
            }
            next.insert(0, edge.target);
            if nodes.intern(&next)? == reached_by.len() {
                reached_by.push(Some(step));
            }
        }
        node += 1;
    }
    // No step leads out of these nodes, and none has an empty set, so they are the proof.
    let pairs = (0..nodes.len()).map(|node| (nodes.get(node)[0], nodes.get(node)[1..].to_vec()));
    Ok(Inclusion::Holds(Simulation(pairs.collect())))
}
