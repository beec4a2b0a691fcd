//! Checkers for identifying tests and obstacles. They share types with the search, but no logic.
//!
//! A test is checked by following each start alone through every step and state that it can reach.
//! In a full test no two starts reach the same step in the same state, so the cost is that of
//! checking a homing test. In a partial one it can be as many times that as there are starts.

use std::collections::{BTreeMap, BTreeSet, VecDeque};

use rustc_hash::FxHashSet;

use super::result::{Obstacle, ObstacleNode, Setback, SharedEnds};
use crate::check::{Arrival, Ending, FaultKind, Runs, TestCheck, may_apply};
use crate::goal::{Goal, GoalKind};
use crate::ids::{InputId, OutputId, StateId};
use crate::limits::{Cancel, Error, Limit};
use crate::machine::Machine;
use crate::test_case::{Next, Test};

/// Checks that each end of a test names exactly the goal's states from which a run gets there.
///
/// A partial test passes, unless it has no steps at all. In a [`FaultKind::WrongEnd`], `actual` is
/// the start of the run. Either the end leaves that out, or it names `claimed` although no run from
/// there reaches it.
pub fn check_identifying_test(
    machine: &Machine,
    goal: &Goal,
    test: &Test,
    shared_ends: &SharedEnds,
    cancel: &Cancel,
) -> Result<TestCheck, Error> {
    goal.validate(GoalKind::Identify, machine)?;
    let mut runs = Runs::new(machine, goal, test)?;
    let mut possible = vec![Vec::new(); test.steps.len()];
    if !runs.can_start(&test.forward_order()) {
        return Ok(runs.finish(possible));
    }
    // The starts that get to each end, sorted, and each step with each state that it can begin in.
    let (mut starts_at, mut reached) = (BTreeMap::<_, Vec<_>>::new(), FxHashSet::default());
    let mut work = 0;
    for &start in &goal.states {
        cancel.check()?;
        reached.extend(follow_alone(&mut runs, start, &mut work, |end| {
            let starts = starts_at.entry(end).or_default();
            starts.extend((starts.last() != Some(&start)).then_some(start));
            let branch = (end.output, Next::End(end.claimed));
            let named = shared_ends.named_by(end.step, &branch);
            named.binary_search(&start).is_err().then_some(named[0])
        })?);
    }
    // No run shows by itself that an end names a start in vain. So one that does get there is
    // followed again, to be blamed.
    for (&end, starts) in &starts_at {
        let branch = (end.output, Next::End(end.claimed));
        let mut named = shared_ends.named_by(end.step, &branch).iter().copied();
        if let Some(absent) = named.find(|it| starts.binary_search(it).is_err())
            && !runs.has_fault()
        {
            follow_alone(&mut runs, starts[0], &mut work, |it| (it == end).then_some(absent))?;
        }
    }
    reached.into_iter().for_each(|(step, state)| possible[step].push(state));
    possible.iter_mut().for_each(|states| states.sort_unstable());
    Ok(runs.finish(possible))
}

/// Follows one start breadth first, and returns each step and state that it gets to.
///
/// `wrong_claim` gives the state that an end names, if it is wrong for this start.
fn follow_alone(
    runs: &mut Runs<'_>,
    start: StateId,
    work: &mut u64,
    mut wrong_claim: impl FnMut(Ending) -> Option<StateId>,
) -> Result<FxHashSet<(usize, StateId)>, Error> {
    let mut judge = |end @ Ending { output, .. }, _| {
        Some(FaultKind::WrongEnd { output, claimed: wrong_claim(end)?, actual: start })
    };
    let mut reached = FxHashSet::from_iter([(0, start)]);
    let mut pending = VecDeque::from([Arrival::start(start)]);
    runs.forget();
    while let Some(arrival) = pending.pop_front() {
        let go_on = |it: Arrival| pending.extend(reached.insert((it.step, it.state)).then_some(it));
        *work += 1 + runs.follow(arrival, &mut judge, go_on);
        Limit::TestWork.check(*work)?;
    }
    Ok(reached)
}

/// Whether the obstacle proves that no test for the goal always leaves one start possible.
pub fn check_obstacle(machine: &Machine, goal: &Goal, obstacle: &Obstacle) -> bool {
    let is_start = |group: &Vec<StateId>| matches!(group[..], [it] if goal.states.contains(&it));
    let is_well_formed = |node: &ObstacleNode| {
        let states: BTreeSet<&StateId> = node.groups.iter().flatten().collect();
        node.groups.len() > 1
            && node.groups.iter().all(|group| !group.is_empty())
            && states.len() == node.groups.iter().map(Vec::len).sum::<usize>()
            && machine.has_states(states)
    };
    let answers_all = |node: &ObstacleNode| {
        let is_allowed = |&input: &InputId| {
            node.groups.iter().flatten().all(|&state| may_apply(machine, goal, state, input))
        };
        machine.inputs().filter(is_allowed).all(|input| {
            let answer = node.answers.iter().find(|&&(answered, ..)| answered == input);
            answer.is_some_and(|&answer| sets_back(machine, obstacle, node, answer))
        })
    };
    obstacle.nodes.first().is_some_and(|root| root.groups.iter().all(is_start))
        && obstacle.nodes.iter().all(is_well_formed)
        && obstacle.nodes.iter().all(answers_all)
}

/// Whether the answer can come, and does to the node what its setback says.
fn sets_back(
    machine: &Machine,
    obstacle: &Obstacle,
    node: &ObstacleNode,
    (input, output, setback): (InputId, OutputId, Setback),
) -> bool {
    // For each state that is possible after the answer: the groups and states that lead there.
    let mut sources_of: BTreeMap<StateId, Vec<(usize, StateId)>> = BTreeMap::new();
    for (number, group) in node.groups.iter().enumerate() {
        for &state in group {
            for edge in machine.answers(state, input).iter().filter(|edge| edge.output == output) {
                sources_of.entry(edge.target).or_default().push((number, state));
            }
        }
    }
    let leading_to = |target: &StateId| sources_of.get(target).into_iter().flatten();
    match setback {
        Setback::Merge { sources, target } => {
            let group_of = |source| leading_to(&target).find(|&&(_, state)| state == source);
            matches!(sources.map(group_of), [Some((a, _)), Some((b, _))] if a != b)
        }
        // Each group of the next node must come, whole, from a different group of this one.
        Setback::Node(next) => obstacle.nodes.get(next).is_some_and(|next| {
            let mut used = BTreeSet::new();
            next.groups.iter().all(|group| {
                leading_to(&group[0]).next().is_some_and(|&(origin, _)| {
                    let is_from_origin = |state| leading_to(state).any(|&(it, _)| it == origin);
                    used.insert(origin) && group.iter().all(is_from_origin)
                })
            })
        }),
    }
}
