//! Every single fault, on machines too large for the exhaustive search.

use homing_core::suite::{Suite, SuiteBuilder};
use homing_core::*;

use crate::machines::{START, Table, words};

/// Checks that the suite fails each wrong system that differs from `system` in one cell of `states`.
fn assert_faults_are_found(
    table: &Table,
    suite: &[Vec<usize>],
    system: &Table,
    states: std::ops::Range<usize>,
) {
    let mut system = system.clone();
    for (state, input) in
        states.flat_map(|state| (0..table.inputs()).map(move |input| (state, input)))
    {
        let Some((output, target)) = system.0[state][input] else { continue };
        let others = (0..system.0.len()).filter(|&other| other != target);
        for fault in others.map(|other| (output, other)).chain([(output + 1, target)]) {
            system.0[state][input] = Some(fault);
            let passes = suite.iter().all(|word| system.run(word).eq(table.run(word)));
            assert!(
                !passes || table.is_met_by(&system),
                "{system:?}\npasses the suite of {table:?}"
            );
        }
        system.0[state][input] = Some((output, target));
    }
}

fn minimal_machines(seed: u64, states: usize, inputs: usize) -> impl Iterator<Item = Table> {
    let mut random = fastrand::Rng::with_seed(seed);
    std::iter::repeat_with(move || Table::random(&mut random, states, inputs, 0.0))
        .filter(move |table| table.minimal_size() == states)
}

fn build(table: &Table, extra: usize, budget: u64) -> Suite {
    let machine = table.machine();
    let builder = SuiteBuilder::new(&machine, START).extra_states(extra).budget(Budget(budget));
    builder.build(&Cancel::default()).unwrap()
}

/// Sixty states are more than the search compares at once, so it takes samples.
#[test]
fn every_wrong_output_and_target_is_found() {
    for (table, budget) in minimal_machines(1, 60, 3).zip([0, 20_000, 200_000, 200_000]) {
        assert_faults_are_found(&table, &words(&build(&table, 0, budget)), &table, 0..60);
    }
}

#[test]
fn every_wrong_copy_of_a_state_is_found() {
    for (table, budget) in minimal_machines(2, 12, 3).zip([0, 5_000, 50_000, 200_000]) {
        let suite = words(&build(&table, 1, budget));
        for (state, input) in (0..12).flat_map(|state| (0..3).map(move |input| (state, input))) {
            let (mut system, (output, target)) = (table.clone(), table.0[state][input].unwrap());
            system.0.push(table.0[target].clone());
            system.0[state][input] = Some((output, 12));
            assert_faults_are_found(&table, &suite, &system, 12..13);
        }
    }
}

/// Its states differ only after as many inputs as there are states.
#[test]
fn a_counter_gets_a_complete_suite() {
    let table = Table::from_fn(40, 2, |state, input| {
        Some(if input == 0 { (usize::from(state == 39), (state + 1) % 40) } else { (0, 0) })
    });
    assert_faults_are_found(&table, &words(&build(&table, 0, 100_000)), &table, 0..40);
}

#[test]
fn more_budget_gives_a_smaller_suite_and_the_same_budget_the_same() {
    let table = minimal_machines(3, 20, 4).next().unwrap();
    let size = |suite: &Suite| suite.input_count() + suite.sequences().len() as u64;
    let suite = build(&table, 0, 500_000);
    assert!(size(&suite) < size(&build(&table, 0, 0)));
    assert_eq!(suite, build(&table, 0, 500_000));
}
