//! Names the states of the flat machine: the active leaves, then the history that sets one apart.

use rustc_hash::FxHashMap;

use super::budget::{Budget, Result};
use super::situation::Configuration;
use crate::names::Names;
use crate::statechart::{Chart, NodeId, NodeKind};

/// The active nodes that have nothing active inside them.
pub(crate) fn leaves(chart: &Chart, configuration: &Configuration) -> Box<[u32]> {
    let active = &configuration.active;
    let is_leaf = |&(at, &node): &(usize, &u32)| {
        active
            .get(at + 1)
            .is_none_or(|&next| chart.nodes[next as NodeId].parent != Some(node as NodeId))
    };
    active.iter().enumerate().filter(is_leaf).map(|(_, &node)| node).collect()
}

/// A different name for each configuration. Those with the same active states must be adjacent.
pub(crate) fn state_names(
    chart: &Chart,
    configurations: &[&Configuration],
    budget: &mut Budget,
) -> Result<Names> {
    let own = node_names(chart, budget)?;
    let mut joined = |nodes: &mut dyn Iterator<Item = u32>, mark: &str| -> Result<String> {
        let parts: Vec<&str> = nodes.map(|node| own[node as NodeId].as_str()).collect();
        budget.hold(parts.iter().map(|part| 2 * (part.len() + 1)).sum())?;
        Ok(parts.join(mark))
    };
    let mut names = Names::default();
    for twins in configurations.chunk_by(|a, b| a.active == b.active) {
        let mut shared = twins[0].history.clone();
        twins.iter().for_each(|twin| shared.retain(|it| twin.history.binary_search(it).is_ok()));
        for twin in twins {
            let mut name = joined(&mut leaves(chart, twin).into_iter(), "+")?;
            let telling = twin.history.iter().filter(|it| shared.binary_search(it).is_err());
            let remembered = joined(&mut telling.map(|&(_, state)| state), ", ")?;
            if !remembered.is_empty() {
                name = format!("{name} ({remembered})");
            }
            // A state may be called `a+b` itself.
            while names.find(&name).is_some() {
                name = format!("{name} ({})", names.len() + 1);
            }
            names.push(&name);
        }
    }
    Ok(names)
}

/// Each node's name, with its parent's before it if it is used twice, or else its whole path.
fn node_names(chart: &Chart, budget: &mut Budget) -> Result<Vec<String>> {
    let mut parts: Vec<String> = chart.nodes.iter().map(|node| node.name.clone()).collect();
    for node in chart.nodes.iter().filter(|node| node.kind == NodeKind::Parallel) {
        let regions = node.children.iter().filter(|&&it| chart.nodes[it].kind == NodeKind::Region);
        regions.zip(1..).for_each(|(&region, number)| parts[region] = format!("{number}"));
    }
    let mut path = |node: NodeId, is_whole: bool| -> Result<String> {
        let is_shown = |&it: &NodeId| {
            !parts[it].is_empty() && (is_whole || it == node || !chart.nodes[it].name.is_empty())
        };
        let shown =
            chart.ancestry(node).filter(is_shown).take(if is_whole { usize::MAX } else { 2 });
        let mut path: Vec<&str> = shown.map(|it| parts[it].as_str()).collect();
        budget.hold(path.iter().map(|part| part.len() + 1).sum())?;
        path.reverse();
        Ok(path.join("."))
    };
    let mut names = parts.clone();
    let is_leaf =
        |node: NodeId| chart.nodes[node].kind.is_state() && chart.substates(node).next().is_none();
    for is_whole in [false, true] {
        // Only leaves count against leaves, so that an unrelated composite state renames none.
        let mut uses: FxHashMap<(&str, bool), usize> = FxHashMap::default();
        let key = |node: NodeId| (names[node].as_str(), is_leaf(node));
        (0..names.len()).for_each(|node| *uses.entry(key(node)).or_default() += 1);
        let is_unclear = |&node: &NodeId| {
            uses[&key(node)] > 1
                || !is_whole && matches!(chart.nodes[node].name.as_str(), "" | "[*]")
        };
        let unclear: Vec<NodeId> = (0..names.len()).filter(is_unclear).collect();
        for node in unclear {
            names[node] = path(node, is_whole)?;
        }
    }
    Ok(names)
}
