//! Machines whose answers are known.

use homing_core::*;

use crate::machines::{analyse, build, cerny, checked_test};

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
    // With one output, any run is every run. It takes millions of steps, so this follows only its
    // start, in which a tenth of the states must merge.
    let mut strategy = analysis.strategy(&goal, &Cancel::default()).unwrap().unwrap();
    let mut possible = goal.states.clone();
    for _ in 0..1_000 {
        let input = strategy.next_input(&Cancel::default()).unwrap().unwrap();
        assert!(strategy.observe(OutputId::new(0)));
        possible = machine.successors(&possible, input).unwrap().remove(0).1;
    }
    assert!(strategy.possible() == possible && possible.len() < 1_350, "{}", possible.len());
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
