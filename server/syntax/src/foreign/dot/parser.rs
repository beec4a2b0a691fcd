//! The DOT grammar, by recursive descent. After an error it goes on at the next statement.

use std::borrow::Cow;
use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use super::attributes::{Attributes, EdgeAttributes, GraphAttributes, NodeAttributes};
use super::graph::{CLUSTER, Cluster, Edge, EdgeStatement, End, Graph, Node, names_a_legend};
use super::label::Shown;
use super::lexer::{Token, TokenKind};
use super::tokens::{Failed, Tokens};
use crate::foreign::reader::Reader;
use crate::names::Names;
use crate::span::Span;

/// The deepest nesting of subgraphs, which also bounds the recursion.
const MAX_DEPTH: usize = 100;
/// The most edges, after those between subgraphs are multiplied out.
const MAX_EDGES: usize = 10_000_000;

/// Parses the graph that follows `header`, its `digraph` keyword.
pub(super) fn parse<'a>(reader: &mut Reader<'a>, header: Token<'a>) -> Graph<'a> {
    let mut parser = Parser::new(reader, header.span().end());
    parser.file();
    parser.graph.is_by_stateless = opens_as_stateless(&parser.graph.text[header.span().end()..]);
    parser.graph
}

fn opens_as_stateless(text: &str) -> bool {
    let is_kept = |char: &char| !char.is_whitespace() && *char != ';';
    let start: String = text.chars().filter(is_kept).take(80).collect();
    let rest = start.strip_prefix("{compound=truenode[shape=").and_then(|it| it.split_once(']'));
    rest.is_some_and(|(shape, rest)| {
        matches!(shape, "Mrecord" | "box,style=rounded") && rest.starts_with("rankdir=\"LR\"")
    })
}

/// Parses the statements from `range.start` to the first that starts at `range.end` or later.
///
/// Gives their graph and that start, if all of them are edges between nodes, and have no error.
pub(super) fn parse_edges<'a>(
    reader: &mut Reader<'a>,
    range: Range<usize>,
) -> Option<(Graph<'a>, usize)> {
    let mut parser = Parser::new(reader, range.start);
    let mut statements = 0;
    loop {
        if parser.tokens.eat(';') {
            continue;
        }
        if parser.tokens.token.span().start() >= range.end {
            break;
        }
        statements += 1;
        parser.statement(&mut Scope::default()).ok()?;
        if parser.graph.statements.len() != statements || !parser.bodies.is_empty() {
            return None;
        }
    }
    let (end, graph) = (parser.tokens.token.span().start(), parser.graph);
    (!reader.has_failed()).then_some((graph, end))
}

struct Parser<'r, 'a> {
    tokens: Tokens<'r, 'a>,
    graph: Graph<'a>,
    /// The nodes' ids, numbered like the graph's nodes.
    ids: Names,
    /// Every mention of a node that a subgraph may still stand for, so that a set is a range.
    mentions: Vec<End>,
    /// Named subgraphs, which can be opened again, as indices into `bodies`.
    subgraphs: FxHashMap<Cow<'a, str>, usize>,
    /// The mentions within each opening of each subgraph.
    bodies: Vec<Vec<Range<usize>>>,
    /// The work that counts towards [`MAX_EDGES`].
    expanded: usize,
}

/// What holds within one pair of braces.
#[derive(Clone, Copy, Default)]
struct Scope {
    node: NodeAttributes,
    edge: EdgeAttributes,
    label: Option<Span>,
    cluster: Option<usize>,
    depth: usize,
}

/// What stands on one side of an arrow.
enum Operand {
    Nodes(Range<usize>),
    Subgraph(usize),
}

impl<'r, 'a> Parser<'r, 'a> {
    fn new(reader: &'r mut Reader<'a>, offset: usize) -> Self {
        Parser {
            graph: Graph { text: reader.text, ..Graph::default() },
            tokens: Tokens::new(reader, offset),
            ids: Names::default(),
            mentions: Vec::new(),
            subgraphs: FxHashMap::default(),
            bodies: Vec::new(),
            expanded: 0,
        }
    }

    fn file(&mut self) {
        if self.tokens.token.is_id() {
            self.graph.name = self.tokens.advance().value();
        }
        if !self.tokens.eat('{') {
            self.tokens.expected("`{`");
        }
        self.body(&mut Scope::default());
        self.tokens.eat(';');
        if self.tokens.token.kind != TokenKind::End {
            self.tokens.expected("the end of the file, which holds one graph");
        }
    }

    fn body(&mut self, scope: &mut Scope) {
        while !self.tokens.eat('}') {
            if self.tokens.token.kind == TokenKind::End {
                self.tokens.expected("`}`");
                return;
            }
            let first = self.tokens.token;
            if !self.tokens.eat(';') && self.statement(scope).is_err() {
                self.tokens.recover(first);
            }
            if scope.depth == 0 && self.bodies.is_empty() {
                self.mentions.clear();
            }
        }
    }

