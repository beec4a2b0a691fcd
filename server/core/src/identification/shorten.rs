//! Lowers a test without letting it tell less, by depth-bounded search with remembered bounds.
//!
//! It works on the parts of the test that reach their position's floor, which is all of a full
//! test. A failure at a depth is kept as a lower bound, so it also proves tests shortest. The cost
//! is exponential in the height, and the bounds that it starts from are weak: they only count ends.
//! `and_or` compares this with `derive::shorten`.

use std::collections::VecDeque;

use rustc_hash::FxHashSet;

use super::graph::{NodeId, PositionGraph};
use super::score::{MoveId, Standing};
use crate::limits::{Budget, Cancel, Error};
use crate::work::{Halt, Work, unless_exhausted};

/// The search recurses once for each input, so this bounds its stack.
const MAX_DEPTH: u32 = 400;

impl PositionGraph<'_> {
    pub(super) fn shorten(
        &mut self,
        root: NodeId,
        budget: Budget,
        cancel: &Cancel,
    ) -> Result<(), Error> {
        // Coming down finds lower tests and going up proves bounds. Either may be the one that ends.
        let half = || Work::new(budget.0 / 2, cancel);
        unless_exhausted(self.narrow(root, |part| part.score.height - 1, &mut half()))?;
        unless_exhausted(self.narrow(root, |part| part.least_height, &mut half()))?;
        Ok(())
    }

    /// Tries every move that could tell apart as much as the best, in case it needs fewer inputs.
    ///
    /// This is for a test above its floor, where `shorten` lowers only the parts. If it says yes, no
    /// test of a deterministic machine tells apart as much with a smaller height.
    pub(super) fn try_every_tie(&mut self, root: NodeId, work: &mut Work) -> Result<bool, Halt> {
        let (mut seen, mut pending) = (FxHashSet::from_iter([root]), VecDeque::from([root]));
        while let Some(node) = pending.pop_front() {
            if self.standing(node).is_at_floor() {
                while let Some(depth) = self.standing(node).score.height.checked_sub(1) {
                    if depth > MAX_DEPTH {
                        return Ok(false);
                    } else if !self.fit(node, depth, work)? {
                        break;
                    }
                }
                continue;
            }
            for tie in self.expand(node, work)? {
                if self.move_at(tie).floor.measure() <= self.standing(node).score.doubt.measure() {
                    pending.extend(self.outcomes(tie).filter(|&outcome| seen.insert(outcome)));
                }
            }
        }
        Ok(true)
    }

    /// Asks the highest part whose bounds are apart to fit `depth_for` it, until there is none.
    fn narrow(
        &mut self,
        root: NodeId,
        depth_for: fn(&Standing) -> u32,
        work: &mut Work,
    ) -> Result<(), Halt> {
        loop {
            // A part begins wherever the best test first gets to a position that is at its floor.
            let mut highest = None;
            self.walk(root, |graph, node| {
                work.spend(1)?;
                let here = graph.standing(node);
                if here.is_at_floor() && here.least_height < here.score.height.min(MAX_DEPTH) {
                    highest = highest.max(Some((here.score.height, node)));
                }
                Ok(here.first_move.filter(|_| !here.is_at_floor()))
            })?;
            let Some((_, part)) = highest else { return Ok(()) };
            self.fit(part, depth_for(self.standing(part)).min(MAX_DEPTH), work)?;
        }
    }

    /// Whether a test of at most `depth` inputs gets the position's doubt down to its floor.
    ///
    /// It only expands positions. The graph passes each gain back, and so comes to hold the test.
    fn fit(&mut self, node: NodeId, depth: u32, work: &mut Work) -> Result<bool, Halt> {
        if self.standing(node).fits(depth) || self.standing(node).least_height > depth {
            return Ok(self.standing(node).fits(depth));
        }
        let mut least_height = u32::MAX;
        for candidate in self.expand(node, work)? {
            // A move that merges more starts can never get back to this floor.
            if self.move_at(candidate).floor.measure() > self.standing(node).floor.measure() {
                continue;
            }
            work.spend(self.outcomes(candidate).len())?;
            if self.least_height_by(candidate) <= depth {
                // The outcome with the most starts is the likeliest to fail, which spares the rest.
                let mut outcomes: Vec<NodeId> = self.outcomes(candidate).collect();
                outcomes.sort_by_key(|&outcome| self.standing(outcome).starts);
                for outcome in outcomes.into_iter().rev() {
                    if self.standing(node).fits(depth) || !self.fit(outcome, depth - 1, work)? {
                        break;
                    }
                }
            }
            if self.standing(node).fits(depth) {
                return Ok(true);
            }
            least_height = least_height.min(self.least_height_by(candidate));
        }
        // The failures below may have proved more than that this depth is too little.
        self.set_least_height(node, least_height.max(depth + 1));
        Ok(false)
    }

    fn least_height_by(&self, first: MoveId) -> u32 {
        let after = self.outcomes(first).map(|outcome| self.standing(outcome).least_height);
        after.max().unwrap_or(0).saturating_add(1)
    }
}
