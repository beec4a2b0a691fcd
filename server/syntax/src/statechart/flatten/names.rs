//! Names the states of the flat machine, as briefly as keeps them apart.
//!
//! | Name | When |
//! |---|---|
//! | `Idle+Dark` | These leaves are active |
//! | `On.Idle` | Two leaves are called `Idle`, so each has its parent's name |
//! | `On.2.Idle` | That is not enough, so it has its whole path, with regions counted from 1 |
//! | `Off (High)` | Several states have the leaf `Off`, and this one's history remembers `High` |
//! | `Pin {tries=1}` | Several states have the leaf `Pin`, and `tries` tells them apart |

use rustc_hash::{FxHashMap, FxHashSet};

use super::budget::Budget;
use super::configuration::{Configuration, Memory};
use crate::names::Names;
use crate::problem::Result;
use crate::statechart::chart::{Chart, NodeId, NodeKind};
use crate::statechart::origins::Spread;
use crate::variables::{VariableId, Variables};

pub(super) struct StateNames {
    /// A different name for each state.
    pub(super) names: Names,
    /// How many bytes at the start of each are the names of its leaves.
    pub(super) leaves_bytes: Vec<usize>,
}

/// The configurations must be sorted.
pub(super) fn state_names(
    chart: &Chart,
    variables: &Variables,
    configurations: &[Configuration],
    spreads: &[Spread],
    budget: &mut Budget,
) -> Result<StateNames> {
    let node_names = node_names(chart, budget)?;
    let name_of = |node: NodeId| node_names[node].as_str();
    let (mut names, mut leaves_bytes) = (Names::default(), Vec::new());
    for alike in configurations.chunk_by(|a, b| a.active() == b.active()) {
        // What all of them remember tells none apart.
        let is_shared = |memory: &&Memory| {
            alike.iter().all(|other| other.memories().binary_search(memory).is_ok())
        };
        let shared: Vec<&Memory> = alike[0].memories().iter().filter(is_shared).collect();
        let leaves: Vec<&str> = alike[0].leaves_from(Chart::ROOT, chart).map(name_of).collect();
        let telling = telling_variables(alike, &spreads[names.len()..][..alike.len()]);
        for configuration in alike {
            let own =
                configuration.memories().iter().filter(|it| shared.binary_search(it).is_err());
            let remembered: Vec<&str> = own.map(|memory| name_of(memory.state())).collect();
            let mut name = leaves.join("+");
            leaves_bytes.push(name.len());
            if !remembered.is_empty() {
                name = format!("{name} ({})", remembered.join(", "));
            }
            if !telling.is_empty() {
                let show = |&it: &VariableId| variables.all()[it].show(configuration.values()[it]);
                let values: Vec<String> = telling.iter().map(show).collect();
                name = format!("{name} {{{}}}", values.join(", "));
            }
            // The name is kept here and in the model.
            budget.hold(2 * name.len())?;
            // A state may be called `a+b` itself.
            while names.find(&name).is_some() {
                name = format!("{name} ({})", names.len() + 1);
            }
            names.push(&name);
        }
    }
    Ok(StateNames { names, leaves_bytes })
}

/// The variables to name, for configurations with the same leaves.
///
/// Those are the ones that differ among them. But one that also differs among twins may do so by
/// chance, and is left out if the others are enough.
fn telling_variables(alike: &[Configuration], spreads: &[Spread]) -> Vec<VariableId> {
    let first = alike[0].values();
    let differs = |&it: &VariableId| alike.iter().any(|other| other.values()[it] != first[it]);
    let mut telling: Vec<VariableId> = (0..first.len()).filter(differs).collect();
    let differs_among_twins =
        |&it: &VariableId| spreads.iter().any(|all| all[it].start() != all[it].end());
    for doubtful in telling.clone().into_iter().filter(differs_among_twins).rev() {
        let others: Vec<VariableId> =
            telling.iter().copied().filter(|&it| it != doubtful).collect();
        let mut seen = FxHashSet::default();
        let values = |it: &Configuration| Vec::from_iter(others.iter().map(|&at| it.values()[at]));
        if alike.iter().all(|it| seen.insert((it.memories(), values(it)))) {
            telling = others;
        }
    }
    telling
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
