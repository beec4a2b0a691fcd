//! One sequence that takes as many transitions as a single run can.
//!
//! A run passes through a chain of strongly connected components, and the chain with the most
//! transitions is chosen. Within a component the tour always goes to the nearest transition that it
//! has not taken, so it is short but not the shortest.

use super::outcome::{MAX_SUITE_INPUTS, SuiteError};
use super::routes::Routes;
use super::table::{Input, State, Table};
use crate::ids::{InputId, StateId};
use crate::limits::Cancel;

pub(super) fn build(table: &Table, cancel: &Cancel) -> Result<Vec<InputId>, SuiteError> {
    let components = table.to_machine()?.components();
    let component = |state: State| components.class_of(StateId::new(state as usize));
    let inner_moves =
        |state| table.moves(state).filter(move |m| component(m.1) == component(state));
    let inner: Vec<Vec<_>> = table.states().map(|state| inner_moves(state).collect()).collect();

    // Transitions lead only to components with lower numbers, whose best chains are known.
    let mut gains = Vec::new();
    let mut exits: Vec<Option<(State, Input, State)>> = Vec::new();
    for (number, members) in components.iter().enumerate() {
        let states = members.iter().map(|state| state.index() as State);
        let exit = (states.clone())
            .flat_map(|state| table.moves(state).map(move |(input, target)| (state, input, target)))
            .filter(|exit| component(exit.2) != number)
            .max_by_key(|exit| gains[component(exit.2)]);
        let within: usize = states.map(|state| inner[state as usize].len()).sum();
        gains.push(within + exit.map_or(0, |exit| 1 + gains[component(exit.2)]));
        exits.push(exit);
    }

    // Loops are taken first, which saves coming back for them.
    let mut untaken = inner.clone();
    (0..).zip(&mut untaken).for_each(|(state, moves)| moves.sort_by_key(|m| m.1 == state));
    let (mut routes, mut state, mut tour) = (Routes::new(table.state_count()), 0, Vec::new());
    loop {
        cancel.check()?;
        let mut nearest = |is_wanted: &dyn Fn(State) -> bool| {
            let neighbours = |state: State| inner[state as usize].as_slice();
            routes.nearest(state, neighbours, |state, _| is_wanted(state), u32::MAX, usize::MAX)
        };
        let (source, input, target) = match nearest(&|state| !untaken[state as usize].is_empty()) {
            Some(source) => {
                let (input, target) = untaken[source as usize].pop().expect("it is not empty");
                (source, input, target)
            }
            None => {
                let Some(exit) = exits[component(state)] else { return Ok(tour) };
                nearest(&|state| state == exit.0);
                exit
            }
        };
        let inputs = routes.back_from(source).into_iter().rev().chain([input]);
        tour.extend(inputs.map(|input| InputId::new(input as usize)));
        if tour.len() as u64 > MAX_SUITE_INPUTS {
            return Err(SuiteError::TooManyInputs);
        }
        state = target;
    }
}
