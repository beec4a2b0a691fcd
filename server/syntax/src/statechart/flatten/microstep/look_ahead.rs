//! Settles whether an arrow gets through the choice that it leads into.
//!
//! If all the guards of a choice fail, the arrow into it is not taken at all. That must be known
//! before a state is exited, though the guards are asked only after the actions on the way.

use super::Microstep;
use crate::problem::Result;
use crate::statechart::chart::NodeId;
use crate::statechart::decisions::Decisions;
use crate::statechart::flatten::rules::RuleId;
use crate::statechart::flatten::trace::Trace;

/// The most trial runs for one arrow. Past them it may be blocked, which only adds behaviour.
const MAX_TRIALS: usize = 200;

impl Microstep<'_> {
    /// Whether a rule gets through. Which guard then holds is left to [`Microstep::branch`].
    pub(super) fn gets_through(&mut self, rule: RuleId) -> Result<bool> {
        let rules = self.rules;
        let Some(choice) = self.choice_that_can_block(rule) else { return Ok(true) };
        let failures = rules.failures_that_block(choice);
        // A fork may lead into further choices, so no way through this one is sure.
        let is_single = rules.rule(rule).targets.len() == 1;
        // After an action on the way there, nothing that is assumed now says anything of its guards.
        let is_asked_as_now = is_single && !self.acts_on_the_way(rule, choice);
        // Computed and controlled conditions have values, but only a trial finds those further on.
        let needs_trial = rules.options().decides_conditions()
            && !(is_asked_as_now && failures.len() == rules.node(choice).branches.len());
        let can_be_blocked = if needs_trial {
            self.is_blocked_in_a_trial(rule, &mut 0)?
        } else if is_asked_as_now {
            let claims = self.with_assumed(&failures)?;
            self.are_consistent(&claims)?
        } else {
            let claims: Vec<_> = failures.iter().map(|&guess| rules.claim(guess)).collect();
            !is_single || self.are_consistent(&claims)?
        };
        // If it cannot get through after all, the run is dropped at the choice.
        if !can_be_blocked || self.decisions.ask() {
            return Ok(true);
        }
        rules.node(choice).uncovered.iter().for_each(|&guard| self.trace.guess(guard, false));
        if is_asked_as_now && !needs_trial {
            failures.into_iter().for_each(|guess| self.situation.assume(guess));
        }
        Ok(false)
    }

    fn choice_that_can_block(&self, rule: RuleId) -> Option<NodeId> {
        let mut targets = self.rules.rule(rule).targets.iter().copied();
        targets.find(|&target| !self.rules.node(target).uncovered.is_empty())
    }

    /// Takes the rule on a copy of the situation, in every way, and asks the choice's guards there.
    fn is_blocked_in_a_trial(&mut self, rule: RuleId, trials: &mut usize) -> Result<bool> {
        let rules = self.rules;
        let Some(choice) = self.choice_that_can_block(rule) else { return Ok(false) };
        let mut decisions = Decisions::default();
        'trials: while decisions.next_run() {
            *trials += 1;
            if *trials > MAX_TRIALS {
                return Ok(true);
            }
            self.budget.spend(self.entered.len())?;
            let mut trial = Microstep {
                rules,
                situation: self.situation.clone(),
                decisions: &mut decisions,
                setting: self.setting,
                trace: &mut Trace::default(),
                budget: self.budget,
                entered: &mut self.entered.to_vec(),
            };
            trial.take(&[trial.with_domain(rule)])?;
            for &branch in &rules.node(choice).branches {
                if trial.holds(rules.rule(branch).guard)?
                    && !trial.is_blocked_in_a_trial(branch, trials)?
                {
                    continue 'trials;
                }
            }
            return Ok(true);
        }
        Ok(false)
    }

    fn acts_on_the_way(&self, rule: RuleId, choice: NodeId) -> bool {
        let rules = self.rules;
        let Some(domain) = self.with_domain(rule).domain else { return true };
        let mut exited = self.configuration().nodes_in(rules.inside(domain));
        let mut entered = rules.chart().ancestry(choice).take_while(|&it| it != domain);
        !rules.rule(rule).effects.is_empty()
            || exited.any(|state| !rules.node(state).exit.is_empty())
            || entered.any(|state| !rules.node(state).entry.is_empty())
    }
}
