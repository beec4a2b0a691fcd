//! Whether two nodes are apart: some word is a path from both, and gets different outputs.
//!
//! A depth-first search of the common paths decides this, in time linear in their size. It may give
//! up on a path, which is safe: nodes that are not seen to be apart only get more words.

use super::{Comparison, Facts, Node};
use crate::ids::InputId;
use crate::suite::table::{Contrast, NONE, Word};

/// How often a path may lead from a pending node back into the basis: once for each of the two nodes.
///
/// Pending nodes form finite trees, and so does the basis until it is apart. So only such a path
/// could go on for ever.
const MAX_RETURNS: u32 = 2;

impl Facts<'_> {
    pub(in crate::suite) fn are_apart(&self, a: Node, b: Node) -> bool {
        self.find_difference(a, b, |_, _| ())
    }

    /// A path of both nodes that shows them apart, if they are.
    pub(in crate::suite) fn witness(&self, a: Node, b: Node) -> Option<Word> {
        let mut word = Word::new();
        let is_found = self.find_difference(a, b, |position, input| {
            word.truncate(position as usize);
            word.push(input);
        });
        is_found.then_some(word)
    }

    /// Tells `visit` each input that the search takes, with its position in the path.
    #[inline]
    fn find_difference(&self, a: Node, b: Node, mut visit: impl FnMut(u32, InputId)) -> bool {
        let mut stack = self.comparisons.borrow_mut();
        stack.clear();
        let mut current = Comparison { a, b, length: 0, input: InputId::default(), returns: 0 };
        loop {
            let Comparison { a, b, length, returns, .. } = current;
            let (row_a, row_b) = (self.table.row(self.state(a)), self.table.row(self.state(b)));
            // A system that passes gives the machine's outputs, so those are read off the table.
            let mut difference = |input: InputId, child_a: Node, child_b: Node| {
                self.spend(1);
                if child_a == NONE || child_b == NONE {
                    return None;
                }
                let contrast = row_a[input.index()].contrast(row_b[input.index()]);
                if contrast == Contrast::Alike {
                    let is_return = |from, to| !self.is_basis(from) && self.is_basis(to);
                    let returns =
                        returns + u32::from(is_return(a, child_a) || is_return(b, child_b));
                    if returns <= MAX_RETURNS {
                        let length = length + 1;
                        stack.push(Comparison { a: child_a, b: child_b, length, input, returns });
                    }
                }
                (contrast == Contrast::Apart).then_some(input)
            };
            // A pending node has few edges, so those are gone through, and not every input.
            let found = if !self.is_basis(a) {
                let mut edges = self.pending_children(a).iter();
                edges.find_map(|&(input, child)| difference(input, child, self.child(b, input)))
            } else if !self.is_basis(b) {
                let mut edges = self.pending_children(b).iter();
                edges.find_map(|&(input, child)| difference(input, self.child(a, input), child))
            } else if self.basis_is_apart {
                return a != b;
            } else {
                let mut inputs = self.table.machine().inputs();
                inputs.find_map(|it| difference(it, self.child(a, it), self.child(b, it)))
            };
            if let Some(input) = found {
                visit(length, input);
                return true;
            }
            let Some(next) = stack.pop() else { return false };
            visit(next.length - 1, next.input);
            current = next;
        }
    }
}
