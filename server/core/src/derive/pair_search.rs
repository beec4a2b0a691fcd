//! Least heights for the pairs of a non-observable machine, which need the search over sets.

use super::plan::{Plan, UNKNOWN};
use super::route::Route;
use super::{shorten, within_test_work};
use crate::ids::InputId;
use crate::limits::{Budget, Cancel, Error};
use crate::pairs::{Pair, PairFacts};
use crate::sets::Rules;
use crate::work::{Work, unless_exhausted};

pub(crate) struct PairSearch<'a> {
    plan: Plan<'a>,
    route: Route,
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
            route: Route::searched(facts.winning_inputs()),
            work: Work::new(budget.0, cancel),
        })
    }

    pub(crate) fn has_budget(&self) -> bool {
        self.work.left() > 0
    }

    /// For a homing pair: the least height found, its first input, and whether none is less.
    pub(crate) fn shortest(&mut self, pair: Pair) -> Result<(u32, InputId, bool), Error> {
        let cancel = self.work.cancel();
        let root =
            within_test_work(cancel, |work| self.plan.follow_route(&pair, &mut self.route, work))?;
        unless_exhausted(
            self.work
                .spend(32)
                .and_then(|()| shorten::deepen(&mut self.plan, root, &mut self.work)),
        )?;
        let bounds = within_test_work(cancel, |work| self.plan.bounds(root, work).copied())?;
        debug_assert_ne!(bounds.upper, UNKNOWN);
        Ok((bounds.upper, bounds.input, bounds.lower == bounds.upper))
    }
}
