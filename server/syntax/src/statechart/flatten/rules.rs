//! A chart in the form in which it is run: names are numbers, and arrows are found by event.
//!
//! A rule is one arrow, or all the arrows that a fork or a join takes together. A rule from a state
//! waits for an event. One from a pseudo-state is a branch, and is taken as soon as that is
//! reached.

mod compile;
mod slips;

use std::ops::Range;

use crate::names::Names;
use crate::span::Span;
use crate::statechart::chart::{ArrowId, Chart, NodeId, NodeKind, Phrase};
use crate::statechart::completion::Completion;
use crate::statechart::conditions::Condition;
use crate::statechart::formula::{Claim, Formula, Spelling};
use crate::statechart::options::ChartOptions;
use crate::variables::Assignment;

pub(super) type ActionId = usize;
pub(super) type EventId = usize;
pub(super) type GuardId = usize;
pub(super) type RuleId = usize;

/// The event that stands for none. Its name is empty.
pub(super) const EVENTLESS: EventId = 0;

pub(super) struct Rules<'a> {
    chart: &'a Chart,
    options: &'a ChartOptions,
    completion: Completion,
    rules: Vec<Rule>,
    guards: Vec<Guard<'a>>,
    conditions: Vec<Condition>,
    /// Each place where a condition is written.
    spellings: Vec<Spelling>,
    nodes: Vec<NodeRules>,
    events: Names,
    /// The events that come from outside. They are numbered in written order, and so sorted.
    inputs: Vec<EventId>,
    /// For each event, the rules that take it: by source, then by priority.
    handlers: Vec<Vec<RuleId>>,
    /// The visible actions' texts, and where each is first written.
    actions: Names,
    action_spans: Vec<Span>,
}

#[derive(Default)]
pub(super) struct Rule {
    /// The arrows that it stands for. The first is the one to point at.
    pub(super) arrows: Vec<ArrowId>,
    pub(super) source: NodeId,
    pub(super) targets: Vec<NodeId>,
    /// The other sources of a join, which must be active too.
    pub(super) partners: Vec<NodeId>,
    /// The states that must have reached their final states.
    pub(super) awaited: Vec<NodeId>,
    pub(super) guard: Option<GuardId>,
    pub(super) effects: Vec<Effect>,
    pub(super) is_local: bool,
    /// `[else]` is no guard, but puts the rule after the others.
    is_else: bool,
}

pub(super) struct Guard<'a> {
    pub(super) phrase: &'a Phrase,
    pub(super) formula: Formula,
}

/// The value that a run took a guard to have.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Guess {
    pub(super) guard: GuardId,
    pub(super) holds: bool,
}

#[derive(Default)]
pub(super) struct NodeRules {
    pub(super) entry: Vec<Effect>,
    pub(super) exit: Vec<Effect>,
    /// The ways on from a pseudo-state, or from the start of a state. Those with no guard are last.
    pub(super) branches: Vec<RuleId>,
    /// For a choice, the guards that can all fail and so leave no way on. Empty if one must hold.
    pub(super) uncovered: Vec<GuardId>,
    /// The events that the node itself has rules for, sorted.
    pub(super) events: Vec<EventId>,
    /// The event that its completion raises, in SCXML.
    pub(super) done: Option<EventId>,
    /// If the whole chart ends in this leaf, the final state at the top that it is or stands for.
    pub(super) end: Option<NodeId>,
    /// Its children that are history nodes.
    pub(super) histories: Vec<NodeId>,
    /// For history, whether an arrow can go to it without leaving its parent first.
    pub(super) is_read_inside: bool,
    inside: Range<NodeId>,
}

/// An action, as it is run.
pub(super) enum Effect {
    Emit(ActionId),
    Raise(EventId),
    Send(EventId),
    /// With its statement.
    Assign(Box<(Assignment, Phrase)>),
    /// An action that is hidden, or invisible by nature. It may still change a condition.
    Unseen,
    If(Vec<(Option<GuardId>, Vec<Effect>)>),
}

