//! Machines whose answers are known.

use homing_core::*;

use crate::machines::{analyse, build, cerny, checked_test};

/// The tables of the theory page, with states, inputs and outputs numbered from 1 as they are there.
#[test]
fn the_papers_example_has_the_intersection_and_the_heights_of_the_theory_page() {
    let rows = [1111, 1123, 1211, 1222, 1311, 1323, 2113, 2122, 2213, 2223, 2312, 3122, 3211, 3321];
    let machine =
        build(3, 3, 2, rows.map(|row| [1000, 100, 10, 1].map(|digit| row / digit % 10 - 1)));
    let analysis = analyse(&machine);
    let table = analysis.pair_table(&Cancel::default()).unwrap();
    let row = |pair: [usize; 2]| {
        let [a, b] = pair.map(|state| StateId::new(state - 1));
        let cell = |input| {
            let edges = machine.successors(&[a, b], input).unwrap().into_iter();
            let edges = edges.filter(|(_, next)| next.len() == 2).map(|(output, next)| {
                format!("o{}:{}{}", output.index() + 1, next[0].index() + 1, next[1].index() + 1)
            });
            edges.collect::<Vec<_>>().join(" ")
        };
        (machine.inputs().map(cell).collect::<Vec<_>>().join("|"), table.get(a, b).height)
    };
    assert_eq!(row([1, 2]), ("o1:13 o2:23|o1:13 o2:23|o1:12".into(), Some(2)));
    assert_eq!(row([1, 3]), ("o2:23||o2:13".into(), Some(1)));
    assert_eq!(row([2, 3]), ("|o1:13|".into(), Some(1)));
    assert_eq!(checked_test(&analysis, &Goal::home(machine.states())).height, 2);
}

#[test]
fn a_few_hard_states_prove_a_height_that_the_whole_set_is_too_costly_for() {
    // Any input tells the easy states apart at once, so they only make the whole set costly. Four
    // hard states answer alike and move to four others, of which an input singles out at most one.
    let (easy, inputs) = (2_000, 30);
    let rows = (0..easy + 8).flat_map(|state: usize| {
        (0..inputs).map(move |input| match state.checked_sub(easy) {
            None => [state, input, 3 + state, state],
            Some(0..4) => [state, input, 2, state + 4],
            Some(hard) => [state, input, usize::from(hard - 4 == input), state],
        })
    });
    let machine = build(easy + 8, inputs, easy + 3, rows);
    let analysis = Analysis::new(machine.clone(), Budget(30_000), &Cancel::default()).unwrap();
    assert_eq!(analysis.max_pair_height(&Cancel::default()), Ok(2));
    let derived = checked_test(&analysis, &Goal::home(machine.states()));
    assert_eq!((derived.height, derived.lower_bound), (4, 4));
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
