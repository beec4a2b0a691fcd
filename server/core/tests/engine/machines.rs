//! Seeded random machines of every kind.

use std::sync::Arc;

use homing_core::*;
use proptest::prelude::Rng;
use proptest::test_runner::{RngAlgorithm, TestRng};

pub(crate) struct Random(TestRng);

#[derive(Clone, Copy, Debug)]
pub(crate) struct Shape {
    pub(crate) states: usize,
    pub(crate) inputs: usize,
    pub(crate) outputs: usize,
    /// Chances in a hundred, for each state and input.
    pub(crate) undefined: usize,
    pub(crate) another_output: usize,
    pub(crate) another_target: usize,
    /// Chances in a hundred that an input permutes the states, which makes homing hard.
    pub(crate) permuting: usize,
}

impl Random {
    pub(crate) fn new(seed: u64) -> Self {
        Random(TestRng::from_seed(RngAlgorithm::ChaCha, &seed.to_le_bytes().repeat(4)))
    }

    pub(crate) fn below(&mut self, bound: usize) -> usize {
        (self.0.next_u64() % bound as u64) as usize
    }

    pub(crate) fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())]
    }

    pub(crate) fn shape(&mut self, states: usize) -> Shape {
        Shape {
            states,
            inputs: self.pick(&[1, 2, 2, 3, 3, 4]),
            outputs: self.pick(&[1, 2, 2, 3]),
            undefined: self.pick(&[0, 0, 8, 25]),
            another_output: self.pick(&[0, 15, 50]),
            another_target: self.pick(&[0, 0, 8, 25]),
            permuting: self.pick(&[0, 50, 90]),
        }
    }

    pub(crate) fn small_machine(&mut self, most_states: usize) -> Arc<Machine> {
        let states = 1 + self.below(most_states).max(self.below(most_states));
        let shape = self.shape(states);
        self.machine(shape)
    }

    pub(crate) fn machine(&mut self, shape: Shape) -> Arc<Machine> {
        let mut rows = Vec::new();
        for input in 0..shape.inputs {
            let mut permutation: Vec<usize> = (0..shape.states).collect();
            (1..shape.states).for_each(|last| permutation.swap(last, self.below(last + 1)));
            let permutes = self.below(100) < shape.permuting;
            let outputs = if permutes && self.below(2) == 0 { 1 } else { shape.outputs };
            for (source, &permuted) in permutation.iter().enumerate() {
                if self.below(100) < shape.undefined {
                    continue;
                }
                let first = self.below(outputs);
                for output in 0..shape.outputs {
                    if output == first || self.below(100) < shape.another_output {
                        rows.push([
                            source,
                            input,
                            output,
                            if permutes { permuted } else { self.below(shape.states) },
                        ]);
                    }
                }
                if self.below(100) < shape.another_target {
                    rows.push([source, input, first, self.below(shape.states)]);
                }
            }
        }
        build(shape.states, shape.inputs, shape.outputs, rows)
    }

    pub(crate) fn subset(&mut self, machine: &Machine) -> Vec<StateId> {
        let all = self.below(2) == 0;
        machine.states().filter(|_| all || self.below(3) > 0).collect()
    }
}

/// From rows of source, input, output and target.
pub(crate) fn build(
    states: usize,
    inputs: usize,
    outputs: usize,
    rows: impl IntoIterator<Item = [usize; 4]>,
) -> Arc<Machine> {
    let transitions: Vec<Transition> = rows
        .into_iter()
        .map(|[source, input, output, target]| Transition {
            source: StateId::new(source),
            input: InputId::new(input),
            output: OutputId::new(output),
            target: StateId::new(target),
        })
        .collect();
    Arc::new(Machine::new(states, inputs, outputs, transitions).unwrap())
}

/// Černý's automaton, whose worst pair needs a step for every pair.
pub(crate) fn cerny(states: usize) -> Arc<Machine> {
    build(
        states,
        2,
        1,
        (0..states)
            .flat_map(|state| [[state, 0, 0, (state + 1) % states], [state, 1, 0, state.max(1)]]),
    )
}

pub(crate) fn analyse(machine: &Arc<Machine>) -> Analysis {
    Analysis::new(machine.clone(), Budget::default(), &Cancel::default()).unwrap()
}

/// The derived test, once the checker has passed it.
pub(crate) fn checked_test(analysis: &Analysis, goal: &Goal) -> Derived {
    let Derivation::Test(derived) = analysis.derive(goal, &Cancel::default()).unwrap() else {
        panic!("no test for {goal:?}")
    };
    let check = check_test(analysis.machine(), goal, &derived.test, &Cancel::default()).unwrap();
    assert_eq!(check.fault, None);
    assert_eq!(check.possible, derived.possible);
    assert_eq!(check.dead_ends, derived.dead_ends);
    derived
}
