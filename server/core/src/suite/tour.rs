//! One sequence that takes as many transitions as a single run can.
//!
//! A run can take all transitions within a strongly connected component, but only one way out of
//! it, since there is no way back. So the tour takes the way behind which there are most. Within a
//! component it always goes to the nearest transition that it has not taken, so it is short but not
//! the shortest.

use super::outcome::{MAX_SUITE_INPUTS, SuiteError};
use super::table::{START, State, Table, Word};
use crate::ids::StateId;
use crate::limits::Cancel;
use crate::machine::Machine;
use crate::structure::{Classes, Routes};

/// For each of the machine's components, the most transitions that one run from it can take.
pub(crate) fn tour_sizes(machine: &Machine, components: &Classes) -> Vec<usize> {
    // A transition leads to no later component, so each finds the sizes behind its exits ready.
    let mut sizes: Vec<usize> = Vec::with_capacity(components.count());
    for (component, members) in components.iter().enumerate() {
        let edges = members.iter().flat_map(|&state| machine.edges(state));
        let targets = edges.map(|edge| components.class_of(edge.target));
        let inside = targets.clone().filter(|&target| target == component).count();
        let exits = targets.filter(|&target| target != component).map(|it| 1 + sizes[it]);
        sizes.push(inside + exits.max().unwrap_or(0));
    }
    sizes
}

pub(super) fn build(table: &Table, cancel: &Cancel) -> Result<Word, SuiteError> {
    let components = table.machine().components();
    let sizes = tour_sizes(table.machine(), &components);
    let component = |state: State| components.class_of(StateId::new(state as usize));
    let best_exit = |state| {
        let members = components.members(component(state)).iter().map(|it| it.index() as State);
        let edges = members.flat_map(|source| table.edges(source).map(move |edge| (source, edge)));
        let exits = edges.filter(|&(_, (_, target))| component(target) != component(state));
        exits.max_by_key(|&(_, (_, target))| sizes[component(target)])
    };
    let inner_edges =
        |state| table.edges(state).filter(|&(_, to)| component(to) == component(state)).collect();
    let inner: Vec<Vec<_>> = table.states().map(inner_edges).collect();

    // They are taken from the back. Loops come first, which saves coming back for them.
    let mut untaken = inner.clone();
    for (state, edges) in table.states().zip(&mut untaken) {
        edges.sort_by_key(|&(_, target)| target == state);
    }
    let (mut routes, mut state, mut tour) = (Routes::default(), START, Word::new());
    loop {
        cancel.check()?;
        let mut nearest = |is_wanted: &dyn Fn(State) -> bool| {
            let edges = |state| inner[state as usize].as_slice();
            let (found, _) =
                routes.nearest(state, u32::MAX, usize::MAX, edges, |it, _| is_wanted(it));
            found
        };
        let (source, (input, target)) = match nearest(&|it| !untaken[it as usize].is_empty()) {
            Some(source) => (source, untaken[source as usize].pop().expect("it is not empty")),
            None => {
                let Some(exit @ (source, _)) = best_exit(state) else { return Ok(tour) };
                nearest(&|it| it == source);
                exit
            }
        };
        tour.extend(routes.way_to(source));
        tour.push(input);
        if tour.len() as u64 > MAX_SUITE_INPUTS {
            return Err(SuiteError::TooManyInputs);
        }
        state = target;
    }
}
