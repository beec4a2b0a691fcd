//! Machines that are too large for brute force, where the checkers are the judges.

use homing_core::identification::identify;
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

/// Input 0 rotates the states and input 1 swaps two of them. State 0 answers input 0 with `output`.
fn ring(states: usize, output: usize) -> impl Iterator<Item = [usize; 4]> {
    (0..states).flat_map(move |state| {
        let swapped = if state < 2 { 1 - state } else { state };
        [
            [state, 0, if state == 0 { output } else { 0 }, (state + 1) % states],
            [state, 1, 0, swapped],
        ]
    })
}

#[test]
fn many_equivalent_states_have_a_small_obstacle() {
    let machine = build(3000, 2, 1, ring(3000, 0));
    let found = checked(&machine, &for_all(&machine), Budget::default());
    assert_eq!(found.obstacle.unwrap().nodes.len(), 1);
}

#[test]
fn a_partial_test_that_is_too_large_is_cut_short() {
    // Each rotation singles out one start, but the last two states are equivalent.
    let states = 3200;
    let twins = [states, states + 1].map(|state| [state, 0, 2, state]);
    let machine = build(states + 2, 1, 3, ring(states, 1).step_by(2).chain(twins));
    let found = identify(&machine, &for_all(&machine), Budget(0), &Cancel::default()).unwrap();
    assert!(found.has_no_full_test && !found.tells_most && found.height > 1000);
    // The starts that it did not get to are all at one end.
    assert_eq!(found.confusions[0].starts.len() + found.height, states);
}