impl<'a> Rules<'a> {
    pub(super) fn chart(&self) -> &'a Chart {
        self.chart
    }

    pub(super) fn options(&self) -> &'a ChartOptions {
        self.options
    }

    pub(super) fn conditions(&self) -> &[Condition] {
        &self.conditions
    }

    pub(super) fn spellings(&self) -> &[Spelling] {
        &self.spellings
    }

    pub(super) fn rule(&self, rule: RuleId) -> &Rule {
        &self.rules[rule]
    }

    pub(super) fn guards(&self) -> &[Guard<'a>] {
        &self.guards
    }

    pub(super) fn claim(&self, guess: Guess) -> Claim<'_> {
        self.guards[guess.guard].formula.claim(guess.holds)
    }

    /// What must be so for a choice to have no way on: the guard fails on each branch that leads
    /// past all choices that can have none.
    pub(super) fn failures_that_block(&self, choice: NodeId) -> Vec<Guess> {
        let branches = self.nodes[choice].branches.iter().map(|&rule| &self.rules[rule]);
        let is_open = |it: &&Rule| it.targets.iter().all(|&it| self.nodes[it].uncovered.is_empty());
        let guards = branches.filter(is_open).filter_map(|rule| rule.guard);
        guards.map(|guard| Guess { guard, holds: false }).collect()
    }

    pub(super) fn completion(&self) -> &Completion {
        &self.completion
    }

    pub(super) fn node(&self, node: NodeId) -> &NodeRules {
        &self.nodes[node]
    }

    pub(super) fn kind(&self, node: NodeId) -> NodeKind {
        self.chart.nodes[node].kind
    }

    /// The root counts as its own parent.
    pub(super) fn parent(&self, node: NodeId) -> NodeId {
        self.chart.nodes[node].parent.unwrap_or(Chart::ROOT)
    }

    /// The numbers of everything inside the node, without itself.
    pub(super) fn inside(&self, node: NodeId) -> Range<NodeId> {
        self.nodes[node].inside.clone()
    }

    pub(super) fn holds(&self, outer: NodeId, inner: NodeId) -> bool {
        self.nodes[outer].inside.contains(&inner)
    }

    /// The events that are inputs, in the machine's order.
    pub(super) fn inputs(&self) -> &[EventId] {
        &self.inputs
    }

    pub(super) fn event_name(&self, event: EventId) -> &str {
        self.events.get(event)
    }

    /// All the rules that take an event, sorted by source.
    pub(super) fn handlers(&self, event: EventId) -> &[RuleId] {
        &self.handlers[event]
    }

    /// A state's own rules for an event, in order of priority.
    #[inline]
    pub(super) fn handlers_in(
        &self,
        state: NodeId,
        event: EventId,
    ) -> impl Iterator<Item = RuleId> {
        let all = self.handlers(event);
        let start = all.partition_point(|&rule| self.rules[rule].source < state);
        all[start..].iter().copied().take_while(move |&rule| self.rules[rule].source == state)
    }

    pub(super) fn listens(&self, node: NodeId, event: EventId) -> bool {
        self.nodes[node].events.binary_search(&event).is_ok()
    }

    pub(super) fn has_eventless_rule(&self, node: NodeId) -> bool {
        self.nodes[node].events.first() == Some(&EVENTLESS)
    }

    /// Everything that the rules out of a pseudo-state lead to.
    pub(super) fn branch_targets(&self, node: NodeId) -> impl Iterator<Item = NodeId> {
        self.nodes[node].branches.iter().flat_map(|&rule| &self.rules[rule].targets).copied()
    }

    pub(super) fn actions(&self) -> &Names {
        &self.actions
    }

    /// Where the action with this text is first written.
    pub(super) fn action_span(&self, text: &str) -> Option<Span> {
        self.actions.find(text).map(|action| self.action_spans[action])
    }
}
