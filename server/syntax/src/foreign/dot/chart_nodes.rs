//! The states and pseudo-states of a statechart, from the nodes and clusters that draw them.

use super::attributes::Shape;
use super::box_text::BoxText;
use super::composites::Composites;
use super::graph::{Graph, Node};
use super::label::{Shown, state_output};
use super::parts::{Part, is_blank, is_point};
use crate::foreign::diagram::Item;
use crate::foreign::reader::Reader;
use crate::foreign::sketch::{Sketch, read_action};
use crate::span::Span;
use crate::statechart::{Chart, NodeId, NodeKind};
use crate::text::show_text;

/// What the graph's nodes and clusters are in the chart.
pub(super) struct Placed {
    /// By node. A legend is nothing, and a start is not made until its arrow is known.
    pub(super) of_node: Vec<Option<NodeId>>,
    /// By cluster: its state, or the nearest around it if it only groups states for the eye.
    pub(super) of_cluster: Vec<NodeId>,
    /// By node, whether its edges say where something starts.
    pub(super) is_start: Vec<bool>,
}

/// The edges at a node, without loops that are no transitions.
#[derive(Clone, Copy, Default)]
struct Degree {
    incoming: usize,
    outgoing: usize,
    labelled_outgoing: usize,
}

impl Placed {
    /// `is_moore` says that nodes show outputs, which become entry actions.
    pub(super) fn new(
        reader: &mut Reader,
        sketch: &mut Sketch,
        graph: &Graph,
        parts: &[Part],
        composites: &Composites,
        is_moore: bool,
    ) -> Self {
        let mut placed =
            Placed { of_node: Vec::new(), of_cluster: Vec::new(), is_start: Vec::new() };
        for cluster in 0..graph.clusters.len() {
            let parent = placed.around(graph.clusters[cluster].parent);
            placed.of_cluster.push(match composites.is_composite[cluster] {
                true => add_composite(sketch, graph, composites, cluster, parent),
                false => parent,
            });
        }
        let states = || graph.nodes.iter().zip(parts).filter(|(_, part)| **part == Part::State);
        // Where all states are blank, or all are diamonds, that look says nothing.
        let has_names = states().any(|(node, _)| !is_blank(node));
        let has_boxes = states().any(|(node, _)| node.attributes.shape() != Shape::Diamond);
        for ((index, node), degree) in graph.nodes.iter().enumerate().zip(degrees(graph)) {
            let is_marker = has_names && (is_point(node) || is_blank(node));
            let is_diamond = has_boxes && node.attributes.shape() == Shape::Diamond;
            let stands_for = composites.stands_for[index].map(|cluster| placed.of_cluster[cluster]);
            let is_start = stands_for.is_none()
                && (parts[index].is_start()
                    || is_marker && degree.incoming == 0 && degree.outgoing > 0);
            let is_nothing =
                parts[index] == Part::Legend || is_marker && degree.incoming + degree.outgoing == 0;
            let own = (stands_for.is_none() && !is_start && !is_nothing).then(|| {
                let parent = placed.around(node.cluster);
                let is_end = parts[index] == Part::End || is_marker;
                let kind = kind(graph, node, degree, is_end, is_diamond, parent);
                if is_diamond && degree.outgoing == 0 {
                    let shown = show_text(&node.id);
                    reader.warn(
                        node.at,
                        format!("no edge leaves the choice {shown}, so it is read as a state"),
                    );
                }
                sketch.draft.add(&node.id, kind, parent, node.at)
            });
            let state = stands_for.or(own);
            if let Some((state, label)) = state.zip(node.attributes.label) {
                describe(sketch, state, label, BoxText::new(graph, label, node.attributes.shape()));
                sketch
                    .items
                    .extend(output(graph, node).filter(|_| is_moore).map(|it| (state, it, label)));
            }
            sketch.draft.mentions.extend(state.map(|state| (node.at, state)));
            placed.of_node.push(state);
            placed.is_start.push(is_start);
        }
        placed
    }

    /// The innermost state around what lies in this cluster.
    pub(super) fn around(&self, cluster: Option<usize>) -> NodeId {
        cluster.map_or(Chart::ROOT, |cluster| self.of_cluster[cluster])
    }
}

fn add_composite(
    sketch: &mut Sketch,
    graph: &Graph,
    composites: &Composites,
    index: usize,
    parent: NodeId,
) -> NodeId {
    let cluster = &graph.clusters[index];
    let text = cluster.label.map(|label| (label, BoxText::new(graph, label, Shape::Other)));
    let title = text.as_ref().map(|(_, text)| text.title.as_str());
    let has_namesake = composites.namesakes[index].is_some();
    let name = title.filter(|it| !it.is_empty() && !has_namesake).unwrap_or(graph.bare_name(index));
    let state = sketch.draft.add(name, NodeKind::State, parent, cluster.at);
    if let Some((label, text)) = text {
        describe(sketch, state, label, text);
    }
    state
}

/// `is_marker` says that it is a dot, or is called as end points are.
fn kind(
    graph: &Graph,
    node: &Node,
    degree: Degree,
    is_marker: bool,
    is_diamond: bool,
    parent: NodeId,
) -> NodeKind {
    let shown = node.attributes.label.map(|label| Shown::new(graph.value(label)));
    let shown = shown.as_ref().map_or(&*node.id, |shown| shown.excerpt().trim().as_str());
    // A diamond with one event out of it is only a state that is meant to stand out.
    let is_choice = is_diamond && (degree.outgoing > 1 || degree.labelled_outgoing == 0);
    match (degree.outgoing, shown) {
        (_, "H") if parent != Chart::ROOT && degree.labelled_outgoing == 0 => NodeKind::History,
        (_, "H*") if parent != Chart::ROOT => NodeKind::DeepHistory,
        (0, _) if is_diamond => NodeKind::State,
        (0, _) if is_marker || node.attributes.has_double_outline() && degree.incoming > 0 => {
            NodeKind::Final
        }
        (1.., _) if is_marker || is_choice && degree.incoming > 0 => NodeKind::Choice,
        _ => NodeKind::State,
    }
}

fn describe(sketch: &mut Sketch, state: NodeId, label: Span, text: BoxText) {
    let node = &mut sketch.draft.nodes[state];
    if !matches!(&*text.title, "" | "\\N") && !text.title.starts_with("Substates of ") {
        node.label = Some(text.title).filter(|title| *title != node.name);
    }
    if node.kind.is_state() {
        sketch.items.extend(text.items.into_iter().map(|item| (state, item, label)));
    }
}

/// The output of `s0|1` or `s0 / 1`, as an entry action.
fn output(graph: &Graph, node: &Node) -> Option<Item> {
    let shown = Shown::new(graph.value(node.attributes.label?));
    let text = Some(shown.excerpt()).filter(|text| !text.trim().contains('\n'))?;
    let (_, output) = state_output(text, &node.id).filter(|(_, output)| !output.contains('/'))?;
    Some(Item::Entry(read_action(output)))
}

fn degrees(graph: &Graph) -> Vec<Degree> {
    let mut degrees = vec![Degree::default(); graph.nodes.len()];
    for edge in &graph.edges {
        let attributes = graph.attributes_of(edge);
        let is_labelled = graph.any_label(attributes).is_some();
        if edge.source.node() == edge.target.node() && (!is_labelled || attributes.is_invisible) {
            continue;
        }
        for [source, target] in graph.drawn_ways(edge) {
            degrees[source.node()].outgoing += 1;
            degrees[source.node()].labelled_outgoing += usize::from(is_labelled);
            degrees[target.node()].incoming += 1;
        }
    }
    degrees
}
