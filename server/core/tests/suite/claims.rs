//! Every claim on thousands of small machines, against the exhaustive search.

use homing_core::suite::{Gap, Suite, SuiteBuilder};
use homing_core::*;

use crate::impostor;
use crate::machines::{START, Table, words};

/// From no search at all, where known identifiers do the work, to dozens of attempts.
const BUDGETS: [u64; 4] = [0, 500, 5_000, 25_000];

/// `SUITE_ROUNDS=100` tries a hundred times as many machines.
fn machines(
    seed: u64,
    count: usize,
    (max_states, max_inputs): (usize, usize),
    undefined: f32,
) -> impl Iterator<Item = (Table, Budget)> {
    let rounds: usize = std::env::var("SUITE_ROUNDS").map_or(1, |rounds| rounds.parse().unwrap());
    let mut random = fastrand::Rng::with_seed(seed);
    (0..count * rounds).map(move |number| {
        let states = random.usize(1..=max_states).max(random.usize(1..=max_states));
        let inputs = [1, 2, 2, 2, 3, 3][random.usize(..6)].min(max_inputs);
        (
            Table::random(&mut random, states, inputs, undefined),
            Budget(BUDGETS[number % BUDGETS.len()]),
        )
    })
}

fn assert_no_impostor(table: &Table, suite: &Suite, extra: usize) {
    assert_eq!(suite.state_count(), table.minimal_size(), "{table:?}");
    let words = words(suite);
    let found = impostor::find(table, &words, suite.state_count() + extra);
    assert!(found.is_none(), "{found:?}\npasses {words:?}\nof {table:?} with {extra} extra states");
}

fn check_suites(extra: usize, count: usize, max_size: (usize, usize), undefined: f32) {
    let (mut tried, mut skipped) = (0, 0);
    for (table, budget) in machines(extra as u64, count, max_size, undefined) {
        let machine = table.machine();
        let builder = SuiteBuilder::new(&machine, START).extra_states(extra).budget(budget);
        let suite = builder.build(&Cancel::default()).unwrap();
        // States that nothing tells apart can make a suite too large for the search.
        if undefined == 0.0 || suite.is_complete() && suite.input_count() < 1000 {
            assert!(suite.is_complete(), "{table:?}");
            assert_no_impostor(&table, &suite, extra);
        } else {
            skipped += 1;
        }
        tried += 1;
    }
    assert!(skipped * 20 < tried, "{skipped} of {tried}");
}

#[test]
fn no_wrong_system_of_the_same_size_passes() {
    check_suites(0, 2000, (7, 3), 0.0);
}

#[test]
fn no_wrong_system_with_one_extra_state_passes() {
    check_suites(1, 2000, (6, 3), 0.0);
}

#[test]
fn no_wrong_system_with_more_extra_states_passes() {
    check_suites(2, 500, (4, 2), 0.0);
    check_suites(2, 50, (3, 3), 0.0);
    check_suites(3, 150, (3, 2), 0.0);
}

#[test]
fn no_wrong_system_passes_the_suite_of_a_partial_machine() {
    check_suites(0, 1000, (5, 3), 0.15);
    check_suites(1, 1000, (4, 2), 0.15);
    check_suites(2, 300, (3, 2), 0.15);
}

#[test]
fn no_wrong_system_passes_a_checking_sequence() {
    let mut proved = 0;
    for (table, budget) in machines(7, 2500, (6, 3), 0.0).chain(machines(8, 1000, (5, 3), 0.1)) {
        let machine = table.machine();
        let builder = SuiteBuilder::new(&machine, START).budget(budget);
        let suite = builder.checking_sequence(&Cancel::default()).unwrap();
        assert!(suite.sequences().len() <= 1);
        if suite.is_complete() {
            assert_no_impostor(&table, &suite, 0);
            proved += usize::from(suite.state_count() > 2);
        }
    }
    assert!(proved > 800, "{proved}");
}

/// This shows both that the search can succeed, and that the suites have little to spare.
#[test]
fn a_wrong_system_passes_most_suites_that_lack_their_last_input() {
    for extra in 0..2 {
        let broken = machines(9, 200, (4, 3), 0.0).take(200).filter(|(table, _)| {
            let machine = table.machine();
            let builder =
                SuiteBuilder::new(&machine, START).extra_states(extra).budget(Budget(10_000));
            let suite = builder.build(&Cancel::default()).unwrap();
            let mut words = words(&suite);
            words.last_mut().unwrap().pop();
            impostor::find(table, &words, suite.state_count() + extra).is_some()
        });
        let broken = broken.count();
        assert!(broken > 100, "{broken}");
    }
}

#[test]
fn a_tour_takes_the_most_transitions_that_one_run_can() {
    let mut toured = 0;
    for (table, _) in machines(10, 600, (4, 3), 0.2) {
        let machine = table.machine();
        let suite =
            SuiteBuilder::new(&machine, START).checking_sequence(&Cancel::default()).unwrap();
        if suite.is_complete() {
            continue;
        }
        let take = |(state, taken): (usize, u32), input: usize| {
            table.0[state][input]
                .map(|(_, target)| (target, taken | 1 << (state * table.inputs() + input)))
        };
        let (mut seen, mut stack) = (std::collections::HashSet::new(), vec![(0, 0)]);
        while let Some(run) = stack.pop() {
            if seen.insert(run) {
                stack.extend((0..table.inputs()).filter_map(|input| take(run, input)));
            }
        }
        let (_, taken) = words(&suite).concat().into_iter().try_fold((0, 0), take).unwrap();
        assert_eq!(
            Some(taken.count_ones()),
            seen.iter().map(|run| run.1.count_ones()).max(),
            "{table:?}"
        );
        toured += 1;
    }
    assert!(toured > 100, "{toured}");
}

#[test]
fn each_gap_is_named() {
    let gap = |table: Table, extra| {
        let machine = table.machine();
        let builder = SuiteBuilder::new(&machine, START).extra_states(extra);
        builder.checking_sequence(&Cancel::default()).unwrap().gap()
    };
    let toggle = Table::from_fn(2, 1, |state, _| Some((state, 1 - state)));
    assert_eq!(gap(toggle.clone(), 0), None);
    assert_eq!(gap(toggle, 1), Some(Gap::ExtraStates));
    let fuse = Table::from_fn(2, 1, |state, _| Some((state, 1)));
    assert_eq!(gap(fuse, 0), Some(Gap::NotStronglyConnected));
    // Each input tells one state from the two others, and sends both of those to it.
    let merging = Table::from_fn(3, 3, |state, input| Some((usize::from(state == input), input)));
    assert_eq!(gap(merging, 0), Some(Gap::NoDistinguishingTest));
}

#[test]
fn many_states_that_nothing_tells_apart_give_a_suite_without_the_claim() {
    // All answers are alike, and only the last state of the ring lacks an input.
    let table = Table::from_fn(30, 3, |state, input| {
        ((state, input) != (29, 2)).then_some((0, (state + 1) % 30))
    });
    let machine = table.machine();
    let suite =
        SuiteBuilder::new(&machine, START).budget(Budget(0)).build(&Cancel::default()).unwrap();
    assert!(matches!(suite.gap(), Some(Gap::CompatibleStates(a, b)) if a != b));
    let taken = words(&suite).into_iter().flat_map(|word| (0..).map(|step| step % 30).zip(word));
    assert_eq!(taken.collect::<std::collections::HashSet<(usize, usize)>>().len(), 89);
}
