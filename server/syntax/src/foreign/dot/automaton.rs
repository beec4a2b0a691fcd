//! Which kind of automaton a graph draws, if any. The majority of its edges or nodes decides, so
//! that one with a slip gets an error or a warning, and does not make the file no machine.

use rustc_hash::FxHashSet;

use super::attributes::{Color, Shape};
use super::edge_labels::{EdgeLabels, transitions};
use super::graph::{Graph, Node};
use super::label::{Shown, probability, state_output};
use super::parts::{Part, is_blank, marker_prefix};
use super::signs::{are_words, has_plain_action, names_relations, needs_a_chart, shows_states};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Automaton {
    /// Edges have inputs and outputs.
    Mealy,
    /// Edges have inputs, and nodes have outputs.
    Moore,
    /// Edges have inputs, and some nodes have a double outline.
    Acceptor,
}

/// How a graph is read.
pub(super) enum Reading {
    Flat(Automaton),
    /// As a statechart. Most of it may still look like this automaton.
    Chart(Option<Automaton>),
}

/// How the graph is read, or what it is instead of a machine.
pub(super) fn reading(
    graph: &Graph,
    parts: &[Part],
    labels: &EdgeLabels,
    census: &Census,
) -> Result<Reading, String> {
    let clusters: FxHashSet<_> =
        graph.nodes.iter().filter_map(|node| marker_prefix(&node.id)).collect();
    if clusters.len() > 1 {
        let count = clusters.len();
        return Err(format!("this graph holds {count} automata; give each its own file"));
    }
    let plain = "this is a plain graph: most of its edges have no label";
    if !parts.contains(&Part::State) {
        return Err(if graph.edges.is_empty() { "this graph is empty" } else { plain }.into());
    }
    if census.labelled > 0 && census.probable == census.labelled && census.fractions > 0 {
        return Err("this is a probabilistic model: its edges carry probabilities".into());
    }
    let automaton = by_majority(graph, parts, census, !clusters.is_empty());
    let is_flat = match automaton {
        Some(Automaton::Mealy) => census.with_output == census.labelled || graph.is_converted(),
        Some(Automaton::Moore) => !has_plain_action(labels) && !has_descriptions(graph, parts),
        Some(Automaton::Acceptor) => {
            !has_plain_action(labels) && !has_end_points(graph, parts, labels, census)
        }
        None => false,
    };
    let has_events = census.labelled > 0
        || graph.statements.iter().any(|statement| statement.attributes.end_label.is_some());
    let needs_a_chart = needs_a_chart(graph, parts, labels);
    match automaton {
        Some(automaton) if is_flat && !needs_a_chart => Ok(Reading::Flat(automaton)),
        Some(_) => Ok(Reading::Chart(automaton)),
        None if !has_events => Err(plain.into()),
        None if needs_a_chart => Ok(Reading::Chart(None)),
        None if are_paths(graph, parts) => Err("this is a plain graph: its nodes are paths".into()),
        None if shows_states(graph, parts) => Ok(Reading::Chart(None)),
        None if census.labelled * 2 <= census.edges => Err(plain.into()),
        None if names_relations(graph, parts, labels) => {
            Err("this is a plain graph: one label leads from a node to many, as no event does"
                .into())
        }
        None => Ok(Reading::Chart(None)),
    }
}

/// `has_named_start` shows that a tool wrote an automaton, so then unlabelled edges do not count.
fn by_majority(
    graph: &Graph,
    parts: &[Part],
    census: &Census,
    has_named_start: bool,
) -> Option<Automaton> {
    if census.with_output * 2 > census.edges
        || has_named_start
            && (census.edges == 0 || census.with_output * 2 >= census.labelled.max(1))
    {
        Some(Automaton::Mealy)
    } else if census.labelled * 2 <= census.edges {
        None
    } else if is_moore(graph, parts) {
        Some(Automaton::Moore)
    } else {
        (!circled(graph, parts).is_empty()).then_some(Automaton::Acceptor)
    }
}

/// Whether each node is called as a file or a package is, and nothing marks a start.
fn are_paths(graph: &Graph, parts: &[Part]) -> bool {
    graph.nodes.iter().zip(parts).all(|(node, part)| {
        let text = node_text(graph, node);
        *part == Part::State && text.excerpt().contains('/') && !text.excerpt().contains(' ')
    })
}

/// Whether the lines under the states' names describe them, and are no outputs: some lack one.
fn has_descriptions(graph: &Graph, parts: &[Part]) -> bool {
    let states = graph.nodes.iter().zip(parts).filter(|(_, part)| **part == Part::State);
    let mut texts = states.map(|(node, _)| node_text(graph, node));
    let mut entered = transitions(graph, parts).map(|edge| &graph.nodes[edge.target.node()]);
    let mut seen = FxHashSet::default();
    !texts.any(|text| text.excerpt().lines().next().is_some_and(|it| it.contains(['|', '/'])))
        && entered.any(|node| {
            seen.insert(&node.id)
                && state_output(node_text(graph, node).excerpt(), &node.id).is_none()
        })
}