    fn statement(&mut self, scope: &mut Scope) -> Result<(), Failed> {
        let first = self.tokens.token;
        let is_assignment = first.is_id() && self.tokens.is_followed_by('=');
        if is_assignment || first.is_keyword("graph") {
            let mut attributes = GraphAttributes { label: scope.label, ..self.graph.attributes };
            if is_assignment {
                self.attribute(&mut attributes)?;
            } else {
                self.defaults(&mut attributes)?;
            }
            (self.graph.attributes, scope.label) = (attributes, attributes.label);
            return Ok(());
        } else if first.is_keyword("node") {
            self.defaults(&mut scope.node)?;
            scope.node = scope.node.shared();
            self.graph.rests_on_first_mentions |= scope.depth > 0 || !self.graph.edges.is_empty();
            return Ok(());
        } else if first.is_keyword("edge") {
            self.defaults(&mut scope.edge)?;
            self.graph.has_edge_context |= scope.edge != EdgeAttributes::default();
            return Ok(());
        }
        let known_nodes = self.graph.nodes.len();
        let operand = self.operand(scope, "a node, an edge or `}`")?;
        match (self.tokens.token.kind, operand) {
            (TokenKind::Arrow | TokenKind::Line, operand) => self.edges(first, operand, scope),
            (_, Operand::Nodes(mentions)) => self.declare(mentions, known_nodes),
            (_, Operand::Subgraph(_)) => self.attributes(&mut GraphAttributes::default()),
        }
    }

    /// Takes a node statement. `known_nodes` were mentioned before it.
    fn declare(&mut self, mentions: Range<usize>, known_nodes: usize) -> Result<(), Failed> {
        let mut attributes = NodeAttributes::default();
        self.attributes(&mut attributes)?;
        for &end in &self.mentions[mentions] {
            let node = &mut self.graph.nodes[end.node()];
            node.attributes = attributes.over(node.attributes);
            attributes = attributes.shared();
            if !std::mem::replace(&mut node.is_declared, true) {
                node.at = end.at;
                self.graph.rests_on_first_mentions |=
                    end.node() < known_nodes || !self.graph.edges.is_empty();
            }
        }
        Ok(())
    }

    fn edges(&mut self, first: Token<'a>, operand: Operand, scope: &Scope) -> Result<(), Failed> {
        let second = self.arrow_and_operand(scope)?;
        let mut others = Vec::new();
        while matches!(self.tokens.token.kind, TokenKind::Arrow | TokenKind::Line) {
            others.push(self.arrow_and_operand(scope)?);
        }
        let mut attributes = scope.edge;
        self.attributes(&mut attributes)?;
        let (span, statement) = (self.tokens.since(first), self.graph.statements.len());
        self.graph.statements.push(EdgeStatement { span, attributes });
        let mut sources = self.members(operand, span)?;
        for operand in [second].into_iter().chain(others) {
            let targets = self.members(operand, span)?;
            self.expand(sources.len().saturating_mul(targets.len()), span)?;
            for &source in &self.mentions[sources] {
                let edge = |&target| Edge::new(source, target, statement);
                self.graph.edges.extend(self.mentions[targets.clone()].iter().map(edge));
            }
            sources = targets;
        }
        Ok(())
    }

    fn arrow_and_operand(&mut self, scope: &Scope) -> Result<Operand, Failed> {
        if self.tokens.token.kind == TokenKind::Line {
            self.tokens.expected("`->`, as edges of a digraph have a direction");
        }
        self.tokens.advance();
        self.operand(scope, "a node after the arrow")
    }

    /// The nodes that an operand stands for, as a range of `mentions`.
    fn members(&mut self, operand: Operand, at: Span) -> Result<Range<usize>, Failed> {
        let index = match operand {
            Operand::Nodes(mentions) => return Ok(mentions),
            Operand::Subgraph(index) => index,
        };
        self.graph.has_edge_context = true;
        self.expand(self.bodies[index].iter().map(|body| body.len() + 1).sum(), at)?;
        let (start, mut seen) = (self.mentions.len(), FxHashSet::default());
        for mention in self.bodies[index].iter().cloned().flatten() {
            if seen.insert(self.mentions[mention].node()) {
                self.mentions.push(self.mentions[mention]);
            }
        }
        Ok(start..self.mentions.len())
    }

    fn expand(&mut self, count: usize, at: Span) -> Result<(), Failed> {
        self.expanded = self.expanded.saturating_add(count);
        if self.expanded > MAX_EDGES {
            Err(self.tokens.give_up(at, MAX_EDGES, "edges"))
        } else {
            Ok(())
        }
    }

