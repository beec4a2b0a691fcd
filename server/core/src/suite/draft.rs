//! The sequences of a suite under construction, and the cheapest way to add a fact to them.
//!
//! To add a word at a node, some sequence must first be led to that node. The draft takes the first
//! of these that it has:
//!
//! 1. An end at the node or above it in its tree, which only has to go down.
//! 2. An end at a nearby basis node, which comes over by verified transitions.
//! 3. A new sequence, which costs a reset and the way from the start.

use super::distances::Distances;
use super::facts::{Facts, News, Node, Sequence};
use super::table::{START, State, Table, Word};
use super::weights::Weights;
use crate::ids::InputId;
use crate::limits::Cancel;
use crate::structure::Routes;

/// The most edges that the search for a nearby end looks at. Ends farther off seldom beat a reset.
const MAX_ROUTE_EDGES: usize = 400;

/// Before anything is known, a state is taken to be a few transitions away.
const FIRST_APPROACH_COST: f32 = 2.0;

/// What a draft is made for, and how.
#[derive(Clone, Copy)]
pub(super) struct Setting<'a> {
    pub(super) table: &'a Table,
    pub(super) distances: &'a Distances,
    /// The number of extra states.
    pub(super) extra: usize,
    pub(super) weights: Weights,
    pub(super) cancel: &'a Cancel,
}

/// Facts are added only together with the inputs that show them, or by a method that says what
/// its caller must have proved.
pub(super) struct SuiteDraft<'a> {
    setting: Setting<'a>,
    facts: Facts<'a>,
    sequences: Vec<Word>,
    input_count: u64,
    /// For each state but the start, the last input and state on a shortest way to it.
    tree: Vec<Option<(InputId, State)>>,
    /// For each state, the size of a new sequence that leads to it.
    reset_costs: Vec<u32>,
    /// For each state, what it has lately cost to bring an end there.
    approach_costs: Vec<f32>,
    /// The share of a reset that an end is worth to a state that still has transitions to verify.
    own_worth: f32,
    routes: Routes<InputId>,
}

impl<'a> SuiteDraft<'a> {
    fn empty(setting: Setting<'a>) -> Self {
        let states = setting.table.state_count();
        SuiteDraft {
            setting,
            facts: Facts::new(setting.table),
            sequences: Vec::new(),
            input_count: 0,
            tree: vec![None; states],
            reset_costs: vec![1; states],
            approach_costs: vec![FIRST_APPROACH_COST; states],
            own_worth: 0.0,
            routes: Routes::default(),
        }
    }

    /// A draft for a system with a reset.
    ///
    /// Its basis is the states of the system that a random tree of shortest paths leads to. So the
    /// tree's transitions are verified by definition, and a sequence goes down each branch.
    pub(super) fn with_spanning_tree(setting: Setting<'a>, random: &mut fastrand::Rng) -> Self {
        let (table, mut draft) = (setting.table, SuiteDraft::empty(setting));
        let mut level = vec![START];
        while !level.is_empty() {
            random.shuffle(&mut level);
            for state in std::mem::take(&mut level) {
                let mut edges: Vec<_> = table.edges(state).collect();
                random.shuffle(&mut edges);
                for (input, target) in edges {
                    if target != START && draft.tree[target as usize].is_none() {
                        draft.tree[target as usize] = Some((input, state));
                        draft.reset_costs[target as usize] = draft.reset_cost(state) + 1;
                        draft.facts.set_child(state, input, target);
                        level.push(target);
                    }
                }
            }
        }
        for state in table.states() {
            draft.approach_costs[state as usize] = draft.reset_cost(state) as f32;
            if state != START && draft.facts.successors(state).is_empty() {
                let sequence = draft.come_down_the_tree(state);
                draft.facts.put_end(state, sequence);
            }
        }
        // A test leaves its end where another can use it, unless that is in a dead end. So ends are
        // only as scarce as such transitions are common.
        draft.own_worth = (setting.weights.thrift * share_into_dead_ends(table)).min(1.0);
        draft
    }

    /// A draft of one sequence, which is still empty and grows by [`Self::prolong`].
    ///
    /// The signatures tell all states apart, and count as facts at once. The caller promises that
    /// the sequence will apply each in its state.
    pub(super) fn with_signatures(setting: Setting<'a>, signatures: &[Word]) -> Self {
        let mut draft = SuiteDraft::empty(setting);
        draft.new_sequence();
        for (state, signature) in (START..).zip(signatures) {
            draft.facts.record(state, signature);
        }
        draft.set_basis_apart();
        draft
    }

