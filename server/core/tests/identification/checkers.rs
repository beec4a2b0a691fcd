//! The checkers must refuse what is wrong, or passing them would show nothing.

use std::collections::HashSet;

use homing_core::identification::{SharedEnds, check_identifying_test, check_obstacle};
use homing_core::*;

use crate::machines::{Random, build};
use crate::reference::{checked, for_all, random_goal};

#[test]
fn a_spoilt_test_is_refused_with_a_true_run() {
    let mut seen = HashSet::new();
    for seed in 0..2000 {
        let mut random = Random::new(seed);
        let machine = random.small_machine(5);
        let mut goal = for_all(&machine);
        let found = checked(&machine, &goal, Budget(200_000));
        let (mut test, mut shared_ends) = (found.test.clone(), SharedEnds::default());
        let Some(last) = test.steps.len().checked_sub(1) else { continue };
        let (damage, state) = (random.below(5), StateId::new(random.below(machine.state_count())));
        for (number, step) in test.steps.iter_mut().enumerate() {
            for (index, branch) in step.branches.iter_mut().enumerate() {
                let mut named = found.shared_ends.named_by(number, branch).to_vec();
                if (number, index, damage) == (last, 0, 0) {
                    // It names one start too many, or leaves one out.
                    match named.iter().position(|&it| it == state) {
                        None => named.push(state),
                        Some(_) if named.len() == 1 => {
                            named[0] = StateId::new((state.index() + 1) % machine.state_count());
                        }
                        Some(at) => _ = named.remove(at),
                    }
                }
                if !named.is_empty() {
                    branch.1 = shared_ends.end(number, branch.0, &named);
                }
            }
        }
        match damage {
            1 => _ = test.steps[last].branches.pop(),
            2 => test.steps[last].branches[0].1 = Next::Step(0),
            3 => goal = goal.avoid_inputs([test.steps[last].input]),
            4 => test.steps.clear(),
            _ => {}
        }
        let check =
            check_identifying_test(&machine, &goal, &test, &shared_ends, &Cancel::default());
        let fault = check.unwrap().fault.unwrap_or_else(|| panic!("seed {seed} passed"));
        let mut state = fault.start;
        for transition in &fault.run {
            assert_eq!(state.replace(transition.target), Some(transition.source));
            assert!(machine.transitions().any(|it| it == *transition));
        }
        assert_eq!(fault.avoided.is_some(), damage == 3);
        seen.insert(std::mem::discriminant(&fault.kind));
    }
    assert_eq!(seen.len(), 5);
}

#[test]
fn an_obstacle_passes_only_where_there_is_no_full_test() {
    let (mut refused, mut spoilt) = (0, 0);
    for seed in 0..3000 {
        let mut random = Random::new(seed);
        let shape = random.shape(4);
        let machine = random.machine(shape);
        let goal = random_goal(&mut random, GoalKind::Identify, &machine);
        let Some(mut obstacle) = checked(&machine, &goal, Budget(200_000)).obstacle else {
            continue;
        };
        // One transition is changed, and nothing is avoided any more.
        let mut transitions: Vec<Transition> = machine.transitions().collect();
        if let Some(changed) = transitions.get_mut(random.below(4 * shape.inputs)) {
            changed.output = OutputId::new(random.below(shape.outputs + 1));
            changed.target = StateId::new(random.below(4));
        }
        let other = Machine::new(4, shape.inputs, shape.outputs + 1, transitions).unwrap();
        let open_goal = Goal::new(GoalKind::Identify, goal.states.clone());
        if checked(&other, &open_goal, Budget(200_000)).is_full() {
            assert!(!check_obstacle(&other, &open_goal, &obstacle), "seed {seed}");
            refused += 1;
        }
        if obstacle.nodes[0].answers.pop().is_some() {
            assert!(!check_obstacle(&machine, &goal, &obstacle), "seed {seed}");
            spoilt += 1;
        }
    }
    assert!(refused > 100 && spoilt > 100, "{refused} {spoilt}");
}

#[test]
fn a_run_that_breaks_still_shows_the_dead_end_that_it_enters() {
    let machine = build(2, 1, 2, [[0, 0, 0, 1], [1, 0, 1, 1]]);
    let [missing, given] = [0, 1].map(OutputId::new);
    let dead_end = StateId::new(1);
    let step = Step { input: InputId::new(0), branches: vec![(given, Next::End(dead_end))] };
    let (test, ends) = (Test { steps: vec![step] }, SharedEnds::default());
    let check =
        check_identifying_test(&machine, &for_all(&machine), &test, &ends, &Cancel::default());
    let TestCheck { fault, dead_ends, .. } = check.unwrap();
    assert_eq!(fault.unwrap().kind, FaultKind::MissingBranch { output: missing });
    assert_eq!(dead_ends, [dead_end]);
}
