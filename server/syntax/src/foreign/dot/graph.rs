//! What a DOT file says, once defaults and subgraphs are resolved.

use std::borrow::Cow;

use super::attributes::{
    Direction, EdgeAttributes, GraphAttributes, NodeAttributes, Offset, Shape,
};
use super::label::Shown;
use super::lexer::{Token, token_from};
use crate::names::Names;
use crate::span::{Excerpt, Span};

/// What the name of a cluster starts with.
pub(super) const CLUSTER: &str = "cluster";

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
    /// Each comes after the one that holds it.
    pub(super) clusters: Vec<Cluster>,
    /// Numbered like the clusters.
    pub(super) cluster_names: Names,
    /// Whether it opens as the library Stateless opens all of its graphs, in C# and in Go.
    pub(super) is_by_stateless: bool,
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
    /// The cluster that it is drawn in.
    pub(super) cluster: Option<usize>,
    pub(super) attributes: NodeAttributes,
}

/// A subgraph that is drawn as a box around its nodes.
pub(super) struct Cluster {
    /// Its name, where it is first opened.
    pub(super) at: Span,
    pub(super) label: Option<Span>,
    pub(super) parent: Option<usize>,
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

    pub(super) fn value_at(&self, offset: Offset) -> Token<'a> {
        token_from(self.text, offset.get() as usize)
    }

    /// The label of an edge that has any text in one, be it only at an end.
    pub(super) fn any_label(&self, attributes: &EdgeAttributes) -> Option<Span> {
        let at_end = || attributes.end_label.map(|offset| self.value_at(offset).span());
        let has_text = |&label: &Span| !Shown::new(self.value(label)).excerpt().trim().is_empty();
        attributes.drawn_label().or_else(at_end).filter(has_text)
    }

    /// The tail and the head of each arrow that the edge is drawn as. One that is only there for
    /// the layout has none.
    pub(super) fn drawn_ways(&self, edge: &Edge) -> impl Iterator<Item = [End; 2]> + use<> {
        let attributes = self.attributes_of(edge);
        let is_drawn = !attributes.is_invisible || attributes.is_labelled();
        let ways = match attributes.direction {
            _ if !is_drawn => 0..0,
            Direction::Forward => 0..1,
            Direction::Back => 1..2,
            Direction::Both if attributes.is_headless => 1..2,
            Direction::Both => 0..2,
        };
        let both = [[edge.source, edge.target], [edge.target, edge.source]];
        ways.map(move |way| both[way])
    }

    /// The cluster itself, the one that holds it, and so on.
    pub(super) fn clusters_around(&self, cluster: Option<usize>) -> impl Iterator<Item = usize> {
        std::iter::successors(cluster, |&cluster| self.clusters[cluster].parent)
    }

    pub(super) fn holds(&self, cluster: usize, node: usize) -> bool {
        self.clusters_around(self.nodes[node].cluster).any(|around| around == cluster)
    }

    /// A cluster's name without the word that makes it one, unless that is all.
    pub(super) fn bare_name(&self, cluster: usize) -> &str {
        let name = self.cluster_names.get(cluster);
        let rest = &name[CLUSTER.len()..];
        Some(rest.strip_prefix(['_', '-']).unwrap_or(rest))
            .filter(|it| !it.is_empty())
            .unwrap_or(name)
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
