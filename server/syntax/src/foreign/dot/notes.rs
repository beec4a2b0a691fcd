//! What a reader of the drawing should know about how all of it was read.

use super::attributes::Direction;
use super::automaton::{Automaton, circled};
use super::edge_labels::{EdgeLabels, transitions};
use super::graph::Graph;
use super::lexer::token_from;
use super::parts::Part;
use super::signs::{are_words, doubt_of_label, is_by_a_tool};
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

/// Among events, a double outline more often marks a start or an end.
pub(super) fn doubt_acceptor(
    reader: &mut Reader,
    graph: &Graph,
    parts: &[Part],
    labels: &EdgeLabels,
) {
    if !is_by_a_tool(graph)
        && are_words(labels)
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

/// Warns of the first label of a Mealy machine that may be a statechart's, and says if there is one.
pub(super) fn doubt_labels(
    reader: &mut Reader,
    graph: &Graph,
    parts: &[Part],
    labels: &EdgeLabels,
) -> bool {
    let is_by_a_tool = is_by_a_tool(graph);
    let doubt = |(index, shown)| Some((index, doubt_of_label(shown, is_by_a_tool)?));
    let Some((index, message)) = labels.shown.iter().enumerate().find_map(doubt) else {
        return false;
    };
    let edge = transitions(graph, parts).find(|edge| labels.of(edge) == Some(index));
    if let Some(label) = edge.and_then(|edge| graph.attributes_of(edge).drawn_label()) {
        reader.warn(label, message);
    }
    true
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
