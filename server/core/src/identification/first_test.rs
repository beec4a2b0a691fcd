//! Two ways to a first test that need no search.

use super::graph::{NodeId, PositionGraph};
use crate::work::{Halt, Work};

impl PositionGraph<'_> {
    /// Lets the splitting tree go on from each end of the best test, for as long as it can tell more.
    ///
    /// So a deterministic machine gets a test whatever the budget. It is full if any is, but takes
    /// the tree's sequences, which are often not the shortest.
    pub(super) fn follow_tree(&mut self, root: NodeId, work: &mut Work) -> Result<(), Halt> {
        // A gain can make another test the best, whose ends are then followed in turn.
        loop {
            let known_moves = self.move_count();
            let result = self.walk(root, |graph, node| match graph.standing(node).first_move {
                None => graph.add_guided_move(node, work),
                best => Ok(best),
            });
            self.pass_back_gains();
            if result.is_err() || self.move_count() == known_moves {
                return result;
            }
        }
    }

    /// Follows the most promising moves alone, which mostly gives a lower test than the tree.
    pub(super) fn descend_greedily(&mut self, root: NodeId, work: &mut Work) -> Result<(), Halt> {
        self.walk(root, |graph, node| {
            if graph.standing(node).fits(graph.standing(node).least_height) {
                return Ok(None);
            }
            Ok(graph.expand(node, work)?.next().filter(|&it| graph.move_at(it).makes_progress))
        })
    }
}
