//! Where a running chart is, what it has done, and which of its guards were made to hold.

use std::collections::VecDeque;
use std::ops::Range;

use super::rules::{EventId, GuardId};
use crate::statechart::NodeId;

/// All that a chart knows between two events.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Configuration {
    /// The active nodes with all their ancestors, sorted.
    pub(crate) active: Vec<u32>,
    /// Each history node with each state that it remembers, sorted.
    pub(crate) history: Vec<(u32, u32)>,
}

impl Configuration {
    pub(crate) fn nodes(&self) -> impl DoubleEndedIterator<Item = NodeId> + Clone {
        self.active.iter().map(|&node| node as NodeId)
    }

    pub(crate) fn is_active(&self, node: NodeId) -> bool {
        self.active.binary_search(&(node as u32)).is_ok()
    }

    /// Where in `active` the nodes with these numbers are.
    pub(crate) fn positions(&self, nodes: &Range<NodeId>) -> Range<usize> {
        let position = |bound| self.active.partition_point(|&node| (node as NodeId) < bound);
        position(nodes.start)..position(nodes.end)
    }

    /// The first active node among those with these numbers.
    pub(crate) fn first_in(&self, nodes: &Range<NodeId>) -> Option<NodeId> {
        self.active[self.positions(nodes)].first().map(|&node| node as NodeId)
    }

    pub(crate) fn remembered(&self, history: NodeId) -> impl Iterator<Item = NodeId> {
        let start = self.history.partition_point(|&(node, _)| (node as NodeId) < history);
        let own = self.history[start..].iter().take_while(move |(it, _)| *it as NodeId == history);
        own.map(|&(_, state)| state as NodeId)
    }

    pub(crate) fn bytes(&self) -> usize {
        size_of::<Self>() + size_of_val(&self.active[..]) + size_of_val(&self.history[..])
    }
}

/// A configuration in the middle of a step, with the events that still wait.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Situation {
    pub(crate) configuration: Configuration,
    pub(crate) raised: VecDeque<EventId>,
    pub(crate) sent: VecDeque<EventId>,
}

impl Situation {
    pub(crate) fn waiting(&self) -> usize {
        self.raised.len() + self.sent.len()
    }
}

/// What a run has done since the event came.
#[derive(Default)]
pub(crate) struct Trace {
    pub(crate) arrows: Vec<usize>,
    pub(crate) assumptions: Vec<(GuardId, bool)>,
    pub(crate) actions: Vec<usize>,
}

impl Trace {
    pub(crate) fn lengths(&self) -> [usize; 3] {
        [self.arrows.len(), self.assumptions.len(), self.actions.len()]
    }

    pub(crate) fn truncate(&mut self, [arrows, assumptions, actions]: [usize; 3]) {
        self.arrows.truncate(arrows);
        self.assumptions.truncate(assumptions);
        self.actions.truncate(actions);
    }
}

/// Answers to yes-or-no questions. Running the same code again after each [`Decisions::advance`]
/// takes it down every path in turn, so that code can be written as if it had only one.
#[derive(Default)]
pub(crate) struct Decisions {
    answers: Vec<bool>,
    asked: usize,
}

impl Decisions {
    pub(crate) fn ask(&mut self) -> bool {
        if self.asked == self.answers.len() {
            self.answers.push(true);
        }
        self.asked += 1;
        self.answers[self.asked - 1]
    }

    /// Moves on to the next path. Returns whether there is one.
    pub(crate) fn advance(&mut self) -> bool {
        self.asked = 0;
        while self.answers.pop_if(|answer| !*answer).is_some() {}
        self.answers.last_mut().map(|answer| *answer = false).is_some()
    }
}
