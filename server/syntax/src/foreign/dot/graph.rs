//! What a DOT file says, once defaults and subgraphs are resolved.

use std::borrow::Cow;

use super::attributes::{EdgeAttributes, GraphAttributes, NodeAttributes, Shape};
use super::lexer::Token;
use crate::span::{Excerpt, Span};

#[derive(Default)]
pub(super) struct Graph<'a> {
    pub(super) text: &'a str,
    pub(super) name: Cow<'a, str>,
    /// In the order of their first mentions.
    pub(super) nodes: Vec<Node<'a>>,
    pub(super) edges: Vec<Edge>,
    /// The statements that give edges. One may give many.
    pub(super) statements: Vec<EdgeStatement>,
    pub(super) attributes: GraphAttributes,
    /// Whether an edge statement may mean more than it says, as defaults or a subgraph bear on it.
    pub(super) has_edge_context: bool,
    /// Whether it matters which edge mentions a node first: for the node's rank, or its defaults.
    pub(super) rests_on_first_mentions: bool,
}

#[derive(Default)]
pub(super) struct Node<'a> {
    pub(super) id: Cow<'a, str>,
    /// Its first node statement, or else its first mention.
    pub(super) at: Span,
    pub(super) is_declared: bool,
    /// Whether it is first mentioned in a subgraph that is called a legend.
    pub(super) is_in_legend: bool,
    pub(super) attributes: NodeAttributes,
}

pub(super) struct Edge {
    pub(super) source: End,
    pub(super) target: End,
    statement: u32,
}

pub(super) struct EdgeStatement {
    pub(super) span: Span,
    pub(super) attributes: EdgeAttributes,
}

/// A mention of a node.
#[derive(Clone, Copy)]
pub(super) struct End {
    node: u32,
    pub(super) at: Span,
}

impl End {
    pub(super) fn new(node: usize, at: Span) -> Self {
        End { node: node as u32, at }
    }

    /// An index into [`Graph::nodes`].
    pub(super) fn node(self) -> usize {
        self.node as usize
    }
}

impl Edge {
    pub(super) fn new(source: End, target: End, statement: usize) -> Self {
        Edge { source, target, statement: statement as u32 }
    }

    /// An index into [`Graph::statements`].
    pub(super) fn statement(&self) -> usize {
        self.statement as usize
    }
}

impl<'a> Graph<'a> {
    /// The attribute value that is written at `span`.
    pub(super) fn value(&self, span: Span) -> Token<'a> {
        Token::id(Excerpt::whole(self.text).slice(span.range()))
    }

    /// Whether `convert` wrote it, so that every node is a state and each name means itself.
    ///
    /// Its sign is a graph called `machine` whose last node is a declared `__start0`.
    pub(super) fn is_converted(&self) -> bool {
        let is_start =
            |node: &Node| node.id == "__start0" && node.attributes.shape() == Shape::Text;
        self.name == "machine" && self.nodes.last().is_some_and(is_start)
    }

    pub(super) fn attributes_of(&self, edge: &Edge) -> &EdgeAttributes {
        &self.statements[edge.statement()].attributes
    }
}

/// Whether a name or a title says that a part of the drawing only explains the rest.
pub(super) fn names_a_legend(name: &str) -> bool {
    let name = name.to_lowercase();
    let name = name.trim_start_matches("cluster").trim_matches(|char: char| !char.is_alphabetic());
    matches!(name, "legend" | "legende" | "légende" | "key")
}
