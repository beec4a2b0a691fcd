//! The DOT grammar, by recursive descent. After an error it goes on at the next statement.

use std::borrow::Cow;
use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use super::graph::{Attributes, Edge, End, Graph, Node};
use super::lexer::{Kind, Token};
use super::tokens::{Failed, Tokens};
use crate::foreign::reader::Reader;

/// The deepest nesting of subgraphs, which also bounds the recursion.
const MAX_DEPTH: usize = 100;
/// The most edges, after those between subgraphs are multiplied out.
const MAX_EDGES: usize = 10_000_000;

/// Parses the graph that follows `header`, its `digraph` keyword.
pub(super) fn parse<'a>(reader: &mut Reader<'a>, header: Token<'a>) -> Graph<'a> {
    let mut parser = Parser {
        tokens: Tokens::new(reader, header),
        graph: Graph::default(),
        ids: FxHashMap::default(),
        mentions: Vec::new(),
        subgraphs: FxHashMap::default(),
        bodies: Vec::new(),
        expanded: 0,
    };
    parser.file();
    parser.graph
}

struct Parser<'r, 'a> {
    tokens: Tokens<'r, 'a>,
    graph: Graph<'a>,
    ids: FxHashMap<Cow<'a, str>, usize>,
    /// Every mention of a node, in order, so that a set of nodes is a range.
    mentions: Vec<End<'a>>,
    /// Named subgraphs, which can be opened again, as indices into `bodies`.
    subgraphs: FxHashMap<Cow<'a, str>, usize>,
    bodies: Vec<Vec<Range<usize>>>,
    expanded: usize,
}

#[derive(Clone, Copy, Default)]
struct Scope {
    node: Attributes,
    edge: Attributes,
    depth: usize,
}

enum Operand {
    Nodes(Range<usize>),
    Subgraph(usize),
}

