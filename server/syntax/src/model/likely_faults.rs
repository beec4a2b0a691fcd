//! Where a system that was written from this text is likeliest to be wrong.
//!
//! A programmer writes code for an arrow, and not for each of the transitions that flattening makes
//! of it. So a fault in one of those is mostly in all, and a test can begin with one of each.

use std::collections::BTreeMap;

use homing_core::suite::LikelyFaults;
use homing_core::{InputId, StateId, Transition};
use rustc_hash::{FxHashMap, FxHashSet};

use super::definition::Model;
use crate::statechart::{Statechart, wrong_systems};

/// The rank of what the text writes.
const WRITTEN: u32 = 0;
/// That of an event which a state handles, under each setting of its conditions. A forgotten guard
/// shows here.
const HANDLED: u32 = 1;
/// That of an event which a state ignores.
const IGNORED: u32 = 2;

impl Model {
    /// What a test should look for first, and the wrong systems that it must not pass.
    ///
    /// For a chart with variables this runs a search, so call it only for a test.
    pub fn likely_faults(&self) -> LikelyFaults {
        let mut faults = LikelyFaults::default();
        if let Some(statechart) = &self.statechart {
            self.add_arrows(statechart, &mut faults);
            self.add_events(statechart, &mut faults);
            for system in wrong_systems(statechart, &self.hidden, &self.machine) {
                faults.add_system(WRITTEN, system);
            }
        } else if self.written.len() < self.machine.transition_count() {
            self.written.iter().for_each(|it| faults.add_place(WRITTEN, [cell(it.transition)]));
        }
        faults
    }

    fn add_arrows(&self, statechart: &Statechart, faults: &mut LikelyFaults) {
        let mut cells_of_arrow = vec![Vec::new(); statechart.chart.arrows.len()];
        for (index, written) in self.written.iter().enumerate() {
            for &arrow in &statechart.origin(index).arrows {
                cells_of_arrow[arrow].push(cell(written.transition));
            }
        }
        cells_of_arrow.into_iter().for_each(|cells| faults.add_place(WRITTEN, cells));
    }

    /// States that differ only in their variables or their history count as one here.
    fn add_events(&self, statechart: &Statechart, faults: &mut LikelyFaults) {
        let mut alike: BTreeMap<Vec<_>, Vec<StateId>> = BTreeMap::new();
        for state in self.machine.states() {
            alike.entry(statechart.leaves(state).collect()).or_default().push(state);
        }
        let event = |input| statechart.stimulus(input).event.as_str();
        let mut handled: FxHashMap<StateId, FxHashSet<&str>> = FxHashMap::default();
        for Transition { source, input, .. } in self.written.iter().map(|it| it.transition) {
            handled.entry(source).or_default().insert(event(input));
        }
        let inputs: Vec<InputId> = self.machine.inputs().collect();
        for states in alike.values() {
            let cells = |&input: &InputId| states.iter().map(move |&state| (state, input));
            for of_one_event in inputs.chunk_by(|&a, &b| event(a) == event(b)) {
                let mut events = states.iter().filter_map(|state| handled.get(state));
                if events.any(|events| events.contains(event(of_one_event[0]))) {
                    of_one_event.iter().for_each(|input| faults.add_place(HANDLED, cells(input)));
                } else {
                    faults.add_place(IGNORED, of_one_event.iter().flat_map(cells));
                }
            }
        }
    }
}

fn cell(transition: Transition) -> (StateId, InputId) {
    (transition.source, transition.input)
}
