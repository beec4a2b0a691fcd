//! Avoided inputs, avoided states and dead ends, against the game over all sets.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use homing_core::*;

use crate::machines::{Random, analyse, build, checked_test};
use crate::reference::{self, mask};

fn random_goal(machine: &Machine, random: &mut Random) -> Goal {
    let goto = StateId::new(random.below(machine.state_count()));
    Goal::home(random.subset(machine))
        .goto(random.pick(&[None, None, Some(goto)]))
        .preset(machine.state_count() < 6 && random.below(4) == 0)
        .avoid_inputs(machine.inputs().filter(|_| random.below(5) == 0))
        .avoid_states(machine.states().filter(|_| random.below(8) == 0))
}

#[test]
fn tests_that_avoid_inputs_and_states_are_valid_and_shortest() {
    // For each kind of machine, how often avoiding made the test longer.
    let mut longer = BTreeMap::new();
    for seed in 0..10_000 {
        let mut random = Random::new(seed);
        let machine = random.small_machine(6);
        let (goal, analysis) = (random_goal(&machine, &mut random), analyse(&machine));
        let Ok(least) = reference::least_height(&machine, &goal) else { continue };
        match (least, analysis.derive(&goal, &Cancel::default()).unwrap()) {
            (Some(height), Derivation::Test(derived)) => {
                assert_eq!((derived.height, derived.lower_bound), (height, height), "seed {seed}");
                assert_eq!(checked_test(&analysis, &goal), derived, "seed {seed}");
                assert!(height > 8 || reference::is_valid(&machine, &goal, &derived.test));
                let free = reference::heights(&machine, goal.goto)[mask(&goal.states)];
                let kind =
                    (machine.is_complete(), machine.is_deterministic(), machine.is_observable());
                *longer.entry(kind).or_insert(0) +=
                    usize::from(!goal.preset && free < Some(height));
            }
            (None, Derivation::NotHoming(witness)) => {
                check_witness(&reference::allowed(&machine, &goal), &goal.states, &witness).unwrap()
            }
            (None, Derivation::Unforceable(_)) => assert!(goal.goto.is_some(), "seed {seed}"),
            (None, Derivation::OnlyAdaptive) => assert!(goal.preset, "seed {seed}"),
            other => panic!("seed {seed}: {other:?}"),
        }
    }
    assert!(longer.len() == 6 && longer.values().all(|&count| count > 2), "{longer:?}");
}

#[test]
fn a_strategy_meets_every_part_of_its_goal() {
    let mut presets = 0;
    for seed in 0..6_000 {
        let mut random = Random::new(seed);
        let machine = random.small_machine(7);
        let (goal, analysis) = (random_goal(&machine, &mut random), analyse(&machine));
        let Ok(least) = reference::least_height(&machine, &goal) else { continue };
        let mut sequences = BTreeSet::new();
        for &start in &goal.states {
            let strategy = analysis.strategy(&goal, &Cancel::default()).unwrap();
            assert_eq!(strategy.is_ok(), least.is_some(), "seed {seed}");
            let Ok(mut strategy) = strategy else { break };
            let (mut state, mut inputs) = (start, Vec::new());
            while let Some(input) = strategy.next_input(&Cancel::default()).unwrap() {
                assert!(!strategy.observe(OutputId::new(machine.output_count())));
                let edge = random.pick(machine.answers(state, input));
                assert!(!reference::is_avoided(&goal, edge.from(state)), "seed {seed}");
                assert!(strategy.observe(edge.output));
                state = edge.target;
                inputs.push(input);
                assert!(inputs.len() < 200, "seed {seed}");
            }
            assert_eq!(strategy.possible(), [state], "seed {seed}");
            assert_eq!(goal.goto.unwrap_or(state), state, "seed {seed}");
            sequences.insert(inputs);
        }
        if goal.preset && !sequences.is_empty() {
            assert_eq!(
                sequences.iter().map(Vec::len).collect::<Vec<_>>(),
                [least.unwrap()],
                "seed {seed}"
            );
            presets += usize::from(least > Some(1));
        }
    }
    assert!(presets > 50, "{presets}");
}

