//! Where each sequence ends.
//!
//! A word costs only its own inputs at a node where a sequence ends, since that sequence can go on
//! with it. Anywhere else it costs a way there too. So ends are what the heuristics compete for.

use super::{Facts, News, Node, Sequence};
use crate::suite::table::NONE;

impl Facts<'_> {
    #[inline]
    pub(in crate::suite) fn has_end(&self, node: Node) -> bool {
        self.nodes[node as usize].first_end != NONE
    }

    /// The number of ends at the node and, if it is pending, below it.
    #[inline]
    pub(in crate::suite) fn end_count(&self, node: Node) -> u32 {
        self.nodes.get(node as usize).map_or(0, |data| data.end_count)
    }

    /// Up to `most` pending nodes below `top` that have an end and are not `taken`, nearest first.
    pub(in crate::suite) fn ends_below(&self, top: Node, taken: &[Node], most: usize) -> Vec<Node> {
        let (mut queue, mut done, mut ends) = (vec![top], 0, Vec::new());
        while ends.len() < most
            && let Some(&node) = queue.get(done)
        {
            if self.is_basis(node) {
                let children = self.table.edges(node).map(|(input, _)| self.child(node, input));
                queue.extend(children.filter(|&child| child != NONE && !self.is_basis(child)));
            }
            queue.extend(self.pending_children(node).iter().map(|&(_, child)| child));
            if node != top && self.has_end(node) && !taken.contains(&node) {
                ends.push(node);
            }
            done += 1;
        }
        self.spend(queue.len());
        ends
    }

    /// What has happened since the last call.
    pub(in crate::suite) fn take_news(&mut self) -> News {
        std::mem::take(&mut self.news)
    }

    pub(in crate::suite) fn put_end(&mut self, node: Node, sequence: Sequence) {
        if self.next_ends.len() <= sequence as usize {
            self.next_ends.resize(sequence as usize + 1, NONE);
        }
        self.link_end(node, sequence);
        self.count_end(node, 1);
    }

    /// Removes one of the ends at the node, if it has any, and gives its sequence.
    pub(in crate::suite) fn take_end(&mut self, node: Node) -> Option<Sequence> {
        self.unlink_end(node).inspect(|_| self.count_end(node, -1))
    }

    /// Moves the ends of a node that a merge lays over `target`.
    pub(super) fn move_ends(&mut self, source: Node, target: Node) {
        let mut gained = 0;
        while let Some(sequence) = self.unlink_end(source) {
            self.link_end(target, sequence);
            gained += 1;
        }
        if !self.is_basis(target) {
            // It counts the ends below it too, and those of the source are about to follow.
            gained = self.end_count(source);
        } else if gained > 0 {
            self.news.at_basis.push(target);
        }
        self.nodes[target as usize].end_count += gained;
    }

    fn link_end(&mut self, node: Node, sequence: Sequence) {
        let first = &mut self.nodes[node as usize].first_end;
        self.next_ends[sequence as usize] = std::mem::replace(first, sequence);
    }

    fn unlink_end(&mut self, node: Node) -> Option<Sequence> {
        let first = &mut self.nodes[node as usize].first_end;
        (*first != NONE).then(|| std::mem::replace(first, self.next_ends[*first as usize]))
    }

    /// Changes the count at the node, and at the pending nodes above it.
    fn count_end(&mut self, mut node: Node, change: i32) {
        loop {
            let data = &mut self.nodes[node as usize];
            data.end_count = data.end_count.wrapping_add_signed(change);
            let (parent, input) = (data.parent, data.input);
            if parent == NONE {
                return;
            }
            if self.is_basis(parent) {
                return self.news.below.push((parent, input));
            }
            node = parent;
        }
    }
}
