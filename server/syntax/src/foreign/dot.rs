//! Graphviz DOT, as LearnLib, AALpy and people write it.

mod dialect;
mod exact;
mod graph;
mod label;
mod lexer;
mod parser;
#[cfg(test)]
mod tests;
mod tokens;
mod write;

use homing_core::{InputId, OutputId, StateId, Transition};

use self::dialect::{Dialect, dialect, start_markers};
use self::graph::{Attributes, Edge, End, Graph, Node, Shape};
use self::lexer::{Kind as TokenKind, Token, first_token};
pub(crate) use self::write::dot_label;
pub use self::write::write_dot;
use super::reader::Reader;
use super::text::{lines, offset_of, one_line};
use super::typography::is_typographic;
use crate::fsm::show_text;
use crate::{Kind, Model, NotAMachine, Role};

/// Whether the text opens a graph.
pub(super) fn is_dot(text: &str) -> bool {
    let keyword = header(text);
    let next = after(text, keyword);
    let brace = if next.is_id() { after(text, next) } else { next };
    // `graph { -- a / b -> c` is our own language, with a slip.
    let line = &text[crate::line_at(text, offset_of(text, brace.raw)).range()];
    let code = line.split("//").next().unwrap_or(line);
    let is_own = code.contains('/') && code.contains("->") && !code.contains('=');
    let opens = brace.raw == "{" && !is_own;
    opens && (keyword.is_keyword("digraph") || keyword.is_keyword("graph"))
}

pub(super) fn read(mut reader: Reader) -> Result<Model, NotAMachine> {
    let header = header(reader.text);
    if header.is_keyword("graph") {
        return reader.refuse(header.raw, "this is an undirected graph; a machine is a `digraph`");
    } else if !header.is_keyword("digraph") {
        return reader.refuse(header.raw, "this is no DOT graph: it does not start with `digraph`");
    }
    let graph = parser::parse(&mut reader, header);
    let markers = start_markers(&graph);
    let dialect = match dialect(&graph, &markers) {
        Ok(dialect) => dialect,
        Err(_) if reader.has_failed() && lines(reader.text).any(is_pasted_edge) => {
            return Ok(reader.finish());
        }
        Err(reason) => return reader.refuse(header.raw, reason),
    };
    let mut lowering = Lowering {
        reader,
        graph: &graph,
        dialect,
        states: Vec::new(),
        state_outputs: vec![None; graph.nodes.len()],
        exchanges: vec![None; graph.values.len()],
    };
    lowering.lower(&markers, header.raw);
    Ok(lowering.reader.finish())
}

/// Whether the line looks like a transition that a word processor has made unreadable.
fn is_pasted_edge(line: &str) -> bool {
    line.contains(is_typographic) && line.contains("label") && line.contains('/')
}

fn header(text: &str) -> Token<'_> {
    let first = first_token(text);
    if first.is_keyword("strict") { after(text, first) } else { first }
}

fn after<'a>(text: &'a str, token: Token) -> Token<'a> {
    first_token(&text[offset_of(text, token.raw) + token.raw.len()..])
}

/// An input, and its output unless that is the target state's.
type Exchange = (InputId, Option<OutputId>);

struct Lowering<'g, 'a> {
    reader: Reader<'a>,
    graph: &'g Graph<'a>,
    dialect: Dialect,
    /// By node. Start markers are no states.
    states: Vec<Option<StateId>>,
    /// By node, once an edge leads to it.
    state_outputs: Vec<Option<OutputId>>,
    /// By label, since a default label is read once for many edges.
    exchanges: Vec<Option<Vec<Exchange>>>,
}

impl Lowering<'_, '_> {
    fn lower(&mut self, markers: &[bool], header: &str) {
        let graph = self.graph;
        for (node, &is_marker) in graph.nodes.iter().zip(markers) {
            let state = (!is_marker).then(|| self.declare(node));
            self.states.push(state);
        }
        for edge in &graph.edges {
            self.edge(edge);
        }
        let Attributes { exact_inputs, exact_outputs, .. } = graph.attributes;
        self.exact(Kind::Input, exact_inputs);
        self.exact(Kind::Output, exact_outputs);
        let what = match self.dialect {
            Dialect::Mealy if markers.contains(&true) => return,
            Dialect::Mealy => return self.circled_initial(),
            Dialect::Moore => {
                "a Moore machine: each transition gives the output of its target state"
            }
            Dialect::Acceptor => {
                "an acceptor: a transition gives `accept` if its target is a double circle, \
                 else `reject`"
            }
        };
        self.reader.note(header, format!("read as {what}"));
    }

    fn declare(&mut self, node: &Node) -> StateId {
        let role = if node.is_declared { Role::Declaration } else { Role::Use };
        let exact = node.attributes.exact_state.and_then(|value| self.decode(value)?.pop());
        let state = self.reader.state(exact.as_deref().unwrap_or(&node.id), node.at, role);
        let label = node.attributes.label.map(|label| label::shown(self.graph.value(label)));
        if let Some(label) =
            label.filter(|label| exact.is_none() && !matches!(&**label, "" | "\\N"))
        {
            self.reader.builder.label(state, one_line(&label).into_owned());
        }
        state
    }

