//! Where a running chart is, what it has done, and which of its guards were made to hold.

use std::collections::VecDeque;
use std::ops::Range;

use super::rules::{EventId, GuardId};
use crate::chart::NodeId;

/// All that a chart knows between two events.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Configuration {
    /// The active nodes with all their ancestors, sorted.
    pub(super) active: Vec<u32>,
    /// Each history node with each state that it remembers, sorted.
    pub(super) history: Vec<(u32, u32)>,
}

impl Configuration {
    pub(super) fn nodes(&self) -> impl DoubleEndedIterator<Item = NodeId> + Clone {
        self.active.iter().map(|&node| node as NodeId)
    }

    pub(super) fn is_active(&self, node: NodeId) -> bool {
        self.active.binary_search(&(node as u32)).is_ok()
    }

    /// Where in `active` the nodes with these numbers are.
    pub(super) fn positions(&self, nodes: &Range<NodeId>) -> Range<usize> {
        let position = |bound| self.active.partition_point(|&node| (node as NodeId) < bound);
        position(nodes.start)..position(nodes.end)
    }

    /// The first active node among those with these numbers.
    pub(super) fn first_in(&self, nodes: &Range<NodeId>) -> Option<NodeId> {
        self.active[self.positions(nodes)].first().map(|&node| node as NodeId)
    }

    pub(super) fn remembered(&self, history: NodeId) -> impl Iterator<Item = NodeId> {
        let start = self.history.partition_point(|&(node, _)| (node as NodeId) < history);
        let own = self.history[start..].iter().take_while(move |(it, _)| *it as NodeId == history);
        own.map(|&(_, state)| state as NodeId)
    }

    pub(super) fn bytes(&self) -> usize {
        size_of::<Self>() + size_of_val(&self.active[..]) + size_of_val(&self.history[..])
    }
}

/// A configuration in the middle of a step, with the events that still wait.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Situation {
    pub(super) configuration: Configuration,
    pub(super) raised: VecDeque<EventId>,
    pub(super) sent: VecDeque<EventId>,
}

impl Situation {
    pub(super) fn waiting(&self) -> usize {
        self.raised.len() + self.sent.len()
    }
}

/// What a run has done since the event came.
#[derive(Default)]
pub(super) struct Trace {
    pub(super) arrows: Vec<usize>,
    pub(super) assumptions: Vec<(GuardId, bool)>,
    pub(super) actions: Vec<usize>,
}

impl Trace {
    pub(super) fn lengths(&self) -> [usize; 3] {
        [self.arrows.len(), self.assumptions.len(), self.actions.len()]
    }

    pub(super) fn truncate(&mut self, [arrows, assumptions, actions]: [usize; 3]) {
        self.arrows.truncate(arrows);
        self.assumptions.truncate(assumptions);
        self.actions.truncate(actions);
    }
}

/// Answers to yes-or-no questions. Running the same code again after each [`Decisions::advance`]
/// takes it down every path in turn, so that code can be written as if it had only one.
#[derive(Default)]
pub(super) struct Decisions {
    answers: Vec<bool>,
    asked: usize,
}

impl Decisions {
    pub(super) fn ask(&mut self) -> bool {
        if self.asked == self.answers.len() {
            self.answers.push(true);
        }
        self.asked += 1;
        self.answers[self.asked - 1]
    }

    /// Moves on to the next path. Returns whether there is one.
    pub(super) fn advance(&mut self) -> bool {
        self.asked = 0;
        while self.answers.pop_if(|answer| !*answer).is_some() {}
        self.answers.last_mut().map(|answer| *answer = false).is_some()
    }
}
