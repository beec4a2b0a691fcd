//! Every pair's verdict, least height and first input.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::derive::PairSearch;
use crate::ids::{InputId, StateId};
use crate::limits::{Budget, Cancel, Error};
use crate::pairs::{Pair, PairFacts, ordered};
use crate::verdict::Verdict;

/// Every pair's verdict, least height and first input.
pub struct PairTable {
    facts: Arc<PairFacts>,
    /// In a non-observable machine, the pairs for which a search over sets knows better.
    searched: FxHashMap<Pair, PairResult>,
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
        let heights = facts.observable.heights(cancel)?;
        let mut table = PairTable {
            facts: facts.clone(),
            searched: FxHashMap::default(),
            max_height: heights.max(),
            is_max_height_exact: true,
        };
        if facts.machine.is_observable() {
            return Ok(table);
        }
        let mut search = PairSearch::new(facts, budget, cancel)?;
        table.max_height = heights.max().min(1);
        let mut max_least_height = table.max_height;
        for pair in heights.hard_pairs().filter(|&pair| facts.verdict(pair) == Verdict::Homing) {
            let mut height = heights.height(pair);
            max_least_height = max_least_height.max(2);
            // The first round is exact for any machine, so only heights past 2 may be too great.
            if height.is_none_or(|height| height > 2 && search.has_budget()) {
                let (found, input, shortest) = search.shortest(pair)?;
                height = Some(found);
                max_least_height = max_least_height.max(if shortest { found } else { 0 });
                table.searched.insert(
                    pair,
                    PairResult { verdict: Verdict::Homing, height, input: Some(input), shortest },
                );
            }
            table.max_height = table.max_height.max(height.unwrap_or(0));
        }
        table.is_max_height_exact = max_least_height == table.max_height;
        Ok(table)
    }

    /// The result for two states of the machine, in either order. A state with itself has height 0.
    ///
    /// Panics if a state is not the machine's.
    pub fn get(&self, a: StateId, b: StateId) -> PairResult {
        self.facts.machine.expect_states(&[a, b]);
        if a == b {
            return PairResult {
                verdict: Verdict::Homing,
                height: Some(0),
                input: None,
                shortest: true,
            };
        }
        let pair = ordered(a, b);
        if let Some(&result) = self.searched.get(&pair) {
            return result;
        }
        let heights =
            self.facts.observable.heights(&Cancel::default()).expect("`new` made the heights");
        let (height, input) = heights.first_step(pair).unzip();
        let shortest =
            height.is_some_and(|height| height <= 2 || self.facts.machine.is_observable());
        PairResult { verdict: self.facts.verdict(pair), height, input, shortest }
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
