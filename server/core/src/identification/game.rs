//! Decides whether a position has a full test, where no splitting tree does.
//!
//! It is a lazy AND/OR search, which `and_or` compares with the one for homing. To *open* a position
//! is to expand it, and the graph then sees to what is won. Only moves that merge nothing are tried,
//! and each waits for one unsolved outcome at a time. The smallest awaited position is opened first.
//! When none is left, every move from an unsolved position that was opened merges two starts or can
//! lead to another such position, so all of them are lost.
//!
//! The cost is linear in the positions met, but those can be exponentially many.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashSet;

use super::graph::{LOOKUP_COST, NodeId, PositionGraph};
use super::position::{opening, position_of};
use super::score::{Doubt, MoveId};
use crate::ids::StateId;
use crate::work::{Halt, Work};

/// After an error it must not be used again.
pub(super) struct PositionGame<'g, 'a> {
    graph: &'g mut PositionGraph<'a>,
    work: Work,
    opened: FxHashSet<NodeId>,
    awaited: BinaryHeap<Reverse<Awaited>>,
}

/// A position to open. The least comes first, field by field.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Awaited {
    size: usize,
    node: NodeId,
    /// The move that waits for it, unless the question is about the position itself.
    by: Option<MoveId>,
}

impl<'g, 'a> PositionGame<'g, 'a> {
    pub(super) fn new(graph: &'g mut PositionGraph<'a>, work: Work) -> Self {
        PositionGame { graph, work, opened: FxHashSet::default(), awaited: BinaryHeap::new() }
    }

    /// If it says yes, the graph has the test.
    pub(super) fn wins(&mut self, root: NodeId) -> Result<bool, Halt> {
        if self.graph.standing(root).floor != Doubt::NONE {
            return Ok(false);
        }
        self.awaited.push(Reverse(Awaited { size: 0, node: root, by: None }));
        let mut woken = Vec::new();
        while !self.is_won(root) {
            while let Some(won) = self.graph.pop_newly_full() {
                woken.extend(self.graph.moves_to(won));
            }
            woken.drain(..).try_for_each(|waiting| self.advance(waiting))?;
            let Some(Reverse(Awaited { node, by, .. })) = self.awaited.pop() else {
                return Ok(false);
            };
            // The move has become needless if another has won its position in the meantime.
            let is_needed = by.is_none_or(|by| !self.is_won(self.graph.move_at(by).from));
            if is_needed && !self.is_won(node) && self.opened.insert(node) {
                self.graph.expand(node, &mut self.work)?.try_for_each(|new| self.advance(new))?;
            }
        }
        Ok(true)
    }

    /// The first of `pairs` that no test is sure to tell apart.
    pub(super) fn lost_pair(
        &mut self,
        pairs: impl Iterator<Item = [StateId; 2]>,
    ) -> Result<Option<[StateId; 2]>, Halt> {
        for pair in pairs {
            self.work.spend(LOOKUP_COST)?;
            let node = self.graph.intern(&opening(&pair))?;
            if !self.wins(node)? {
                return Ok(Some(pair));
            }
        }
        Ok(None)
    }

    /// Whether the position of these groups is proved lost, once [`Self::wins`] has said no.
    pub(super) fn has_lost(&self, groups: &[Vec<StateId>]) -> bool {
        let position = position_of(groups.iter().map(Vec::as_slice));
        self.graph.find(&position).is_some_and(|node| self.is_open(node))
    }

    fn is_won(&self, node: NodeId) -> bool {
        self.graph.standing(node).is_full()
    }

    fn is_open(&self, node: NodeId) -> bool {
        self.opened.contains(&node) && !self.is_won(node)
    }

    /// Lets a move wait for its unsolved outcome with the most starts, the likeliest to be lost.
    fn advance(&mut self, waiting: MoveId) -> Result<(), Halt> {
        let (graph, outcomes) = (&*self.graph, self.graph.outcomes(waiting));
        self.work.spend(outcomes.len())?;
        if graph.move_at(waiting).floor != Doubt::NONE || !self.is_open(graph.move_at(waiting).from)
        {
            return Ok(());
        }
        let unsolved = outcomes.filter(|&outcome| !self.is_won(outcome));
        if let Some(node) = unsolved.max_by_key(|&outcome| graph.standing(outcome).starts)
            && !self.opened.contains(&node)
        {
            let size = graph.position(node).len();
            self.awaited.push(Reverse(Awaited { size, node, by: Some(waiting) }));
        }
        Ok(())
    }
}
