//! Chooses the transition to verify next.
//!
//! First comes the one with the most ends below it: its test is partly there already, and until it
//! is verified those ends can serve no other. Next comes one near an end that waits at the basis,
//! and last the one nearest to the start.

use std::collections::BinaryHeap;

use super::draft::Draft;
use super::table::{Input, State};

/// The most edges that the search from a waiting end looks at.
const MAX_EDGES: usize = 200;

pub(super) struct Order {
    /// The number of ends, the time of entry, and the transition. An entry may be out of date.
    by_ends: BinaryHeap<(u32, u32, State, Input)>,
    /// For each transition, the number of ends in its latest entry.
    entered: Vec<u32>,
    clock: u32,
    /// All states before this one are done. They are numbered by their distance from the start.
    first_open: State,
}

impl Order {
    pub(super) fn new(draft: &Draft<'_>) -> Self {
        let table = draft.facts.table;
        let entered = vec![0; table.state_count() * table.inputs];
        Order { by_ends: BinaryHeap::new(), entered, clock: 0, first_open: 0 }
    }

    pub(super) fn next(
        &mut self,
        draft: &mut Draft<'_>,
        random: &mut fastrand::Rng,
    ) -> Option<(State, Input)> {
        self.most_begun(draft).or_else(|| {
            let state = near_an_end(draft).or_else(|| self.first_open(draft))?;
            Some((state, unverified_input(draft, state, random)))
        })
    }

    fn most_begun(&mut self, draft: &mut Draft<'_>) -> Option<(State, Input)> {
        let facts = &mut draft.facts;
        let cell =
            |state: State, input: Input| state as usize * facts.table.inputs + input as usize;
        for (state, input) in std::mem::take(&mut facts.grown) {
            let ends = facts.end_count(facts.child(state, input));
            if !facts.is_verified(state, input) && self.entered[cell(state, input)] != ends {
                self.entered[cell(state, input)] = ends;
                self.clock += 1;
                self.by_ends.push((ends, self.clock, state, input));
            }
        }
        while let Some((ends, _, state, input)) = self.by_ends.pop() {
            if !facts.is_verified(state, input) && self.entered[cell(state, input)] == ends {
                return Some((state, input));
            }
        }
        None
    }

    fn first_open(&mut self, draft: &Draft<'_>) -> Option<State> {
        let mut states = self.first_open..draft.facts.table.states().end;
        self.first_open = states.find(|&state| draft.facts.unverified_count(state) > 0)?;
        Some(self.first_open)
    }
}

/// A state with unverified transitions that a waiting end reaches more cheaply than a reset does.
fn near_an_end(draft: &mut Draft<'_>) -> Option<State> {
    while let Some(&start) = draft.facts.reached.last() {
        if draft.facts.has_end(start) {
            let mut routes = std::mem::take(&mut draft.routes);
            let facts = &draft.facts;
            let is_wanted = |state, distance| {
                facts.unverified_count(state) > 0 && distance < draft.reset_cost(state)
            };
            let found = routes.nearest(
                start,
                |state| facts.successors(state),
                is_wanted,
                u32::MAX,
                MAX_EDGES,
            );
            facts.spend(routes.edges_seen);
            draft.routes = routes;
            if found.is_some() {
                return found;
            }
        }
        draft.facts.reached.pop();
    }
    None
}

/// One of the state's unverified inputs, at random.
pub(super) fn unverified_input(
    draft: &Draft<'_>,
    state: State,
    random: &mut fastrand::Rng,
) -> Input {
    let facts = &draft.facts;
    facts.spend(facts.table.inputs / 2);
    let mut inputs =
        facts.table.moves(state).filter(|&(input, _)| !facts.is_verified(state, input));
    let chosen = inputs.nth(random.u32(..facts.unverified_count(state)) as usize);
    chosen.expect("the count is of these inputs").0
}
