//! Machines that are too large for brute force, where the checkers are the judges.

use homing_core::*;

use crate::machines::{Random, Shape, build};
use crate::reference::{checked, for_all};

#[test]
fn thousands_of_states_are_decided_with_no_budget() {
    for (permuting, is_full) in [(100, true), (0, false)] {
        let shape = Shape {
            states: 3500,
            inputs: 8,
            outputs: 2,
            undefined: 0,
            another_output: 0,
            another_target: 0,
            permuting,
        };
        let machine = Random::new(1).machine(shape);
        let found = checked(&machine, &for_all(&machine), Budget(0));
        assert_eq!((found.is_full(), found.has_no_full_test), (is_full, !is_full));
    }
}

/// Input j swaps states j and j + 1, and only the last state ever answers differently.
fn swaps(states: usize) -> std::sync::Arc<Machine> {
    let row = move |state: usize, input: usize| {
        let target = [input + 1, input].get(state.wrapping_sub(input)).copied().unwrap_or(state);
        [state, input, usize::from(state == states - 1 && input == 0), target]
    };
    let rows = (0..states).flat_map(|state| (0..states - 1).map(move |input| row(state, input)));
    build(states, states - 1, 2, rows)
}

#[test]
fn the_worst_case_needs_a_quadratic_height() {
    for states in 3..=7 {
        let machine = swaps(states);
        let found = checked(&machine, &for_all(&machine), Budget::default());
        assert!(found.is_full() && found.is_shortest());
        assert_eq!(found.height, states * (states - 1) / 2);
    }
    let machine = swaps(60);
    assert!(checked(&machine, &for_all(&machine), Budget(100_000)).is_full());
}

#[test]
fn a_large_nondeterministic_machine_gets_a_full_test() {
    let shape = Shape {
        states: 300,
        inputs: 12,
        outputs: 8,
        undefined: 0,
        another_output: 5,
        another_target: 0,
        permuting: 100,
    };
    let machine = Random::new(2).machine(shape);
    assert!(checked(&machine, &for_all(&machine), Budget(2_000_000)).is_full());
}
