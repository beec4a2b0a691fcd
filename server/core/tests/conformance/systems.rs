//! A simulated system that remembers what it really did, and systems with one fault.

use std::sync::Arc;

use homing_core::conformance::{LiveTest, Report, System};
use homing_core::*;

use crate::machines::Random;

pub(crate) const INITIAL: StateId = StateId::new(0);

pub(crate) struct Simulated {
    machine: Arc<Machine>,
    pub(crate) state: StateId,
    random: Random,
    /// Of several answers it gives only the first.
    pub(crate) is_stubborn: bool,
    /// A reset leads to any of these.
    pub(crate) initial: Vec<StateId>,
    /// The transitions that it took, with a new list after each reset.
    pub(crate) runs: Vec<Vec<Transition>>,
}

impl Simulated {
    pub(crate) fn new(machine: &Arc<Machine>, state: StateId, seed: u64) -> Self {
        let (machine, random) = (machine.clone(), Random::new(seed));
        let (initial, runs) = (vec![INITIAL], vec![Vec::new()]);
        Simulated { machine, state, random, is_stubborn: false, initial, runs }
    }

    pub(crate) fn tested_by(&mut self, test: LiveTest<'_>) -> Report {
        // The budget only makes suites shorter.
        test.budget(Budget(1_000)).run(self, &Cancel::default()).unwrap()
    }
}

impl System for Simulated {
    fn apply(&mut self, input: InputId) -> Option<OutputId> {
        let answers = self.machine.answers(self.state, input);
        // Only a faulty system can lack the input, and it then says something unheard of.
        let Some(&first) = answers.first() else { return Some(OutputId::new(1 << 20)) };
        let edge = if self.is_stubborn { first } else { self.random.pick(answers) };
        self.runs.last_mut().unwrap().push(edge.from(self.state));
        self.state = edge.target;
        Some(edge.output)
    }

    fn reset(&mut self) -> bool {
        self.state = match self.initial[..] {
            [only] => only,
            _ => self.random.pick(&self.initial),
        };
        self.runs.push(Vec::new());
        true
    }
}

pub(crate) fn with_change(machine: &Machine, old: Transition, new: Transition) -> Arc<Machine> {
    let transitions = machine.transitions().map(|it| if it == old { new } else { it });
    let (states, inputs) = (machine.state_count(), machine.input_count());
    Arc::new(Machine::new(states, inputs, machine.output_count(), transitions).unwrap())
}

/// Every machine in which one transition has another output or another target.
pub(crate) fn single_faults(machine: &Machine) -> Vec<Arc<Machine>> {
    let mut faulty = Vec::new();
    for old in machine.transitions() {
        let outputs = (0..machine.output_count()).map(OutputId::new);
        let changes = outputs
            .map(|output| Transition { output, ..old })
            .chain(machine.states().map(|target| Transition { target, ..old }));
        faulty.extend(changes.filter(|&new| new != old).map(|new| with_change(machine, old, new)));
    }
    faulty
}
