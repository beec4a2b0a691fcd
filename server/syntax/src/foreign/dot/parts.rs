//! Which nodes are states. Drawings also have start and end markers, legends and notes.
//!
//! A node is taken for anything else only if no transition could touch it, and it also looks the
//! part. The weak spot is an isolated state that is drawn like a legend, so each guess has a note.

use super::attributes::Shape;
use super::graph::{Edge, Graph, Node, names_a_legend};
use super::label::Shown;
use crate::foreign::rows::is_number;

/// The part that a node plays in the drawing.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Part {
    State,
    /// The tail of the arrow to the initial state, as tools write it: `__start0`, or bare.
    Start,
    /// The same, known only by its looks or its name.
    GuessedStart,
    /// The head of an arrow that marks a state as final.
    End,
    /// Text that explains the drawing.
    Legend,
}

impl Part {
    pub(super) fn is_start(self) -> bool {
        matches!(self, Part::Start | Part::GuessedStart)
    }
}

/// What people call a start marker, or write on its arrow.
const START_WORDS: [&str; 7] =
    ["start", "init", "initial", "begin", "entry", "reset", "initial state"];
/// What people call an end marker.
const END_WORDS: [&str; 5] = ["end", "final", "stop", "exit", "finish"];

/// The edges at one node.
#[derive(Clone, Copy, Default)]
struct Degree {
    incoming: u32,
    outgoing: u32,
    labelled: u32,
    visible: u32,
    /// The outgoing edges whose label is one of [`START_WORDS`].
    starting: u32,
}

/// Each node's part.
pub(super) fn parts(graph: &Graph) -> Vec<Part> {
    let degrees = degrees(graph, graph.edges.iter());
    let nodes = || graph.nodes.iter().zip(&degrees);
    // A cluster that is called "key" holds states if a transition leads into it or out of it.
    let is_in_legend = |index: usize| graph.nodes[index].is_in_legend;
    let has_legend = nodes().any(|(node, _)| node.is_in_legend)
        && nodes().any(|(node, degree)| !node.is_in_legend && degree.labelled > 0)
        && graph.edges.iter().all(|edge| {
            is_in_legend(edge.source.node()) == is_in_legend(edge.target.node())
                || !graph.attributes_of(edge).is_labelled()
        });
    // Where a real state is drawn as bare text or as a note, that look says nothing about the
    // others.
    let states_are_text = nodes().any(|(node, degree)| {
        let is_text = node.attributes.shape() == Shape::Note || node.attributes.is_bare();
        is_text && degree.incoming > 0 && degree.labelled > 0 && !node.is_in_legend
    });
    let part = |(node, &degree): (&Node, &Degree)| {
        if marker_prefix(&node.id).is_some() {
            Part::Start
        } else if graph.is_converted() {
            Part::State
        } else if has_legend && node.is_in_legend {
            Part::Legend
        } else {
            part(graph, node, degree, states_are_text)
        }
    };
    nodes().map(part).collect()
}

/// Whether every state would still be one if its transitions were taken away.
pub(super) fn are_states_settled(graph: &Graph, parts: &[Part]) -> bool {
    let unlabelled = graph.edges.iter().filter(|edge| !graph.attributes_of(edge).is_labelled());
    let mut nodes = graph.nodes.iter().zip(degrees(graph, unlabelled)).zip(parts);
    nodes
        .all(|((node, degree), &own)| own != Part::State || part(graph, node, degree, false) == own)
}

/// What comes before `__start0` in a marker's id: nothing, or `c1_` in AutomataLib's clusters.
pub(super) fn marker_prefix(id: &str) -> Option<&str> {
    let prefix = id.trim_end_matches(|char: char| char.is_ascii_digit()).strip_suffix("__start")?;
    let cluster = prefix.strip_prefix('c').and_then(|rest| rest.strip_suffix('_'));
    (prefix.is_empty() || cluster.is_some_and(is_number)).then_some(prefix)
}

fn degrees<'g>(graph: &Graph, edges: impl Iterator<Item = &'g Edge>) -> Vec<Degree> {
    let mut degrees = vec![Degree::default(); graph.nodes.len()];
    for edge in edges {
        let attributes = graph.attributes_of(edge);
        for end in [edge.source, edge.target] {
            degrees[end.node()].labelled += u32::from(attributes.is_labelled());
            degrees[end.node()].visible += u32::from(!attributes.is_invisible);
        }
        degrees[edge.target.node()].incoming += 1;
        let source = &mut degrees[edge.source.node()];
        source.outgoing += 1;
        if let Some(label) = attributes.drawn_label().filter(|_| source.outgoing == 1) {
            source.starting += u32::from(is_one_of(&graph.value(label).raw, &START_WORDS));
        }
    }
    degrees
}

fn part(graph: &Graph, node: &Node, degree: Degree, states_are_text: bool) -> Part {
    // A labelled edge is a transition, unless it is the one arrow out and only says `start`.
    if degree.labelled > degree.starting {
        return Part::State;
    }
    let attributes = &node.attributes;
    let label = attributes.label.map(|label| graph.value(label));
    let is_blank = is_blank(node);
    let shown = label.map(Shown::new);
    let shown = shown.as_ref().map_or(&*node.id, |shown| shown.excerpt().as_str());
    let is_point = is_point(node);
    let is_marker = |words: &[&str]| {
        is_point
            || is_blank
            || attributes.is_tiny()
            || is_one_of(&node.id, words)
            || is_one_of(shown, words)
    };
    let is_tail = degree.incoming == 0 && degree.outgoing > 0;
    let is_head = degree.outgoing == 0 && degree.visible > 0;
    let is_caption = || {
        let is_titled = names_a_legend(&node.id) || node.id.eq_ignore_ascii_case("title");
        is_titled && shown != node.id || names_the_notation(shown)
    };
    if degree.labelled > 0 {
        if is_tail && is_point { Part::GuessedStart } else { Part::State }
    } else if attributes.shape() == Shape::Note && !states_are_text {
        Part::Legend
    } else if is_tail && attributes.is_bare() && (degree.visible > 0 || is_point) {
        Part::Start
    } else if is_tail && degree.outgoing == 1 && is_marker(&START_WORDS) {
        Part::GuessedStart
    } else if is_head && is_marker(&END_WORDS) {
        Part::End
    } else if degree.visible == 0 && (attributes.is_bare() && !states_are_text || is_caption()) {
        Part::Legend
    } else {
        Part::State
    }
}

/// Whether the node is drawn as a point, or not at all.
pub(super) fn is_point(node: &Node) -> bool {
    let attributes = &node.attributes;
    attributes.shape() == Shape::Point
        || attributes.is_invisible()
        || is_blank(node) && (attributes.is_bare() || attributes.is_tiny())
}

/// Whether the node shows no text.
pub(super) fn is_blank(node: &Node) -> bool {
    node.attributes.is_blank.unwrap_or_else(|| node.id.trim().is_empty())
}

/// Whether the text is one of the words, in any case and perhaps between quotes or underscores.
fn is_one_of(text: &str, words: &[&str]) -> bool {
    let text = text.trim_matches(['"', '_', ' ']);
    words.iter().any(|word| word.eq_ignore_ascii_case(text))
}

/// Whether a label says how the others are to be read, as `input / output` does.
fn names_the_notation(label: &str) -> bool {
    let label = label.to_lowercase().replace(' ', "");
    ["input/output", "event/action", "state/output"].iter().any(|notation| label.contains(notation))
}
