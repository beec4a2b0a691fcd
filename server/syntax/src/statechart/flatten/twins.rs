//! Merges twins: configurations whose history differs, but makes no difference.
//!
//! A state that has never been left behaves like one that was left from its default, and some
//! history is never read again. Kept apart, such twins would make a chart look as if it could not
//! be homed. Configurations with different active states stay apart even if they behave alike,
//! since the user drew them so.

use homing_core::{Cancel, InputId, Machine, OutputId, StateId, Transition};
use rustc_hash::FxHashMap;

use super::explore::{Graph, Step};

/// Keeps one of each set of twins, and sorts the configurations and the steps.
pub(super) fn merge_and_sort(graph: &mut Graph, inputs: usize) {
    let representatives = representatives(graph, inputs);
    let is_kept = |state: usize| representatives[state] == state;
    let all = std::mem::take(&mut graph.configurations);
    let mut kept: Vec<_> = all.into_iter().zip(0..).filter(|&(_, old)| is_kept(old)).collect();
    kept.sort_unstable();
    let mut numbers = vec![StateId::default(); representatives.len()];
    for (new, (configuration, old)) in kept.into_iter().enumerate() {
        numbers[old] = StateId::new(new);
        graph.configurations.push(configuration);
    }
    let renumber = |state: &mut StateId| *state = numbers[representatives[state.index()]];
    graph.starts.iter_mut().for_each(renumber);
    graph.steps.retain(|step| is_kept(step.transition.source.index()));
    for Step { transition, .. } in &mut graph.steps {
        renumber(&mut transition.source);
        renumber(&mut transition.target);
    }
    // Steps that led to twins are now the same.
    graph.steps.sort_unstable();
    graph.steps.dedup_by_key(|step| step.transition);
}

/// For each configuration, the one that stands for it: of its twins, the one that remembers least.
///
/// Twins are the equivalent states of a machine with one more input, to which each state answers
/// with a number for its active nodes. The core's partition refinement finds those.
fn representatives(graph: &Graph, inputs: usize) -> Vec<usize> {
    let Graph { configurations, steps, outputs, .. } = graph;
    let states = configurations.len();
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
    let transitions = steps.iter().map(|step| step.transition).chain(showing);
    let classes = Machine::new(states, inputs + 1, outputs.len() + states, transitions)
        .and_then(|machine| machine.equivalence_classes(&Cancel::default()));
    // Past the core's limits the twins stay apart, which is still a right machine.
    let Ok(classes) = classes else { return representatives };
    let memories = |state: usize| configurations[state].memories();
    for class in classes.iter() {
        let members = class.iter().map(|state| state.index());
        if let Some(least) = members.clone().min_by_key(|&it| (memories(it).len(), memories(it))) {
            members.for_each(|member| representatives[member] = least);
        }
    }
    representatives
}
