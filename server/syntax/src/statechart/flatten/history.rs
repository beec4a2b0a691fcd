//! Merges configurations whose history differs but makes no difference.
//!
//! A state that has never been left behaves like one that was left from its default, and some
//! history is never read again. Kept apart, such twins would make a chart look as if it could not
//! be homed. The classes come from the core's partition refinement, on a machine in which one more
//! input shows the active states.

use homing_core::{Cancel, InputId, Machine, OutputId, StateId, Transition};
use rustc_hash::FxHashMap;

use super::explore::{Graph, Step};

/// For each configuration, the one that stands for it: of its twins, the one that remembers least.
pub(crate) fn representatives(graph: &Graph, inputs: usize) -> Vec<usize> {
    let Graph { configurations, steps, outputs, .. } = graph;
    let mut representatives: Vec<usize> = (0..configurations.len()).collect();
    let mut firsts = FxHashMap::default();
    let shown: Vec<usize> = (configurations.iter().enumerate())
        .map(|(index, configuration)| *firsts.entry(&configuration.active).or_insert(index))
        .collect();
    if firsts.len() == configurations.len() {
        return representatives;
    }
    let transition = |[source, input, output, target]: [usize; 4]| Transition {
        source: StateId::new(source),
        input: InputId::new(input),
        output: OutputId::new(output),
        target: StateId::new(target),
    };
    let real = steps.iter().map(|&Step { source, input, output, target, .. }| {
        [source, input, output, target].map(|number| number as usize)
    });
    let showing =
        shown.iter().enumerate().map(|(it, shown)| [it, inputs, outputs.len() + shown, it]);
    let count = configurations.len();
    let classes =
        Machine::new(count, inputs + 1, outputs.len() + count, real.chain(showing).map(transition))
            .and_then(|machine| machine.equivalence_classes(&Cancel::default()));
    // Past the core's limits the twins stay apart, which is still a right machine.
    for class in classes.iter().flat_map(|classes| classes.iter()) {
        let members = class.iter().map(|state| state.index());
        let history = |&it: &usize| (configurations[it].history.len(), &configurations[it].history);
        if let Some(least) = members.clone().min_by_key(history) {
            members.for_each(|member| representatives[member] = least);
        }
    }
    representatives
}
