//! Chooses the rules that an event sets off: the innermost wins, and then the first written.
//!
//! This is `selectTransitions` and `removeConflictingTransitions` of the standard. The event climbs
//! from each active leaf until a state takes it. A state above several regions is asked only once,
//! since its guards cannot change in the meantime.

use super::Microstep;
use crate::problem::Result;
use crate::statechart::chart::{Dialect, NodeId, NodeKind};
use crate::statechart::flatten::rules::{EventId, Rule, RuleId};

/// A rule to take.
#[derive(Clone, Copy)]
pub(super) struct Selected {
    pub(super) rule: RuleId,
    /// The state inside which it exits and enters others. A rule with no target has none.
    pub(super) domain: Option<NodeId>,
}

/// An active state that has rules for the event.
struct Listener {
    state: NodeId,
    /// Whether one of them is enabled, once it has been asked.
    takes_it: Option<bool>,
}

impl Microstep<'_> {
    pub(super) fn select(&mut self, event: EventId) -> Result<Vec<Selected>> {
        let chart = self.rules.chart();
        let mut listeners = self.listeners(event)?;
        // Nothing before the first listener can hear the event, and nothing after all are asked.
        let Some(&Listener { state: first, .. }) = listeners.first() else { return Ok(Vec::new()) };
        let mut unasked = listeners.len();
        let mut selected = Vec::new();
        // The loop counts positions, since asking a state borrows the whole microstep.
        let stretch = self.configuration().position(first)..self.configuration().active().len();
        for at in stretch {
            let Some(leaf) = self.configuration().leaf_at(at, chart) else { continue };
            for state in chart.ancestry(leaf).take_while(|&state| state >= first) {
                self.budget.spend(1)?;
                let Ok(at) = listeners.binary_search_by_key(&state, |it| it.state) else {
                    continue;
                };
                let takes_it = &mut listeners[at].takes_it;
                if takes_it.is_none() {
                    let rule = self.first_enabled(state, event)?;
                    *takes_it = Some(rule.is_some());
                    unasked -= 1;
                    if let Some(rule) = rule {
                        self.add_unless_beaten(rule, &mut selected)?;
                    }
                }
                if *takes_it == Some(true) {
                    break;
                }
            }
            if unasked == 0 {
                break;
            }
        }
        Ok(selected)
    }

    pub(super) fn with_domain(&self, rule: RuleId) -> Selected {
        Selected { rule, domain: self.domain(self.rules.rule(rule)) }
    }

    /// Whether the state has reached one of its ends, in each region that has any.
    pub(super) fn is_complete(&self, state: NodeId) -> bool {
        let (rules, chart) = (self.rules, self.rules.chart());
        if rules.kind(state) != NodeKind::Parallel {
            let child = self.configuration().nodes_in(rules.inside(state)).next();
            let has_ended = |end| rules.kind(end) == NodeKind::Final || self.is_complete(end);
            return child.is_some_and(|child| rules.completion().is_end(child) && has_ended(child));
        }
        // In a diagram, a region with no end is one that the others do not wait for.
        let is_awaited =
            |&it: &NodeId| chart.dialect == Dialect::Scxml || rules.completion().can_complete(it);
        chart.substates(state).filter(is_awaited).all(|region| self.is_complete(region))
    }

    /// The active states that have rules for the event, sorted. They can be picked from the event's
    /// rules or from the active nodes, so the shorter list is used.
    fn listeners(&mut self, event: EventId) -> Result<Vec<Listener>> {
        let (rules, configuration) = (self.rules, &self.situation.configuration);
        let (handlers, active) = (rules.handlers(event), configuration.active());
        self.budget.spend(handlers.len().min(active.len()))?;
        let listener = |state| Listener { state, takes_it: None };
        let mut listeners: Vec<Listener> = if handlers.len() < active.len() {
            let sources = handlers.iter().map(|&rule| rules.rule(rule).source);
            sources.filter(|&it| configuration.is_active(it)).map(listener).collect()
        } else {
            configuration.nodes().filter(|&it| rules.listens(it, event)).map(listener).collect()
        };
        listeners.dedup_by_key(|listener| listener.state);
        Ok(listeners)
    }

    fn first_enabled(&mut self, state: NodeId, event: EventId) -> Result<Option<RuleId>> {
        let rules = self.rules;
        for number in rules.handlers_in(state, event) {
            let rule = rules.rule(number);
            let awaited: usize = rule.awaited.iter().map(|&it| rules.inside(it).len()).sum();
            self.budget.spend(1 + rule.partners.len() + rule.targets.len() + awaited)?;
            let is_ready = rule.partners.iter().all(|&it| self.configuration().is_active(it))
                && rule.awaited.iter().all(|&state| self.is_complete(state));
            if is_ready && self.holds(rule.guard)? && self.gets_through(number)? {
                return Ok(Some(number));
            }
        }
        Ok(None)
    }

    /// Two rules conflict if they would exit the same state, which is when their domains overlap.
    /// The earlier one wins, unless the new one starts further in.
    fn add_unless_beaten(&mut self, rule: RuleId, selected: &mut Vec<Selected>) -> Result<()> {
        let (rules, new) = (self.rules, self.with_domain(rule));
        self.budget.spend(selected.len())?;
        let overlap = |(a, b)| a == b || rules.holds(a, b) || rules.holds(b, a);
        let conflicts = |old: &Selected| old.domain.zip(new.domain).is_some_and(overlap);
        let source = |it: &Selected| rules.rule(it.rule).source;
        let beats_new = |old: &Selected| conflicts(old) && !rules.holds(source(old), source(&new));
        if !selected.iter().any(beats_new) {
            selected.retain(|old| !conflicts(old));
            selected.push(new);
        }
        Ok(())
    }

    /// The innermost state that holds both ends of a rule: the standard's `getTransitionDomain`.
    fn domain(&self, rule: &Rule) -> Option<NodeId> {
        let (rules, chart) = (self.rules, self.rules.chart());
        let around_targets = chart.around(rule.targets.iter().map(|&it| self.holder(it)))?;
        // A local rule does not exit its source, provided that it stays inside it.
        let stays_inside =
            around_targets == rule.source || rules.holds(rule.source, around_targets);
        if rule.is_local && stays_inside && rules.kind(rule.source) != NodeKind::Parallel {
            return Some(rule.source);
        }
        let parents = rule.partners.iter().chain([&rule.source]).map(|&it| rules.parent(it));
        let around_all = chart.around(parents.chain([around_targets]))?;
        // An arrow from one region to another exits the whole parallel state, and enters it again.
        chart.ancestry(around_all).find(|&it| rules.kind(it) != NodeKind::Parallel)
    }

    /// The innermost state that holds all that a target stands for. History stands for the states
    /// that it remembers, or else for its default.
    fn holder(&self, target: NodeId) -> NodeId {
        let (rules, chart) = (self.rules, self.rules.chart());
        if !rules.kind(target).is_history() {
            return rules.parent(target);
        }
        let parent = |node| rules.parent(node);
        let remembered = chart.around(self.configuration().remembered(target).map(parent));
        let default = || chart.around(rules.branch_targets(target).map(parent));
        remembered.or_else(default).unwrap_or(parent(target))
    }
}
