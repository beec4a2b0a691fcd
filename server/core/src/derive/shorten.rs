//! Closes the gap between a set's bounds by depth-first search to a given height, with a memory.
//!
//! Deepening from the lower bound gives proofs, but only low ones in a large machine. So most of
//! the budget goes to beating the best test with ever more of each set's most promising moves. The
//! last pass tries all moves, and is a proof too.

use std::ops::Range;

use super::plan::{Bounds, Move, Plan, SAMPLED_STATES};
use crate::limits::{Budget, Cancel, Error};
use crate::pairs::PairTests;
use crate::sets::SetId;
use crate::work::{Halt, Work, unless_exhausted};

/// The search recurses once for each step, so it leaves higher tests as they are.
pub(super) const MAX_SEARCHED_HEIGHT: u32 = 1_000;
pub(super) const ALL_MOVES: u32 = u32::MAX;
/// The eighths of the budget for proving a lower bound. A proof that does not come early seldom
/// comes at all, since each further level multiplies its cost.
const PROVING_SHARE: Range<usize> = 0..2;
/// Lowering the height matters most to a tester, so it gets the most.
const LOWERING_SHARE: Range<usize> = 2..7;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Fit {
    Found,
    Impossible,
    /// Not with the moves that were tried.
    NotFound,
}

pub(super) fn shorten(
    plan: &mut Plan<'_>,
    root: SetId,
    budget: Budget,
    cancel: &Cancel,
) -> Result<(), Error> {
    unless_exhausted(deepen(plan, root, &mut Work::share(budget, PROVING_SHARE, cancel)))?;
    unless_exhausted(broaden(plan, root, &mut Work::share(budget, LOWERING_SHARE, cancel)))?;
    Ok(())
}

/// Raises the lower bound until it meets the upper one.
///
/// A test for a set is one for each subset. So the hardest few states come first, and then twice as
/// many each time: a height that they do not fit is refuted at a fraction of the whole set's cost.
pub(super) fn deepen(plan: &mut Plan<'_>, root: SetId, work: &mut Work<'_>) -> Result<(), Halt> {
    let mut size = SAMPLED_STATES;
    loop {
        let states = plan.graph.states(root);
        let set = match plan.pair_tests {
            PairTests::Table(heights) if 2 * size <= states.len() => {
                plan.graph.intern(&heights.hardest(states, size), work)?
            }
            _ => root,
        };
        loop {
            let Bounds { lower, upper, .. } = *plan.bounds(root, work)?;
            if lower >= upper || lower > MAX_SEARCHED_HEIGHT {
                return Ok(());
            }
            if fit(plan, set, lower, ALL_MOVES, work)? == Fit::Found {
                break;
            }
            let bounds = plan.bounds(root, work)?;
            bounds.lower = bounds.lower.max(lower + 1);
        }
        size *= 2;
    }
}

/// Lowers the upper bound. A pass costs about its width to the power of the height, so the width
/// grows by only a half at a time.
fn broaden(plan: &mut Plan<'_>, root: SetId, work: &mut Work<'_>) -> Result<(), Halt> {
    let mut width = 2;
    loop {
        let height = plan.bounds(root, work)?.upper - 1;
        if height > MAX_SEARCHED_HEIGHT {
            return Ok(());
        }
        match fit(plan, root, height, width, work)? {
            Fit::Found => {}
            Fit::Impossible => return Ok(()),
            Fit::NotFound => width += width / 2,
        }
    }
}

/// Looks for a test of at most this height, among each set's first `width` moves that may fit.
pub(super) fn fit(
    plan: &mut Plan<'_>,
    set: SetId,
    height: u32,
    width: u32,
    work: &mut Work<'_>,
) -> Result<Fit, Halt> {
    let bounds = *plan.bounds(set, work)?;
    if bounds.upper <= height {
        return Ok(Fit::Found);
    }
    if bounds.lower > height {
        return Ok(Fit::Impossible);
    }
    if bounds.tried.0 == width && bounds.tried.1 >= height {
        return Ok(Fit::NotFound);
    }
    let (mut proved, mut tried) = (true, 0);
    for candidate in plan.moves(set, work)?.iter() {
        if tried == width {
            proved = false;
            break;
        }
        if !may_fit(plan, candidate, height, work)? {
            continue;
        }
        tried += 1;
        match fit_move(plan, candidate, height, width, work)? {
            Ok(found) => {
                plan.offer(set, candidate.input, found, work)?;
                return Ok(Fit::Found);
            }
            Err(failure) => proved &= failure == Fit::Impossible,
        }
    }
    let bounds = plan.bounds(set, work)?;
    if proved {
        bounds.lower = height + 1;
        return Ok(Fit::Impossible);
    }
    bounds.tried = (width, height);
    Ok(Fit::NotFound)
}

pub(super) fn may_fit(
    plan: &mut Plan<'_>,
    candidate: &Move,
    height: u32,
    work: &mut Work<'_>,
) -> Result<bool, Halt> {
    for &next in &candidate.sets {
        work.spend(1)?;
        if plan.bounds(next, work)?.lower >= height {
            return Ok(false);
        }
    }
    Ok(true)
}

/// The height that the move achieves, if that is at most `height`.
pub(super) fn fit_move(
    plan: &mut Plan<'_>,
    candidate: &Move,
    height: u32,
    width: u32,
    work: &mut Work<'_>,
) -> Result<Result<u32, Fit>, Halt> {
    let mut achieved = 1;
    for &next in &candidate.sets {
        match fit(plan, next, height - 1, width, work)? {
            Fit::Found => achieved = achieved.max(plan.bounds(next, work)?.upper + 1),
            failure => return Ok(Err(failure)),
        }
    }
    Ok(Ok(achieved))
}
