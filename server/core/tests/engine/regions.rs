//! Machines that are products of small ones, as a statechart's regions make them.

use std::sync::Arc;

use homing_core::*;

use crate::machines::{analyse, build, cerny, checked_test};

/// The regions side by side. Each has inputs of its own.
fn product(regions: &[Arc<Machine>]) -> Arc<Machine> {
    let states: usize = regions.iter().map(|region| region.state_count()).product();
    let (mut rows, mut stride, mut inputs) = (Vec::new(), 1, 0);
    for region in regions {
        for state in 0..states {
            let own = state / stride % region.state_count();
            rows.extend(region.edges(StateId::new(own)).iter().map(|edge| {
                let target = state - own * stride + edge.target.index() * stride;
                [state, inputs + edge.input.index(), edge.output.index(), target]
            }));
        }
        stride *= region.state_count();
        inputs += region.input_count();
    }
    build(states, inputs, 2, rows)
}

/// Input 0 may or may not step on, and says whether it did. Input 1 steps back as far as state 0.
fn guarded(states: usize) -> Arc<Machine> {
    let rows = |at: usize| {
        [[at, 0, 0, at], [at, 0, 1, (at + 1) % states], [at, 1, 0, at.saturating_sub(1)]]
    };
    build(states, 2, 2, (0..states).flat_map(rows))
}

/// Nothing tells its two states apart, or merges them.
fn blind() -> Arc<Machine> {
    build(2, 1, 1, [[0, 0, 0, 1], [1, 0, 0, 0]])
}

fn quickly(machine: &Arc<Machine>) -> Analysis {
    Analysis::new(machine.clone(), Budget(10_000), &Cancel::default()).unwrap()
}

#[test]
fn past_the_limit_of_the_pair_table_they_get_a_verdict_and_tests() {
    let machine = product(&[guarded(12), cerny(10), guarded(30), guarded(30)]);
    let analysis = quickly(&machine);
    assert!(matches!(
        analysis.pair_table(&Cancel::default()),
        Err(Error::Limit { limit: Limit::PairTable, .. })
    ));
    assert_eq!((analysis.verdict(), analysis.non_homing_pair_count()), (Verdict::Homing, 0));
    checked_test(&analysis, &Goal::home(machine.states()));
    assert_eq!(checked_test(&analysis, &Goal::home([0, 2].map(StateId::new))).height, 2);
}

#[test]
fn a_quick_test_is_followed_to_a_state_and_on_the_fly() {
    let machine = product(&[guarded(28), guarded(28), guarded(28)]);
    let (analysis, cancel) = (quickly(&machine), Cancel::default());
    let goal = Goal::home(machine.states()).goto(Some(StateId::new(0)));
    assert_eq!(checked_test(&analysis, &goal).height, 81);

    let mut strategy = analysis.strategy(&goal, &cancel).unwrap().ok().unwrap();
    let mut state = machine.states().last().unwrap();
    while let Some(input) = strategy.next_input(&cancel).unwrap() {
        let edge = machine.answers(state, input)[0];
        assert!(strategy.observe(edge.output));
        state = edge.target;
    }
    assert_eq!((state.index(), strategy.possible()), (0, &[state][..]));
}

#[test]
fn a_region_that_cannot_be_homed_is_left_to_the_table() {
    let resetting = build(4_096, 1, 1, (0..4_096).map(|state| [state, 0, 0, 0]));
    let [homing, machine] = [guarded(2), blind()].map(|last| product(&[resetting.clone(), last]));
    let edited = analyse(&homing).updated(machine.clone(), &Cancel::default()).unwrap();
    // Those are the pairs that differ in the blind region.
    let pairs = (machine.state_count() as u64 / 2).pow(2);
    assert_eq!((edited.verdict(), edited.non_homing_pair_count()), (Verdict::NotHoming, pairs));
}
