//! What a reader of the drawing should know about how all of it was read.

use super::attributes::Direction;
use super::automaton::{Automaton, circled};
use super::edge_labels::EdgeLabels;
use super::graph::Graph;
use super::label::Shown;
use super::lexer::token_from;
use super::parts::{Part, marker_prefix};
use crate::Message;
use crate::foreign::reader::{MOORE, Reader};
use crate::span::Span;
use crate::text::show_text;

const ACCEPTOR: &str = "read as an acceptor: a transition gives `accept` if its target has a \
                        double outline, else `reject`";

/// A statechart is no `automaton`. `header` is the `digraph` keyword.
pub(super) fn add_notes(
    reader: &mut Reader,
    graph: &Graph,
    parts: &[Part],
    automaton: Option<Automaton>,
    header: Span,
) {
    let first = token_from(graph.text, 0);
    if first.is_keyword("strict") {
        let message = Message::from("`strict` is ignored, so every edge between two states counts")
            .with_note("Graphviz draws only one edge from a node to another in a strict graph");
        reader.note(first.raw, message);
    }
    match automaton {
        None | Some(Automaton::Mealy) => {}
        Some(Automaton::Moore) => reader.note(header, MOORE),
        Some(Automaton::Acceptor) => reader.note(header, ACCEPTOR),
    }
    let mut turned =
        graph.statements.iter().filter(|it| it.attributes.direction != Direction::Forward);
    if automaton.is_some()
        && let Some(first) = turned.find(|it| it.attributes.is_labelled())
    {
        reader.warn(first.span, "`dir` is ignored, so this edge leads the way that it is written");
    }
    note_guesses(reader, graph, parts);
    let all = graph.statements.iter().map(|statement| &statement.attributes);
    if let Some(label) = all.filter(|it| it.label.is_none()).find_map(|it| it.outside_label) {
        reader.note(label, "an edge with no `label` is read by its `xlabel`");
    }
}

/// An acceptor reads symbols. Among events, a double outline more often marks a start or an end.
pub(super) fn doubt_acceptor(
    reader: &mut Reader,
    graph: &Graph,
    parts: &[Part],
    labels: &EdgeLabels,
) {
    let is_word = |label: &Shown| label.excerpt().matches(char::is_alphabetic).count() > 1;
    let is_by_a_tool = graph.nodes.iter().any(|node| marker_prefix(&node.id).is_some());
    if !is_by_a_tool
        && labels.shown.iter().all(is_word)
        && let Some(&first) = circled(graph, parts).first()
    {
        let message =
            Message::from("this double outline is read as accepting, which gives outputs")
                .with_help(
                    "if it only marks a start or an end, draw a node with `shape=point` instead",
                )
                .with_help("if the graph is an acceptor, call its start marker `__start0`");
        reader.warn(graph.nodes[first].at, message);
    }
}

/// Says once for each kind of guess which nodes were taken for no states.
fn note_guesses(reader: &mut Reader, graph: &Graph, parts: &[Part]) {
    for (part, what) in [
        (Part::GuessedStart, "the mark of the initial state"),
        (Part::End, "the mark of a final state"),
        (Part::Legend, "a legend or a note"),
    ] {
        let mut nodes = graph.nodes.iter().zip(parts).filter(|(_, other)| **other == part);
        let Some((first, _)) = nodes.next() else { continue };
        let mut message =
            Message::from(format!("{} is read as {what}, not as a state", show_text(&first.id)));
        if let Some((second, _)) = nodes.next() {
            let others = match nodes.count() {
                0 => format!("so is {}", show_text(&second.id)),
                more => format!("so are {} and {more} more", show_text(&second.id)),
            };
            message = message.with_note(others);
        }
        reader.note(first.at, message);
    }
}
