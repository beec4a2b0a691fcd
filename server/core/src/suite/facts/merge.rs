//! Merges a pending node into its twin, with all that follows from that.
//!
//! The two are one state of the system, and the system is deterministic. So the same word leads
//! from both to one state again: the node's tree is cut off and laid over the graph, path by path.
//! That can prove further nodes, which are then merged in their turn.

use super::{Facts, Node};
use crate::suite::table::NONE;

impl Facts<'_> {
    /// The caller has proved that the node behaves like its twin.
    pub(in crate::suite) fn merge(&mut self, node: Node) {
        let mut proved = Vec::new();
        self.note_proved(node, &mut proved);
        while let Some(node) = proved.pop() {
            let data = &mut self.nodes[node as usize];
            // While it waited it may have been laid over another node, which has its proof now.
            if std::mem::take(&mut data.is_proved) {
                let (parent, input, twin) = (data.parent, data.input, data.state);
                self.set_child(parent, input, twin);
                self.lay_over(node, twin, &mut proved);
            }
        }
    }

    fn note_proved(&mut self, node: Node, proved: &mut Vec<Node>) {
        if !self.is_basis(node) {
            self.nodes[node as usize].is_proved = true;
            proved.push(node);
        }
    }

    /// Moves all that is known of a cut-off tree to the same paths from `twin`, and frees the tree.
    fn lay_over(&mut self, root: Node, twin: Node, proved: &mut Vec<Node>) {
        let mut overlays = vec![(root, twin)];
        while let Some((source, target)) = overlays.pop() {
            if std::mem::take(&mut self.nodes[source as usize].is_proved) {
                self.note_proved(target, proved);
            }
            self.nodes[target as usize].is_identified |= self.nodes[source as usize].is_identified;
            self.move_ends(source, target);

            let mut children = std::mem::take(&mut self.nodes[source as usize].children);
            self.spend(1 + children.len());
            for (input, child) in children.drain(..) {
                let present = self.child(target, input);
                if self.is_basis(target) && !self.is_basis(present) {
                    self.news.below.push((target, input));
                }
                match present {
                    // Nothing is known there, so the whole subtree moves as it is.
                    NONE => self.set_child(target, input, child),
                    // This input is known to lead to the basis, so that is where `present` is.
                    _ if self.is_basis(child) => self.note_proved(present, proved),
                    _ => overlays.push((child, present)),
                }
            }
            self.nodes[source as usize].children = children;
            self.unused.push(source);
        }
    }
}
