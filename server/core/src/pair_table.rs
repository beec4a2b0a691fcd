//! Every pair's verdict, least height and first input.
//!
//! In an observable machine the fixpoint's rounds are the heights. In any other they are only those of
//! its observable part, so a pair may have a shorter test, or have one although that part has none.
//! A height of 1 or 2 is exact all the same, for an answer that is not observable leaves two states
//! and so cannot end a test. The other pairs get a search over sets, which share one budget.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::derive::{Bounds, PairSearch};
use crate::ids::{InputId, StateId};
use crate::limits::{Budget, Cancel, Error};
use crate::pairs::{Pair, PairFacts, ordered};
use crate::verdict::Verdict;

/// Every pair's verdict, least height and first input.
pub struct PairTable {
    facts: Arc<PairFacts>,
    /// In a non-observable machine, the pairs for which a search over sets knows better.
    searched: FxHashMap<Pair, Bounds>,
    max_height: u32,
    is_max_height_exact: bool,
}

/// What is known about one pair.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct PairResult {
    /// Whether some test homes the pair.
    pub verdict: Verdict,
    /// The height of the shortest test found, if the pair is homing.
    pub height: Option<u32>,
    /// That test's first input.
    pub input: Option<InputId>,
    /// Whether no test is shorter. Only a non-observable machine can leave that open.
    pub shortest: bool,
}

impl PairTable {
    pub(crate) fn new(
        facts: &Arc<PairFacts>,
        budget: Budget,
        cancel: &Cancel,
    ) -> Result<Self, Error> {
        let heights = facts.observable().heights(cancel)?;
        let mut searched = FxHashMap::default();
        // The greatest height of a test that is known, and the greatest that is known to be needed.
        let (mut max_height, mut max_needed) = (heights.max(), heights.max());
        if !facts.machine().is_observable() {
            // Only the pairs that one step homes count as they are. Each other needs at least two,
            // and no more is known to be needed unless a search proves it.
            (max_height, max_needed) = (max_height.min(1), max_needed.min(1));
            let mut search = PairSearch::new(facts, budget, cancel)?;
            for pair in heights.hard_pairs().filter(|&it| facts.verdict(it) == Verdict::Homing) {
                let (height, needed) = match heights.height(pair) {
                    Some(height) if height <= 2 || !search.has_budget() => (height, 2),
                    _ => {
                        let found = *searched.entry(pair).or_insert(search.shortest(pair)?);
                        (found.upper, if found.is_exact() { found.upper } else { 2 })
                    }
                };
                (max_height, max_needed) = (max_height.max(height), max_needed.max(needed));
            }
        }
        let is_max_height_exact = max_needed == max_height;
        Ok(PairTable { facts: facts.clone(), searched, max_height, is_max_height_exact })
    }

    /// The result for two states of the machine, in either order. A state with itself has height 0.
    ///
    /// Panics if a state is not the machine's.
    pub fn get(&self, a: StateId, b: StateId) -> PairResult {
        let (facts, pair) = (&self.facts, ordered(a, b));
        facts.machine().expect_states(&pair);
        let (height, input, shortest) = if a == b {
            (Some(0), None, true)
        } else if let Some(found) = self.searched.get(&pair) {
            (Some(found.upper), Some(found.input), found.is_exact())
        } else {
            let heights = facts.observable().heights(&Cancel::default());
            let step = heights.expect("`new` made the heights").first_step(pair);
            let shortest = step.is_some_and(|it| it.height <= 2 || facts.machine().is_observable());
            (step.map(|it| it.height), step.map(|it| it.input), shortest)
        };
        let verdict = if height.is_some() { Verdict::Homing } else { facts.verdict(pair) };
        PairResult { verdict, height, input, shortest }
    }

    /// The greatest height of a homing pair, or 0 if there is none.
    pub fn max_height(&self) -> u32 {
        self.max_height
    }

    /// False if the budget left open whether the highest pairs have shorter tests.
    pub fn is_max_height_exact(&self) -> bool {
        self.is_max_height_exact
    }
}
