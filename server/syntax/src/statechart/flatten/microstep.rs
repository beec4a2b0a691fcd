//! Takes one set of rules: exits states, does the rules' actions, and enters states.
//!
//! A choice or a fork is active for a moment, like a leaf, and is left before anything else
//! happens. So actions come in the order in which the arrows cross the borders of states.

use super::budget::{Budget, Result};
use super::rules::{EVENTLESS, Effect, EventId, RuleId, Rules};
use super::select::{Selected, Selector};
use super::situation::{Configuration, Decisions, Situation, Trace};
use crate::statechart::{Chart, NodeId, NodeKind};

pub(crate) struct Microstep<'a> {
    pub(crate) rules: &'a Rules<'a>,
    pub(crate) situation: Situation,
    pub(crate) decisions: &'a mut Decisions,
    pub(crate) trace: &'a mut Trace,
    pub(crate) budget: &'a mut Budget,
    /// Whether any run has entered each node.
    pub(crate) entered: &'a mut [bool],
}

/// What sets a microstep off.
#[derive(Clone, Copy)]
pub(crate) enum Cause {
    Start,
    Input(EventId),
    /// Whatever is left to do within the step.
    Pending,
}

pub(crate) enum Progress {
    /// There may be more to do.
    Unsettled,
    /// The chart waits for the next input.
    Stable,
    /// The guards that were made to hold led to a choice with no way on, so there is no such run.
    Impossible,
}

