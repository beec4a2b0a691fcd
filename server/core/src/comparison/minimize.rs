//! Drops the states that cannot be reached, and merges those that have the same traces.
//!
//! Partition refinement does that for an observable machine. In any other it finds only bisimilar
//! states, so it is run on the subset construction, which can be exponential and has a budget.

use crate::ids::StateId;
use crate::limits::{Budget, Cancel, Error};
use crate::machine::{Edge, Machine, Transition};
use crate::store::Store;
use crate::work::{Halt, Work, unless_exhausted};

/// A machine with the same traces from its initial state.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Minimized {
    /// It has the same inputs and outputs as the original.
    pub machine: Machine,
    /// Its initial state.
    pub initial: StateId,
    /// For each of its states, the original's that it stands for, sorted.
    pub merged: Vec<Vec<StateId>>,
    /// False if the budget ran out, so that some of its states may still have the same traces.
    pub is_reduced: bool,
}

/// The states that remain keep their order.
pub fn minimize(
    machine: &Machine,
    initial: StateId,
    budget: Budget,
    cancel: &Cancel,
) -> Result<Minimized, Error> {
    minimize_from(machine, &[initial], budget, cancel)
}

/// The same with several initial states, each of which keeps its traces.
///
/// The result's `initial` stands for the first of them, and `merged` says where the others went.
pub fn minimize_from(
    machine: &Machine,
    starts: &[StateId],
    budget: Budget,
    cancel: &Cancel,
) -> Result<Minimized, Error> {
    let initial = starts.first().filter(|_| machine.has_states(starts)).ok_or(Error::UnknownId)?;
    let mut reachable = machine.reachable_from(starts.iter().copied());
    reachable.sort_unstable();
    let mut classes = machine.equivalence_classes(cancel)?;
    let mut class_of: Vec<usize> = reachable.iter().map(|&it| classes.class_of(it)).collect();
    let mut is_reduced = machine.is_observable();
    if !is_reduced {
        let sets = subset_construction(machine, &reachable, &mut Work::new(budget.0, cancel));
        if let Some(observable) = unless_exhausted(sets)? {
            classes = observable.equivalence_classes(cancel)?;
            class_of = (0..reachable.len()).map(|it| classes.class_of(StateId::new(it))).collect();
            is_reduced = true;
        }
    }

    // Each class that is reached becomes a state, in the order of their first members.
    let mut merged: Vec<Vec<StateId>> = Vec::new();
    let mut number_of_class = vec![None; classes.count()];
    let mut renamed = vec![StateId::default(); machine.state_count()];
    for (&state, class) in reachable.iter().zip(class_of) {
        let number = *number_of_class[class].get_or_insert(merged.len());
        merged.resize(merged.len().max(number + 1), Vec::new());
        merged[number].push(state);
        renamed[state.index()] = StateId::new(number);
    }
    // Where the machine is not observable, the members' transitions can differ, so all are kept.
    let transitions = reachable
        .iter()
        .flat_map(|&source| machine.edges(source).iter().map(move |edge| edge.from(source)))
        .map(|it| it.renamed(|state| renamed[state.index()]));
    let machine =
        Machine::new(merged.len(), machine.input_count(), machine.output_count(), transitions)?;
    Ok(Minimized { machine, initial: renamed[initial.index()], merged, is_reduced })
}

/// An observable machine whose first states have the traces of `starts`, in that order.
fn subset_construction(
    machine: &Machine,
    starts: &[StateId],
    work: &mut Work,
) -> Result<Machine, Halt> {
    let mut sets = Store::new();
    starts.iter().try_for_each(|&start| sets.intern(&[start]).map(drop))?;
    let mut transitions: Vec<Transition> = Vec::new();
    let mut set = 0;
    while set < sets.len() {
        let mut edges: Vec<Edge> =
            sets.get(set).iter().flat_map(|&state| machine.edges(state)).copied().collect();
        work.spend(edges.len())?;
        edges.sort_unstable();
        edges.dedup();
        for alike in edges.chunk_by(|a, b| a.label() == b.label()) {
            let targets: Vec<StateId> = alike.iter().map(|edge| edge.target).collect();
            let target = StateId::new(sets.intern(&targets)?);
            transitions.push(Edge { target, ..alike[0] }.from(StateId::new(set)));
        }
        set += 1;
    }
    // One that is too large to hold is treated like one that is too slow to make.
    Machine::new(sets.len(), machine.input_count(), machine.output_count(), transitions)
        .map_err(|_| Halt::Exhausted)
}
