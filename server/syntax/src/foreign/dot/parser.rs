//! The DOT grammar, by recursive descent. After an error it goes on at the next statement.

use std::borrow::Cow;
use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use super::graph::{Attributes, Edge, End, Graph, Node};
use super::lexer::{Kind, Token, first_token};
use crate::foreign::reader::Reader;
use crate::foreign::text::offset_of;
use crate::foreign::typography::{is_typographic, slips};
use crate::fsm::show_text;

/// The deepest nesting of subgraphs, which also bounds the recursion.
const MAX_DEPTH: usize = 100;
/// The most edges, after those between subgraphs are multiplied out.
const MAX_EDGES: usize = 10_000_000;

/// Parses the graph that follows `header`, its `digraph` keyword.
pub(super) fn parse<'a>(reader: &mut Reader<'a>, header: Token<'a>) -> Graph<'a> {
    let mut parser = Parser {
        reader,
        token: header,
        end: 0,
        graph: Graph::default(),
        ids: FxHashMap::default(),
        mentions: Vec::new(),
        subgraphs: FxHashMap::default(),
        bodies: Vec::new(),
        expanded: 0,
        is_abandoned: false,
    };
    parser.file();
    parser.graph
}

struct Parser<'r, 'a> {
    reader: &'r mut Reader<'a>,
    token: Token<'a>,
    /// Where the token before ends.
    end: usize,
    graph: Graph<'a>,
    ids: FxHashMap<Cow<'a, str>, usize>,
    /// Every mention of a node, in order, so that a set of nodes is a range.
    mentions: Vec<End<'a>>,
    /// Named subgraphs, which can be opened again, as indices into `bodies`.
    subgraphs: FxHashMap<Cow<'a, str>, usize>,
    bodies: Vec<Vec<Range<usize>>>,
    expanded: usize,
    /// Whether an error already explains why the text ends early.
    is_abandoned: bool,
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

/// An error has been reported, and the statement is given up.
struct Failed;

impl<'a> Parser<'_, 'a> {
    fn file(&mut self) {
        self.advance();
        if self.token.is_id() {
            self.advance();
        }
        if !self.eat('{') {
            self.expected("`{`");
        }
        self.body(Scope::default());
        self.eat(';');
        if self.token.kind != Kind::End {
            self.expected("the end of the file, which holds one graph");
        }
    }

    fn body(&mut self, mut scope: Scope) {
        while !self.eat('}') {
            if self.token.kind == Kind::End {
                self.expected("`}`");
                return;
            }
            let first = self.token;
            if !self.eat(';') && self.statement(&mut scope).is_err() {
                self.recover(first);
            }
        }
    }

