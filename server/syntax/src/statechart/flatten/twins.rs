//! Merges twins: configurations whose history or variables differ, but make no difference.
//!
//! A state that has never been left behaves like one that was left from its default, and some
//! history is never read again. A counter that is cleared before its next use is as idle. Kept
//! apart, such twins would make a chart look as if it could not
//! be homed. Configurations with different active states stay apart even if they behave alike,
//! since the user drew them so.

use homing_core::{Cancel, InputId, Machine, OutputId, StateId, Transition};
use rustc_hash::FxHashMap;

use super::budget::Budget;
use super::configuration::Configuration;
use super::explore::{Graph, Step};
use crate::problem::Result;
use crate::statechart::origins::Spread;
use crate::variables::Variables;

/// Keeps one of each set of twins, and sorts the configurations and the steps. Returns the spread of
/// each one that is kept.
pub(super) fn merge_and_sort(
    graph: &mut Graph,
    variables: &Variables,
    budget: &Budget,
) -> Result<Vec<Spread>> {
    // `tick [n < 1] / n++` shows no more than the ignored `tick` after it, so the two must compare.
    let ignored = if variables.all().is_empty() { Vec::new() } else { graph.ignored(budget)? };
    let representatives = representatives(graph, ignored, &Configuration::blank(variables));
    let mut spreads = spreads(&graph.configurations, &representatives);
    let is_kept = |state: usize| representatives[state] == state;
    let all = std::mem::take(&mut graph.configurations);
    let mut kept: Vec<_> = all.into_iter().zip(0..).filter(|&(_, old)| is_kept(old)).collect();
    kept.sort_unstable();
    let mut numbers = vec![StateId::default(); representatives.len()];
    let mut kept_spreads = Vec::new();
    for (new, (configuration, old)) in kept.into_iter().enumerate() {
        numbers[old] = StateId::new(new);
        graph.configurations.push(configuration);
        kept_spreads.push(std::mem::take(&mut spreads[old]));
    }
    let renumber = |state: &mut StateId| *state = numbers[representatives[state.index()]];
    graph.starts.iter_mut().for_each(renumber);
    graph.steps.retain(|step| is_kept(step.transition.source.index()));
    for Step { transition, .. } in &mut graph.steps {
        renumber(&mut transition.source);
        renumber(&mut transition.target);
    }
    graph.undefined.retain(|(state, _)| is_kept(state.index()));
    graph.undefined.iter_mut().for_each(|(state, _)| renumber(state));
    // Steps that led to twins are now the same.
    graph.steps.sort_unstable();
    graph.steps.dedup_by_key(|step| step.transition);
    Ok(kept_spreads)
}

/// The spread of each representative, by its old number.
fn spreads(configurations: &[Configuration], representatives: &[usize]) -> Vec<Spread> {
    let own = |it: &Configuration| it.values().iter().map(|&value| value..=value).collect();
    let mut spreads: Vec<Spread> = configurations.iter().map(own).collect();
    for (twin, &representative) in configurations.iter().zip(representatives) {
        for (range, &value) in spreads[representative].iter_mut().zip(twin.values()) {
            *range = value.min(*range.start())..=value.max(*range.end());
        }
    }
    spreads
}

/// For each configuration, the one that stands for it: of its twins, the one that remembers least,
/// and whose values are nearest to those of `blank`.
///
/// Twins are the equivalent states of a machine with one more input, to which each state answers
/// with a number for its active nodes. The core's partition refinement finds those.
fn representatives(graph: &Graph, ignored: Vec<Transition>, blank: &Configuration) -> Vec<usize> {
    let Graph { configurations, steps, outputs, .. } = graph;
    let (states, inputs) = (configurations.len(), graph.inputs.len());
    let mut representatives: Vec<usize> = (0..states).collect();
    let mut first_with: FxHashMap<&[u32], usize> = FxHashMap::default();
    let show_active = |state: usize| {
        let number = *first_with.entry(configurations[state].active()).or_insert(state);
        let (input, output) = (InputId::new(inputs), OutputId::new(outputs.len() + number));
        Transition { source: StateId::new(state), input, output, target: StateId::new(state) }
    };
    let showing: Vec<Transition> = (0..states).map(show_active).collect();
    if first_with.len() == states {
        return representatives;
    }
    let transitions = steps.iter().map(|step| step.transition).chain(ignored).chain(showing);
    let classes = Machine::new(states, inputs + 1, outputs.len() + states, transitions)
        .and_then(|machine| machine.equivalence_classes(&Cancel::default()));
    // Past the core's limits the twins stay apart, which is still a right machine.
    let Ok(classes) = classes else { return representatives };
    let rank = |&state: &usize| {
        let (memories, values) = (configurations[state].memories(), configurations[state].values());
        let distances = values.iter().zip(blank.values()).map(|(a, b)| u128::from(a.abs_diff(*b)));
        (memories.len(), distances.sum::<u128>(), memories, values)
    };
    for class in classes.iter() {
        let members = class.iter().map(|state| state.index());
        if let Some(least) = members.clone().min_by_key(rank) {
            members.for_each(|member| representatives[member] = least);
        }
    }
    representatives
}
