//! Chooses the transition to verify next, in a suite with resets. Any order gives a complete suite.
//!
//! 1. First comes the one with the most ends below it. Its test is partly there already, and until
//!    it is verified those ends can serve no other.
//! 2. Next comes one near an end that waits at the basis, which saves a reset.
//! 3. Last comes the one nearest to the start, whose reset is cheapest.
//!
//! Transitions into a dead end may be put off until all others are verified. An end that has fallen
//! into a dead end can still serve the transition that it fell by, but nothing after that.

use std::collections::BinaryHeap;

use fastrand::Rng;

use super::agenda::Agenda;
use super::draft::SuiteDraft;
use super::facts::{Facts, News};
use super::table::{START, State, Table};
use crate::ids::InputId;
use crate::structure::Routes;

/// The most edges that the search from a waiting end looks at.
const MAX_EDGES: usize = 200;

/// A transition with ends below it. The greatest has the most ends, and of those is the latest.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Begun {
    ends: u32,
    time: u32,
    state: State,
    input: InputId,
}

pub(super) struct Order<'a> {
    table: &'a Table,
    agenda: Agenda,
    /// For each state, whether transitions into it are put off for now.
    is_put_off: Vec<bool>,
    /// A heap cannot change an item, so a transition is pushed again whenever its count changes.
    begun: BinaryHeap<Begun>,
    /// For each transition, the count of ends in its latest item. Other items are out of date.
    latest_counts: Vec<u32>,
    clock: u32,
    /// The basis nodes that ends have come to. Some may have lost them again.
    waiting: Vec<State>,
    routes: Routes<InputId>,
    /// Nothing is due at the states before this one, which are nearer to the start.
    first_open: State,
}

impl<'a> Order<'a> {
    pub(super) fn new(table: &'a Table, puts_off_dead_ends: bool, random: &mut Rng) -> Self {
        let is_put_off =
            if puts_off_dead_ends { table.dead_ends() } else { vec![false; table.state_count()] };
        Order {
            table,
            agenda: Agenda::new(table, random, |_, target| !is_put_off[target as usize]),
            is_put_off,
            begun: BinaryHeap::new(),
            latest_counts: vec![0; table.state_count() * table.input_count()],
            clock: 0,
            waiting: Vec::new(),
            routes: Routes::default(),
            first_open: START,
        }
    }

    /// The source and input of the next transition, or `None` once all are verified.
    pub(super) fn next(
        &mut self,
        draft: &mut SuiteDraft<'_>,
        random: &mut Rng,
    ) -> Option<(State, InputId)> {
        let news = draft.take_news();
        let facts = draft.facts();
        self.take_note(facts, news);
        let next = self.most_begun(facts).or_else(|| {
            let state = self.near_an_end(draft).or_else(|| self.nearest_to_start(facts))?;
            Some((state, self.agenda.next_input(facts, state)?))
        });
        if next.is_none() && self.is_put_off.contains(&true) {
            *self = Order::new(self.table, false, random);
            return self.next(draft, random);
        }
        next
    }

    fn take_note(&mut self, facts: &Facts<'_>, news: News) {
        self.waiting.extend(news.at_basis);
        for (state, input) in news.below {
            let ends = facts.end_count(facts.child(state, input));
            let latest = &mut self.latest_counts[self.table.index(state, input)];
            let is_put_off = self.is_put_off[self.table.cell(state, input).target as usize];
            if *latest != ends && !is_put_off && !facts.is_verified(state, input) {
                *latest = ends;
                self.clock += 1;
                self.begun.push(Begun { ends, time: self.clock, state, input });
            }
        }
    }

    fn most_begun(&mut self, facts: &Facts<'_>) -> Option<(State, InputId)> {
        loop {
            let Begun { ends, state, input, .. } = self.begun.pop()?;
            let is_latest = self.latest_counts[self.table.index(state, input)] == ends;
            if is_latest && !facts.is_verified(state, input) {
                return Some((state, input));
            }
        }
    }

    /// A state where something is due, and which a waiting end reaches more cheaply than a reset.
    fn near_an_end(&mut self, draft: &SuiteDraft<'_>) -> Option<State> {
        let facts = draft.facts();
        while let Some(&start) = self.waiting.last() {
            if facts.has_end(start) {
                let is_wanted = |state, distance| {
                    distance < draft.reset_cost(state)
                        && self.agenda.next_input(facts, state).is_some()
                };
                let edges = |state| facts.successors(state);
                let (found, work) =
                    self.routes.nearest(start, u32::MAX, MAX_EDGES, edges, is_wanted);
                facts.spend(work);
                // The node stays listed, since it may have more ends than this one.
                if found.is_some() {
                    return found;
                }
            }
            self.waiting.pop();
        }
        None
    }

    fn nearest_to_start(&mut self, facts: &Facts<'_>) -> Option<State> {
        let mut states = self.first_open..self.table.states().end;
        self.first_open = states.find(|&state| self.agenda.next_input(facts, state).is_some())?;
        Some(self.first_open)
    }
}
