//! The loop that exported programs run, against every way in which a system can answer.

use std::collections::BTreeMap;

use homing_core::*;

use crate::machines::{Random, analyse, cerny};

type Situation = (Vec<StateId>, Vec<StateId>);

/// The most inputs that the loop applies from here, which must not be more than `left`.
fn longest_run(
    (strategy, goal): (&PairStrategy, &Goal),
    (possible, mut pursued): Situation,
    left: u64,
    known: &mut BTreeMap<Situation, u64>,
) -> u64 {
    if pursued.len() < 2 {
        pursued = possible.iter().copied().take(2).collect();
    }
    let Some(input) = strategy.input(pursued[0], pursued[pursued.len() - 1]) else {
        assert_eq!(possible, [goal.goto.unwrap_or(possible[0])]);
        return 0;
    };
    if let Some(&length) = known.get(&(possible.clone(), pursued.clone())) {
        return length;
    }
    assert!(left > 0 && !goal.avoided_inputs.contains(&input));
    let after = |states| strategy.machine().successors(states, input).unwrap();
    let pursued_after = BTreeMap::from_iter(after(&pursued));
    let lengths = after(&possible).into_iter().map(|(output, next)| {
        let next = (next, pursued_after.get(&output).cloned().unwrap_or_default());
        longest_run((strategy, goal), next, left - 1, known)
    });
    let length = 1 + lengths.max().unwrap();
    known.insert((possible, pursued), length);
    length
}

fn check(strategy: &PairStrategy, goal: &Goal) -> u64 {
    let (start, bound) = ((goal.states.clone(), Vec::new()), strategy.max_inputs());
    let length = longest_run((strategy, goal), start, bound, &mut BTreeMap::new());
    assert!(length <= bound);
    length
}

#[test]
fn every_run_meets_the_goal_within_the_bound() {
    let (mut checked, mut tight) = (0, 0);
    for seed in 0..3_000 {
        let mut random = Random::new(seed);
        let machine = random.small_machine(8);
        let goto = (seed % 3 == 0).then(|| StateId::new(random.below(machine.state_count())));
        let goal = Goal::home(random.subset(&machine))
            .goto(goto)
            .avoid_inputs((seed % 5 == 0).then(|| InputId::new(0)));
        let analysis = analyse(&machine);
        let Some(strategy) = analysis.pair_strategy(&goal, &Cancel::default()).unwrap() else {
            let is_promised = machine.is_complete()
                && machine.is_observable()
                && analysis.verdict() == Verdict::Homing
                && goal == Goal::home(machine.states());
            assert!(!is_promised, "seed {seed}");
            continue;
        };
        let length = check(&strategy, &goal);
        checked += 1;
        tight += usize::from(length > 1 && length == strategy.max_inputs());
    }
    assert!(checked > 500 && tight > 20, "{checked} {tight}");
}

#[test]
fn cerny_takes_no_more_than_its_shortest_test() {
    let (machine, cancel) = (cerny(12), Cancel::default());
    let (analysis, goal) = (analyse(&machine), Goal::home(machine.states()));
    let strategy = analysis.pair_strategy(&goal, &cancel).unwrap().unwrap();
    assert_eq!((check(&strategy, &goal), strategy.max_inputs()), (11 * 11, 11 * 66));
    assert!(matches!(
        analysis.pair_strategy(&goal.preset(true), &cancel),
        Err(Error::UnsupportedGoal)
    ));
}