    /// Bremen's tools draw the initial state, and no other, as a double circle.
    fn circled_initial(&mut self) {
        let nodes = self.graph.nodes.iter().zip(&self.states);
        let mut circled = nodes.filter(|(node, _)| node.attributes.shape == Shape::Double);
        if let (Some((_, &Some(state))), None) = (circled.next(), circled.next()) {
            self.reader.default_initial(state);
        }
    }

    fn edge(&mut self, edge: &Edge) {
        let attributes = self.graph.edge_attributes[edge.attributes];
        let Some(target) = self.mention(edge.target, Role::Use) else {
            let message = "this marks the initial state, so no edge can lead to it";
            return self.reader.error(edge.target.at, message);
        };
        let Some(source) = self.mention(edge.source, Role::Source) else {
            if !attributes.is_placeholder {
                self.reader.initial(target, edge.statement);
            }
            return;
        };
        let label = dialect::label(self.graph, attributes);
        let Some(key) = attributes.exact_inputs.or(label.map(|(index, _)| index)) else {
            return if attributes.is_invisible {
                self.reader.note(edge.statement, "this invisible edge has no label and is skipped");
            } else if self.dialect == Dialect::Mealy {
                self.reader.error(edge.statement, "this edge needs a label `input / output`");
            } else {
                self.reader.error(edge.statement, "this edge needs its input as a label");
            };
        };
        let known = self.exchanges[key as usize].take();
        let exchanges = known.unwrap_or_else(|| self.read_label(attributes, self.graph.value(key)));
        for &(input, output) in &exchanges {
            if self.reader.builder.is_over_limit() {
                break;
            }
            let output = output.unwrap_or_else(|| self.state_output(edge.target.node));
            self.reader.transition(Transition { source, input, output, target }, edge.statement);
        }
        self.exchanges[key as usize] = Some(exchanges);
    }

    fn mention(&mut self, end: End, role: Role) -> Option<StateId> {
        let state = self.states[end.node]?;
        self.reader.builder.mention(Kind::State, state.index(), self.reader.span(end.at), role);
        Some(state)
    }

    fn read_label(&mut self, attributes: Attributes, label: Token) -> Vec<Exchange> {
        if attributes.exact_inputs.is_some() {
            let inputs = self.exact(Kind::Input, attributes.exact_inputs);
            let outputs = self.exact(Kind::Output, attributes.exact_outputs);
            let (&[input], &[output]) = (&inputs[..], &outputs[..]) else {
                self.reader
                    .error(label.raw, "expected one input here, and one in `homing_outputs`");
                return Vec::new();
            };
            return vec![(InputId::new(input), Some(OutputId::new(output)))];
        }
        let shown = label::shown(label);
        if self.dialect == Dialect::Mealy {
            let exchanges = self.reader.exchanges(&label::exchanges(&shown, label.kind), label.raw);
            return exchanges.into_iter().map(|(input, output)| (input, Some(output))).collect();
        }
        let name = one_line(&shown);
        vec![(self.reader.input(&name, self.reader.place(&name, label.raw), Role::Use), None)]
    }

    fn state_output(&mut self, index: usize) -> OutputId {
        *self.state_outputs[index].get_or_insert_with(|| {
            let Node { id, at, attributes, .. } = &self.graph.nodes[index];
            let label = attributes.label.map(|label| label::shown(self.graph.value(label)));
            let name = match self.dialect {
                Dialect::Acceptor if attributes.shape == Shape::Double => Some("accept"),
                Dialect::Acceptor => Some("reject"),
                _ => label.as_ref().and_then(|label| label::state_output(label, id)),
            };
            let name = name.unwrap_or_else(|| {
                let message =
                    format!("{} needs a label `state|output` like the others", show_text(id));
                self.reader.error(*at, message);
                ""
            });
            self.reader.output(name, self.reader.place(name, &at[..0]), Role::Use)
        })
    }

    /// The numbers of the names in one of our own attributes.
    fn exact(&mut self, kind: Kind, value: Option<u32>) -> Vec<usize> {
        let Some(value) = value else { return Vec::new() };
        let span = self.reader.span(self.graph.value(value).raw);
        let names = self.decode(value).unwrap_or_default();
        names.iter().map(|name| self.reader.builder.name(kind, name, span, Role::Use)).collect()
    }

    fn decode(&mut self, value: u32) -> Option<Vec<String>> {
        let token = self.graph.value(value);
        let names = exact::decode(&token.value()).filter(|_| token.kind != TokenKind::Html);
        if names.is_none() {
            self.reader.error(token.raw, "expected percent-encoded names, each followed by `;`");
        }
        names
    }
}
