//! Which kind of automaton a graph draws, if any.

use super::graph::{Attributes, Graph, Shape};
use super::label::{exchanges, probability, shown, state_output};
use super::lexer::Token;
use crate::foreign::text::{is_number, trim};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Dialect {
    Mealy,
    Moore,
    Acceptor,
}

/// For each node, whether it is only the tail of an arrow to the initial state.
pub(super) fn start_markers(graph: &Graph) -> Vec<bool> {
    let mut is_tail = vec![false; graph.nodes.len()];
    let mut is_state = is_tail.clone();
    for edge in &graph.edges {
        is_tail[edge.source.node] = true;
        is_state[edge.source.node] |=
            label(graph, graph.edge_attributes[edge.attributes]).is_some();
        is_state[edge.target.node] = true;
    }
    let nodes = graph.nodes.iter().enumerate();
    nodes
        .map(|(index, node)| {
            let is_hidden = node.attributes.shape == Shape::Bare || node.attributes.is_invisible;
            marker_prefix(&node.id).is_some() || is_hidden && is_tail[index] && !is_state[index]
        })
        .collect()
}

/// What comes before `__start0` in a start marker's id: nothing, or `c1_` in AutomataLib's clusters.
pub(super) fn marker_prefix(id: &str) -> Option<&str> {
    let prefix = id.trim_end_matches(|char: char| char.is_ascii_digit()).strip_suffix("__start")?;
    let cluster = prefix.strip_prefix('c').and_then(|rest| rest.strip_suffix('_'));
    (prefix.is_empty() || cluster.is_some_and(is_number)).then_some(prefix)
}

/// An edge's label and its index among the graph's values, unless it is missing or blank.
pub(super) fn label<'a>(graph: &Graph<'a>, attributes: Attributes) -> Option<(u32, Token<'a>)> {
    let labels = [attributes.label, attributes.outside_label].into_iter().flatten();
    labels.map(|index| (index, graph.value(index))).find(|(_, label)| label.raw != "\"\"")
}

/// The graph's dialect, or what the graph is instead.
pub(super) fn dialect(graph: &Graph, markers: &[bool]) -> Result<Dialect, String> {
    let mut clusters: Vec<_> =
        graph.nodes.iter().filter_map(|node| marker_prefix(&node.id)).collect();
    clusters.sort_unstable();
    clusters.dedup();
    if clusters.len() > 1 {
        return Err(format!(
            "this graph holds {} automata; give each its own file",
            clusters.len()
        ));
    }
    let states = || graph.nodes.iter().zip(markers).filter(|(_, is_marker)| !**is_marker);
    if states().next().is_none() {
        return Err("this graph is empty".into());
    }
    let has_start = markers.contains(&true);
    let has_named_start = !clusters.is_empty();
    let count = Census::of(graph, markers);
    if count.labelled > 0 && count.probable == count.labelled && count.fractions > 0 {
        return Err("this is a probabilistic model: its edges carry probabilities".into());
    }
    if count.exchanges * 2 > count.edges
        || has_named_start && count.exchanges * 2 >= count.labelled.max(1)
    {
        return Ok(Dialect::Mealy);
    }
    if has_named_start && count.edges == 0 {
        return Ok(Dialect::Mealy);
    }
    if count.labelled * 2 <= count.edges {
        return Err("this is a plain graph: its edges are not labelled `input / output`".into());
    }
    let labels =
        states().filter_map(|(node, _)| Some((shown(graph.value(node.attributes.label?)), node)));
    // Without a start arrow, `src/main.rs` is more likely a path than a state and its output.
    let with_output = labels.filter(|(label, node)| {
        state_output(label, &node.id).is_some()
            && (has_start || label.contains(['|', '\n']) || label.contains(" / "))
    });
    if with_output.count() * 2 > states().count() {
        Ok(Dialect::Moore)
    } else if states().any(|(node, _)| node.attributes.shape == Shape::Double) {
        Ok(Dialect::Acceptor)
    } else {
        Err("this graph has no outputs: its edges are not labelled `input / output`, its nodes \
             are not labelled `state|output`, and none is a `doublecircle`"
            .into())
    }
}

/// How many edges have each kind of label.
#[derive(Clone, Copy, Default)]
struct Census {
    edges: usize,
    labelled: usize,
    exchanges: usize,
    probable: usize,
    /// Probabilities that could not be part of an ordinary name.
    fractions: usize,
}

impl Census {
    fn of(graph: &Graph, markers: &[bool]) -> Census {
        let mut census = Census::default();
        let mut uses = vec![0; graph.values.len()];
        for edge in graph.edges.iter().filter(|edge| !markers[edge.source.node]) {
            let attributes = graph.edge_attributes[edge.attributes];
            match label(graph, attributes) {
                _ if attributes.exact_inputs.is_some() => {
                    census.labelled += 1;
                    census.exchanges += 1;
                }
                Some((index, _)) => uses[index as usize] += 1,
                None if attributes.is_invisible => continue,
                None => {}
            }
            census.edges += 1;
        }
        for (&label, &uses) in graph.values.iter().zip(&uses).filter(|(_, uses)| **uses > 0) {
            let text = shown(label);
            let has_output = !exchanges(&text, label.kind).is_empty();
            census.labelled += uses * usize::from(!trim(&text).is_empty());
            census.exchanges += uses * usize::from(has_output);
            if let Some(number) = probability(&text) {
                census.probable += uses;
                census.fractions +=
                    usize::from(number.contains('.') || !has_output && text.contains(':'));
            }
        }
        census
    }
}
