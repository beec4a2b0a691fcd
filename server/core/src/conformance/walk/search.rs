//! Finds the shortest way to a move that is wanted, by breadth-first search over positions.
//!
//! The search is hopeful: it supposes that the system gives the answers that the way needs, so the
//! walk plans again whenever another comes. It costs the moves that it passes, at worst all of them.

use std::collections::VecDeque;

use super::positions::{MoveId, Position, Positions, Risk};

/// One search looks at sets with this many states in all, beyond a few times the machine's number.
/// Known states do not count. A way that lies further off among sets is seldom one that a system takes.
const MAX_UNCERTAIN_STATES: usize = 20_000;

#[derive(Default)]
pub(super) struct Search {
    /// For each position, the number of the search that last reached it, and by which move.
    reached: Vec<(u64, MoveId)>,
    number: u64,
    queue: VecDeque<Position>,
}

impl Search {
    /// The moves from `start` up to and including the nearest one that `is_goal` accepts.
    ///
    /// All but the last are open at `risk`. `turn` says which of the start's moves is looked at first.
    pub(super) fn find(
        &mut self,
        positions: &mut Positions<'_>,
        start: Position,
        risk: Risk,
        turn: usize,
        mut is_goal: impl FnMut(&Positions<'_>, MoveId) -> bool,
    ) -> Option<Vec<MoveId>> {
        let mut allowance = MAX_UNCERTAIN_STATES + 4 * positions.machine.state_count();
        self.number += 1;
        self.reached.resize(positions.count(), (0, 0));
        self.reached[start].0 = self.number;
        self.queue.clear();
        self.queue.push_back(start);
        while let Some(position) = self.queue.pop_front() {
            if positions.size(position) > 1 {
                let Some(left) = allowance.checked_sub(positions.size(position)) else { continue };
                allowance = left;
            }
            let Some(moves) = positions.moves(position) else { continue };
            self.reached.resize(positions.count(), (0, 0));
            let first = moves.start + if position == start { turn % moves.len().max(1) } else { 0 };
            for id in (first..moves.end).chain(moves.start..first) {
                if is_goal(positions, id) {
                    return Some(self.way_to(positions, start, id));
                }
                let step = positions.get(id);
                if self.reached[step.target()].0 != self.number && step.is_open(risk) {
                    self.reached[step.target()] = (self.number, id);
                    self.queue.push_back(step.target());
                }
            }
        }
        None
    }

    fn way_to(&self, positions: &Positions<'_>, start: Position, last: MoveId) -> Vec<MoveId> {
        let before = |&id: &MoveId| {
            let source = positions.get(id).source();
            (source != start).then(|| self.reached[source].1)
        };
        let mut way: Vec<MoveId> = std::iter::successors(Some(last), before).collect();
        way.reverse();
        way
    }
}
