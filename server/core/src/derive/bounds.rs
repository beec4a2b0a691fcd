//! Bounds on the least height of a test for a set, and what the tables say of them before any search.
//!
//! A test for a set is a test for each subset. So a set needs at least the height of each of its
//! pairs, and of forcing each of its states to the target.

use crate::ids::{InputId, StateId};
use crate::pairs::{Pair, PairTests, pairs_of};
use crate::sets::Rules;
use crate::test_case::FirstStep;
use crate::work::{Halt, Work};

/// The upper bound of a set for which no test is known yet.
pub(super) const UNKNOWN: u32 = u32::MAX;
/// A set's lower bound reads all pairs of this many of its states. Each pair may miss the cache, and
/// these are 120, which is about what finding a set of middling size has cost.
pub(super) const SAMPLED_STATES: usize = 16;
/// How many pairs are read for the first set's lower bound. They take some tens of milliseconds.
const MAX_ROOT_PAIRS: usize = 1 << 22;

/// Both bounds are 0 exactly for a set that is done.
#[derive(Clone, Copy, Default)]
pub(crate) struct Bounds {
    pub(super) lower: u32,
    /// The height of the best test known, or [`UNKNOWN`].
    pub(crate) upper: u32,
    /// The first input of that test.
    pub(crate) input: InputId,
    /// The last search that found nothing here and proved nothing.
    pub(super) missed: Scope,
}

/// How far a search looks: for a test of at most this height, among this many moves of each set.
#[derive(Clone, Copy, Default)]
pub(super) struct Scope {
    pub(super) height: u32,
    pub(super) width: u32,
}

impl Scope {
    pub(super) fn all_moves(height: u32) -> Self {
        Scope { height, width: u32::MAX }
    }
}

impl Bounds {
    /// Whether the best test known is proved shortest.
    pub(crate) fn is_exact(self) -> bool {
        self.lower == self.upper
    }
}

/// Where a set's first bounds come from.
#[derive(Clone, Copy)]
pub(super) struct Tables<'a> {
    pub(super) rules: Rules<'a>,
    pub(super) pair_tests: PairTests<'a>,
}

impl Tables<'_> {
    pub(super) fn bounds(self, states: &[StateId], work: &mut Work) -> Result<Bounds, Halt> {
        let Tables { rules, pair_tests } = self;
        if rules.is_done(states) {
            return Ok(Bounds::default());
        }
        let mut lower = match pair_tests {
            PairTests::Table(heights) if states.len() > SAMPLED_STATES => {
                let hardest = heights.hardest(states, SAMPLED_STATES);
                // Neighbours in the order of states tend to be alike, and so hard to tell apart.
                self.pair_bound(pairs_of(&hardest).chain(states.array_windows().copied()))
            }
            _ => self.pair_bound(pairs_of(states)),
        };
        let sampled = states.len().min(SAMPLED_STATES);
        work.spend(sampled * (sampled - 1) / 2 + states.len() - sampled)?;

        // The tables have a whole test only for a pair to home, and for one state to force.
        let known = match (states, rules.forcing) {
            _ if !rules.is_won_by_table(states) => None,
            (&[a, b], None) => pair_tests.first_step([a, b], work)?,
            (&[state], Some(forcing)) => forcing.first_step(state),
            _ => None,
        };
        if let Some(forcing) = rules.forcing {
            let steps = states.iter().filter_map(|&state| forcing.first_step(state));
            lower = steps.map(|step| step.height).fold(lower, u32::max);
        } else if let Some(known) = known {
            // A pair that is searched on demand has no table for `pair_bound` to read.
            lower = self.as_lower_bound(Some(known.height));
        }
        let FirstStep { height: upper, input } =
            known.unwrap_or(FirstStep { height: UNKNOWN, input: InputId::default() });
        Ok(Bounds { lower, upper, input, missed: Scope::default() })
    }

    /// The lower bound for the set to start from, which is worth a look at all of its pairs.
    pub(super) fn root_bound(self, states: &[StateId]) -> u32 {
        let is_all = states.len() == self.rules.machine().state_count();
        match self.pair_tests {
            PairTests::Table(heights) if is_all => self.as_lower_bound(Some(heights.max())),
            _ => self.pair_bound(pairs_of(states).take(MAX_ROOT_PAIRS)),
        }
    }

    fn pair_bound(self, pairs: impl Iterator<Item = Pair>) -> u32 {
        let PairTests::Table(heights) = self.pair_tests else { return 1 };
        pairs.map(|pair| self.as_lower_bound(heights.height(pair))).max().unwrap_or(1)
    }

    /// The pairs' table leaves out answers that are not observable. Those cannot home a pair in one
    /// step, but they may in two.
    fn as_lower_bound(self, tabled_height: Option<u32>) -> u32 {
        match tabled_height {
            Some(height) if self.rules.machine().is_observable() => height,
            height => height.unwrap_or(2).min(2),
        }
    }
}
