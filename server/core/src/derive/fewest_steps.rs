//! Among tests of the height that was reached, looks for one with fewer steps.
//!
//! Only the longest runs fix the height, so most sets have height to spare, and a higher test for
//! them can be a smaller one. This is dynamic programming over a set and the height that it has
//! left. It counts steps as if none were shared, so the result is small rather than smallest.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::assemble::assemble;
use super::best_tests::BestTests;
use super::bounds::Scope;
use super::derivation::Derived;
use super::shorten::{Fit, MAX_SEARCHED_HEIGHT};
use crate::ids::InputId;
use crate::limits::{Budget, Cancel, Error};
use crate::store::SetId;
use crate::work::{Halt, Work, unless_exhausted, unless_too_large};

/// Saving steps matters least, so it gets the last eighth of the budget.
const SHARE: Range<usize> = 7..8;
/// The work of looking a set and a height up, so that a search among known sets still ends.
const LOOKUP_COST: usize = 4;

struct StepSearch<'s, 'a> {
    best: &'s mut BestTests<'a>,
    /// For a set and the height that it has left: the fewest steps, and their first input.
    fewest: FxHashMap<(SetId, u32), (u64, InputId)>,
    work: Work,
}

/// `None` if the budget allowed no search, or the test is too large.
pub(super) fn search(
    best: &mut BestTests<'_>,
    root: SetId,
    budget: Budget,
    cancel: &Cancel,
) -> Result<Option<Derived>, Error> {
    let mut work = Work::share(budget, SHARE, cancel);
    let height = unless_exhausted(best.bounds(root, &mut work))?.map(|bounds| bounds.upper);
    let Some(height @ 2..=MAX_SEARCHED_HEIGHT) = height else { return Ok(None) };
    let mut search = StepSearch { best, fewest: FxHashMap::default(), work };
    unless_exhausted(search.count_steps(root, height))?;
    let fewest = search.fewest;
    if fewest.is_empty() {
        return Ok(None);
    }
    unless_too_large(assemble(best, root, height, cancel, |best, set, height, work| {
        let bounds = best.bounds(set, work)?;
        Ok(match fewest.get(&(set, height)) {
            _ if bounds.upper == 0 => None,
            Some(&(_, input)) => Some((input, height - 1)),
            // Where the search did not get to, the set's lowest test fits.
            None => Some((bounds.input, bounds.upper - 1)),
        })
    }))
}

impl StepSearch<'_, '_> {
    /// The set must be known to fit the height.
    fn count_steps(&mut self, set: SetId, height: u32) -> Result<u64, Halt> {
        self.work.spend(LOOKUP_COST)?;
        if let Some(&(steps, _)) = self.fewest.get(&(set, height)) {
            return Ok(steps);
        } else if self.best.bounds(set, &mut self.work)?.upper == 1 {
            return Ok(1);
        }
        let mut fewest = u64::MAX;
        for candidate in self.best.moves(set, &mut self.work)?.iter() {
            let StepSearch { best, work, .. } = self;
            // A test has at least as many steps as its height.
            let mut at_least = 1;
            for &next in &candidate.sets {
                at_least += u64::from(best.bounds(next, work)?.lower);
            }
            if at_least >= fewest
                || !best.may_fit(candidate, height, work)?
                || !matches!(
                    best.fit_move(candidate, Scope::all_moves(height), work)?,
                    Fit::Found(_)
                )
            {
                continue;
            }
            let mut steps = 1u64;
            for &next in &candidate.sets {
                steps = steps.saturating_add(self.count_steps(next, height - 1)?);
            }
            // It is noted at once, so that a search that is cut off keeps what it has found.
            if steps < fewest {
                fewest = steps;
                self.fewest.insert((set, height), (steps, candidate.input));
            }
        }
        Ok(fewest)
    }
}