impl Microstep<'_> {
    pub(crate) fn run(&mut self, cause: Cause) -> Result<Progress> {
        let selected = match cause {
            Cause::Start => {
                self.enter(Chart::ROOT, &mut Vec::new())?;
                Vec::new()
            }
            Cause::Input(event) => self.selector().select(event)?,
            Cause::Pending => match self.pending()? {
                Ok(selected) => selected,
                Err(progress) => return Ok(progress),
            },
        };
        self.take(&selected)?;
        self.budget.spend(self.situation.configuration.active.len() + self.situation.waiting())?;
        self.progress()
    }

    fn selector(&mut self) -> Selector<'_> {
        let Microstep { rules, situation, decisions, trace, budget, .. } = self;
        Selector { rules, configuration: &situation.configuration, decisions, trace, budget }
    }

    /// The rules to take next, or else how the step ends.
    fn pending(&mut self) -> Result<std::result::Result<Vec<Selected>, Progress>> {
        if let Some(passing) = self.pseudo_state() {
            let rule = self.selector().branch(passing)?;
            return Ok(rule
                .map(|it| vec![self.selector().selected(it)])
                .ok_or(Progress::Impossible));
        }
        let eventless = self.selector().select(EVENTLESS)?;
        if !eventless.is_empty() {
            return Ok(Ok(eventless));
        }
        let Situation { raised, sent, .. } = &mut self.situation;
        match raised.pop_front().or_else(|| sent.pop_front()) {
            Some(event) => self.selector().select(event).map(Ok),
            None => Ok(Err(Progress::Stable)),
        }
    }

    fn pseudo_state(&self) -> Option<NodeId> {
        self.situation.configuration.nodes().find(|&node| !self.rules.kind(node).is_state())
    }

    fn progress(&mut self) -> Result<Progress> {
        let rules = self.rules;
        if let Some(end) = ended_in(rules, &self.situation.configuration) {
            // The standard's `exitInterpreter`. Nothing is read after it.
            self.perform(&rules.nodes[end].exit)?;
            let active = std::mem::take(&mut self.situation.configuration.active);
            self.situation = Situation::default();
            self.situation.configuration.active = active;
            return Ok(Progress::Stable);
        }
        let can_move = |node: NodeId| {
            !rules.kind(node).is_state() || rules.nodes[node].events.first() == Some(&EVENTLESS)
        };
        let is_busy =
            self.situation.waiting() > 0 || self.situation.configuration.nodes().any(can_move);
        Ok(if is_busy { Progress::Unsettled } else { Progress::Stable })
    }

    fn take(&mut self, selected: &[Selected]) -> Result<()> {
        let mut moves: Vec<(NodeId, RuleId)> =
            selected.iter().filter_map(|it| Some((it.domain?, it.rule))).collect();
        moves.sort_unstable();
        for &(domain, rule) in &moves {
            self.record_history(domain, rule)?;
        }
        for &(domain, _) in moves.iter().rev() {
            let inside = self.situation.configuration.positions(&self.rules.nodes[domain].inside);
            for position in inside.rev() {
                let node = self.situation.configuration.active[position] as NodeId;
                self.perform(&self.rules.nodes[node].exit)?;
                self.situation.configuration.active.remove(position);
            }
        }
        for selected in selected {
            self.follow(selected.rule)?;
        }
        for (domain, rule) in moves {
            self.enter_children(domain, &mut self.rules.rules[rule].targets.clone())?;
        }
        Ok(())
    }

    fn follow(&mut self, rule: RuleId) -> Result<()> {
        let rule = &self.rules.rules[rule];
        self.trace.arrows.extend(&rule.arrows);
        self.perform(&rule.effects)
    }

    /// Records history for the states that are about to be exited.
    ///
    /// A rule into a choice may go on to leave the states around it, when their leaves are no longer
    /// active. So those are recorded now, and a state with a choice active in it is not.
    fn record_history(&mut self, domain: NodeId, rule: RuleId) -> Result<()> {
        let rules = self.rules;
        let Configuration { active, history } = &mut self.situation.configuration;
        let is_passed =
            |node: NodeId| matches!(rules.kind(node), NodeKind::Choice | NodeKind::Fork);
        let goes_on = rules.rules[rule].targets.iter().any(|&target| is_passed(target));
        for (at, state) in active.iter().map(|&node| node as NodeId).enumerate() {
            let own = &rules.nodes[state];
            let is_left = || {
                rules.nodes[domain].inside.contains(&state)
                    || goes_on && (state == domain || own.inside.contains(&domain))
            };
            if own.histories.is_empty() || !is_left() {
                continue;
            }
            let after = &active[at + 1..];
            let inside = &after[..after.partition_point(|&it| (it as NodeId) < own.inside.end)];
            self.budget.spend(own.histories.len() * (inside.len() + history.len()))?;
            if inside.iter().any(|&node| is_passed(node as NodeId)) {
                continue;
            }
            for &node in &own.histories {
                let is_kept = |&(at, &kept): &(usize, &u32)| match rules.kind(node) {
                    NodeKind::History => rules.parent(kept as NodeId) == state,
                    _ => inside
                        .get(at + 1)
                        .is_none_or(|&next| rules.parent(next as NodeId) != kept as NodeId),
                };
                let kept =
                    inside.iter().enumerate().filter(is_kept).map(|(_, &it)| (node as u32, it));
                let position = |bound| history.partition_point(|it| (it.0 as NodeId) < bound);
                let old = position(node)..position(node + 1);
                history.splice(old, kept);
            }
        }
        Ok(())
    }

    /// Enters a node, and inside it the `goals`, or else the defaults.
    fn enter(&mut self, node: NodeId, goals: &mut Vec<NodeId>) -> Result<()> {
        let active = &mut self.situation.configuration.active;
        active.insert(active.partition_point(|&it| (it as NodeId) < node), node as u32);
        self.entered[node] = true;
        self.perform(&self.rules.nodes[node].entry)?;
        match self.rules.kind(node) {
            NodeKind::Final => self.raise_done(self.rules.parent(node)),
            NodeKind::Choice | NodeKind::Fork => Ok(()),
            _ => self.enter_children(node, goals),
        }
    }

    fn enter_children(&mut self, state: NodeId, goals: &mut Vec<NodeId>) -> Result<()> {
        let (rules, inside) = (self.rules, &self.rules.nodes[state].inside);
        self.budget.spend(1 + goals.len())?;
        if inside.is_empty() {
            return Ok(());
        }
        self.resolve_history(state, goals)?;
        if !goals.iter().any(|goal| inside.contains(goal)) {
            if let Some(rule) = self.selector().branch(state)? {
                self.follow(rule)?;
                goals.extend(&rules.rules[rule].targets);
            }
            self.resolve_history(state, goals)?;
        }
        if rules.kind(state) == NodeKind::Parallel {
            return rules.chart.substates(state).try_for_each(|region| self.enter(region, goals));
        }
        let towards =
            |&goal: &NodeId| rules.chart.ancestry(goal).find(|&it| rules.parent(it) == state);
        let child = goals.iter().find(|goal| inside.contains(goal)).and_then(towards);
        match child.or_else(|| rules.chart.substates(state).next()) {
            Some(child) => self.enter(child, goals),
            None => Ok(()),
        }
    }

    /// Replaces each history node of this state or of one around it by what it stands for.
    fn resolve_history(&mut self, state: NodeId, goals: &mut Vec<NodeId>) -> Result<()> {
        let rules = self.rules;
        let is_due = |&goal: &NodeId| {
            let parent = rules.parent(goal);
            rules.kind(goal).is_history()
                && (parent == state || rules.nodes[parent].inside.contains(&state))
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
            let count = goals.len();
            goals.extend(self.situation.configuration.remembered(history));
            if goals.len() == count
                && let Some(rule) = self.selector().branch(history)?
            {
                self.follow(rule)?;
                goals.extend(&rules.rules[rule].targets);
            }
        }
        Ok(())
    }

    fn raise_done(&mut self, state: NodeId) -> Result<()> {
        let (rules, around) = (self.rules, self.rules.parent(state));
        let Some(done) = rules.nodes[state].done else { return Ok(()) };
        self.budget.spend(rules.chart.nodes[around].children.len())?;
        let completes_around =
            rules.kind(around) == NodeKind::Parallel && self.selector().is_complete(around);
        let events =
            [done].into_iter().chain(rules.nodes[around].done.filter(|_| completes_around));
        self.situation.raised.extend(events.filter(|&event| !rules.handlers[event].is_empty()));
        Ok(())
    }

    fn perform(&mut self, effects: &[Effect]) -> Result<()> {
        self.budget.spend(1 + effects.len())?;
        for effect in effects {
            match *effect {
                Effect::Emit(action) => self.trace.actions.push(action),
                Effect::Raise(event) | Effect::Send(event)
                    if self.rules.handlers[event].is_empty() => {}
                Effect::Raise(event) => self.situation.raised.push_back(event),
                Effect::Send(event) => self.situation.sent.push_back(event),
                Effect::If(ref branches) => {
                    let mut failed = Vec::new();
                    for (guard, effects) in branches {
                        if self.selector().holds(*guard, &mut failed)? {
                            self.perform(effects)?;
                            break;
                        }
                    }
                }
            }
        }
        Ok(())
    }
}

/// The final state at the top that the chart has ended in.
pub(crate) fn ended_in(rules: &Rules, configuration: &Configuration) -> Option<NodeId> {
    configuration.nodes().nth(1).filter(|&top| rules.kind(top) == NodeKind::Final)
}
