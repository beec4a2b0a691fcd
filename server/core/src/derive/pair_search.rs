//! Least heights for the pairs of a non-observable machine, which need the search over sets.

use super::greedy::Greedy;
use super::plan::{Plan, UNKNOWN};
use super::shorten;
use crate::ids::InputId;
use crate::limits::{Budget, Cancel, Error};
use crate::pairs::{Pair, PairFacts};
use crate::sets::Rules;
use crate::work::{Work, unless_exhausted, within_test_work};

/// What a pair costs even if it needs no search, so that millions of easy ones also end the budget.
const WORK_PER_PAIR: usize = 32;

pub(crate) struct PairSearch<'a> {
    plan: Plan<'a>,
    greedy: Greedy,
    work: Work<'a>,
}

impl<'a> PairSearch<'a> {
    pub(crate) fn new(
        facts: &'a PairFacts,
        budget: Budget,
        cancel: &'a Cancel,
    ) -> Result<Self, Error> {
        let plan = Plan::new(Rules::home(facts), cancel)?;
        Ok(PairSearch {
            plan,
            greedy: Greedy::after_search(facts.searched.winning_inputs.clone()),
            work: Work::new(budget.0, cancel),
        })
    }

    pub(crate) fn has_budget(&self) -> bool {
        self.work.left() > 0
    }

    /// For a homing pair: the least height found, its first input, and whether none is less.
    pub(crate) fn shortest(&mut self, pair: Pair) -> Result<(u32, InputId, bool), Error> {
        let cancel = self.work.cancel();
        let root = within_test_work(cancel, |work| {
            self.plan.add_greedy_test(&pair, &mut self.greedy, work)
        })?;
        unless_exhausted(
            self.work
                .spend(WORK_PER_PAIR)
                .and_then(|()| shorten::deepen(&mut self.plan, root, &mut self.work)),
        )?;
        let bounds = within_test_work(cancel, |work| self.plan.bounds(root, work).copied())?;
        debug_assert_ne!(bounds.upper, UNKNOWN);
        Ok((bounds.upper, bounds.input, bounds.lower == bounds.upper))
    }
}
