//! What shows that a graph is a statechart, and what shows that it is of states at all.

use rustc_hash::{FxHashMap, FxHashSet};

use super::attributes::Shape;
use super::box_text::BoxText;
use super::composites::borders;
use super::edge_labels::{EdgeLabels, transitions};
use super::graph::Graph;
use super::label::Shown;
use super::parts::{Part, is_blank, is_point, marker_prefix};
use crate::Message;
use crate::foreign::sketch::{has_guard, possible_guard};
use crate::text::show_text;

/// Whether a label is `event [guard]`, with or without an action.
pub(super) fn is_guarded(shown: &Shown) -> bool {
    let label = shown.excerpt();
    if !label.contains('[') {
        return false;
    }
    // In HTML a second line is an output, unless it is a guard.
    let before_action = label.split_once("/").map_or(label, |(trigger, _)| trigger);
    has_guard(before_action) || shown.exchanges().0.into_iter().any(|(input, _)| has_guard(input))
}

/// The warning for a Mealy machine's label that may be a statechart's. The second line of an HTML
/// label is an output, unless it is a guard or only the rest of a sentence.
pub(super) fn doubt_of_label(shown: &Shown, is_by_a_tool: bool) -> Option<Message> {
    let has_slash = shown.excerpt().contains('/');
    shown.exchanges().0.into_iter().find_map(|(input, output)| {
        let is_guard = output.starts_with('[') && output.contains(char::is_lowercase);
        let is_doubtful = !has_slash && (is_guard || !is_by_a_tool && output.contains(' '));
        possible_guard(input).or_else(|| {
            is_doubtful.then(|| {
                Message::from(format!("{} is read as an output", show_text(&output)))
                    .with_help("to be sure, write `event [guard] / action` on one line")
            })
        })
    })
}

/// Whether a tool has written the graph, as its `__start0` shows.
pub(super) fn is_by_a_tool(graph: &Graph) -> bool {
    graph.nodes.iter().any(|node| marker_prefix(&node.id).is_some())
}

/// Whether each label has several letters, as events do. An acceptor reads symbols.
pub(super) fn are_words(labels: &EdgeLabels) -> bool {
    labels.shown.iter().all(|it| it.excerpt().matches(char::is_alphabetic).count() > 1)
}

/// Whether the graph has something that no flat machine has: a guard, an entry or exit action, or
/// an edge at the border of a cluster.
pub(super) fn needs_a_chart(graph: &Graph, parts: &[Part], labels: &EdgeLabels) -> bool {
    let has_guards = labels.shown.iter().any(is_guarded) && !is_learned(graph, parts, labels);
    let has_borders = || graph.edges.iter().any(|edge| borders(graph, edge) != [None, None]);
    !graph.is_converted()
        && (has_guards
            || graph.is_by_stateless
            || has_entry_or_exit(graph, parts)
            || !graph.clusters.is_empty() && has_borders())
}

/// Whether a label is `event / action` beyond doubt. In an acceptor, `/` and `+ / -` are symbols.
pub(super) fn has_plain_action(labels: &EdgeLabels) -> bool {
    labels.shown.iter().any(|shown| {
        let label = shown.excerpt().one_line();
        let is_word = |side: &str| side.chars().filter(|char| char.is_alphabetic()).count() > 1;
        label.split_once(" / ").is_some_and(|(event, action)| is_word(event) && is_word(action))
    })
}

/// Whether anything but its labels shows a state machine. Graphs of calls, of dependencies and of
/// a system's parts have labels too, but they have no start point, and some node is their root.
pub(super) fn shows_states(graph: &Graph, parts: &[Part]) -> bool {
    let name = graph.name.to_lowercase().replace(|char: char| !char.is_alphabetic(), "");
    let mut is_entered = vec![false; parts.len()];
    transitions(graph, parts).for_each(|edge| is_entered[edge.target.node()] = true);
    let is_start_point = |node: usize| {
        let drawn = &graph.nodes[node];
        let is_marker = is_point(drawn) || is_blank(drawn);
        marker_prefix(&drawn.id).is_some()
            || is_marker && !is_entered[node] && parts[node] != Part::End
    };
    let mut visible = graph.edges.iter().filter(|edge| !graph.attributes_of(edge).is_invisible);
    ["fsm", "statemachine", "statediagram", "statechart"].iter().any(|word| name.contains(word))
        || graph.is_by_stateless
        || has_entry_or_exit(graph, parts)
        || visible.any(|edge| is_start_point(edge.source.node()))
        || (0..parts.len()).all(|node| parts[node] != Part::State || is_entered[node])
}

/// Whether most edges share their label with another from the same node, as `calls` and `imports`
/// do. An event leads to one state.
pub(super) fn names_relations(graph: &Graph, parts: &[Part], labels: &EdgeLabels) -> bool {
    let mut uses: FxHashMap<(usize, usize), usize> = FxHashMap::default();
    for edge in transitions(graph, parts) {
        labels
            .of(edge)
            .inspect(|&label| *uses.entry((edge.source.node(), label)).or_default() += 1);
    }
    uses.values().filter(|&&count| count > 1).sum::<usize>() * 2 > uses.values().sum()
}

fn has_entry_or_exit(graph: &Graph, parts: &[Part]) -> bool {
    let states = graph.nodes.iter().zip(parts).filter(|(_, part)| **part == Part::State);
    let of_nodes = states.filter_map(|(it, _)| Some((it.attributes.label?, it.attributes.shape())));
    let of_clusters = graph.clusters.iter().filter_map(|it| Some((it.label?, Shape::Other)));
    of_nodes
        .chain(of_clusters)
        .any(|(label, shape)| BoxText::has_entry_or_exit(graph, label, shape))
}

/// Whether a tool has written the graph, and each state has every input as it is written. Brackets
/// are then parts of names.
fn is_learned(graph: &Graph, parts: &[Part], labels: &EdgeLabels) -> bool {
    let inputs: Vec<Vec<&str>> = (labels.shown.iter())
        .map(|shown| match shown.exchanges().0 {
            exchanges if exchanges.is_empty() => vec![shown.excerpt().as_str()],
            exchanges => exchanges.into_iter().map(|(input, _)| input.as_str()).collect(),
        })
        .collect();
    let different: FxHashSet<&str> = inputs.iter().flatten().copied().collect();
    let used = transitions(graph, parts).filter_map(|edge| labels.of(edge));
    let states = parts.iter().filter(|&&part| part == Part::State).count();
    is_by_a_tool(graph)
        && used.map(|label| inputs[label].len()).sum::<usize>() >= states * different.len()
}
