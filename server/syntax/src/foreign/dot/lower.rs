//! Turns a graph into a model: its states, then a transition for each entry of each edge's label.

use homing_core::{InputId, OutputId, StateId, Transition};
use rustc_hash::FxHashMap;

use super::automaton::{Automaton, circled, node_text};
use super::edge_labels::EdgeLabels;
use super::exact;
use super::graph::{Edge, EdgeStatement, End, Graph, Node};
use super::label::{Shown, state_output};
use super::lexer::TokenKind;
use super::meanings::Meaning;
use super::parts::Part;
use super::remaining::{add_remaining_inputs, is_catch_all};
use crate::foreign::reader::Reader;
use crate::model::{Kind, Role, WrittenTransition};
use crate::problem::Problem;
use crate::span::{Excerpt, Span};
use crate::text::show_text;

/// What was found out about a graph.
pub(super) struct Drawing<'g, 'a> {
    pub(super) graph: &'g Graph<'a>,
    pub(super) parts: &'g [Part],
    pub(super) labels: &'g EdgeLabels<'a>,
    pub(super) meanings: Vec<Meaning<'g>>,
    pub(super) automaton: Automaton,
    /// Whether `other` is an input like any other.
    pub(super) is_literal: bool,
}

/// Where an edge's exact input is written, and its exact output.
type ExactPlaces = (Span, Option<Span>);

/// An entry of a label, with the builder's numbers.
#[derive(Clone, Copy)]
struct Numbered {
    input: InputId,
    output: Option<OutputId>,
    is_catch_all: bool,
}

struct Lowering<'r, 'g, 'a> {
    reader: &'r mut Reader<'a>,
    drawing: Drawing<'g, 'a>,
    /// By node. `None` if it is no state.
    states: Vec<Option<StateId>>,
    /// By node, once an edge leads to it.
    state_outputs: Vec<Option<OutputId>>,
    /// By label, once an edge has it.
    numbered: Vec<Option<Vec<Numbered>>>,
    /// The label whose names were last mentioned, since many edges may share one.
    latest_label: Option<Span>,
    /// Decoded once for each place, which many edges may share too.
    exact_exchanges: FxHashMap<ExactPlaces, Option<(InputId, OutputId)>>,
    catch_alls: Vec<WrittenTransition>,
}

/// Gives the reader everything that the drawing says.
pub(super) fn lower<'a>(reader: &mut Reader<'a>, drawing: Drawing<'_, 'a>) {
    let Drawing { graph, parts, automaton, .. } = drawing;
    reader.builder.reserve(graph.edges.len());
    let mut lowering = Lowering {
        reader,
        states: Vec::new(),
        state_outputs: vec![None; graph.nodes.len()],
        numbered: vec![None; drawing.meanings.len()],
        drawing,
        latest_label: None,
        exact_exchanges: FxHashMap::default(),
        catch_alls: Vec::new(),
    };
    for (node, &part) in graph.nodes.iter().zip(parts) {
        let state = (part == Part::State).then(|| lowering.declare(node));
        lowering.states.push(state);
    }
    graph.edges.iter().for_each(|edge| lowering.edge(edge));
    lowering.exact(Kind::Input, graph.attributes.exact_inputs);
    lowering.exact(Kind::Output, graph.attributes.exact_outputs);
    let Lowering { reader, states, catch_alls, .. } = lowering;
    if !catch_alls.is_empty() {
        add_remaining_inputs(reader, catch_alls);
    }
    // Bremen's tools draw the initial state, and no other, as a double circle.
    if automaton == Automaton::Mealy
        && !parts.iter().any(|part| part.is_start())
        && let [node] = circled(graph, parts)[..]
        && let Some(state) = states[node]
    {
        reader.builder.initial(state);
    }
}

