//! The definitions, played out in full: every position with its starts named, and no pruning.

use std::collections::{BTreeMap, BTreeSet};

use homing_core::identification::{
    Identification, check_identifying_test, check_obstacle, identify,
};
use homing_core::*;

use crate::machines::Random;

/// Each possible start with each state that it may have led to.
pub(crate) type Knowledge = BTreeSet<(StateId, StateId)>;

pub(crate) fn opening(goal: &Goal) -> Knowledge {
    goal.states.iter().map(|&state| (state, state)).collect()
}

pub(crate) fn starts(knowledge: &Knowledge) -> Vec<StateId> {
    knowledge.iter().map(|it| it.0).collect::<BTreeSet<_>>().into_iter().collect()
}

/// `None` if the input may not be applied.
pub(crate) fn after(
    machine: &Machine,
    goal: &Goal,
    knowledge: &Knowledge,
    input: InputId,
) -> Option<BTreeMap<OutputId, Knowledge>> {
    let mut parts: BTreeMap<OutputId, Knowledge> = BTreeMap::new();
    for &(start, state) in knowledge {
        let edges = machine.answers(state, input);
        let enters = |it: &Edge| it.target != state && goal.avoided_states.contains(&it.target);
        if edges.is_empty() || goal.avoided_inputs.contains(&input) || edges.iter().any(enters) {
            return None;
        }
        for edge in edges {
            parts.entry(edge.output).or_default().insert((start, edge.target));
        }
    }
    Some(parts)
}

/// The least cost of a test and the least height at which it is had, or `None` if that takes too
/// many positions. `at_end` is the cost of an end, and `join` adds up those of a step's branches.
pub(crate) fn optimum(
    machine: &Machine,
    goal: &Goal,
    at_end: impl Fn(&[StateId]) -> usize,
    join: fn(usize, usize) -> usize,
) -> Option<(usize, usize)> {
    let mut all = vec![opening(goal)];
    let mut numbers = BTreeMap::from([(opening(goal), 0)]);
    let mut moves: Vec<Vec<Vec<usize>>> = Vec::new();
    while let Some(knowledge) = all.get(moves.len()).cloned() {
        let mut number = |part: Knowledge| {
            *numbers.entry(part).or_insert_with_key(|part| {
                all.push(part.clone());
                all.len() - 1
            })
        };
        let steps = machine.inputs().filter_map(|input| after(machine, goal, &knowledge, input));
        let steps = steps.filter(|parts| !parts.is_empty());
        moves.push(steps.map(|parts| parts.into_values().map(&mut number).collect()).collect());
        if all.len() > 1500 {
            return None;
        }
    }
    let mut costs: Vec<usize> = all.iter().map(|it| at_end(&starts(it))).collect();
    let mut best = (costs[0], 0);
    for height in 1.. {
        let step_cost = |step: &Vec<usize>| step.iter().map(|&next| costs[next]).fold(0, join);
        let lower =
            |(at, steps): (usize, &Vec<_>)| steps.iter().map(step_cost).fold(costs[at], usize::min);
        let next: Vec<usize> = moves.iter().enumerate().map(lower).collect();
        if next == costs {
            break;
        }
        costs = next;
        best = best.min((costs[0], height));
    }
    Some(best)
}

/// The starts that each run of the test leaves possible, which its end must name.
pub(crate) fn ends(machine: &Machine, goal: &Goal, found: &Identification) -> Vec<Knowledge> {
    if found.test.steps.is_empty() {
        return vec![opening(goal)];
    }
    let (mut ends, mut pending) = (Vec::new(), BTreeSet::from([(0, opening(goal))]));
    while let Some((number, knowledge)) = pending.pop_first() {
        let step = &found.test.steps[number];
        let parts = after(machine, goal, &knowledge, step.input).expect("the input is allowed");
        assert!(parts.keys().eq(step.branches.iter().map(|branch| &branch.0)));
        for (branch, part) in step.branches.iter().zip(parts.into_values()) {
            if let Next::Step(next) = branch.1 {
                assert!(next > number);
                pending.insert((next, part));
            } else {
                assert_eq!(found.shared_ends.named_by(number, branch), starts(&part));
                ends.push(part);
            }
        }
    }
    ends
}

/// One time in four it avoids an input, and as often a state.
pub(crate) fn random_goal(random: &mut Random, kind: GoalKind, machine: &Machine) -> Goal {
    let input = InputId::new(random.below(machine.input_count()));
    let state = StateId::new(random.below(machine.state_count()));
    Goal::new(kind, random.subset(machine))
        .avoid_inputs((random.below(4) == 0).then_some(input))
        .avoid_states((random.below(4) == 0).then_some(state))
}

/// The result, once both checkers have passed it.
pub(crate) fn checked(machine: &Machine, goal: &Goal, budget: Budget) -> Identification {
    let cancel = Cancel::default();
    let found = identify(machine, goal, budget, &cancel).unwrap();
    if !found.test.steps.is_empty() || found.is_full() {
        let check = check_identifying_test(machine, goal, &found.test, &found.shared_ends, &cancel);
        let check = check.unwrap();
        assert_eq!((check.fault, &check.possible), (None, &found.possible));
        assert_eq!(check.dead_ends, found.dead_ends);
    }
    assert_eq!(found.height, found.test.height());
    assert!(found.lower_bound <= found.height);
    assert_eq!(found.has_no_full_test, found.obstacle.is_some());
    assert!(found.obstacle.iter().all(|obstacle| check_obstacle(machine, goal, obstacle)));
    found
}

pub(crate) fn for_all(machine: &Machine) -> Goal {
    Goal::new(GoalKind::Identify, machine.states())
}
