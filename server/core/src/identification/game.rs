//! Decides whether a position has a full test, where no splitting tree does.
//!
//! Only moves that merge nothing are tried, and of each only one unsolved outcome at a time, the
//! smallest position first. When none is left, every move from an unsolved position that was opened
//! merges two starts or can lead to another such position, so all of them are lost. The cost is
//! linear in the positions met, but those can be exponentially many.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashSet;

use super::graph::{Graph, LOOKUP_COST, MoveId, NodeId};
use super::position::opening;
use super::score::Doubt;
use crate::ids::StateId;
use crate::work::{Halt, Work};

/// After an error it must not be used again.
#[derive(Default)]
pub(super) struct Game {
    opened: FxHashSet<NodeId>,
    /// The size of each position, and a move that waits for it unless it is asked about itself.
    awaited: BinaryHeap<Reverse<(usize, NodeId, Option<MoveId>)>>,
}

impl Game {
    pub(super) fn wins(
        &mut self,
        graph: &mut Graph<'_>,
        root: NodeId,
        work: &mut Work<'_>,
    ) -> Result<bool, Halt> {
        if graph.nodes[root].floor != Doubt::NONE {
            return Ok(false);
        }
        self.awaited.push(Reverse((0, root, None)));
        while !graph.nodes[root].is_full() {
            while let Some(won) = graph.newly_full.pop() {
                graph.moves_to(won).try_for_each(|waiting| self.advance(graph, waiting, work))?;
            }
            let Some(Reverse((_, node, waiting))) = self.awaited.pop() else { return Ok(false) };
            let is_needed = waiting.is_none_or(|it| !graph.nodes[graph.moves[it].from].is_full());
            if is_needed && !graph.nodes[node].is_full() && self.opened.insert(node) {
                graph.expand(node, work)?.try_for_each(|it| self.advance(graph, it, work))?;
            }
        }
        Ok(true)
    }

    /// The first of `pairs` that no test is sure to tell apart.
    pub(super) fn lost_pair(
        &mut self,
        graph: &mut Graph<'_>,
        pairs: impl Iterator<Item = [StateId; 2]>,
        work: &mut Work<'_>,
    ) -> Result<Option<[StateId; 2]>, Halt> {
        for pair in pairs {
            work.spend(LOOKUP_COST)?;
            let node = graph.intern(&opening(&pair))?;
            if !self.wins(graph, node, work)? {
                return Ok(Some(pair));
            }
        }
        Ok(None)
    }

    /// Holds for a position that is proved lost, once [`Game::wins`] has said no.
    pub(super) fn has_lost(&self, graph: &Graph<'_>, node: NodeId) -> bool {
        self.opened.contains(&node) && !graph.nodes[node].is_full()
    }

    /// Lets a move wait for its unsolved outcome with the most starts, the likeliest to be lost.
    fn advance(&mut self, graph: &Graph<'_>, of: MoveId, work: &mut Work<'_>) -> Result<(), Halt> {
        work.spend(graph.outcomes(of).len())?;
        if graph.moves[of].floor != Doubt::NONE || !self.has_lost(graph, graph.moves[of].from) {
            return Ok(());
        }
        let unsolved = graph.outcomes(of).filter(|&outcome| !graph.nodes[outcome].is_full());
        if let Some(next) = unsolved.max_by_key(|&outcome| graph.nodes[outcome].starts)
            && !self.opened.contains(&next)
        {
            self.awaited.push(Reverse((graph.position(next).len(), next, Some(of))));
        }
        Ok(())
    }
}