    #[inline]
    pub(super) fn setting(&self) -> &Setting<'a> {
        &self.setting
    }

    #[inline]
    pub(super) fn facts(&self) -> &Facts<'a> {
        &self.facts
    }

    pub(super) fn input_count(&self) -> u64 {
        self.input_count
    }

    /// Sequences plus inputs.
    pub(super) fn size(&self) -> u64 {
        self.sequences.len() as u64 + self.input_count
    }

    pub(super) fn into_sequences(self) -> Vec<Word> {
        self.sequences
    }

    /// The size of a new sequence that leads to the state.
    pub(super) fn reset_cost(&self, state: State) -> u32 {
        self.reset_costs[state as usize]
    }

    /// What it has lately cost to bring an end to the state.
    #[inline]
    pub(super) fn approach_cost(&self, state: State) -> f32 {
        self.approach_costs[state as usize]
    }

    /// The caller has made all basis nodes apart from each other.
    pub(super) fn set_basis_apart(&mut self) {
        self.facts.set_basis_apart();
    }

    /// The caller has made the node apart from the basis nodes of all other states.
    pub(super) fn set_identified(&mut self, node: Node) {
        self.facts.set_identified(node);
    }

    /// The caller has proved that the node behaves like its twin.
    pub(super) fn merge(&mut self, node: Node) {
        self.facts.merge(node);
    }

    pub(super) fn take_news(&mut self) -> News {
        self.facts.take_news()
    }

    /// Makes `word` a path from `node`, and gives the node that it leads to.
    pub(super) fn add(&mut self, node: Node, word: &[InputId]) -> Node {
        let (last, lacking) = self.facts.follow(node, word);
        if lacking.is_empty() {
            return last;
        }
        let (top, _) = self.facts.climb(last, |node| self.facts.has_end(node));
        let sequence = self.facts.take_end(top).unwrap_or_else(|| self.approach(top));
        self.append(sequence, &self.facts.path(top, last));
        self.append(sequence, lacking);
        let end = self.facts.record(last, lacking);
        self.facts.put_end(end, sequence);
        end
    }

    /// Appends the word to the only sequence, which has led to `end`.
    pub(super) fn prolong(&mut self, end: Node, word: &[InputId]) {
        self.facts.record(end, word);
        self.append(0, word);
    }

    /// Leads some sequence to a basis node that has no end, and gives it.
    fn approach(&mut self, state: State) -> Sequence {
        let size_before = self.size();
        let sequence =
            self.bring_nearby_end(state).unwrap_or_else(|| self.come_down_the_tree(state));
        // The estimate moves halfway, since costs fall as more transitions are verified.
        let cost = (self.size() - size_before) as f32;
        self.approach_costs[state as usize] = (self.approach_cost(state) + cost) / 2.0;
        sequence
    }

    /// Leads an end over verified transitions to the state, if that is cheaper than a reset.
    fn bring_nearby_end(&mut self, state: State) -> Option<Sequence> {
        let (facts, reset_cost) = (&self.facts, self.reset_cost(state));
        // To take an end from a state that needs it would only move the reset there.
        let is_spare = |source: State, distance: u32| {
            let share = if facts.unverified_count(source) > 0 { self.own_worth } else { 0.0 };
            let worth = share * self.reset_costs[source as usize] as f32;
            facts.has_end(source) && distance as f32 + worth < reset_cost as f32
        };
        let edges = |state| facts.predecessors(state);
        let (source, work) =
            self.routes.nearest(state, reset_cost - 1, MAX_ROUTE_EDGES, edges, is_spare);
        facts.spend(work);
        // The search went against the arrows.
        let mut way = self.routes.way_to(source?);
        way.reverse();
        self.facts.take_end(source?).inspect(|&sequence| self.append(sequence, &way))
    }

    /// Leads a sequence down the tree to the state: one that ends on the way, or else a new one.
    fn come_down_the_tree(&mut self, mut state: State) -> Sequence {
        let mut way = Word::new();
        while !self.facts.has_end(state)
            && let Some((input, parent)) = self.tree[state as usize]
        {
            way.push(input);
            state = parent;
        }
        way.reverse();
        let sequence = self.facts.take_end(state).unwrap_or_else(|| self.new_sequence());
        self.append(sequence, &way);
        sequence
    }

    fn new_sequence(&mut self) -> Sequence {
        self.sequences.push(Word::new());
        self.sequences.len() as Sequence - 1
    }

    fn append(&mut self, sequence: Sequence, word: &[InputId]) {
        self.sequences[sequence as usize].extend(word);
        self.input_count += word.len() as u64;
        self.facts.spend(word.len());
    }
}

fn share_into_dead_ends(table: &Table) -> f32 {
    let (machine, is_dead_end) = (table.machine(), table.dead_ends());
    let lost = machine.transitions().filter(|it| is_dead_end[it.target.index()]);
    lost.count() as f32 / machine.transition_count().max(1) as f32
}
