//! A chart while it is being read: nodes come in any order, and are numbered at the end.

use super::chart::{Arrow, Chart, Dialect, Node, NodeId, NodeKind};
use crate::problem::{Problem, Result};
use crate::span::Span;

/// Its nodes know their parents, but not yet their children. So a reader may move a node by giving
/// it another parent, or drop it by giving it none.
pub(crate) struct Draft {
    pub(crate) nodes: Vec<Node>,
    pub(crate) arrows: Vec<Arrow>,
    pub(crate) mentions: Vec<(Span, NodeId)>,
}

impl Draft {
    /// A chart with only a root. What is said of the whole chart is said at `header`.
    pub(crate) fn new(header: Span) -> Self {
        let root = Node::new("", NodeKind::State, None, header);
        Draft { nodes: vec![root], arrows: Vec::new(), mentions: Vec::new() }
    }

    pub(crate) fn add(&mut self, name: &str, kind: NodeKind, parent: NodeId, span: Span) -> NodeId {
        self.nodes.push(Node::new(name, kind, Some(parent), span));
        self.nodes.len() - 1
    }

    /// The node itself, its parent, and so on up to the root.
    pub(crate) fn ancestry(&self, node: NodeId) -> impl Iterator<Item = NodeId> + Clone {
        std::iter::successors(Some(node), |&node| self.nodes[node].parent)
    }

    /// The root counts as its own parent.
    pub(crate) fn parent(&self, node: NodeId) -> NodeId {
        self.nodes[node].parent.unwrap_or(Chart::ROOT)
    }

    /// Whether `inner` is `outer`, or lies in it at any depth.
    pub(crate) fn is_within(&self, inner: NodeId, outer: NodeId) -> bool {
        self.ancestry(inner).any(|node| node == outer)
    }

    /// Whether the node has more ancestors than this.
    pub(crate) fn is_deeper_than(&self, node: NodeId, depth: usize) -> bool {
        self.ancestry(node).nth(depth + 1).is_some()
    }

    /// Puts each node before its children, and those in the order in which they are first named.
    pub(crate) fn finish(mut self, dialect: Dialect) -> Result<Chart> {
        let order = self.written_order(dialect)?;
        let mut numbers = vec![0; self.nodes.len()];
        order.iter().enumerate().for_each(|(new, &old)| numbers[old] = new);
        let renumber = |node: &mut NodeId| *node = numbers[*node];
        let mut nodes: Vec<Node> = Vec::with_capacity(order.len());
        for (new, &old) in order.iter().enumerate() {
            let blank = Node::new("", NodeKind::State, None, Span::default());
            let mut node = std::mem::replace(&mut self.nodes[old], blank);
            node.parent.iter_mut().for_each(renumber);
            node.parent.inspect(|&parent| nodes[parent].children.push(new));
            nodes.push(node);
        }
        for Arrow { source, targets, .. } in &mut self.arrows {
            targets.iter_mut().chain([source]).for_each(renumber);
        }
        self.mentions.iter_mut().map(|(_, node)| node).for_each(renumber);
        self.mentions.sort_unstable();
        self.mentions.dedup();
        Ok(Chart { nodes, arrows: self.arrows, mentions: self.mentions, dialect })
    }

    /// The nodes under the root, depth first.
    fn written_order(&self, dialect: Dialect) -> Result<Vec<NodeId>> {
        let mut starts: Vec<usize> = self.nodes.iter().map(|node| node.span.start()).collect();
        // In SCXML only the order of the elements counts.
        for &(span, node) in self.mentions.iter().filter(|_| dialect == Dialect::Uml) {
            starts[node] = starts[node].min(span.start());
        }
        let mut children = vec![Vec::new(); self.nodes.len()];
        for (index, node) in self.nodes.iter().enumerate() {
            node.parent.inspect(|&parent| children[parent].push(index));
        }
        let (mut order, mut waiting) = (Vec::new(), vec![(Chart::ROOT, 0)]);
        while let Some((node, depth)) = waiting.pop() {
            if depth > Chart::MAX_DEPTH {
                return Err(too_deep(self.nodes[node].span).into());
            }
            order.push(node);
            children[node].sort_by_key(|&child| starts[child]);
            waiting.extend(children[node].iter().rev().map(|&child| (child, depth + 1)));
        }
        Ok(order)
    }
}

pub(crate) fn too_deep(span: Span) -> Problem {
    Problem::over_limit(span, Chart::MAX_DEPTH, "levels of nesting")
}