#[test]
fn the_checker_finds_exactly_the_tests_that_do_what_is_avoided() {
    let (mut inputs, mut states, mut valid) = (0, 0, 0);
    for seed in 0..4_000 {
        let mut random = Random::new(seed);
        let machine = random.small_machine(6);
        let goal = random_goal(&machine, &mut random);
        let free = Goal::home(goal.states.clone()).goto(goal.goto).preset(goal.preset);
        let Ok(Derivation::Test(Derived { test, height: 1..=8, .. })) =
            analyse(&machine).derive(&free, &Cancel::default())
        else {
            continue;
        };
        let fault = check_test(&machine, &goal, &test, &Cancel::default()).unwrap().fault;
        assert_eq!(fault.is_none(), reference::is_valid(&machine, &goal, &test), "seed {seed}");
        let Some(fault) = fault else {
            valid += usize::from(goal.avoids_anything());
            continue;
        };
        let state = fault.run.last().map_or(fault.start.unwrap(), |last| last.target);
        assert_eq!(fault.kind, FaultKind::UndefinedInput { state });
        let input = test.steps[fault.step].input;
        match fault.avoided {
            Some(Avoided::Input(named)) => {
                assert!(named == input && goal.avoided_inputs.contains(&input));
                inputs += 1;
            }
            Some(Avoided::State(named)) => {
                assert!(machine.answers(state, input).iter().any(|edge| edge.from(state) == named));
                assert!(named.target != state && goal.avoided_states.contains(&named.target));
                states += 1;
            }
            other => panic!("seed {seed}: {other:?}"),
        }
    }
    assert!(inputs.min(states).min(valid) > 100, "{inputs} {states} {valid}");
}

/// A small machine in which state 0 always stays, and is seldom entered.
fn with_dead_end(random: &mut Random) -> Arc<Machine> {
    let machine = random.small_machine(6);
    let rows = machine.transitions().map(|t| {
        let stays = t.source.index() == 0 || t.target.index() == 0 && random.below(2) == 0;
        let target = if stays { t.source } else { t.target };
        [t.source.index(), t.input.index(), t.output.index(), target.index()]
    });
    build(machine.state_count(), machine.input_count(), machine.output_count(), rows)
}

#[test]
fn a_test_enters_a_dead_end_only_if_every_test_of_its_height_does() {
    let (mut spared, mut longer, mut unavoidable) = (0, 0, 0);
    for seed in 0..8_000 {
        let mut random = Random::new(seed);
        let machine = with_dead_end(&mut random);
        let (goal, analysis) = (random_goal(&machine, &mut random), analyse(&machine));
        let dead_ends = machine.states().filter(|&state| machine.is_dead_end(state));
        let safe_goal =
            goal.clone().avoid_states(dead_ends.clone().filter(|&state| Some(state) != goal.goto));
        let (Ok(Some(least @ ..=8)), Ok(least_safe)) = (
            reference::least_height(&machine, &goal),
            reference::least_height(&machine, &safe_goal),
        ) else {
            continue;
        };
        let derived = checked_test(&analysis, &goal);
        let is_entered = |&state: &StateId| {
            !reference::is_valid(&machine, &goal.clone().avoid_states([state]), &derived.test)
        };
        assert_eq!(
            derived.dead_ends,
            dead_ends.filter(is_entered).collect::<Vec<_>>(),
            "seed {seed}"
        );
        assert_eq!((derived.height, derived.lower_bound), (least, least), "seed {seed}");
        let is_safe = reference::is_valid(&machine, &safe_goal, &derived.test);
        assert_eq!(is_safe, least_safe == Some(least), "seed {seed}");

        if least_safe.is_none() {
            unavoidable += 1;
            continue;
        }
        assert_eq!(Some(checked_test(&analysis, &safe_goal).height), least_safe, "seed {seed}");
        *if is_safe { &mut spared } else { &mut longer } += 1;
    }
    assert!(spared.min(longer).min(unavoidable) > 20, "{spared} {longer} {unavoidable}");
}
