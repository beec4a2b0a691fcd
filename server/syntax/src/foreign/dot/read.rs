//! Reading a whole text: the graph is parsed, judged, and then lowered to a model.

use super::automaton::{Automaton, Census, automaton};
use super::edge_labels::{EdgeLabels, transitions};
use super::edits::EdgeEdits;
use super::graph::Graph;
use super::lexer::{Token, comments, token_from};
use super::lower::{Drawing, lower};
use super::meanings::meanings;
use super::notes::add_notes;
use super::parser::parse;
use super::parts::{Part, are_states_settled, parts};
use super::remaining::is_catch_all;
use crate::foreign::reader::Reader;
use crate::options::lines_with_options;
use crate::span::Excerpt;
use crate::text::is_typographic;
use crate::{Model, NotAMachine};

/// Whether the text opens a graph.
pub(crate) fn is_dot(text: &str) -> bool {
    let keyword = header(text);
    let next = token_from(text, keyword.span().end());
    let brace = if next.is_id() { token_from(text, next.span().end()) } else { next };
    // `graph { -- a / b -> c` is our own language, with a slip.
    let line = &text[crate::line_at(text, brace.span().start()).range()];
    let code = line.split("//").next().unwrap_or(line);
    let is_own = code.contains('/') && code.contains("->") && !code.contains('=');
    let opens = brace.raw == "{" && !is_own;
    opens && (keyword.is_keyword("digraph") || keyword.is_keyword("graph"))
}

pub(crate) fn read(reader: Reader) -> Result<Model, NotAMachine> {
    read_for_editing(reader).map(|(model, _)| model)
}

/// Also gives what is needed to read a changed edge alone, unless the rest could depend on it.
pub(crate) fn read_for_editing(
    mut reader: Reader,
) -> Result<(Model, Option<EdgeEdits>), NotAMachine> {
    let header = header(reader.text);
    let refuse =
        |reader: Reader, reason: &str| reader.refuse(header.raw, reason).map(|model| (model, None));
    if header.is_keyword("graph") {
        return refuse(reader, "this is an undirected graph; a machine is a `digraph`");
    } else if !header.is_keyword("digraph") {
        return refuse(reader, "this is no DOT graph: it does not start with `digraph`");
    }
    let graph = &parse(&mut reader, header);
    let parts = &parts(graph);
    let labels = &EdgeLabels::new(graph, parts);
    let census = Census::of(graph, parts, labels);
    let automaton = match automaton(graph, parts, &census) {
        Ok(automaton) => automaton,
        // Typographic quotes have hidden the labels, and that error says more than a refusal.
        Err(_) if reader.has_failed() && reader.whole().lines().any(is_pasted_edge) => {
            return Ok((reader.finish(), None));
        }
        Err(reason) => return refuse(reader, &reason),
    };
    if lines_with_options(reader.whole()).next().is_some() {
        comments(reader.text).into_iter().for_each(|comment| reader.builder.comment(comment));
    }
    add_notes(&mut reader, graph, parts, automaton, header.span());
    let is_literal = graph.is_converted();
    let (meanings, stand_alone) = meanings(graph, parts, labels, automaton, !is_literal);
    let mut inputs = meanings.iter().flat_map(|meaning| &meaning.entries).map(|(input, _)| input);
    // An edge can be read alone only if no judgement of the whole graph could change with it: the
    // kind of automaton, which inputs are lists, what `other` stands for, and which nodes are
    // states.
    let are_edges_independent = automaton == Automaton::Mealy
        && stand_alone
        && (census.with_output, census.probable) == (census.edges, 0)
        && (is_literal || !inputs.clone().any(|input| is_catch_all(input)))
        && !inputs.any(|input| input.contains(['\n', '\r']))
        && are_nodes_settled(graph, parts);
    let edits = are_edges_independent.then(|| EdgeEdits::new(graph));
    lower(&mut reader, Drawing { graph, parts, labels, meanings, automaton, is_literal });
    Ok((reader.finish(), edits))
}

/// Whether each node stays what it is, under its own id, whichever transitions it has.
fn are_nodes_settled(graph: &Graph, parts: &[Part]) -> bool {
    let unused_names = graph.attributes.exact_inputs.or(graph.attributes.exact_outputs);
    !graph.has_edge_context
        && unused_names.is_none()
        && graph.nodes.iter().all(|node| node.attributes.exact_state.is_none())
        && transitions(graph, parts).all(|edge| graph.attributes_of(edge).is_labelled())
        && are_states_settled(graph, parts)
}

/// Whether the line looks like a transition that a word processor has made unreadable.
fn is_pasted_edge(line: Excerpt) -> bool {
    line.contains(is_typographic) && line.contains("label") && line.contains('/')
}

/// The keyword that opens the graph, or whatever stands in its place.
fn header(text: &str) -> Token<'_> {
    let first = token_from(text, 0);
    if first.is_keyword("strict") { token_from(text, first.span().end()) } else { first }
}