    fn statement(&mut self, scope: &mut Scope) -> Result<(), Failed> {
        let first = self.token;
        let is_assignment = first.is_id() && self.peek().kind == Kind::Mark('=');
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
        match (self.token.kind, operand) {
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
        while matches!(self.token.kind, Kind::Arrow | Kind::Line) {
            if self.token.kind == Kind::Line {
                self.expected("`->`, as edges of a digraph have a direction");
            }
            self.advance();
            operands.push(self.operand(scope, "a node after the arrow")?);
        }
        let mut attributes = scope.edge;
        self.attributes(&mut attributes)?;
        let statement = &self.reader.text[offset_of(self.reader.text, first.raw)..self.end];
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
        if self.expanded > MAX_EDGES { Err(self.give_up(at, MAX_EDGES, "edges")) } else { Ok(()) }
    }

    fn operand(&mut self, scope: &Scope, wanted: &str) -> Result<Operand, Failed> {
        if self.token.is_keyword("subgraph") || self.token.kind == Kind::Mark('{') {
            return self.subgraph(scope);
        }
        let start = self.mentions.len();
        self.node(scope, wanted)?;
        while self.eat(',') {
            self.node(scope, "a node after `,`")?;
        }
        Ok(Operand::Nodes(start..self.mentions.len()))
    }

    fn subgraph(&mut self, scope: &Scope) -> Result<Operand, Failed> {
        if scope.depth == MAX_DEPTH {
            return Err(self.give_up(self.token.raw, MAX_DEPTH, "nested subgraphs"));
        }
        let mut index = self.bodies.len();
        if self.token.is_keyword("subgraph") {
            self.advance();
            if self.token.is_id() {
                let name = self.advance().value();
                index = *self.subgraphs.entry(name).or_insert(index);
            }
        }
        if index == self.bodies.len() {
            self.bodies.push(Vec::new());
        }
        self.mark('{')?;
        let start = self.mentions.len();
        self.body(Scope { depth: scope.depth + 1, ..*scope });
        self.bodies[index].push(start..self.mentions.len());
        Ok(Operand::Subgraph(index))
    }

    fn node(&mut self, scope: &Scope, wanted: &str) -> Result<(), Failed> {
        let token = self.id(wanted)?;
        let nodes = &mut self.graph.nodes;
        let node = *self.ids.entry(token.value()).or_insert_with_key(|id| {
            let attributes = scope.node;
            nodes.push(Node { id: id.clone(), at: token.raw, is_declared: false, attributes });
            nodes.len() - 1
        });
        self.mentions.push(End { node, at: token.raw });
        while self.eat(':') {
            self.id("a port after `:`")?;
        }
        Ok(())
    }

    fn defaults(&mut self, attributes: &mut Attributes) -> Result<(), Failed> {
        self.advance();
        if self.token.kind != Kind::Mark('[') {
            return Err(self.expected("`[` after a keyword (as a name, it needs quotes)"));
        }
        self.attributes(attributes)
    }

    fn attributes(&mut self, attributes: &mut Attributes) -> Result<(), Failed> {
        while self.eat('[') {
            while !self.eat(']') {
                self.attribute(attributes)?;
                _ = self.eat(',') || self.eat(';');
            }
        }
        Ok(())
    }

    fn attribute(&mut self, attributes: &mut Attributes) -> Result<(), Failed> {
        let key = self.id("an attribute or `]`")?;
        self.mark('=')?;
        let value = self.id("a value after `=`")?;
        self.graph.set(attributes, &key.value(), value);
        Ok(())
    }

    fn id(&mut self, wanted: &str) -> Result<Token<'a>, Failed> {
        if self.token.is_id() { Ok(self.advance()) } else { Err(self.expected(wanted)) }
    }

    fn mark(&mut self, mark: char) -> Result<(), Failed> {
        if self.eat(mark) { Ok(()) } else { Err(self.expected(&format!("`{mark}`"))) }
    }

    fn eat(&mut self, mark: char) -> bool {
        let found = self.token.kind == Kind::Mark(mark);
        if found {
            self.advance();
        }
        found
    }

    fn peek(&self) -> Token<'a> {
        let text = self.reader.text;
        first_token(&text[offset_of(text, self.token.raw) + self.token.raw.len()..])
    }

    fn advance(&mut self) -> Token<'a> {
        self.end = offset_of(self.reader.text, self.token.raw) + self.token.raw.len();
        let next = self.peek();
        std::mem::replace(&mut self.token, next)
    }

    /// Skips to the next `;`, `}` or line, past the statement that started at `first`.
    fn recover(&mut self, first: Token<'a>) {
        if std::ptr::eq(self.token.raw, first.raw) {
            self.advance();
        }
        while !matches!(self.token.kind, Kind::End | Kind::Mark(';' | '}')) {
            let gap = &self.reader.text[self.end..offset_of(self.reader.text, self.token.raw)];
            if gap.contains(['\n', '\r']) {
                break;
            }
            self.advance();
        }
    }

    fn expected(&mut self, wanted: &str) -> Failed {
        let text = self.reader.text;
        let Token { kind, raw } = self.token;
        match kind {
            Kind::End if self.is_abandoned => {}
            Kind::End => {
                let message = format!("expected {wanted}, found the end of the file");
                self.reader.error(&text[self.end..self.end], message);
                self.is_abandoned = true;
            }
            Kind::Unclosed => {
                let what = if raw.starts_with('/') { "comment" } else { "quoted text" };
                self.reader.error(&raw[..1], format!("this {what} is never closed"));
                self.abandon();
            }
            Kind::Mark(mark) if is_typographic(mark) => {
                let rest = &text[offset_of(text, raw)..];
                let statement = &rest[..rest.find(['\n', '\r', ';', '}']).unwrap_or(rest.len())];
                self.reader.typography(&slips(statement, "->", "-"));
            }
            _ => self.reader.error(raw, format!("expected {wanted}, found {}", show_text(raw))),
        }
        Failed
    }

    fn give_up(&mut self, at: &'a str, most: usize, what: &str) -> Failed {
        self.reader.limit(at, most, what);
        self.abandon();
        Failed
    }

    fn abandon(&mut self) {
        self.end = self.reader.text.len();
        self.token = Token { kind: Kind::End, raw: &self.reader.text[self.end..] };
        self.is_abandoned = true;
    }
}
