//! The canonical test, against a count of all homing tests made from their definition.

use homing_core::canonical::{CanonicalTest, canonical_test, check_canonical_test};
use homing_core::*;

use crate::machines::{Random, Shape, analyse};
use crate::reference::{Knowledge, after, opening, random_goal};

/// How many trees of at most this height meet the goal and stop as soon as they have.
fn count_tests(machine: &Machine, goal: &Goal, knowledge: &Knowledge, height: usize) -> u128 {
    let mut states = knowledge.iter().map(|it| it.1);
    let first = goal.goto.or(states.clone().next());
    if states.all(|state| Some(state) == first) {
        return 1;
    }
    let inputs = machine.inputs().filter(|_| height > 0);
    let steps = inputs.filter_map(|input| after(machine, goal, knowledge, input));
    let count = |part: &Knowledge| count_tests(machine, goal, part, height - 1);
    steps.map(|parts| parts.values().map(count).product::<u128>()).sum()
}

fn count_unfoldings(test: &CanonicalTest, node: usize, height: usize) -> u128 {
    let count = |branch: &(OutputId, Next)| match branch.1 {
        Next::Step(next) => count_unfoldings(test, next, height - 1),
        Next::End(_) => 1,
    };
    let choices = test.nodes[node].choices.iter().filter(|_| height > 0);
    let unfoldings = choices.map(|step| step.branches.iter().map(count).product::<u128>());
    u128::from(test.nodes[node].height == 0) + unfoldings.sum::<u128>()
}

#[test]
fn its_unfoldings_are_the_homing_tests() {
    let (cancel, mut seen) = (Cancel::default(), std::collections::BTreeSet::new());
    for seed in 0..1500 {
        let mut random = Random::new(seed);
        let machine = random.small_machine(5);
        let goto = (random.below(4) == 0).then_some(StateId::new(0));
        let goal = random_goal(&mut random, GoalKind::Home, &machine).goto(goto);
        let analysis = analyse(&machine);
        let derivation = analysis.derive(&goal, &cancel).unwrap();
        let Ok(mut test) = canonical_test(&analysis, &goal, &cancel).unwrap() else {
            assert!(!matches!(derivation, Derivation::Test(_)), "seed {seed}");
            assert_eq!(count_tests(&machine, &goal, &opening(&goal), 3), 0, "seed {seed}");
            continue;
        };
        for height in 0..=4 {
            let tests = count_tests(&machine, &goal, &opening(&goal), height);
            assert_eq!(count_unfoldings(&test, 0, height), tests, "seed {seed}");
            assert_eq!(tests > 0, height >= test.nodes[0].height, "seed {seed}");
        }
        assert!(matches!(derivation, Derivation::Test(it) if it.height == test.nodes[0].height));
        assert_eq!(check_canonical_test(&machine, &goal, &test, &cancel), Ok(true), "seed {seed}");

        let node = random.below(test.nodes.len());
        if random.below(2) == 0 || test.nodes[node].choices.pop().is_none() {
            test.nodes[node].height += 1;
        }
        assert_eq!(check_canonical_test(&machine, &goal, &test, &cancel), Ok(false), "seed {seed}");
        seen.insert((machine.is_deterministic(), machine.is_observable(), machine.is_complete()));
    }
    assert_eq!(seen.len(), 6);
}

#[test]
fn past_its_size_limit_it_is_refused() {
    let shape = Shape {
        states: 200,
        inputs: 6,
        outputs: 2,
        undefined: 0,
        another_output: 0,
        another_target: 0,
        permuting: 100,
    };
    let machine = Random::new(1).machine(shape);
    let result =
        canonical_test(&analyse(&machine), &Goal::home(machine.states()), &Cancel::default());
    assert!(matches!(result, Err(Error::Limit { limit: Limit::CanonicalSize, .. })));
}
