//! Where a running chart is: its active nodes, what its history remembers, the values of its
//! variables, and its waiting events.
//!
//! A node comes just before all that it holds. So in a sorted list the active nodes inside a state
//! are one stretch, and a node is a leaf unless the next one is its child.

use std::ops::Range;

use super::rules::{EventId, Guess, Rules};
use crate::statechart::chart::{Chart, NodeId, NodeKind};
use crate::variables::{VariableId, Variables};

/// All that a chart knows between two events. Those with the same active nodes sort side by side.
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Configuration {
    /// Sorted, and with all their ancestors. Numbers are narrow, as many of these are held.
    active: Vec<u32>,
    /// Sorted.
    memories: Vec<Memory>,
    /// By variable.
    values: Box<[i64]>,
}

/// A history node, and one of the states that it would return to.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Memory {
    history: u32,
    state: u32,
}

impl Memory {
    pub(super) fn state(self) -> NodeId {
        self.state as NodeId
    }
}

impl Configuration {
    /// Before the start: nothing is active, and the variables have their first values.
    pub(super) fn blank(variables: &Variables) -> Self {
        let values = variables.all().iter().map(|variable| variable.initial).collect();
        Configuration { values, ..Configuration::default() }
    }

    pub(super) fn values(&self) -> &[i64] {
        &self.values
    }

    pub(super) fn assign(&mut self, variable: VariableId, value: i64) {
        self.values[variable] = value;
    }

    pub(super) fn active(&self) -> &[u32] {
        &self.active
    }

    pub(super) fn memories(&self) -> &[Memory] {
        &self.memories
    }

    /// The active nodes, each before those inside it.
    pub(super) fn nodes(&self) -> impl Iterator<Item = NodeId> {
        self.active.iter().map(|&node| node as NodeId)
    }

    /// The active nodes with these numbers.
    pub(super) fn nodes_in(&self, numbers: Range<NodeId>) -> impl Iterator<Item = NodeId> {
        let from_start = self.active[self.position(numbers.start)..].iter();
        from_start.map(|&node| node as NodeId).take_while(move |&node| node < numbers.end)
    }

    /// The last of those, which is a leaf.
    pub(super) fn last_in(&self, numbers: Range<NodeId>) -> Option<NodeId> {
        let last = self.active[..self.position(numbers.end)].last()?;
        Some(*last as NodeId).filter(|last| numbers.contains(last))
    }

    /// The active nodes from `first` on that have nothing active inside them.
    pub(super) fn leaves_from(&self, first: NodeId, chart: &Chart) -> impl Iterator<Item = NodeId> {
        (self.position(first)..self.active.len()).filter_map(|at| self.leaf_at(at, chart))
    }

    /// The node at this position among the active ones, if it is a leaf.
    pub(super) fn leaf_at(&self, at: usize, chart: &Chart) -> Option<NodeId> {
        let node = self.active[at] as NodeId;
        let is_child = |&next: &u32| chart.nodes[next as NodeId].parent == Some(node);
        (!self.active.get(at + 1).is_some_and(is_child)).then_some(node)
    }

    pub(super) fn is_active(&self, node: NodeId) -> bool {
        self.active.binary_search(&(node as u32)).is_ok()
    }

    /// The leaf that the whole chart has ended in. No region is active beside it, so it is the last.
    pub(super) fn end(&self, rules: &Rules) -> Option<NodeId> {
        self.active
            .last()
            .map(|&leaf| leaf as NodeId)
            .filter(|&leaf| rules.node(leaf).end.is_some())
    }

    pub(super) fn enter(&mut self, node: NodeId) {
        self.active.insert(self.position(node), node as u32);
    }

    pub(super) fn exit(&mut self, node: NodeId) {
        self.active.remove(self.position(node));
    }

    /// The states that a history node would return to. There are none until its parent is exited.
    pub(super) fn remembered(&self, history: NodeId) -> impl Iterator<Item = NodeId> {
        self.memories[self.memories_of(history)].iter().map(|memory| memory.state())
    }

    /// Has a history node remember the active children of its parent, or if it is deep, the leaves.
    pub(super) fn record(&mut self, history: NodeId, rules: &Rules) {
        let parent = rules.parent(history);
        let inside = rules.inside(parent);
        let memory = |state: NodeId| Memory { history: history as u32, state: state as u32 };
        let new: Vec<Memory> = if rules.kind(history) == NodeKind::DeepHistory {
            let leaves = self.leaves_from(inside.start, rules.chart());
            leaves.take_while(|leaf| inside.contains(leaf)).map(memory).collect()
        } else {
            self.nodes_in(inside).filter(|&it| rules.parent(it) == parent).map(memory).collect()
        };
        self.memories.splice(self.memories_of(history), new);
    }

    /// Drops the history that can never be read, which would only multiply the configurations.
    ///
    /// An active state records its history anew on the way out, so the old one matters only to an
    /// arrow from inside that state. Once the chart has ended, none matters.
    pub(super) fn forget_stale_history(&mut self, rules: &Rules) {
        let has_ended = self.end(rules).is_some();
        let mut memories = std::mem::take(&mut self.memories);
        memories.retain(|memory| {
            let history = memory.history as NodeId;
            let is_replaced_first =
                self.is_active(rules.parent(history)) && !rules.node(history).is_read_inside;
            !is_replaced_first && !has_ended
        });
        self.memories = memories;
    }

    pub(super) fn bytes(&self) -> usize {
        let Configuration { active, memories, values } = self;
        size_of::<Self>()
            + size_of_val(&**active)
            + size_of_val(&**memories)
            + size_of_val(&**values)
    }

    /// Where the node is among the active ones, or would be.
    pub(super) fn position(&self, node: NodeId) -> usize {
        self.active.partition_point(|&other| (other as NodeId) < node)
    }

    fn memories_of(&self, history: NodeId) -> Range<usize> {
        let position = |node| self.memories.partition_point(|it| (it.history as NodeId) < node);
        position(history)..position(history + 1)
    }
}

/// A configuration in the middle of a step, with the events that still wait.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub(super) struct Situation {
    pub(super) configuration: Configuration,
    pub(super) raised: Vec<EventId>,
    /// The events that the chart has sent to itself. They wait until no raised one does.
    pub(super) sent: Vec<EventId>,
    /// The guesses that still hold, since nothing has happened that could change a condition.
    /// They are sorted.
    pub(super) assumed: Vec<Guess>,
}

impl Situation {
    pub(super) fn waiting(&self) -> usize {
        self.raised.len() + self.sent.len()
    }

    /// Each guess is kept once, so that a cycle comes back to an equal situation.
    pub(super) fn assume(&mut self, guess: Guess) {
        if let Err(at) = self.assumed.binary_search(&guess) {
            self.assumed.insert(at, guess);
        }
    }

    pub(super) fn next_event(&mut self) -> Option<EventId> {
        // A condition may look at the event, as `_event.data.n > 0` does.
        self.assumed.clear();
        // Each microstep copies the queues anyway, so shifting one costs nothing more.
        let queue = if self.raised.is_empty() { &mut self.sent } else { &mut self.raised };
        (!queue.is_empty()).then(|| queue.remove(0))
    }
}
