//! Chooses the rules that an event sets off: the innermost wins, and then the first written.
//!
//! This is `selectTransitions` and `removeConflictingTransitions` of the standard. Each state is
//! asked once, however many of its leaves are active, since guards cannot change in the meantime.

use super::budget::{Budget, Result};
use super::rules::{EventId, GuardId, Rule, RuleId, Rules};
use super::situation::{Configuration, Decisions, Trace};
use crate::statechart::{Chart, Dialect, NodeId, NodeKind};

pub(crate) struct Selector<'a> {
    pub(crate) rules: &'a Rules<'a>,
    pub(crate) configuration: &'a Configuration,
    pub(crate) decisions: &'a mut Decisions,
    pub(crate) trace: &'a mut Trace,
    pub(crate) budget: &'a mut Budget,
}

/// A rule to take, and the state inside which it exits and enters others, if it has a target.
#[derive(Clone, Copy)]
pub(crate) struct Selected {
    pub(crate) rule: RuleId,
    pub(crate) domain: Option<NodeId>,
}

impl Selector<'_> {
    pub(crate) fn select(&mut self, event: EventId) -> Result<Vec<Selected>> {
        let Selector { rules, configuration, .. } = *self;
        // The active states that have rules for the event, and what each has answered.
        let mut asked: Vec<(NodeId, Option<bool>)> = self.listeners(event)?;
        let mut selected = Vec::new();
        let Some(&(first, _)) = asked.first() else { return Ok(selected) };
        let mut open = asked.len();
        let start = configuration.positions(&(first..first)).start;
        let active = &configuration.active[start..];
        for (at, &node) in active.iter().enumerate() {
            let inside = &rules.nodes[node as NodeId].inside;
            if active.get(at + 1).is_some_and(|&next| inside.contains(&(next as NodeId))) {
                continue;
            }
            for state in rules.chart.ancestry(node as NodeId).take_while(|&it| it >= first) {
                self.budget.spend(1)?;
                let Ok(index) = asked.binary_search_by_key(&state, |it| it.0) else { continue };
                if asked[index].1.is_none() {
                    let rule = self.first_enabled(state, event)?;
                    asked[index].1 = Some(rule.is_some());
                    open -= 1;
                    rule.map_or(Ok(()), |rule| self.add(rule, &mut selected))?;
                }
                if asked[index].1 == Some(true) {
                    break;
                }
            }
            if open == 0 {
                break;
            }
        }
        Ok(selected)
    }

    /// One way on from a pseudo-state or a start. It has been entered, so one guard must hold.
    pub(crate) fn branch(&mut self, node: NodeId) -> Result<Option<RuleId>> {
        let branches = &self.rules.nodes[node].branches;
        self.budget.spend(branches.len())?;
        let is_possible = |&rule: &RuleId| self.value(self.rules.rules[rule].guard) != Some(false);
        let Some(last) = branches.iter().rposition(is_possible) else { return Ok(None) };
        let mut failed = Vec::new();
        for &rule in &branches[..last] {
            let holds = match self.rules.rules[rule].guard {
                // Several arrows with no guard out of one choice: any may be taken.
                None => self.decisions.ask(),
                guard => self.holds(guard, &mut failed)?,
            };
            if holds {
                return Ok(Some(rule));
            }
        }
        let guard = self.rules.rules[branches[last]].guard;
        if let Some(guard) = guard.filter(|_| self.value(guard).is_none()) {
            self.excuse_opposite(guard, &failed);
            self.trace.assumptions.push((guard, true));
        }
        Ok(Some(branches[last]))
    }

    /// Whether a guard holds, given the guards before it in the same list, which have `failed`.
    pub(crate) fn holds(
        &mut self,
        guard: Option<GuardId>,
        failed: &mut Vec<GuardId>,
    ) -> Result<bool> {
        let guard = match (self.value(guard), guard) {
            (None, Some(guard)) => guard,
            (value, _) => return Ok(value != Some(false)),
        };
        self.budget.spend(1 + failed.len())?;
        let holds = self.excuse_opposite(guard, failed) || self.decisions.ask();
        self.trace.assumptions.push((guard, holds));
        failed.extend((!holds).then_some(guard));
        Ok(holds)
    }

    pub(crate) fn selected(&self, rule: RuleId) -> Selected {
        Selected { rule, domain: self.domain(&self.rules.rules[rule]) }
    }

    /// Whether the state has reached its final states.
    pub(crate) fn is_complete(&self, state: NodeId) -> bool {
        let Selector { rules, configuration, .. } = *self;
        if rules.kind(state) != NodeKind::Parallel {
            let child = configuration.first_in(&rules.nodes[state].inside);
            return child.is_some_and(|child| rules.kind(child) == NodeKind::Final);
        }
        // In a diagram, a region with no end is one that the others do not wait for.
        let is_awaited =
            |&it: &NodeId| rules.chart.dialect == Dialect::Scxml || rules.has_final(it);
        rules.chart.substates(state).filter(is_awaited).all(|region| self.is_complete(region))
    }

    fn listeners(&mut self, event: EventId) -> Result<Vec<(NodeId, Option<bool>)>> {
        let Selector { rules, configuration, .. } = *self;
        let handlers = &rules.handlers[event];
        self.budget.spend(handlers.len().min(configuration.active.len()))?;
        let mut states: Vec<_> = if handlers.len() < configuration.active.len() {
            let sources = handlers.iter().map(|&rule| rules.rules[rule].source);
            sources.filter(|&it| configuration.is_active(it)).map(|it| (it, None)).collect()
        } else {
            let listens = |&node: &NodeId| rules.nodes[node].events.binary_search(&event).is_ok();
            configuration.nodes().filter(listens).map(|it| (it, None)).collect()
        };
        states.dedup();
        Ok(states)
    }

    fn first_enabled(&mut self, state: NodeId, event: EventId) -> Result<Option<RuleId>> {
        let Selector { rules, configuration, .. } = *self;
        let handlers = &rules.handlers[event];
        let start = handlers.partition_point(|&rule| rules.rules[rule].source < state);
        let mut failed = Vec::new();
        for &number in handlers[start..].iter().take_while(|&&it| rules.rules[it].source == state) {
            let rule = &rules.rules[number];
            let awaited: usize = rule.awaited.iter().map(|&it| rules.nodes[it].inside.len()).sum();
            self.budget.spend(1 + rule.partners.len() + rule.targets.len() + awaited)?;
            let is_ready = rule.partners.iter().all(|&partner| configuration.is_active(partner))
                && rule.awaited.iter().all(|&state| self.is_complete(state));
            if is_ready && self.holds(rule.guard, &mut failed)? && self.finds_way_on(rule) {
                return Ok(Some(number));
            }
        }
        Ok(None)
    }

    /// An arrow into a choice whose guards all fail is not taken.
    fn finds_way_on(&mut self, rule: &Rule) -> bool {
        let rules = self.rules;
        let mut uncovered = rule.targets.iter().map(|&it| &rules.nodes[it].uncovered);
        let Some(guards) = uncovered.find(|guards| !guards.is_empty()) else { return true };
        let has_way = guards.iter().any(|&guard| self.value(Some(guard)) == Some(true))
            && rule.targets.len() == 1
            && self.leads_to_states(rule.targets[0])
            || self.decisions.ask();
        self.trace.assumptions.extend(guards.iter().filter(|_| !has_way).map(|&it| (it, false)));
        has_way
    }

    fn leads_to_states(&self, choice: NodeId) -> bool {
        let rules = self.rules;
        let mut targets =
            rules.nodes[choice].branches.iter().flat_map(|&it| &rules.rules[it].targets);
        targets.all(|&target| rules.kind(target).is_state())
    }

    fn value(&self, guard: Option<GuardId>) -> Option<bool> {
        let is_active = |node| self.configuration.is_active(node);
        guard.map_or(Some(true), |guard| self.rules.guards[guard].condition.value(&is_active))
    }

    /// Whether the guard's opposite has failed. That then goes without saying, and is not kept.
    fn excuse_opposite(&mut self, guard: GuardId, failed: &[GuardId]) -> bool {
        let (question, answer) = self.rules.guards[guard].question;
        let is_opposite =
            |&&other: &&GuardId| self.rules.guards[other].question == (question, !answer);
        let Some(&opposite) = failed.iter().find(is_opposite) else { return false };
        let assumptions = &mut self.trace.assumptions;
        if let Some(at) = assumptions.iter().rposition(|&it| it == (opposite, false)) {
            assumptions.remove(at);
        }
        true
    }

    /// Two rules conflict if they would exit the same state. One from further in then wins.
    fn add(&mut self, rule: RuleId, selected: &mut Vec<Selected>) -> Result<()> {
        let (rules, new) = (self.rules, self.selected(rule));
        self.budget.spend(selected.len())?;
        let holds = |outer: NodeId, inner: NodeId| rules.nodes[outer].inside.contains(&inner);
        let conflicts = |old: &Selected| {
            old.domain.zip(new.domain).is_some_and(|(a, b)| a == b || holds(a, b) || holds(b, a))
        };
        let source = |rule: RuleId| rules.rules[rule].source;
        if selected
            .iter()
            .filter(|old| conflicts(old))
            .all(|old| holds(source(old.rule), source(rule)))
        {
            selected.retain(|old| !conflicts(old));
            selected.push(new);
        }
        Ok(())
    }

    /// The standard's `getTransitionDomain`.
    fn domain(&self, rule: &Rule) -> Option<NodeId> {
        let (rules, chart) = (self.rules, self.rules.chart);
        let holders = rule.targets.iter().map(|&target| self.holder(target));
        let around_targets = holders.reduce(|a, b| chart.common_ancestor(a, b))?;
        let is_local = rule.is_local
            && rules.kind(rule.source) != NodeKind::Parallel
            && chart.common_ancestor(rule.source, around_targets) == rule.source;
        if is_local {
            return Some(rule.source);
        }
        let sources = rule.partners.iter().chain([&rule.source]).map(|&it| rules.parent(it));
        let around_all = sources.fold(around_targets, |a, b| chart.common_ancestor(a, b));
        let compound = chart.ancestry(around_all).find(|&it| rules.kind(it) != NodeKind::Parallel);
        Some(compound.unwrap_or(Chart::ROOT))
    }

    /// The innermost state that holds all that a target stands for.
    fn holder(&self, target: NodeId) -> NodeId {
        let (rules, chart) = (self.rules, self.rules.chart);
        let around = |states: &mut dyn Iterator<Item = NodeId>| {
            states.map(|it| rules.parent(it)).reduce(|a, b| chart.common_ancestor(a, b))
        };
        if !rules.kind(target).is_history() {
            return rules.parent(target);
        }
        let defaults = rules.nodes[target].branches.iter().flat_map(|&it| &rules.rules[it].targets);
        around(&mut self.configuration.remembered(target))
            .or_else(|| around(&mut defaults.copied()))
            .unwrap_or(rules.parent(target))
    }
}
