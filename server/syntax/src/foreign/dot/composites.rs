//! Which clusters are composite states, and which nodes only stand in for one.
//!
//! An edge cannot end at a cluster in DOT. So it ends at a node, in one of three ways:
//!
//! | Written by | The node |
//! |---|---|
//! | People | Is any node in the cluster, and `lhead` or `ltail` cuts the edge off at the border |
//! | pytransitions, state-machine-cat | Is a point `On` within `cluster_On` |
//! | Stateless | Is a node `On` beside `cluster_On` |
//!
//! A cluster with no such edge, no entry or exit action and no start of its own only groups states
//! for the eye.

use rustc_hash::FxHashMap;

use super::attributes::Shape;
use super::box_text::BoxText;
use super::graph::{Edge, Graph};
use super::parts::{Part, is_point};

pub(super) struct Composites {
    /// By cluster.
    pub(super) is_composite: Vec<bool>,
    /// By cluster, the node that has its name and stands for it.
    pub(super) namesakes: Vec<Option<usize>>,
    /// By node, the cluster that it stands for.
    pub(super) stands_for: Vec<Option<usize>>,
}

impl Composites {
    pub(super) fn new(graph: &Graph, parts: &[Part]) -> Self {
        let ids: FxHashMap<&str, usize> =
            graph.nodes.iter().enumerate().map(|(index, node)| (&*node.id, index)).collect();
        let namesakes: Vec<_> =
            (0..graph.clusters.len()).map(|cluster| namesake(graph, &ids, cluster)).collect();
        let mut stands_for = vec![None; graph.nodes.len()];
        let mut is_composite = vec![false; graph.clusters.len()];
        for (index, cluster) in graph.clusters.iter().enumerate() {
            namesakes[index].inspect(|&node| stands_for[node] = Some(index));
            let has_actions = |label| BoxText::has_entry_or_exit(graph, label, Shape::Other);
            is_composite[index] =
                namesakes[index].is_some() || cluster.label.is_some_and(has_actions);
        }
        let is_start = |node: usize| parts[node].is_start();
        let has_outer_start =
            (0..parts.len()).any(|node| is_start(node) && graph.nodes[node].cluster.is_none());
        for edge in &graph.edges {
            for (end, cluster) in [edge.source, edge.target].into_iter().zip(borders(graph, edge)) {
                let Some(cluster) = cluster else { continue };
                is_composite[cluster] = true;
                if is_point(&graph.nodes[end.node()]) {
                    stands_for[end.node()].get_or_insert(cluster);
                }
            }
            if let Some(cluster) = graph.nodes[edge.source.node()].cluster {
                is_composite[cluster] |= has_outer_start
                    && is_start(edge.source.node())
                    && graph.holds(cluster, edge.target.node());
            }
        }
        Composites { is_composite, namesakes, stands_for }
    }
}

/// The clusters at whose borders the edge starts and ends. As in Graphviz, each must hold its own
/// end of the edge and not the other.
pub(super) fn borders(graph: &Graph, edge: &Edge) -> [Option<usize>; 2] {
    let attributes = graph.attributes_of(edge);
    let [tail, head] = [edge.source.node(), edge.target.node()];
    [(attributes.tail_cluster, tail, head), (attributes.head_cluster, head, tail)].map(
        |(name, own, other)| {
            let cluster = graph.cluster_names.find(&graph.value_at(name?).value())?;
            (graph.holds(cluster, own) && !graph.holds(cluster, other)).then_some(cluster)
        },
    )
}

fn namesake(graph: &Graph, ids: &FxHashMap<&str, usize>, cluster: usize) -> Option<usize> {
    let name = graph.bare_name(cluster);
    let node = *ids.get(name)?;
    let is_stand_in = if graph.holds(cluster, node) {
        is_point(&graph.nodes[node])
    } else {
        let is_titled_so = |label| BoxText::new(graph, label, Shape::Other).title == name;
        graph.is_by_stateless || graph.clusters[cluster].label.is_some_and(is_titled_so)
    };
    is_stand_in.then_some(node)
}