    fn operand(&mut self, scope: &Scope, wanted: &str) -> Result<Operand, Failed> {
        if self.tokens.token.is_keyword("subgraph")
            || self.tokens.token.kind == TokenKind::Mark('{')
        {
            return self.subgraph(scope);
        }
        let start = self.mentions.len();
        self.node(scope, wanted)?;
        while self.tokens.eat(',') {
            self.node(scope, "a node after `,`")?;
        }
        Ok(Operand::Nodes(start..self.mentions.len()))
    }

    fn subgraph(&mut self, outer: &Scope) -> Result<Operand, Failed> {
        if outer.depth == MAX_DEPTH {
            let at = self.tokens.token.span();
            return Err(self.tokens.give_up(at, MAX_DEPTH, "nested subgraphs"));
        }
        let (mut index, mut is_legend) = (self.bodies.len(), false);
        let mut cluster = None;
        if self.tokens.token.is_keyword("subgraph") {
            self.tokens.advance();
            if self.tokens.token.is_id() {
                let token = self.tokens.advance();
                let name = token.value();
                cluster = self.cluster(&name, token.span(), outer);
                is_legend = names_a_legend(&name);
                index = *self.subgraphs.entry(name).or_insert(index);
            }
        }
        if index == self.bodies.len() {
            self.bodies.push(Vec::new());
        }
        self.tokens.mark('{')?;
        let (start, known_nodes) = (self.mentions.len(), self.graph.nodes.len());
        let mut scope = Scope {
            depth: outer.depth + 1,
            label: None,
            cluster: cluster.or(outer.cluster),
            ..*outer
        };
        self.body(&mut scope);
        if let Some(cluster) = cluster.map(|index| &mut self.graph.clusters[index]) {
            cluster.label = scope.label.or(cluster.label);
        }
        self.bodies[index].push(start..self.mentions.len());
        let title = scope.label.map(|label| Shown::new(self.graph.value(label)));
        if is_legend || title.is_some_and(|title| names_a_legend(&title.excerpt())) {
            self.graph.has_edge_context = true;
            self.graph.nodes[known_nodes..].iter_mut().for_each(|node| node.is_in_legend = true);
        }
        Ok(Operand::Subgraph(index))
    }

    /// The cluster that a subgraph of this name is, if it is one.
    fn cluster(&mut self, name: &str, at: Span, outer: &Scope) -> Option<usize> {
        name.get(..CLUSTER.len()).filter(|start| start.eq_ignore_ascii_case(CLUSTER))?;
        // By opening clusters again, a file could nest them deeper than its braces.
        self.graph.clusters_around(outer.cluster).nth(MAX_DEPTH).is_none().then_some(())?;
        let index = self.graph.cluster_names.intern(name);
        if index == self.graph.clusters.len() {
            self.graph.clusters.push(Cluster { at, label: None, parent: outer.cluster });
        }
        Some(index)
    }

    fn node(&mut self, scope: &Scope, wanted: &str) -> Result<(), Failed> {
        let token = self.tokens.id(wanted)?;
        let (id, at) = (token.value(), token.span());
        let node = self.ids.intern(&id);
        if node == self.graph.nodes.len() {
            self.graph.nodes.push(Node { id, at, attributes: scope.node, ..Node::default() });
        }
        // As in Graphviz, any mention draws a node in a cluster, unless an unrelated one has it.
        if scope.cluster.is_some() {
            let own = self.graph.nodes[node].cluster;
            if own.is_none() || self.graph.clusters_around(scope.cluster).any(|it| Some(it) == own)
            {
                self.graph.nodes[node].cluster = scope.cluster;
            }
        }
        self.mentions.push(End::new(node, at));
        while self.tokens.eat(':') {
            self.tokens.id("a port after `:`")?;
        }
        Ok(())
    }

    fn defaults(&mut self, attributes: &mut impl Attributes) -> Result<(), Failed> {
        self.tokens.advance();
        if self.tokens.token.kind != TokenKind::Mark('[') {
            return Err(self.tokens.expected("`[` after a keyword (as a name, it needs quotes)"));
        }
        self.attributes(attributes)
    }

    fn attributes(&mut self, attributes: &mut impl Attributes) -> Result<(), Failed> {
        while self.tokens.eat('[') {
            while !self.tokens.eat(']') {
                self.attribute(attributes)?;
                _ = self.tokens.eat(',') || self.tokens.eat(';');
            }
        }
        Ok(())
    }

    fn attribute(&mut self, attributes: &mut impl Attributes) -> Result<(), Failed> {
        let key = self.tokens.id("an attribute or `]`")?;
        self.tokens.mark('=')?;
        let value = self.tokens.id("a value after `=`")?;
        attributes.set(&key.value(), value);
        Ok(())
    }
}
