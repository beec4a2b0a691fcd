//! Among tests of the height that was reached, looks for one with fewer steps.
//!
//! Dynamic programming over a set and the height that it has left. It counts steps as if none were
//! shared, so the result is small rather than smallest.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::assemble::assemble;
use super::derivation::Derived;
use super::plan::Plan;
use super::shorten::{ALL_MOVES, MAX_SEARCHED_HEIGHT, fit_move, may_fit};
use crate::ids::InputId;
use crate::limits::{Budget, Cancel, Error};
use crate::sets::SetId;
use crate::work::{Halt, Work, unless_exhausted, unless_too_large, within_test_work};

/// Saving steps matters least, so it gets the last eighth of the budget.
const SHARE: Range<usize> = 7..8;
/// The work of looking a set and a height up, so that a search among known sets still ends.
const LOOKUP_COST: usize = 4;

/// The fewest steps for a set within a height, and the input that achieves them.
type Best = FxHashMap<(SetId, u32), (u64, InputId)>;

/// `None` if the budget allowed no search, or the test is too large.
pub(super) fn search(
    plan: &mut Plan<'_>,
    root: SetId,
    budget: Budget,
    cancel: &Cancel,
) -> Result<Option<Derived>, Error> {
    let mut best = Best::default();
    let mut work = Work::share(budget, SHARE, cancel);
    let Some(height @ 2..=MAX_SEARCHED_HEIGHT) =
        unless_exhausted(plan.bounds(root, &mut work))?.map(|bounds| bounds.upper)
    else {
        return Ok(None);
    };
    unless_exhausted(count_steps(plan, &mut best, root, height, &mut work))?;
    if best.is_empty() {
        return Ok(None);
    }
    // Where the search did not get to, the plan's own input fits.
    unless_too_large(within_test_work(cancel, |work| {
        assemble(plan, root, height, work, |plan, set, height, work| {
            let bounds = plan.bounds(set, work)?;
            Ok(match best.get(&(set, height)) {
                _ if bounds.upper == 0 => None,
                Some(&(_, input)) => Some((input, height - 1)),
                None => Some((bounds.input, bounds.upper - 1)),
            })
        })
    }))
}

/// The set must be known to fit the height.
fn count_steps(
    plan: &mut Plan<'_>,
    best: &mut Best,
    set: SetId,
    height: u32,
    work: &mut Work<'_>,
) -> Result<u64, Halt> {
    work.spend(LOOKUP_COST)?;
    if let Some(&(steps, _)) = best.get(&(set, height)) {
        return Ok(steps);
    }
    let bounds = *plan.bounds(set, work)?;
    if bounds.upper == 1 {
        return Ok(1);
    }
    let mut fewest = (u64::MAX, bounds.input);
    for candidate in plan.moves(set, work)?.iter() {
        let mut at_least = 1u64;
        for &next in &candidate.sets {
            at_least += u64::from(plan.bounds(next, work)?.lower);
        }
        if at_least >= fewest.0
            || !may_fit(plan, candidate, height, work)?
            || fit_move(plan, candidate, height, ALL_MOVES, work)?.is_err()
        {
            continue;
        }
        let mut steps = 1u64;
        for &next in &candidate.sets {
            steps = steps.saturating_add(count_steps(plan, best, next, height - 1, work)?);
        }
        if steps < fewest.0 {
            fewest = (steps, candidate.input);
            best.insert((set, height), fewest);
        }
    }
    Ok(fewest.0)
}
