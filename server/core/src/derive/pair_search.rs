//! Least heights for the pairs of a non-observable machine, which need the search over sets.
//!
//! All pairs share one budget and one memory, so a set that two of them lead to is searched once.

use super::best_tests::BestTests;
use super::bounds::Bounds;
use super::greedy::Greedy;
use crate::limits::{Budget, Cancel, Error};
use crate::pairs::{Pair, PairFacts};
use crate::sets::Rules;
use crate::work::{Work, unless_exhausted, within_test_work};

/// What a pair costs even if it needs no search, so that millions of easy ones also end the budget.
const WORK_PER_PAIR: usize = 32;

pub(crate) struct PairSearch<'a> {
    best: BestTests<'a>,
    greedy: Greedy,
    work: Work,
}

impl<'a> PairSearch<'a> {
    pub(crate) fn new(
        facts: &'a PairFacts,
        budget: Budget,
        cancel: &Cancel,
    ) -> Result<Self, Error> {
        let best = BestTests::new(Rules::home(facts), cancel)?;
        let greedy = Greedy::after_search(facts.searched.winning_inputs.clone());
        Ok(PairSearch { best, greedy, work: Work::new(budget.0, cancel) })
    }

    pub(crate) fn has_budget(&self) -> bool {
        self.work.left() > 0
    }

    /// A homing pair gets a test even when the budget is spent, but then perhaps no shortest one.
    pub(crate) fn shortest(&mut self, pair: Pair) -> Result<Bounds, Error> {
        let PairSearch { best, greedy, work } = self;
        let root = within_test_work(work.cancel(), |work| greedy.add_test(best, &pair, work))?;
        unless_exhausted(work.spend(WORK_PER_PAIR).and_then(|()| best.deepen(root, work)))?;
        within_test_work(work.cancel(), |work| best.bounds(root, work))
    }
}
