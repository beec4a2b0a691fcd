//! Takes the selected rules: the standard's `exitStates`, `executeTransitionContent` and
//! `enterStates`.
//!
//! The standard first computes the set of states to enter. Here they are entered on the way down
//! from each rule's domain, steered by `goals`: the targets that are still to be reached. That lets
//! a guard on an initial arrow be asked when its turn comes.

use super::Microstep;
use super::select::Selected;
use crate::problem::Result;
use crate::statechart::chart::{Dialect, NodeId, NodeKind};
use crate::statechart::flatten::rules::RuleId;

impl Microstep<'_> {
    pub(super) fn take(&mut self, selected: &[Selected]) -> Result<()> {
        let rules = self.rules;
        // States are entered in written order, and exited in the reverse of it.
        let mut by_domain: Vec<(NodeId, RuleId)> =
            selected.iter().filter_map(|it| Some((it.domain?, it.rule))).collect();
        by_domain.sort_unstable();
        for &(domain, rule) in &by_domain {
            self.record_history(domain, rule)?;
        }
        for &(domain, _) in by_domain.iter().rev() {
            self.exit_all_inside(domain)?;
        }
        for selected in selected {
            self.follow(selected.rule)?;
        }
        for (domain, rule) in by_domain {
            let goals = &mut rules.rule(rule).targets.clone();
            // SCXML does the actions of a history's default on entering the history's parent, and
            // the domain is not entered. In a diagram they belong to an arrow like any other.
            self.resolve_history(domain, goals, rules.chart().dialect == Dialect::Uml)?;
            self.enter_children(domain, goals)?;
        }
        Ok(())
    }

    /// Enters a node, and inside it the `goals`, or else the defaults.
    pub(super) fn enter(&mut self, node: NodeId, goals: &mut Vec<NodeId>) -> Result<()> {
        self.situation.configuration.enter(node);
        self.entered[node] = true;
        self.perform(&self.rules.node(node).entry)?;
        match self.rules.kind(node) {
            NodeKind::Final => self.raise_done(self.rules.parent(node)),
            NodeKind::Choice | NodeKind::Fork => Ok(()),
            _ => self.enter_children(node, goals),
        }
    }

    fn follow(&mut self, rule: RuleId) -> Result<()> {
        let rule = self.rules.rule(rule);
        self.trace.take(&rule.arrows);
        self.perform(&rule.effects)
    }

    /// Records history for the states that a rule is about to exit.
    ///
    /// In `P { A --> choice }` and `choice --> Q`, the leaf `A` is gone by the time that `P` is
    /// exited. So a rule into a choice records the states around its domain too, and a state with a
    /// choice active in it keeps what it has.
    fn record_history(&mut self, domain: NodeId, rule: RuleId) -> Result<()> {
        let rules = self.rules;
        let is_passed = |node| matches!(rules.kind(node), NodeKind::Choice | NodeKind::Fork);
        let may_go_on = rules.rule(rule).targets.iter().copied().any(is_passed);
        let around = rules.chart().ancestry(domain).take_while(|_| may_go_on);
        let configuration = &mut self.situation.configuration;
        let exited = around.chain(configuration.nodes_in(rules.inside(domain)));
        let has_history = |&state: &NodeId| !rules.node(state).histories.is_empty();
        for state in exited.filter(has_history).collect::<Vec<_>>() {
            let histories = &rules.node(state).histories;
            let inside = configuration.nodes_in(rules.inside(state)).count();
            self.budget.spend(histories.len() * (inside + configuration.memories().len()))?;
            if !configuration.nodes_in(rules.inside(state)).any(is_passed) {
                histories.iter().for_each(|&history| configuration.record(history, rules));
            }
        }
        Ok(())
    }

    /// A state is still active during its exit actions, as their `In()` must see.
    fn exit_all_inside(&mut self, domain: NodeId) -> Result<()> {
        while let Some(node) = self.configuration().last_in(self.rules.inside(domain)) {
            self.perform(&self.rules.node(node).exit)?;
            self.situation.configuration.exit(node);
        }
        Ok(())
    }

    fn enter_children(&mut self, state: NodeId, goals: &mut Vec<NodeId>) -> Result<()> {
        let (rules, chart) = (self.rules, self.rules.chart());
        self.budget.spend(1 + goals.len())?;
        if rules.inside(state).is_empty() {
            return Ok(());
        }
        let goal_inside =
            |goals: &[NodeId]| goals.iter().copied().find(|&it| rules.holds(state, it));
        self.resolve_history(state, goals, true)?;
        if goal_inside(goals).is_none() {
            // The initial arrow says where to go, and may itself lead to history.
            self.follow_default(state, goals, true)?;
            self.resolve_history(state, goals, true)?;
        }
        if rules.kind(state) == NodeKind::Parallel {
            return chart.substates(state).try_for_each(|region| self.enter(region, goals));
        }
        let child_towards = |goal| chart.ancestry(goal).find(|&it| rules.parent(it) == state);
        // With no goal and no initial arrow, the first state written starts.
        match goal_inside(goals).and_then(child_towards).or_else(|| chart.substates(state).next()) {
            Some(child) => self.enter(child, goals),
            None => Ok(()),
        }
    }

    /// Takes a state's initial arrow or the default of history, if it has one, to get more goals.
    fn follow_default(
        &mut self,
        node: NodeId,
        goals: &mut Vec<NodeId>,
        with_actions: bool,
    ) -> Result<()> {
        let Some(rule) = self.branch(node)? else { return Ok(()) };
        let rule = self.rules.rule(rule);
        goals.extend(&rule.targets);
        self.trace.take(&rule.arrows);
        self.perform(if with_actions { &rule.effects } else { &[] })
    }

    /// Replaces each goal that is history of this state by what it stands for.
    ///
    /// That goes for the history of a state around it too. In `P { Q { A, B } }`, an arrow from `A`
    /// to a deep history of `P` that remembers `B` never leaves `Q`, so entering begins there.
    fn resolve_history(
        &mut self,
        state: NodeId,
        goals: &mut Vec<NodeId>,
        with_actions: bool,
    ) -> Result<()> {
        let rules = self.rules;
        let is_due = |&goal: &NodeId| {
            let parent = rules.parent(goal);
            rules.kind(goal).is_history() && (parent == state || rules.holds(parent, state))
        };
        let mut resolved = Vec::new();
        while let Some(at) = goals.iter().position(is_due) {
            self.budget.spend(goals.len() + resolved.len())?;
            let history = goals.swap_remove(at);
            // Two history nodes may be each other's default.
            if resolved.contains(&history) {
                continue;
            }
            resolved.push(history);
            let others = goals.len();
            goals.extend(self.configuration().remembered(history));
            if goals.len() == others {
                self.follow_default(history, goals, with_actions)?;
            }
        }
        Ok(())
    }

    /// Raises SCXML's `done.state` for a state, and for a parallel state that it is the last to
    /// finish.
    fn raise_done(&mut self, state: NodeId) -> Result<()> {
        let (rules, around) = (self.rules, self.rules.parent(state));
        let Some(done) = rules.node(state).done else { return Ok(()) };
        self.budget.spend(rules.chart().nodes[around].children.len())?;
        self.situation.raised.extend(self.if_handled(done));
        if rules.kind(around) == NodeKind::Parallel && self.is_complete(around) {
            let done = rules.node(around).done.and_then(|done| self.if_handled(done));
            self.situation.raised.extend(done);
        }
        Ok(())
    }
}
