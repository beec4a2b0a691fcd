//! Whether the facts show that two nodes are different states of the system.
//!
//! They are *apart* if some word is a path from both, and gets different outputs. A depth-first
//! search of the common paths decides this, in time linear in their size.

use super::facts::{Facts, Node};
use super::table::{Input, NONE};

/// How often a comparison of two nodes follows an edge back into the basis: once for each.
const MAX_RETURNS: u32 = 2;

impl Facts<'_> {
    /// Whether the facts show that the two nodes stand for different states of the system.
    pub(super) fn are_apart(&self, a: Node, b: Node) -> bool {
        self.find_difference(a, b, |_, _| ())
    }

    /// A path of both nodes that shows them apart, if they are.
    pub(super) fn witness(&self, a: Node, b: Node) -> Option<Vec<Input>> {
        let mut word = Vec::new();
        let is_found = self.find_difference(a, b, |depth, input| {
            word.truncate(depth as usize);
            word.push(input);
        });
        is_found.then_some(word)
    }

    /// Searches the common paths depth first, and tells `visit` each input taken with its depth.
    ///
    /// Pending nodes form finite trees, and so does the basis until it is apart. So only paths that
    /// return from pending nodes to the basis can go on for ever, and those are cut short.
    #[inline]
    fn find_difference(&self, a: Node, b: Node, mut visit: impl FnMut(u32, Input)) -> bool {
        let mut stack = self.pair_stack.borrow_mut();
        stack.clear();
        let (mut a, mut b, mut depth, mut returns) = (a, b, 0, 0);
        loop {
            let (own_row, other_row) =
                (self.table.row(self.state(a)), self.table.row(self.state(b)));
            let mut differs = |input: Input, own: Node, other: Node| {
                self.spend(1);
                if own == NONE || other == NONE {
                    return false;
                }
                let (own_cell, other_cell) = (own_row[input as usize], other_row[input as usize]);
                if own_cell.output == other_cell.output && own_cell.target != other_cell.target {
                    let is_return = |from, to| !self.is_basis(from) && self.is_basis(to);
                    let returns = returns + u32::from(is_return(a, own) || is_return(b, other));
                    if returns <= MAX_RETURNS {
                        stack.push((own, other, returns, depth, input));
                    }
                }
                own_cell.output != other_cell.output
            };
            let found = if !self.is_basis(a) {
                let mut edges = self.pending_children(a).iter();
                edges.find(|&&(input, own)| differs(input, own, self.child(b, input))).map(|e| e.0)
            } else if !self.is_basis(b) {
                let mut edges = self.pending_children(b).iter();
                edges
                    .find(|&&(input, other)| differs(input, self.child(a, input), other))
                    .map(|e| e.0)
            } else if self.basis_is_apart {
                return a != b;
            } else {
                let mut inputs = 0..self.table.inputs as Input;
                inputs.find(|&input| differs(input, self.child(a, input), self.child(b, input)))
            };
            if let Some(input) = found {
                visit(depth, input);
                return true;
            }
            let Some((own, other, so_far, parent_depth, input)) = stack.pop() else { return false };
            visit(parent_depth, input);
            (a, b, depth, returns) = (own, other, parent_depth + 1, so_far);
        }
    }
}