impl<'a> Parser<'_, 'a> {
    fn file(&mut self) {
        self.tokens.advance();
        if self.tokens.token.is_id() {
            self.tokens.advance();
        }
        if !self.tokens.eat('{') {
            self.tokens.expected("`{`");
        }
        self.body(Scope::default());
        self.tokens.eat(';');
        if self.tokens.token.kind != Kind::End {
            self.tokens.expected("the end of the file, which holds one graph");
        }
    }

    fn body(&mut self, mut scope: Scope) {
        while !self.tokens.eat('}') {
            if self.tokens.token.kind == Kind::End {
                self.tokens.expected("`}`");
                return;
            }
            let first = self.tokens.token;
            if !self.tokens.eat(';') && self.statement(&mut scope).is_err() {
                self.tokens.recover(first);
            }
        }
    }

    fn statement(&mut self, scope: &mut Scope) -> Result<(), Failed> {
        let first = self.tokens.token;
        let is_assignment = first.is_id() && self.tokens.peek().kind == Kind::Mark('=');
        if is_assignment || first.is_keyword("graph") {
            let mut attributes = self.graph.attributes;
            if is_assignment {
                self.attribute(&mut attributes)?;
            } else {
                self.defaults(&mut attributes)?;
            }
            self.graph.attributes = attributes;
            return Ok(());
        } else if first.is_keyword("node") {
            self.defaults(&mut scope.node)?;
            // A label that all nodes share says nothing about any.
            scope.node = Attributes { label: None, exact_state: None, ..scope.node };
            return Ok(());
        } else if first.is_keyword("edge") {
            return self.defaults(&mut scope.edge);
        }
        let operand = self.operand(scope, "a node, an edge or `}`")?;
        match (self.tokens.token.kind, operand) {
            (Kind::Arrow | Kind::Line, operand) => self.edges(first, operand, scope),
            (_, Operand::Nodes(mentions)) => self.declare(mentions),
            (_, Operand::Subgraph(_)) => self.attributes(&mut Attributes::default()),
        }
    }

    fn declare(&mut self, mentions: Range<usize>) -> Result<(), Failed> {
        let first = self.mentions[mentions.start].node;
        let mut attributes = self.graph.nodes[first].attributes;
        self.attributes(&mut attributes)?;
        for &End { node: index, at } in &self.mentions[mentions] {
            let node = &mut self.graph.nodes[index];
            if index == first {
                node.attributes = attributes;
            } else {
                node.attributes.shape = attributes.shape;
            }
            if !std::mem::replace(&mut node.is_declared, true) {
                node.at = at;
            }
        }
        Ok(())
    }

    fn edges(&mut self, first: Token<'a>, operand: Operand, scope: &Scope) -> Result<(), Failed> {
        let mut operands = vec![operand];
        while matches!(self.tokens.token.kind, Kind::Arrow | Kind::Line) {
            if self.tokens.token.kind == Kind::Line {
                self.tokens.expected("`->`, as edges of a digraph have a direction");
            }
            self.tokens.advance();
            operands.push(self.operand(scope, "a node after the arrow")?);
        }
        let mut attributes = scope.edge;
        self.attributes(&mut attributes)?;
        let statement = self.tokens.since(first);
        self.graph.edge_attributes.push(attributes);
        let attributes = self.graph.edge_attributes.len() - 1;
        let mut sources = self.members(&operands[0], statement)?;
        for operand in &operands[1..] {
            let targets = self.members(operand, statement)?;
            self.expand(sources.len().saturating_mul(targets.len()), statement)?;
            for &source in &sources {
                let edge = |&target| Edge { source, target, attributes, statement };
                self.graph.edges.extend(targets.iter().map(edge));
            }
            sources = targets;
        }
        Ok(())
    }

    fn members(&mut self, operand: &Operand, at: &'a str) -> Result<Vec<End<'a>>, Failed> {
        match *operand {
            Operand::Nodes(ref mentions) => Ok(self.mentions[mentions.clone()].to_vec()),
            Operand::Subgraph(index) => {
                self.expand(self.bodies[index].iter().map(|body| body.len() + 1).sum(), at)?;
                let mut seen = FxHashSet::default();
                let mentions =
                    self.bodies[index].iter().flat_map(|body| &self.mentions[body.clone()]);
                Ok(mentions.copied().filter(|end| seen.insert(end.node)).collect())
            }
        }
    }

    fn expand(&mut self, count: usize, at: &'a str) -> Result<(), Failed> {
        self.expanded = self.expanded.saturating_add(count);
        if self.expanded > MAX_EDGES {
            Err(self.tokens.give_up(at, MAX_EDGES, "edges"))
        } else {
            Ok(())
        }
    }

    fn operand(&mut self, scope: &Scope, wanted: &str) -> Result<Operand, Failed> {
        if self.tokens.token.is_keyword("subgraph") || self.tokens.token.kind == Kind::Mark('{') {
            return self.subgraph(scope);
        }
        let start = self.mentions.len();
        self.node(scope, wanted)?;
        while self.tokens.eat(',') {
            self.node(scope, "a node after `,`")?;
        }
        Ok(Operand::Nodes(start..self.mentions.len()))
    }

    fn subgraph(&mut self, scope: &Scope) -> Result<Operand, Failed> {
        if scope.depth == MAX_DEPTH {
            return Err(self.tokens.give_up(self.tokens.token.raw, MAX_DEPTH, "nested subgraphs"));
        }
        let mut index = self.bodies.len();
        if self.tokens.token.is_keyword("subgraph") {
            self.tokens.advance();
            if self.tokens.token.is_id() {
                let name = self.tokens.advance().value();
                index = *self.subgraphs.entry(name).or_insert(index);
            }
        }
        if index == self.bodies.len() {
            self.bodies.push(Vec::new());
        }
        self.tokens.mark('{')?;
        let start = self.mentions.len();
        self.body(Scope { depth: scope.depth + 1, ..*scope });
        self.bodies[index].push(start..self.mentions.len());
        Ok(Operand::Subgraph(index))
    }

    fn node(&mut self, scope: &Scope, wanted: &str) -> Result<(), Failed> {
        let token = self.tokens.id(wanted)?;
        let nodes = &mut self.graph.nodes;
        let node = *self.ids.entry(token.value()).or_insert_with_key(|id| {
            let attributes = scope.node;
            nodes.push(Node { id: id.clone(), at: token.raw, is_declared: false, attributes });
            nodes.len() - 1
        });
        self.mentions.push(End { node, at: token.raw });
        while self.tokens.eat(':') {
            self.tokens.id("a port after `:`")?;
        }
        Ok(())
    }

    fn defaults(&mut self, attributes: &mut Attributes) -> Result<(), Failed> {
        self.tokens.advance();
        if self.tokens.token.kind != Kind::Mark('[') {
            return Err(self.tokens.expected("`[` after a keyword (as a name, it needs quotes)"));
        }
        self.attributes(attributes)
    }

    fn attributes(&mut self, attributes: &mut Attributes) -> Result<(), Failed> {
        while self.tokens.eat('[') {
            while !self.tokens.eat(']') {
                self.attribute(attributes)?;
                _ = self.tokens.eat(',') || self.tokens.eat(';');
            }
        }
        Ok(())
    }

    fn attribute(&mut self, attributes: &mut Attributes) -> Result<(), Failed> {
        let key = self.tokens.id("an attribute or `]`")?;
        self.tokens.mark('=')?;
        let value = self.tokens.id("a value after `=`")?;
        self.graph.set(attributes, &key.value(), value);
        Ok(())
    }
}
