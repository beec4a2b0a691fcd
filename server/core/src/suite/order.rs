//! Chooses the transition to verify next.
//!
//! First comes the one with the most ends below it: its test is partly there already, and until it
//! is verified those ends can serve no other. Next comes one near an end that waits at the basis,
//! and last the one nearest to the start.
//!
//! Transitions into a dead end may be put off until all others are verified. An end that has fallen
//! into a dead end can still serve the transition that it fell by, but nothing after that.

use std::cell::RefCell;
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
    /// For each state, whether transitions into it are put off for now.
    is_put_off: Vec<bool>,
    /// For each state, the unverified inputs that are not put off, and perhaps some verified ones.
    open: Vec<RefCell<Vec<Input>>>,
}

impl Order {
    pub(super) fn new(
        draft: &Draft<'_>,
        puts_off_dead_ends: bool,
        random: &mut fastrand::Rng,
    ) -> Self {
        let table = draft.facts.table;
        let mut order = Order {
            by_ends: BinaryHeap::new(),
            entered: vec![0; table.state_count() * table.inputs],
            clock: 0,
            first_open: 0,
            is_put_off: table
                .dead_ends()
                .iter()
                .map(|&is_one| is_one && puts_off_dead_ends)
                .collect(),
            open: Vec::new(),
        };
        order.open = (table.states().map(|state| {
            let moves =
                table.moves(state).filter(|&(_, target)| !order.is_put_off[target as usize]);
            let mut inputs: Vec<_> = moves.map(|(input, _)| input).collect();
            random.shuffle(&mut inputs);
            RefCell::new(inputs)
        }))
        .collect();
        order
    }

    pub(super) fn next(
        &mut self,
        draft: &mut Draft<'_>,
        random: &mut fastrand::Rng,
    ) -> Option<(State, Input)> {
        let mut next = self.most_begun(draft);
        if next.is_none() {
            let state = self.near_an_end(draft).or_else(|| self.first_open(draft));
            next = state.and_then(|state| Some((state, self.open_input(draft, state)?)));
        }
        if next.is_none() && self.is_put_off.contains(&true) {
            *self = Order::new(draft, false, random);
            return self.next(draft, random);
        }
        next
    }

    /// An input of the state that is neither verified nor put off.
    fn open_input(&self, draft: &Draft<'_>, state: State) -> Option<Input> {
        let mut inputs = self.open[state as usize].borrow_mut();
        while inputs.pop_if(|input| draft.facts.is_verified(state, *input)).is_some() {}
        inputs.last().copied()
    }

    fn most_begun(&mut self, draft: &mut Draft<'_>) -> Option<(State, Input)> {
        let facts = &mut draft.facts;
        let cell =
            |state: State, input: Input| state as usize * facts.table.inputs + input as usize;
        for (state, input) in std::mem::take(&mut facts.grown) {
            let ends = facts.end_count(facts.child(state, input));
            if !facts.is_verified(state, input)
                && !self.is_put_off[facts.table.cell(state, input).target as usize]
                && self.entered[cell(state, input)] != ends
            {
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
        self.first_open = states.find(|&state| self.open_input(draft, state).is_some())?;
        Some(self.first_open)
    }

    /// A state with unverified transitions that a waiting end reaches more cheaply than a reset does.
    fn near_an_end(&self, draft: &mut Draft<'_>) -> Option<State> {
        while let Some(&start) = draft.facts.reached.last() {
            if draft.facts.has_end(start) {
                let mut routes = std::mem::take(&mut draft.routes);
                let facts = &draft.facts;
                let is_wanted = |state, distance| {
                    distance < draft.reset_cost(state) && self.open_input(draft, state).is_some()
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
}
