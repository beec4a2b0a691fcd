//! Lets the splitting tree go on from each end of the best test, for as long as it can tell more.
//!
//! This needs no search, and so gives a deterministic machine a test whatever the budget. The test
//! is full if any is, but takes the tree's sequences, which are often not the shortest.

use rustc_hash::FxHashSet;

use super::graph::{Graph, NodeId};
use crate::work::{Halt, Work};

pub(super) fn follow_tree(
    graph: &mut Graph<'_>,
    root: NodeId,
    work: &mut Work<'_>,
) -> Result<(), Halt> {
    // A gain can make another test the best, whose ends are then followed in turn.
    loop {
        let known_moves = graph.moves.len();
        let result = extend_ends(graph, root, work);
        graph.pass_back_gains();
        if result.is_err() || graph.moves.len() == known_moves {
            return result;
        }
    }
}

fn extend_ends(graph: &mut Graph<'_>, root: NodeId, work: &mut Work<'_>) -> Result<(), Halt> {
    let (mut seen, mut pending) = (FxHashSet::from_iter([root]), vec![root]);
    while let Some(node) = pending.pop() {
        let next = match graph.nodes[node].best {
            None => graph.add_guided_move(node, work)?,
            best => best,
        };
        let outcomes = next.into_iter().flat_map(|next| graph.outcomes(next));
        pending.extend(outcomes.filter(|&outcome| seen.insert(outcome)));
    }
    Ok(())
}
