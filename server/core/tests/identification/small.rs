//! Every claim of the search, against the whole game.

use std::collections::{BTreeMap, BTreeSet};

use homing_core::identification::{Distinction, distinguishing_test, identify, single_out};
use homing_core::*;

use crate::machines::{Random, Shape, build};
use crate::reference::{checked, ends, for_all, optimum, random_goal, starts};

fn pairs(starts: &[StateId]) -> usize {
    starts.len() * starts.len().saturating_sub(1) / 2
}

fn others(starts: &[StateId]) -> usize {
    starts.len().saturating_sub(1)
}

fn deterministic(random: &mut Random, most_states: usize) -> std::sync::Arc<Machine> {
    let states = 2 + random.below(most_states - 1);
    let shape = Shape { another_output: 0, another_target: 0, ..random.shape(states) };
    random.machine(shape)
}

#[test]
fn tests_tell_the_most_with_the_least_height() {
    let mut seen: BTreeMap<_, usize> = BTreeMap::new();
    for seed in 0..3000 {
        let mut random = Random::new(seed);
        let machine =
            if seed % 4 == 0 { deterministic(&mut random, 6) } else { random.small_machine(5) };
        let goal = random_goal(&mut random, GoalKind::Identify, &machine);
        let counts_pairs = goal.allowed_part(&machine).is_deterministic();
        let at_end = if counts_pairs { pairs } else { others };
        let join = if counts_pairs { usize::saturating_add } else { usize::max };
        let Some((least, height)) = optimum(&machine, &goal, at_end, join) else { continue };
        let found = checked(&machine, &goal, Budget::default());
        let ends: Vec<_> = ends(&machine, &goal, &found).iter().map(starts).collect();
        assert_eq!(ends.iter().map(|end| at_end(end)).fold(0, join), least, "seed {seed}");
        assert!(found.tells_most, "seed {seed}");
        assert_eq!((found.is_full(), found.has_no_full_test), (least == 0, least > 0), "{seed}");
        assert!(found.lower_bound <= height, "seed {seed}");
        if found.is_full() || counts_pairs {
            assert_eq!((found.height, found.lower_bound), (height, height), "seed {seed}");
        }
        let shared: BTreeSet<_> = ends.iter().filter(|end| end.len() > 1).collect();
        assert_eq!(found.confusions.iter().map(|it| &it.starts).collect::<BTreeSet<_>>(), shared);
        let kind = (machine.is_deterministic(), machine.is_observable(), machine.is_complete());
        *seen.entry((kind, found.is_full())).or_default() += usize::from(found.height > 0);
    }
    assert!(seen.len() == 12 && seen.values().all(|&count| count >= 3), "{seen:?}");
}

#[test]
fn a_small_budget_claims_nothing_false() {
    let mut undecided = 0;
    for seed in 0..2000 {
        let mut random = Random::new(seed);
        let machine = random.small_machine(6);
        let goal = random_goal(&mut random, GoalKind::Identify, &machine);
        let budget = Budget(random.pick(&[0, 100, 400, 2000]));
        let found = identify(&machine, &goal, budget, &Cancel::default()).unwrap();
        ends(&machine, &goal, &found);
        let best = checked(&machine, &goal, Budget(200_000));
        assert!(!(found.has_no_full_test && best.is_full()), "seed {seed}");
        assert!(!best.is_full() || !found.is_full() || found.lower_bound <= best.height);
        undecided += usize::from(!found.is_full() && !found.has_no_full_test);
    }
    assert!(undecided > 100, "{undecided}");
}

#[test]
fn a_deterministic_machine_is_decided_with_no_budget() {
    let mut seen = [0; 2];
    for seed in 0..1500 {
        let machine = deterministic(&mut Random::new(seed), 7);
        let goal = for_all(&machine);
        let Some((least, _)) = optimum(&machine, &goal, others, usize::max) else { continue };
        let found = checked(&machine, &goal, Budget(0));
        assert_eq!((found.is_full(), found.has_no_full_test), (least == 0, least > 0), "{seed}");
        let test = distinguishing_test(&machine, Budget(0), &Cancel::default()).unwrap();
        assert_eq!(test, found.is_full().then_some(found.test));
        seen[usize::from(least == 0)] += 1;
    }
    assert!(seen.iter().all(|&count| count > 200), "{seen:?}");
}

