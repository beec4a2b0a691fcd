//! The sequences of a suite under construction, and the cheapest way to add a fact to them.
//!
//! A word must be applied at some node. Any sequence whose end can be led there through verified
//! transitions will do, and so will a new sequence after a reset. The search for such an end is
//! bounded, so it can miss one that is far away.

use super::facts::{Facts, Node};
use super::routes::Routes;
use super::table::{Input, NONE, State, Table};
use crate::ids::InputId;

/// The most edges that the search for a nearby end looks at. Ends farther off seldom beat a reset.
const MAX_ROUTE_EDGES: usize = 400;

/// Before anything is known, a state is taken to be a few transitions away.
const FIRST_APPROACH_COST: f32 = 2.0;

pub(super) struct Draft<'a> {
    pub(super) facts: Facts<'a>,
    pub(super) sequences: Vec<Vec<InputId>>,
    /// Sequences plus inputs.
    pub(super) size: u64,
    /// The last input and state on each basis node's shortest path from the start.
    tree: Vec<(Input, State)>,
    depths: Vec<u32>,
    /// What it has lately cost to bring an end to each state.
    approach_costs: Vec<f32>,
    /// The share of a reset that an end is worth to its own state. An end is only taken from a state
    /// that still has transitions to verify if it saves more elsewhere.
    pub(super) own_worth: f32,
    pub(super) routes: Routes,
}

impl<'a> Draft<'a> {
    /// With no sequence and no fact.
    pub(super) fn empty(table: &'a Table) -> Self {
        let states = table.state_count();
        Draft {
            facts: Facts::new(table),
            sequences: Vec::new(),
            size: 0,
            tree: vec![(NONE, NONE); states],
            depths: vec![0; states],
            approach_costs: vec![FIRST_APPROACH_COST; states],
            own_worth: 0.0,
            routes: Routes::new(states),
        }
    }

    /// Takes as the basis the states that a random tree of shortest paths leads to, and starts a
    /// sequence along each of its branches.
    pub(super) fn with_spanning_tree(table: &'a Table, random: &mut fastrand::Rng) -> Self {
        let mut draft = Draft::empty(table);
        let mut level = vec![0];
        while !level.is_empty() {
            random.shuffle(&mut level);
            for state in std::mem::take(&mut level) {
                let mut moves: Vec<_> = table.moves(state).collect();
                random.shuffle(&mut moves);
                for (input, target) in moves {
                    if target != 0 && draft.tree[target as usize].1 == NONE {
                        draft.tree[target as usize] = (input, state);
                        draft.depths[target as usize] = draft.depths[state as usize] + 1;
                        draft.facts.set_child(state, input, target);
                        level.push(target);
                    }
                }
            }
        }
        for state in table.states() {
            draft.approach_costs[state as usize] = draft.reset_cost(state) as f32;
            if state != 0 && draft.facts.successors(state).is_empty() {
                let sequence = draft.restart(state);
                draft.facts.put_end(state, sequence);
            }
        }
        draft
    }

    /// The size of a new sequence that leads to the state.
    pub(super) fn reset_cost(&self, state: State) -> u32 {
        1 + self.depths[state as usize]
    }

    /// An estimate of what it costs to bring an end to a state that has none.
    #[inline]
    pub(super) fn approach_cost(&self, state: State) -> f32 {
        self.approach_costs[state as usize]
    }

    /// An estimate of what it costs to bring an end to the node, and the node that it would come
    /// from, if it is on the way. The ends at the nodes in `taken` are not to be had.
    pub(super) fn cost_at(&self, mut node: Node, taken: &[Node]) -> (f32, Node) {
        let mut steps = 0.0;
        loop {
            if self.facts.has_end(node) && !taken.contains(&node) {
                return (steps, node);
            }
            if self.facts.is_basis(node) {
                let has_spare = self.facts.end_count(node) as usize > taken.len();
                return (steps + if has_spare { 0.0 } else { self.approach_cost(node) }, NONE);
            }
            node = self.facts.parent(node).0;
            steps += 1.0;
        }
    }

    /// Makes `word` a path from `node`, and gives the node that it leads to.
    pub(super) fn add(&mut self, node: Node, word: &[Input]) -> Node {
        let (last, rest) = self.facts.follow(node, word);
        if rest.is_empty() {
            return last;
        }
        let (mut from, mut way_down) = (last, Vec::new());
        while !self.facts.has_end(from) && !self.facts.is_basis(from) {
            let (parent, input) = self.facts.parent(from);
            way_down.push(input);
            from = parent;
        }
        let sequence =
            if self.facts.has_end(from) { self.facts.take_end(from) } else { self.approach(from) };
        way_down.reverse();
        way_down.extend(rest);
        self.append(sequence, &way_down);
        let end = self.facts.record(last, rest);
        self.facts.put_end(end, sequence);
        end
    }

    /// Leads some sequence to the basis node, and gives it.
    fn approach(&mut self, state: State) -> u32 {
        let size_before = self.size;
        let (facts, reset_cost) = (&self.facts, self.reset_cost(state));
        let is_spare = |source: State, distance: u32| {
            let is_needed = facts.unverified_count(source) > 0;
            let worth = if is_needed {
                self.own_worth * (1 + self.depths[source as usize]) as f32
            } else {
                0.0
            };
            facts.has_end(source) && distance as f32 + worth < reset_cost as f32
        };
        let nearby = self.routes.nearest(
            state,
            |state| facts.predecessors(state),
            is_spare,
            reset_cost - 1,
            MAX_ROUTE_EDGES,
        );
        facts.spend(self.routes.edges_seen);
        let sequence = match nearby {
            Some(source) => {
                let (sequence, route) =
                    (self.facts.take_end(source), self.routes.back_from(source));
                self.append(sequence, &route);
                sequence
            }
            None => self.restart(state),
        };
        let cost = &mut self.approach_costs[state as usize];
        *cost = (*cost + (self.size - size_before) as f32) / 2.0;
        sequence
    }

    /// Leads a sequence down the tree to the state: one that ends on the way, or else a new one.
    fn restart(&mut self, mut state: State) -> u32 {
        let mut way_down = Vec::new();
        while state != 0 && !self.facts.has_end(state) {
            let (input, parent) = self.tree[state as usize];
            way_down.push(input);
            state = parent;
        }
        let sequence = if self.facts.has_end(state) {
            self.facts.take_end(state)
        } else {
            self.new_sequence()
        };
        way_down.reverse();
        self.append(sequence, &way_down);
        sequence
    }

    pub(super) fn new_sequence(&mut self) -> u32 {
        self.sequences.push(Vec::new());
        self.size += 1;
        self.sequences.len() as u32 - 1
    }

    pub(super) fn append(&mut self, sequence: u32, word: &[Input]) {
        let inputs = word.iter().map(|&input| InputId::new(input as usize));
        self.sequences[sequence as usize].extend(inputs);
        self.size += word.len() as u64;
        self.facts.spend(word.len());
    }
}
