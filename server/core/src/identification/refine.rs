//! Looks for a test that tells more starts apart, by limited discrepancy search.
//!
//! A round walks the graph depth first with an *allowance*. The most promising move is free, and
//! each other one costs its rank times the size of its position, so small positions, which are
//! cheap, are searched much more widely than large ones. The first round is a greedy descent, and
//! the allowance doubles until a round has left out no move that could do better. That proves the
//! test best, but can take exponentially many positions.

use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use super::graph::{Graph, MoveId, NodeId};
use crate::work::{Halt, Work};

/// What a visit costs beside reading the position's moves, in transitions followed.
const VISIT_COST: usize = 8;

/// Follows the most promising moves alone, which mostly gives a lower test than the splitting tree.
pub(super) fn descend_greedily(
    graph: &mut Graph<'_>,
    root: NodeId,
    work: &mut Work<'_>,
) -> Result<(), Halt> {
    let mut seen = FxHashSet::from_iter([root]);
    let mut pending = vec![root];
    while let Some(node) = pending.pop() {
        let known = &graph.nodes[node];
        if known.is_at_floor() && known.score.height <= known.least_height {
            continue;
        }
        let first = graph.expand(node, work)?.next().filter(|&it| graph.moves[it].makes_progress);
        let outcomes = first.into_iter().flat_map(|first| graph.outcomes(first));
        pending.extend(outcomes.filter(|&outcome| seen.insert(outcome)));
    }
    Ok(())
}

/// Returns only when the root's test is proved to tell apart the most.
pub(super) fn refine(graph: &mut Graph<'_>, root: NodeId, work: &mut Work<'_>) -> Result<(), Halt> {
    let mut allowance: u64 = 2;
    loop {
        let mut round = Round::default();
        round.run(graph, root, allowance, work)?;
        if !round.has_left_out_a_move || graph.nodes[root].is_at_floor() {
            return Ok(());
        }
        allowance = allowance.saturating_mul(2);
    }
}

#[derive(Default)]
struct Round {
    /// The allowance that each position was last visited with.
    visited: FxHashMap<NodeId, u64>,
    has_left_out_a_move: bool,
    tasks: Vec<Task>,
}

enum Task {
    Visit {
        node: NodeId,
        allowance: u64,
    },
    /// The moves of a position that are still to try, and the rank of the first.
    Try {
        moves: Range<MoveId>,
        rank: u64,
        allowance: u64,
    },
}

impl Round {
    fn run(
        &mut self,
        graph: &mut Graph<'_>,
        root: NodeId,
        allowance: u64,
        work: &mut Work<'_>,
    ) -> Result<(), Halt> {
        self.tasks.push(Task::Visit { node: root, allowance });
        while let Some(task) = self.tasks.pop() {
            work.spend(VISIT_COST)?;
            match task {
                Task::Visit { node, allowance } => {
                    // A second visit needs twice the allowance, so a position has few in a round.
                    let is_new = self.visited.get(&node).is_none_or(|&last| allowance / 2 > last);
                    if is_new && !graph.nodes[node].is_at_floor() {
                        self.visited.insert(node, allowance);
                        let moves = graph.expand(node, work)?;
                        self.tasks.push(Task::Try { moves, rank: 0, allowance });
                    }
                }
                Task::Try { moves, rank, allowance } => {
                    self.try_next(graph, moves, rank, allowance)
                }
            }
        }
        Ok(())
    }

    fn try_next(&mut self, graph: &Graph<'_>, mut moves: Range<MoveId>, rank: u64, allowance: u64) {
        let could_gain = |&it: &MoveId| {
            let candidate = &graph.moves[it];
            candidate.floor.measure() < graph.nodes[candidate.from].score.doubt.measure()
        };
        let Some(next) = moves.find(could_gain) else { return };
        let candidate = &graph.moves[next];
        let size = graph.position(candidate.from).len() as u64;
        let cost = (rank + u64::from(!candidate.makes_progress)) * size;
        let Some(left) = allowance.checked_sub(cost) else {
            self.has_left_out_a_move = true;
            return;
        };
        self.tasks.push(Task::Try { moves, rank: rank + 1, allowance });
        self.tasks.extend(graph.outcomes(next).map(|node| Task::Visit { node, allowance: left }));
    }
}