#[test]
fn a_complete_deterministic_machine_has_no_end_that_could_be_split() {
    let mut merged = 0;
    for seed in 0..400 {
        let mut random = Random::new(seed);
        let shape =
            Shape { undefined: 0, another_output: 0, another_target: 0, ..random.shape(30) };
        let machine = random.machine(shape);
        let classes = machine.equivalence_classes(&Cancel::default()).unwrap();
        let goal = for_all(&machine);
        let found = identify(&machine, &goal, Budget(seed * 100), &Cancel::default()).unwrap();
        for end in ends(&machine, &goal, &found) {
            assert_eq!(
                end.iter().map(|it| classes.class_of(it.1)).collect::<BTreeSet<_>>().len(),
                1
            );
        }
        for confusion in &found.confusions {
            assert_eq!(confusion.merged_by.is_empty(), confusion.are_equivalent, "seed {seed}");
            merged += confusion.merged_by.len();
        }
    }
    assert!(merged > 100, "{merged}");
}

#[test]
fn the_input_that_merges_is_named() {
    // Input 0 tells state 2 from 0 and 1 but merges those, and input 1 does the like for state 0.
    let rows = [[0, 0, 0, 2], [1, 0, 0, 2], [2, 0, 1, 2], [0, 1, 1, 0], [1, 1, 0, 0], [2, 1, 0, 0]];
    let machine = build(3, 2, 2, rows);
    let found = checked(&machine, &for_all(&machine), Budget::default());
    let [confusion] = &found.confusions[..] else { panic!("{found:?}") };
    assert_eq!(confusion.starts, [0, 1].map(StateId::new));
    assert_eq!(confusion.merged_by, [InputId::new(0)]);
    assert_eq!(confusion.left_in, [StateId::new(2)]);
}

#[test]
fn one_state_is_singled_out_when_brute_force_can() {
    let mut seen = std::collections::HashSet::new();
    for seed in 0..1500 {
        let machine = Random::new(seed).small_machine(5);
        let state = StateId::new(0);
        let mixes = |starts: &[StateId]| usize::from(starts.len() > 1 && starts.contains(&state));
        let game = |goal: &Goal| optimum(&machine, goal, mixes, usize::max);
        let Some((cost, height)) = game(&for_all(&machine)) else { continue };
        let is_lost_with =
            |other| game(&Goal::new(GoalKind::Identify, [state, other])).unwrap().0 > 0;
        let found = single_out(&machine, state, Budget::default(), &Cancel::default()).unwrap();
        let is_right = match &found {
            Distinction::Possible(found) => (cost, height) == (0, *found),
            Distinction::Equivalent(twins) => twins.iter().copied().all(is_lost_with),
            Distinction::NotFrom(other) => is_lost_with(*other),
            Distinction::Impossible => cost > 0 && !machine.states().skip(1).any(is_lost_with),
            _ => false,
        };
        assert!(is_right, "seed {seed}: {found:?}");
        seen.insert(std::mem::discriminant(&found));
    }
    assert_eq!(seen.len(), 4);
}

#[test]
fn a_wrong_goal_and_a_raised_flag_are_errors() {
    let machine = build(2, 1, 2, [[0, 0, 0, 0], [1, 0, 1, 1]]);
    let cancel = Cancel::default();
    let error = |goal: &Goal| identify(&machine, goal, Budget::default(), &cancel).unwrap_err();
    assert_eq!(error(&Goal::home(machine.states())), Error::UnsupportedGoal);
    assert_eq!(error(&for_all(&machine).preset(true)), Error::UnsupportedGoal);
    assert_eq!(error(&Goal::new(GoalKind::Identify, [StateId::new(2)])), Error::UnknownId);
    cancel.cancel();
    assert_eq!(error(&for_all(&machine)), Error::Cancelled);
}
