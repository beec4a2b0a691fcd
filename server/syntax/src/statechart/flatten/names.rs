//! Names the states of the flat machine, as briefly as keeps them apart.
//!
//! | Name | When |
//! |---|---|
//! | `Idle+Dark` | These leaves are active |
//! | `On.Idle` | Two leaves are called `Idle`, so each has its parent's name |
//! | `On.2.Idle` | That is not enough, so it has its whole path, with regions counted from 1 |
//! | `Off (High)` | Several states have the leaf `Off`, and this one's history remembers `High` |

use rustc_hash::FxHashMap;

use super::budget::Budget;
use super::configuration::{Configuration, Memory};
use crate::names::Names;
use crate::problem::Result;
use crate::statechart::chart::{Chart, NodeId, NodeKind};

/// A different name for each configuration. They must be sorted.
pub(super) fn state_names(
    chart: &Chart,
    configurations: &[Configuration],
    budget: &mut Budget,
) -> Result<Names> {
    let node_names = node_names(chart, budget)?;
    let name_of = |node: NodeId| node_names[node].as_str();
    let mut names = Names::default();
    for alike in configurations.chunk_by(|a, b| a.active() == b.active()) {
        // What all of them remember tells none apart.
        let is_shared = |memory: &&Memory| {
            alike.iter().all(|other| other.memories().binary_search(memory).is_ok())
        };
        let shared: Vec<&Memory> = alike[0].memories().iter().filter(is_shared).collect();
        let leaves: Vec<&str> = alike[0].leaves_from(Chart::ROOT, chart).map(name_of).collect();
        for configuration in alike {
            let own =
                configuration.memories().iter().filter(|it| shared.binary_search(it).is_err());
            let remembered: Vec<&str> = own.map(|memory| name_of(memory.state())).collect();
            // The name is kept here and in the model.
            budget.hold(2 * (joined_bytes(&leaves) + joined_bytes(&remembered)))?;
            let mut name = leaves.join("+");
            if !remembered.is_empty() {
                name = format!("{name} ({})", remembered.join(", "));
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
    let mut own: Vec<String> = chart.nodes.iter().map(|node| node.name.clone()).collect();
    for node in chart.nodes.iter().filter(|node| node.kind == NodeKind::Parallel) {
        let regions = node.children.iter().filter(|&&it| chart.nodes[it].kind == NodeKind::Region);
        regions.zip(1..).for_each(|(&region, number)| own[region] = format!("{number}"));
    }
    let mut path = |innermost_first: Vec<NodeId>| -> Result<String> {
        let parts: Vec<&str> = innermost_first.iter().rev().map(|&it| own[it].as_str()).collect();
        budget.hold(joined_bytes(&parts))?;
        Ok(parts.join("."))
    };
    let steps_up = |node: NodeId| chart.ancestry(node).filter(|&it| !own[it].is_empty());
    let has_name = |node: NodeId| !chart.nodes[node].name.is_empty();

    let mut names = own.clone();
    for (node, is_repeated) in repeated(chart, &names).into_iter().enumerate() {
        // A region's number or an end says little, even if there is only one.
        if is_repeated || !has_name(node) || chart.nodes[node].name == "[*]" {
            let with_parent = steps_up(node).filter(|&it| it == node || has_name(it)).take(2);
            names[node] = path(with_parent.collect())?;
        }
    }
    for (node, is_repeated) in repeated(chart, &names).into_iter().enumerate() {
        if is_repeated {
            names[node] = path(steps_up(node).collect())?;
        }
    }
    Ok(names)
}

/// Whether each node shares its name. Only leaves count against leaves, so that an unrelated
/// composite state renames none.
fn repeated(chart: &Chart, names: &[String]) -> Vec<bool> {
    let is_leaf =
        |node: NodeId| chart.nodes[node].kind.is_state() && chart.substates(node).next().is_none();
    let keys = names.iter().enumerate().map(|(node, name)| (name, is_leaf(node)));
    let mut uses: FxHashMap<_, usize> = FxHashMap::default();
    keys.clone().for_each(|key| *uses.entry(key).or_default() += 1);
    keys.map(|key| uses[&key] > 1).collect()
}

fn joined_bytes(parts: &[&str]) -> usize {
    parts.iter().map(|part| part.len() + 1).sum()
}