impl Lowering<'_, '_, '_> {
    fn declare(&mut self, node: &Node) -> StateId {
        let exact = node.attributes.exact_state.and_then(|value| self.decode(value)?.pop());
        let builder = &mut self.reader.builder;
        let index = builder.intern(Kind::State, exact.as_deref().unwrap_or(&node.id), node.at);
        if node.is_declared {
            builder.mention(Kind::State, index, node.at, Role::Declaration);
        }
        if let Some(label) = node.attributes.label.filter(|_| exact.is_none()) {
            let shown = Shown::new(self.drawing.graph.value(label));
            let label = shown.excerpt().one_line();
            if !matches!(&*label, "" | "\\N") && label != node.id {
                builder.label(StateId::new(index), label.into_owned());
            }
        }
        // Only transitions make outputs of the machine, but a start's shows before any of them.
        let state = StateId::new(index);
        match self.drawing.automaton {
            Automaton::Acceptor => builder.state_output(state, acceptance(node)),
            Automaton::Moore => {
                let shown = node_text(self.drawing.graph, node);
                if let Some((_, output)) = state_output(shown.excerpt(), &node.id) {
                    builder.state_output(state, &output);
                }
            }
            _ => {}
        }
        state
    }

    fn edge(&mut self, edge: &Edge) {
        let EdgeStatement { span, ref attributes } =
            self.drawing.graph.statements[edge.statement()];
        let parts = [edge.source, edge.target].map(|end| self.drawing.parts[end.node()]);
        let role = if parts == [Part::State; 2] { Role::Source } else { Role::Use };
        match (self.mention(edge.source, role), self.mention(edge.target, Role::Use)) {
            (Some(source), Some(target)) => self.transitions(edge, source, target),
            _ if parts[1].is_start() => {
                let message = "this marks the initial state, so no edge can lead to it";
                self.reader.error(edge.target.at, message);
            }
            (None, Some(target)) if parts[0].is_start() && !attributes.is_placeholder => {
                self.reader.builder.mark_initial(target, span);
            }
            _ => {}
        }
    }

    fn transitions(&mut self, edge: &Edge, source: StateId, target: StateId) {
        let EdgeStatement { span, ref attributes } =
            self.drawing.graph.statements[edge.statement()];
        if self.reader.builder.is_over_limit() {
            return;
        } else if let Some(exact) = attributes.exact_input {
            let key = (exact, attributes.exact_output);
            let known = self.exact_exchanges.get(&key).copied();
            let exchange = known.unwrap_or_else(|| self.exact_exchange(key.0, key.1));
            self.exact_exchanges.insert(key, exchange);
            if let Some((input, output)) = exchange {
                self.reader.transition(Transition { source, input, output, target }, span);
            }
            return;
        }
        let Some((label, at)) = self.drawing.labels.of(edge).zip(attributes.drawn_label()) else {
            return if attributes.is_invisible {
                self.reader.note(span, "this invisible edge has no label and is skipped");
            } else if self.drawing.automaton == Automaton::Mealy {
                self.reader.error(span, "this edge needs a label `input / output`");
            } else {
                self.reader.error(span, "this edge needs its input as a label");
            };
        };
        // The entries are taken out while they are used, and put back below.
        let entries = self.numbered[label].take().unwrap_or_else(|| self.number(label, at));
        if self.latest_label.replace(at) != Some(at) {
            self.mention_label(label, &entries, at);
        }
        for &Numbered { input, output, is_catch_all } in &entries {
            let output = output.unwrap_or_else(|| self.state_output(edge.target.node()));
            let transition = Transition { source, input, output, target };
            self.reader.transition(transition, span);
            if is_catch_all {
                self.catch_alls.push(WrittenTransition { transition, span });
            }
        }
        self.numbered[label] = Some(entries);
    }

    fn mention(&mut self, end: End, role: Role) -> Option<StateId> {
        let state = self.states[end.node()]?;
        self.reader.builder.mention(Kind::State, state.index(), end.at, role);
        Some(state)
    }

    /// Numbers a label's names. `at` is the first place that has it.
    fn number(&mut self, label: usize, at: Span) -> Vec<Numbered> {
        let meaning = &mut self.drawing.meanings[label];
        for remark in meaning.remarks.drain(..) {
            self.reader.report(Problem { span: at, ..remark });
        }
        let mut number = |kind, name: Excerpt| {
            self.reader.builder.intern(kind, &name.one_line(), name.span().shifted(at.start()))
        };
        let numbered = meaning.entries.iter().map(|&(input, output)| Numbered {
            input: InputId::new(number(Kind::Input, input)),
            output: output.map(|output| OutputId::new(number(Kind::Output, output))),
            is_catch_all: !self.drawing.is_literal && is_catch_all(&input),
        });
        numbered.collect()
    }

    fn mention_label(&mut self, label: usize, numbered: &[Numbered], at: Span) {
        let meaning = &self.drawing.meanings[label];
        if let Some(fault) = &meaning.fault {
            self.reader.report(Problem { span: at, ..fault.clone() });
        }
        let mut mention = |kind, index, name: Excerpt| {
            self.reader.builder.mention(kind, index, name.span().shifted(at.start()), Role::Use);
        };
        for (&(input, output), numbered) in meaning.entries.iter().zip(numbered) {
            mention(Kind::Input, numbered.input.index(), input);
            if let Some((output, id)) = output.zip(numbered.output) {
                mention(Kind::Output, id.index(), output);
            }
        }
    }

    fn state_output(&mut self, index: usize) -> OutputId {
        *self.state_outputs[index].get_or_insert_with(|| {
            let node = &self.drawing.graph.nodes[index];
            let nowhere = Span::at(node.at.start());
            if self.drawing.automaton == Automaton::Acceptor {
                return self.reader.output(acceptance(node), nowhere, Role::Use);
            }
            let shown = node_text(self.drawing.graph, node);
            let Some((_, output)) = state_output(shown.excerpt(), &node.id) else {
                let message =
                    format!("{} needs a label `state|output` like the others", show_text(&node.id));
                self.reader.error(node.at, message);
                return self.reader.output("", nowhere, Role::Use);
            };
            // Within an id, the output is also part of the state's name.
            let at = if node.attributes.label.is_some() { output.span() } else { nowhere };
            self.reader.output(&output, at, Role::Use)
        })
    }

    fn exact_exchange(&mut self, input: Span, output: Option<Span>) -> Option<(InputId, OutputId)> {
        let (inputs, outputs) =
            (self.exact(Kind::Input, Some(input)), self.exact(Kind::Output, output));
        let (&[input], &[output]) = (&inputs[..], &outputs[..]) else {
            self.reader.error(input, "expected one input here, and one in `homing_outputs`");
            return None;
        };
        Some((InputId::new(input), OutputId::new(output)))
    }

    /// The numbers of the names in one of our own attributes.
    fn exact(&mut self, kind: Kind, value: Option<Span>) -> Vec<usize> {
        let Some(span) = value else { return Vec::new() };
        let names = self.decode(span).unwrap_or_default();
        names.iter().map(|name| self.reader.builder.name(kind, name, span, Role::Use)).collect()
    }

    fn decode(&mut self, value: Span) -> Option<Vec<String>> {
        let token = self.drawing.graph.value(value);
        let names = exact::decode(&token.value()).filter(|_| token.kind != TokenKind::Html);
        if names.is_none() {
            self.reader.error(value, "expected percent-encoded names, each followed by `;`");
        }
        names
    }
}

/// The output of an acceptor's state.
fn acceptance(node: &Node) -> &'static str {
    if node.attributes.has_double_outline() { "accept" } else { "reject" }
}