/// Whether the double outlines are a statechart's ends, and accept nothing: they are blank among
/// named states, or stand among bare edges and either boxes or words, which no textbook draws.
fn has_end_points(graph: &Graph, parts: &[Part], labels: &EdgeLabels, census: &Census) -> bool {
    let states = || graph.nodes.iter().zip(parts).filter(|it| *it.1 == Part::State).map(|it| it.0);
    let is_box = |node: &Node| {
        matches!(node.attributes.shape(), Shape::Diamond | Shape::Record | Shape::Box)
    };
    circled(graph, parts).into_iter().all(|node| is_blank(&graph.nodes[node]))
        && !states().all(is_blank)
        || census.labelled < census.edges && (states().any(is_box) || are_words(labels))
}

/// What a node shows: its label, or else its id.
pub(super) fn node_text<'a>(graph: &Graph<'a>, node: &Node) -> Shown<'a> {
    Shown::new(graph.value(node.attributes.label.unwrap_or(node.at)))
}

/// The states with a double outline, unless that only highlights the current state.
pub(super) fn circled(graph: &Graph, parts: &[Part]) -> Vec<usize> {
    let states = || (0..parts.len()).filter(|&node| parts[node] == Part::State);
    let attributes = |node: usize| &graph.nodes[node].attributes;
    let mut circled: Vec<usize> =
        states().filter(|&node| attributes(node).has_double_outline()).collect();
    let colors = |node| [attributes(node).color, attributes(node).fill_color];
    if let [only] = circled[..] {
        let own = colors(only);
        let stands_out =
            own != [None, None] && states().all(|node| node == only || colors(node) != own);
        // Textbooks colour accepting states too, but draw circles. Libraries draw the current
        // state in red, or give whatever shape it has a second outline.
        let is_red = own[0] == Some(Color::named("red")) && own[1].is_some();
        let is_circle = matches!(attributes(only).shape(), Shape::Circle | Shape::Double);
        if stands_out && (is_red || !is_circle) {
            circled.clear();
        }
    }
    circled
}

/// Whether most states show an output. A bare `a/0` needs more evidence, since paths look the same.
fn is_moore(graph: &Graph, parts: &[Part]) -> bool {
    let has_start = parts.iter().any(|part| part.is_start());
    let sources: FxHashSet<usize> =
        transitions(graph, parts).map(|edge| edge.source.node()).collect();
    // How many surely show an output, and the name and output of each that may.
    let (mut states, mut sure, mut bare) = (0, 0, Vec::new());
    let nodes = graph.nodes.iter().enumerate();
    for (index, node) in nodes.filter(|&(index, _)| parts[index] == Part::State) {
        states += 1;
        let shown = node_text(graph, node);
        let text = shown.excerpt();
        let Some((name, output)) = state_output(text, &node.id) else { continue };
        let is_marked = text.contains(['|', '\n']) || text.contains(" / ");
        let is_path = output.contains(['.', '/']) || name.is_empty();
        let repeats_id = name.eq_ignore_ascii_case(&node.id) && !is_path;
        sure +=
            usize::from(node.attributes.label.is_some() && (has_start || is_marked || repeats_id));
        if !is_path && (has_start || sources.contains(&index)) {
            bare.push([name, output].map(|part| part.as_str().to_owned()));
        }
    }
    // Paths share their folders and differ in their ends. States do the opposite.
    let different =
        |side: usize| bare.iter().map(|parts| &parts[side]).collect::<FxHashSet<_>>().len();
    sure * 2 > states || bare.len() == states && (different(0) == states || different(1) < states)
}

/// How many of the edges between states have each kind of label.
#[derive(Clone, Copy, Default)]
pub(super) struct Census {
    pub(super) edges: usize,
    labelled: usize,
    pub(super) with_output: usize,
    /// Those that end like a probability.
    pub(super) probable: usize,
    /// Probabilities that could not be part of an ordinary name.
    fractions: usize,
}

impl Census {
    pub(super) fn of(graph: &Graph, parts: &[Part], labels: &EdgeLabels) -> Census {
        let mut census = Census::default();
        let mut uses = vec![0; labels.shown.len()];
        for edge in transitions(graph, parts) {
            let attributes = graph.attributes_of(edge);
            match labels.of(edge) {
                Some(index) => uses[index] += 1,
                None if attributes.exact_input.is_some() => {
                    census.labelled += 1;
                    census.with_output += 1;
                }
                None if attributes.is_invisible => continue,
                None => {}
            }
            census.edges += 1;
        }
        for (shown, uses) in labels.shown.iter().zip(uses) {
            let (text, has_output) = (shown.excerpt(), !shown.exchanges().0.is_empty());
            census.labelled += uses * usize::from(!text.trim().is_empty());
            census.with_output += uses * usize::from(has_output);
            if let Some(number) = probability(&text) {
                census.probable += uses;
                census.fractions +=
                    usize::from(number.contains('.') || !has_output && text.contains(':'));
            }
        }
        census
    }
}
