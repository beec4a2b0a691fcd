//! Gives guards their values. Nothing else in a run does.
//!
//! A condition keeps its value until an action runs. So a guard is guessed only if it can both hold
//! and fail, given the active states and the guesses since the last action, which the situation has
//! as `assumed`. Whole guards are guessed, not their conditions: `[a && b]` then fails in one way
//! rather than two, and twenty such guards in one way rather than a million.

use super::Microstep;
use crate::problem::Result;
use crate::statechart::chart::NodeId;
use crate::statechart::flatten::rules::{GuardId, Guess, RuleId};
use crate::statechart::formula::{Claim, are_consistent, with_related};

impl<'a> Microstep<'a> {
    /// Whether a guard holds. No guard always does.
    pub(super) fn holds(&mut self, guard: Option<GuardId>) -> Result<bool> {
        let Some(guard) = guard else { return Ok(true) };
        let mut claims = self.with_assumed(&[Guess { guard, holds: true }])?;
        if !self.are_consistent(&claims)? {
            return Ok(false);
        }
        claims[0].holds = false;
        if self.are_consistent(&claims)? {
            let holds = self.decisions.ask();
            self.assume(Guess { guard, holds });
            return Ok(holds);
        }
        // It must hold. If that is due to other guesses, the user is still told that it does.
        if claims.len() > 1 && self.are_consistent(&claims[..1])? {
            self.trace.guess(guard, true);
        }
        Ok(true)
    }

    /// One way on from a pseudo-state or a start. `None` if no guard there can hold.
    ///
    /// The node has been entered, and a run cannot stay in it. So if the other branches fail, the
    /// last one that can be taken is.
    pub(super) fn branch(&mut self, node: NodeId) -> Result<Option<RuleId>> {
        let rules = self.rules;
        let branches = &rules.node(node).branches;
        self.budget.spend(branches.len())?;
        let Some(last) = self.last_open(branches)? else { return Ok(None) };
        let mut taken = branches[last];
        for &rule in &branches[..last] {
            let is_taken = match rules.rule(rule).guard {
                // Of several arrows with no guard, any may be taken.
                None => self.decisions.ask(),
                guard => self.holds(guard)?,
            };
            if is_taken {
                taken = rule;
                break;
            }
        }
        if let Some(guard) = rules.rule(taken).guard.filter(|_| taken == branches[last])
            && self.are_consistent(&[rules.claim(Guess { guard, holds: false })])?
        {
            self.assume(Guess { guard, holds: true });
        }
        self.forget_state_tests();
        Ok(Some(taken))
    }

    /// Whether a rule gets through the choice that it may lead into.
    ///
    /// If all the guards of that choice fail, the rule is not taken at all. That must be settled
    /// now, before a state is exited. Which of them holds is left to [`Microstep::branch`].
    pub(super) fn gets_through(&mut self, rule: RuleId) -> Result<bool> {
        let rules = self.rules;
        let can_block = |&&target: &&NodeId| !rules.node(target).uncovered.is_empty();
        let Some(&choice) = rules.rule(rule).targets.iter().find(can_block) else {
            return Ok(true);
        };
        let failures = rules.failures_that_block(choice);
        // After an action on the way there, nothing that is assumed now says anything of them.
        let are_asked_as_now = !self.acts_on_the_way(rule, choice);
        let claims = match are_asked_as_now {
            true => self.with_assumed(&failures)?,
            false => failures.iter().map(|&guess| rules.claim(guess)).collect(),
        };
        // A fork may lead into further choices, so no way through this one is sure.
        let is_sure = rules.rule(rule).targets.len() == 1 && !self.are_consistent(&claims)?;
        if is_sure || self.decisions.ask() {
            return Ok(true);
        }
        rules.node(choice).uncovered.iter().for_each(|&guard| self.trace.guess(guard, false));
        if are_asked_as_now && rules.rule(rule).targets.len() == 1 {
            failures.into_iter().for_each(|guess| self.situation.assume(guess));
        }
        Ok(false)
    }

    /// Call it after asking guards, since states may be exited and entered next.
    pub(super) fn forget_state_tests(&mut self) {
        let guards = self.rules.guards();
        self.situation.assumed.retain(|guess| !guards[guess.guard].formula.tests_states());
    }

    /// The position of the last branch whose guard can hold while all before it fail.
    fn last_open(&mut self, branches: &[RuleId]) -> Result<Option<usize>> {
        let rules = self.rules;
        for (at, &rule) in branches.iter().enumerate().rev() {
            let guess = |rule, holds| Some(Guess { guard: rules.rule(rule).guard?, holds });
            // Branches with no guard come last, and are the `else` of the others.
            let Some(own) = guess(rule, true) else { return Ok(Some(at)) };
            let failures = branches[..at].iter().filter_map(|&earlier| guess(earlier, false));
            let claims =
                self.with_assumed(&[own].into_iter().chain(failures).collect::<Vec<_>>())?;
            if self.are_consistent(&claims)? {
                return Ok(Some(at));
            }
        }
        Ok(None)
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

    fn assume(&mut self, guess: Guess) {
        self.trace.guess(guess.guard, guess.holds);
        self.situation.assume(guess);
    }

    /// The claims of these guesses, and after them what is assumed of their conditions.
    fn with_assumed(&mut self, guesses: &[Guess]) -> Result<Vec<Claim<'a>>> {
        let (rules, mut work) = (self.rules, guesses.len());
        let claim = |&guess: &Guess| rules.claim(guess);
        let assumed = self.situation.assumed.iter().map(claim);
        let claims = with_related(guesses.iter().map(claim).collect(), assumed, &mut work);
        self.budget.spend(work)?;
        Ok(claims)
    }

    fn are_consistent(&mut self, claims: &[Claim]) -> Result<bool> {
        let (is_active, mut work) = (|state| Some(self.configuration().is_active(state)), 0);
        let are_consistent = are_consistent(claims, is_active, &mut work);
        self.budget.spend(work)?;
        Ok(are_consistent)
    }
}
