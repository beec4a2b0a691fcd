//! Random relatives of a machine, and their comparison by the plain subset construction of both.

use std::collections::BTreeSet;

use homing_core::comparison::Candidate;
use homing_core::{InputId, Machine, OutputId, StateId, Transition};

use crate::machines::Random;

pub(crate) const INPUTS: usize = 4;
pub(crate) const OUTPUTS: usize = 3;

pub(crate) type States = BTreeSet<StateId>;

#[derive(Clone, Debug)]
pub(crate) struct Specimen {
    pub(crate) machine: Machine,
    pub(crate) initial: StateId,
    pub(crate) alphabet: Vec<InputId>,
}

impl Specimen {
    pub(crate) fn new(machine: &Machine, initial: StateId) -> Self {
        let widened = Machine::new(machine.state_count(), INPUTS, OUTPUTS, machine.transitions());
        Specimen { machine: widened.unwrap(), initial, alphabet: machine.inputs().collect() }
    }

    /// The same with a few slips, which keeps the differences deep and equivalence likely.
    pub(crate) fn relative(&self, random: &mut Random) -> Self {
        let (states, mut alphabet) = (self.machine.state_count(), self.alphabet.clone());
        let mut transitions: Vec<Transition> = self.machine.transitions().collect();
        for _ in 0..random.below(3).min(transitions.len()) {
            let mut slip = transitions.swap_remove(random.below(transitions.len()));
            transitions.extend((random.below(4) == 0).then_some(slip));
            match random.below(3) {
                0 => slip.output = OutputId::new(random.below(OUTPUTS)),
                _ => slip.target = StateId::new(random.below(states)),
            }
            transitions.extend((random.below(8) > 0).then_some(slip));
        }
        if random.below(8) == 0 {
            let lacking = alphabet.pop();
            transitions.retain(|it| Some(it.input) != lacking);
        }
        let machine = Machine::new(states, INPUTS, OUTPUTS, transitions).unwrap();
        Specimen { machine, initial: self.initial, alphabet }
    }

    pub(crate) fn candidate(&self) -> Candidate {
        Candidate::new(self.machine.clone(), self.initial, self.alphabet.clone()).unwrap()
    }

    pub(crate) fn after(&self, states: &States, input: InputId, output: OutputId) -> States {
        let steps =
            self.machine.transitions().filter(|it| (it.input, it.output) == (input, output));
        steps.filter(|it| states.contains(&it.source)).map(|it| it.target).collect()
    }

    /// The length of a shortest trace that `other` lacks.
    pub(crate) fn shortest_trace_beyond(&self, other: &Specimen) -> Option<usize> {
        self.shortest_trace_from(([self.initial].into(), [other.initial].into()), other)
    }

    /// The same where each may begin in any of some states.
    pub(crate) fn shortest_trace_from(
        &self,
        start: (States, States),
        other: &Specimen,
    ) -> Option<usize> {
        let mut known: BTreeSet<(States, States)> = [start].into();
        for length in 1.. {
            let mut grown = known.clone();
            for (ours, theirs) in &known {
                for &input in self.alphabet.iter().filter(|it| other.alphabet.contains(it)) {
                    for output in (0..OUTPUTS).map(OutputId::new) {
                        let next =
                            (self.after(ours, input, output), other.after(theirs, input, output));
                        match (next.0.is_empty(), next.1.is_empty()) {
                            (true, _) => {}
                            (false, true) => return Some(length),
                            (false, false) => _ = grown.insert(next),
                        }
                    }
                }
            }
            if grown == known {
                break;
            }
            known = grown;
        }
        None
    }

    pub(crate) fn is_equivalent(&self, other: &Specimen) -> bool {
        self.shortest_trace_beyond(other).or(other.shortest_trace_beyond(self)).is_none()
    }
}
