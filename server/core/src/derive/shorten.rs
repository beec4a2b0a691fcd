//! Closes the gap between a set's bounds by depth-first search to a given height, with a memory.
//!
//! Deepening from the lower bound gives proofs, but only low ones in a large machine. So most of
//! the budget goes to beating the best test with ever more of each set's most promising moves. The
//! last pass tries all moves, and is a proof too. `and_or` compares this with
//! `identification::shorten`.

use std::ops::Range;

use super::best_tests::BestTests;
use super::bounds::{Bounds, SAMPLED_STATES, Scope};
use crate::limits::{Budget, Cancel, Error};
use crate::pairs::PairTests;
use crate::sets::SetMove;
use crate::store::SetId;
use crate::work::{Halt, Work, unless_exhausted};

/// The search recurses once for each step, so it leaves higher tests as they are.
pub(super) const MAX_SEARCHED_HEIGHT: u32 = 1_000;
/// The eighths of the budget for proving a lower bound. A proof that does not come early seldom
/// comes at all, since each further level multiplies its cost.
const PROVING_SHARE: Range<usize> = 0..2;
/// Lowering the height matters most to a tester, so it gets the most.
const LOWERING_SHARE: Range<usize> = 2..7;

/// Whether there is a test within a [`Scope`].
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Fit {
    /// There is one of this height.
    Found(u32),
    /// There is none so low, with any moves.
    Impossible,
    /// There is none with the moves that were tried.
    NotFound,
}

impl BestTests<'_> {
    pub(super) fn shorten(
        &mut self,
        root: SetId,
        budget: Budget,
        cancel: &Cancel,
    ) -> Result<(), Error> {
        unless_exhausted(self.deepen(root, &mut Work::share(budget, PROVING_SHARE, cancel)))?;
        unless_exhausted(self.broaden(root, &mut Work::share(budget, LOWERING_SHARE, cancel)))?;
        Ok(())
    }

    /// Raises the lower bound until it meets the upper one.
    ///
    /// A test for a set is one for each subset. So the hardest few states come first, and then twice
    /// as many each time that they fit: a height that they do not fit is refuted at a fraction of the
    /// whole set's cost.
    pub(super) fn deepen(&mut self, root: SetId, work: &mut Work) -> Result<(), Halt> {
        let mut size = SAMPLED_STATES;
        loop {
            // Once the subset would be more than half of the root, the root itself is asked. If
            // that fits, its bounds have met.
            let states = self.graph.states(root);
            let subset = match self.pair_tests() {
                PairTests::Table(heights) if 2 * size <= states.len() => {
                    self.graph.intern(&heights.hardest(states, size), work)?
                }
                // With no heights to go by, states that lie far apart differ in the most regions.
                PairTests::Unknown if 2 * size <= states.len() => {
                    let spread = (0..size).map(|at| states[at * (states.len() - 1) / (size - 1)]);
                    let spread: Vec<_> = spread.collect();
                    self.graph.intern(&spread, work)?
                }
                _ => root,
            };
            loop {
                let Bounds { lower, upper, .. } = self.bounds(root, work)?;
                if lower >= upper || lower > MAX_SEARCHED_HEIGHT {
                    return Ok(());
                }
                match self.fit(subset, Scope::all_moves(lower), work)? {
                    Fit::Found(_) => break,
                    _ => self.raise_lower(root, lower + 1),
                }
            }
            size *= 2;
        }
    }

    /// Lowers the upper bound. A pass costs about its width to the power of the height, so the width
    /// grows by only a half at a time.
    fn broaden(&mut self, root: SetId, work: &mut Work) -> Result<(), Halt> {
        let mut width = 2;
        loop {
            let height = self.bounds(root, work)?.upper - 1;
            if height > MAX_SEARCHED_HEIGHT {
                return Ok(());
            }
            match self.fit(root, Scope { height, width }, work)? {
                Fit::Found(_) => {}
                Fit::Impossible => return Ok(()),
                Fit::NotFound => width += width / 2,
            }
        }
    }

    /// A set fits if one of its moves does. Whatever comes of it is remembered.
    fn fit(&mut self, set: SetId, scope: Scope, work: &mut Work) -> Result<Fit, Halt> {
        let Bounds { lower, upper, missed, .. } = self.bounds(set, work)?;
        if upper <= scope.height {
            return Ok(Fit::Found(upper));
        } else if lower > scope.height {
            return Ok(Fit::Impossible);
        } else if missed.width == scope.width && missed.height >= scope.height {
            return Ok(Fit::NotFound);
        }
        let (mut is_refuted, mut tried) = (true, 0);
        for candidate in self.moves(set, work)?.iter() {
            if tried == scope.width {
                is_refuted = false;
                break;
            }
            // A move that the bounds alone refute does not use up any of the width.
            if !self.may_fit(candidate, scope.height, work)? {
                continue;
            }
            tried += 1;
            match self.fit_move(candidate, scope, work)? {
                Fit::Found(height) => {
                    self.offer(set, candidate.input, height);
                    // The search may have come round to this set, and found it a still lower test.
                    return Ok(Fit::Found(self.bounds(set, work)?.upper));
                }
                failure => is_refuted &= failure == Fit::Impossible,
            }
        }
        if is_refuted {
            self.raise_lower(set, scope.height + 1);
            return Ok(Fit::Impossible);
        }
        self.note_miss(set, scope);
        Ok(Fit::NotFound)
    }

    /// Whether the lower bounds leave room for a test of this height that begins with the move.
    pub(super) fn may_fit(
        &mut self,
        first: &SetMove,
        height: u32,
        work: &mut Work,
    ) -> Result<bool, Halt> {
        for &next in &first.sets {
            work.spend(1)?;
            if self.bounds(next, work)?.lower >= height {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// A move fits if each set that it leaves does, with one step less.
    pub(super) fn fit_move(
        &mut self,
        first: &SetMove,
        scope: Scope,
        work: &mut Work,
    ) -> Result<Fit, Halt> {
        let mut height = 1;
        for &next in &first.sets {
            match self.fit(next, Scope { height: scope.height - 1, ..scope }, work)? {
                Fit::Found(rest) => height = height.max(rest + 1),
                failure => return Ok(failure),
            }
        }
        Ok(Fit::Found(height))
    }
}
