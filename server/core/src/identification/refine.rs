//! Looks for a test that tells more starts apart, by limited discrepancy search.
//!
//! A round walks the graph depth first with an *allowance*. The most promising move is free, and
//! each other one costs its rank times the size of its position, so small positions, which are
//! cheap, are searched much more widely than large ones. With an allowance of 8, a position of four
//! states tries three moves, and their outcomes get allowances of 8, 4 and 0.
//!
//! The first round is about a greedy descent, and the allowance doubles until a round has left out
//! no move that could do better. That proves the test best, but can take exponentially many positions.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::graph::{NodeId, PositionGraph};
use super::score::MoveId;
use crate::work::{Halt, Work};

/// What a task costs beside reading the position's moves, in transitions followed.
const TASK_COST: usize = 8;

/// What a round still has to do, each with its allowance. A test can be too high for recursion.
enum Task {
    Visit(NodeId),
    /// The moves of a position that are still to try, and how many have been.
    Try {
        moves: Range<MoveId>,
        rank: u64,
    },
}

impl PositionGraph<'_> {
    /// Returns only when the root's test is proved to tell apart the most.
    pub(super) fn refine(&mut self, root: NodeId, work: &mut Work) -> Result<(), Halt> {
        let mut allowance: u64 = 2;
        while !self.refine_within(root, allowance, work)? && !self.standing(root).is_at_floor() {
            allowance = allowance.saturating_mul(2);
        }
        Ok(())
    }

    /// One round. True if it left out no move that could tell more.
    fn refine_within(
        &mut self,
        root: NodeId,
        allowance: u64,
        work: &mut Work,
    ) -> Result<bool, Halt> {
        let (mut last_allowances, mut is_exhaustive) = (FxHashMap::default(), true);
        let mut tasks = vec![(Task::Visit(root), allowance)];
        while let Some((task, allowance)) = tasks.pop() {
            work.spend(TASK_COST)?;
            match task {
                Task::Visit(node) => {
                    // A second visit needs twice the allowance, so a position has few in a round.
                    let is_new = last_allowances.get(&node).is_none_or(|&it| allowance / 2 > it);
                    if is_new && !self.standing(node).is_at_floor() {
                        last_allowances.insert(node, allowance);
                        let moves = self.expand(node, work)?;
                        tasks.push((Task::Try { moves, rank: 0 }, allowance));
                    }
                }
                Task::Try { mut moves, rank } => {
                    let Some(next) = moves.find(|&it| self.could_tell_more(it)) else { continue };
                    // A move that makes no progress is never free, or a round would wander far for nothing.
                    let steps_aside = rank + u64::from(!self.move_at(next).makes_progress);
                    let size = self.position(self.move_at(next).from).len() as u64;
                    let Some(left) = allowance.checked_sub(steps_aside * size) else {
                        is_exhaustive = false;
                        continue;
                    };
                    tasks.push((Task::Try { moves, rank: rank + 1 }, allowance));
                    tasks.extend(self.outcomes(next).map(|node| (Task::Visit(node), left)));
                }
            }
        }
        Ok(is_exhaustive)
    }

    fn could_tell_more(&self, candidate: MoveId) -> bool {
        let candidate = self.move_at(candidate);
        candidate.floor.measure() < self.standing(candidate.from).score.doubt.measure()
    }
}
