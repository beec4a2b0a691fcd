//! Gives guards their values. Nothing else in a run does.
//!
//! A condition keeps its value until an action runs. So a guard is guessed only if it can both hold
//! and fail, given what is known and the guesses since the last action, which the situation has as
//! `assumed`. Whole guards are guessed, not their conditions: `[a && b]` then fails in one way
//! rather than two, and twenty such guards in one way rather than a million.

use std::borrow::Cow;

use super::Microstep;
use crate::problem::Result;
use crate::statechart::chart::{NodeId, NodeKind};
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
        let branches = &*self.passable_branches(node)?;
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

    /// Call it after asking guards, since states may be exited and entered next.
    pub(super) fn forget_state_tests(&mut self) {
        let guards = self.rules.guards();
        self.situation.assumed.retain(|guess| !guards[guess.guard].formula.tests_states());
    }

    /// The branches of a node, without those that a further choice blocks.
    ///
    /// A guess can go round such a branch by failing its guard. A known value cannot.
    fn passable_branches(&mut self, node: NodeId) -> Result<Cow<'a, [RuleId]>> {
        let rules = self.rules;
        let branches = &rules.node(node).branches;
        if rules.kind(node) != NodeKind::Choice || !rules.options().decides_conditions() {
            return Ok(branches.into());
        }
        let mut passable = Vec::new();
        for &rule in branches {
            // A branch that cannot be taken is not tried, since its assignments might fail.
            if self.can_follow(rule, &passable)? && self.gets_through(rule)? {
                passable.push(rule);
            }
        }
        Ok(passable.into())
    }

    /// The position of the last branch whose guard can hold while all before it fail.
    fn last_open(&mut self, branches: &[RuleId]) -> Result<Option<usize>> {
        for (at, &rule) in branches.iter().enumerate().rev() {
            // Branches with no guard come last, and are the `else` of the others.
            if self.rules.rule(rule).guard.is_none() || self.can_follow(rule, &branches[..at])? {
                return Ok(Some(at));
            }
        }
        Ok(None)
    }

    /// Whether a branch's guard can hold while those of the `earlier` ones fail.
    fn can_follow(&mut self, rule: RuleId, earlier: &[RuleId]) -> Result<bool> {
        let guess = |rule, holds| Some(Guess { guard: self.rules.rule(rule).guard?, holds });
        // They are asked in written order, so that `[n == 0]` shields a later `[10 % n == 0]`.
        let failures = earlier.iter().filter_map(|&it| guess(it, false));
        let claims = self.with_assumed(&failures.chain(guess(rule, true)).collect::<Vec<_>>())?;
        self.are_consistent(&claims)
    }

    fn assume(&mut self, guess: Guess) {
        self.trace.guess(guess.guard, guess.holds);
        self.situation.assume(guess);
    }

    /// The claims of these guesses, and after them what is assumed of their conditions.
    pub(super) fn with_assumed(&mut self, guesses: &[Guess]) -> Result<Vec<Claim<'a>>> {
        let (rules, mut work) = (self.rules, guesses.len());
        let claim = |&guess: &Guess| rules.claim(guess);
        let assumed = self.situation.assumed.iter().map(claim);
        let claims = with_related(guesses.iter().map(claim).collect(), assumed, &mut work);
        self.budget.spend(work)?;
        Ok(claims)
    }

    pub(super) fn are_consistent(&mut self, claims: &[Claim]) -> Result<bool> {
        let (mut work, mut error) = (0, None);
        let known = |atom| self.known(atom).map_err(|it| error.get_or_insert(it)).ok().flatten();
        let are_consistent = are_consistent(claims, known, &mut work);
        self.budget.spend(work)?;
        error.map_or(Ok(are_consistent), Err)
    }
}
