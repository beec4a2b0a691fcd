//! Machines whose answers are known, and sizes that must be refused.

use std::sync::Arc;

use homing_core::*;

use crate::machines::{analyse, build, checked_test};

fn cerny(states: usize) -> Arc<Machine> {
    build(
        states,
        2,
        1,
        (0..states)
            .flat_map(|state| [[state, 0, 0, (state + 1) % states], [state, 1, 0, state.max(1)]]),
    )
}

#[test]
fn cerny_needs_every_pair_and_the_square_of_its_size() {
    for states in [2, 3, 8, 64, 65, 130] {
        assert_eq!(
            analyse(&cerny(states)).max_pair_height(&Cancel::default()),
            Ok((states * (states - 1) / 2) as u32)
        );
    }
    for states in 2..=9 {
        for preset in [false, true] {
            let derived = checked_test(
                &analyse(&cerny(states)),
                &Goal::home(cerny(states).states()).preset(preset),
            );
            assert_eq!(
                (derived.height, derived.is_shortest()),
                ((states - 1) * (states - 1), true)
            );
        }
    }
    assert!(checked_test(&analyse(&cerny(70)), &Goal::home(cerny(70).states())).height >= 69 * 69);
}

#[test]
fn swaps_need_a_step_for_every_pair() {
    for states in 3..=9 {
        let rows = (0..states).flat_map(|state| {
            (0..states - 1).map(move |swap| {
                let target = if state == swap {
                    state + 1
                } else if state == swap + 1 {
                    swap
                } else {
                    state
                };
                [state, swap, usize::from(state == states - 1 && swap == 0), target]
            })
        });
        let machine = build(states, states - 1, 2, rows);
        let derived = checked_test(&analyse(&machine), &Goal::home(machine.states()));
        assert_eq!((derived.height, derived.is_shortest()), (states * (states - 1) / 2, true));
    }
}

#[test]
fn of_two_tests_of_equal_height_the_one_with_fewer_steps_wins() {
    // Input 0 halves the states, and each half then needs a step. Input 1 leaves one set of three.
    let outputs = [[0, 0, 1, 1], [0, 0, 0, 1], [0, 1, 2, 2]];
    let rows = (0..3)
        .flat_map(|input| (0..4).map(move |state| [state, input, outputs[input][state], state]));
    let machine = build(4, 3, 3, rows.filter(|&[state, input, ..]| (state, input) != (3, 2)));
    let derived = checked_test(&analyse(&machine), &Goal::home(machine.states()));
    assert_eq!((derived.height, derived.test.steps.len()), (2, 2));
}

#[test]
fn a_test_that_is_too_large_is_refused_but_a_strategy_is_not() {
    let machine = cerny(1_500);
    let (analysis, goal) = (analyse(&machine), Goal::home(machine.states()));
    assert!(matches!(
        analysis.derive(&goal, &Cancel::default()),
        Err(Error::Limit { limit: Limit::TestSize, .. })
    ));
    assert!(
        analysis
            .strategy(&goal, &Cancel::default())
            .unwrap()
            .unwrap()
            .next_input(&Cancel::default())
            .unwrap()
            .is_some()
    );
}

#[test]
fn where_one_pair_leads_to_millions_the_witness_is_the_whole_set() {
    let states = 1_500;
    let swap_first_two = |state: usize| if state < 2 { 1 - state } else { state };
    let machine = build(
        states,
        2,
        1,
        (0..states).flat_map(|state| {
            [[state, 0, 0, (state + 1) % states], [state, 1, 0, swap_first_two(state)]]
        }),
    );
    let analysis = analyse(&machine);
    assert_eq!(analysis.non_homing_pairs(100).len(), 100);
    let witness = analysis.witness().unwrap().unwrap();
    check_witness(&machine, &machine.states().collect::<Vec<_>>(), &witness).unwrap();
    assert_eq!(witness.nodes.len(), 1);
}

#[test]
fn machines_without_states_or_inputs_have_verdicts() {
    for (states, verdict) in [
        (0, Verdict::Homing),
        (1, Verdict::Homing),
        (2, Verdict::NotHoming),
        (70, Verdict::NotHoming),
    ] {
        for inputs in 0..2 {
            let analysis = analyse(&build(states, inputs, 0, []));
            assert_eq!(
                (analysis.verdict(), analysis.max_pair_height(&Cancel::default())),
                (verdict, Ok(0))
            );
        }
    }
}

#[test]
fn bad_sizes_and_ids_are_errors() {
    assert!(matches!(
        Machine::new(4_000_000_000, 1, 1, []),
        Err(Error::Limit { limit: Limit::Symbols, .. })
    ));
    let stray = cerny(3).transitions().collect::<Vec<_>>();
    assert_eq!(Machine::new(2, 2, 1, stray), Err(Error::UnknownId));
    assert_eq!(
        analyse(&cerny(3)).derive(&Goal::home([StateId::new(3)]), &Cancel::default()),
        Err(Error::UnknownId)
    );
}

#[test]
fn cancelling_stops_the_work_and_spoils_nothing() {
    let (machine, cancelled) = (cerny(100), Cancel::default());
    cancelled.cancel();
    assert!(matches!(
        Analysis::new(machine.clone(), Budget::default(), &cancelled),
        Err(Error::Cancelled)
    ));
    let analysis = analyse(&machine);
    assert!(matches!(analysis.pair_table(&cancelled), Err(Error::Cancelled)));
    assert!(analysis.ready_pair_table().is_none());
    assert_eq!(analysis.pair_table(&Cancel::default()).unwrap().max_height(), 4_950);
    assert_eq!(analysis.derive(&Goal::home(machine.states()), &cancelled), Err(Error::Cancelled));
}
