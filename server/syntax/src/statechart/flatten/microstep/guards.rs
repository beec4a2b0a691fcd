//! Gives guards their values. Nothing else in a run does.
//!
//! The active states may decide a guard such as `In(a)`. Any other is guessed anew each time that
//! it is asked, and the trace keeps the guess. The one exception is in a list of alternatives, such
//! as a state's rules for one event: once `[g]` has failed there, `[!g]` holds.

use super::Microstep;
use crate::problem::Result;
use crate::statechart::chart::NodeId;
use crate::statechart::flatten::rules::{GuardId, Rule, RuleId};

impl Microstep<'_> {
    /// Whether a guard holds. `failed` has the guards before it in its list, and gets it if it
    /// fails.
    pub(super) fn holds(
        &mut self,
        guard: Option<GuardId>,
        failed: &mut Vec<GuardId>,
    ) -> Result<bool> {
        let Some(guard) = guard else { return Ok(true) };
        if let Some(value) = self.known_value(guard) {
            return Ok(value);
        }
        self.budget.spend(1 + failed.len())?;
        let holds = self.follows_from_failure(guard, failed) || self.decisions.ask();
        self.trace.guess(guard, holds);
        if !holds {
            failed.push(guard);
        }
        Ok(holds)
    }

    /// One way on from a pseudo-state or a start. `None` if every guard is known to fail.
    ///
    /// The node has been entered, and a run cannot stay in it. So if the other branches fail, the
    /// last one that can hold does.
    pub(super) fn branch(&mut self, node: NodeId) -> Result<Option<RuleId>> {
        let rules = self.rules;
        let branches = &rules.node(node).branches;
        self.budget.spend(branches.len())?;
        let can_hold = |&rule: &RuleId| {
            rules.rule(rule).guard.and_then(|it| self.known_value(it)) != Some(false)
        };
        let Some(last) = branches.iter().rposition(can_hold) else { return Ok(None) };
        let mut failed = Vec::new();
        for &rule in &branches[..last] {
            let is_taken = match rules.rule(rule).guard {
                // Of several arrows with no guard, any may be taken.
                None => self.decisions.ask(),
                guard => self.holds(guard, &mut failed)?,
            };
            if is_taken {
                return Ok(Some(rule));
            }
        }
        let guard = rules.rule(branches[last]).guard;
        if let Some(guard) = guard.filter(|&guard| self.known_value(guard).is_none()) {
            self.follows_from_failure(guard, &failed);
            self.trace.guess(guard, true);
        }
        Ok(Some(branches[last]))
    }

    /// Whether a rule gets through the choice that it may lead into.
    ///
    /// If all the guards of that choice fail, the rule is not taken at all. That must be settled
    /// now, before a state is exited. Which of them holds is left to [`Microstep::branch`].
    pub(super) fn gets_through(&mut self, rule: &Rule) -> bool {
        let rules = self.rules;
        let can_fail = |&&target: &&NodeId| !rules.node(target).uncovered.is_empty();
        let Some(&choice) = rule.targets.iter().find(can_fail) else { return true };
        let guards = &rules.node(choice).uncovered;
        // A guard that is known to hold proves a way only if no further choice can block it.
        let is_sure = guards.iter().any(|&guard| self.known_value(guard) == Some(true))
            && rule.targets.len() == 1
            && rules.branch_targets(choice).all(|target| rules.kind(target).is_state());
        let gets_through = is_sure || self.decisions.ask();
        if !gets_through {
            guards.iter().for_each(|&guard| self.trace.guess(guard, false));
        }
        gets_through
    }

    /// The guard's value, if the configuration decides it.
    fn known_value(&self, guard: GuardId) -> Option<bool> {
        self.rules.guards()[guard].condition.value(&|node| self.configuration().is_active(node))
    }

    /// Whether the guard's opposite has failed. If so the trace forgets that, as "`!g` holds" says
    /// it.
    fn follows_from_failure(&mut self, guard: GuardId, failed: &[GuardId]) -> bool {
        let claim = |guard: GuardId| self.rules.guards()[guard].claim;
        let opposite = failed.iter().find(|&&other| claim(other) == claim(guard).opposite());
        if let Some(&opposite) = opposite {
            self.trace.forget_failure(opposite);
        }
        opposite.is_some()
    }
}
