//! Checkers for identifying tests and obstacles. They share types with the search, but no logic.
//!
//! A test is checked by following each start alone through every step and state that it can reach.
//! In a full test no two starts reach the same step in the same state, so the cost is that of
//! checking a homing test. In a partial one it can be as many times that as there are starts.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::{FxHashMap, FxHashSet};

use super::result::{Obstacle, ObstacleNode, Setback, SharedEnds};
use crate::check::{Avoided, FaultKind, TestCheck, TestFault, check_test};
use crate::goal::{Goal, GoalKind};
use crate::ids::{InputId, OutputId, StateId};
use crate::limits::{Cancel, Error, Limit, MAX_TEST_WORK};
use crate::machine::{Machine, Transition};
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
    if goal.goto.is_some() || goal.preset {
        return Err(Error::UnsupportedGoal);
    }
    // With no runs to follow, the checker of homing tests finds just the faults of shape.
    let starts = if test.steps.is_empty() { &goal.states[..] } else { &[] };
    let mut check = check_test(machine, &Goal::home(starts.iter().copied()), test, cancel)?;
    if check.fault.is_some() || test.steps.is_empty() {
        return Ok(check);
    }
    let steps = test.steps.iter().enumerate();
    let branches =
        steps.flat_map(|(at, step)| step.branches.iter().map(move |it| ((at, it.0), it)));
    let mut runs = Runs {
        machine,
        goal,
        test,
        shared_ends,
        branches: branches.collect(),
        possible: FxHashSet::default(),
        ends: BTreeMap::new(),
        dead_ends: BTreeSet::new(),
        work: 0,
    };
    // It goes on past a fault, so that `possible` helps to mend the test.
    for &start in &goal.states {
        cancel.check()?;
        let fault = runs.follow(start, None)?;
        check.fault = check.fault.or(fault);
    }
    if check.fault.is_none() {
        check.fault = runs.start_named_in_vain()?;
    }
    runs.possible.into_iter().for_each(|(step, state)| check.possible[step].push(state));
    check.possible.iter_mut().for_each(|states| states.sort_unstable());
    check.dead_ends = runs.dead_ends.into_iter().collect();
    Ok(check)
}

/// A step, and one of its outputs.
type Branch = (usize, OutputId);

struct Runs<'a> {
    machine: &'a Machine,
    goal: &'a Goal,
    test: &'a Test,
    shared_ends: &'a SharedEnds,
    branches: FxHashMap<Branch, &'a (OutputId, Next)>,
    possible: FxHashSet<(usize, StateId)>,
    /// The starts that have got to each end, sorted.
    ends: BTreeMap<Branch, Vec<StateId>>,
    dead_ends: BTreeSet<StateId>,
    work: u64,
}

impl Runs<'_> {
    /// The first fault of a run from `start`. `blamed` is an end to report, with its wrong claim.
    fn follow(
        &mut self,
        start: StateId,
        blamed: Option<(Branch, StateId)>,
    ) -> Result<Option<TestFault>, Error> {
        // Each step and state that was reached, with the step and the transition before it.
        let mut reached = FxHashMap::from_iter([((0, start), None::<(usize, Transition)>)]);
        let (mut pending, mut first) = (std::collections::VecDeque::from([(0, start)]), None);
        while let Some((step, state)) = pending.pop_front() {
            self.possible.insert((step, state));
            let input = self.test.steps[step].input;
            let (edges, avoided) = (self.machine.answers(state, input), self.avoided(state, input));
            self.work += 1 + edges.len() as u64;
            Limit::TestWork.check(self.work, MAX_TEST_WORK)?;
            if edges.is_empty() || avoided.is_some() {
                first.get_or_insert((
                    FaultKind::UndefinedInput { state },
                    step,
                    state,
                    None,
                    avoided,
                ));
            }
            for transition in edges.iter().map(|edge| edge.from(state)) {
                let output = transition.output;
                let kind = match self.branches.get(&(step, output)).copied() {
                    None => Some(FaultKind::MissingBranch { output }),
                    Some(&(_, Next::Step(next))) => {
                        reached.entry((next, transition.target)).or_insert_with(|| {
                            pending.push_back((next, transition.target));
                            Some((step, transition))
                        });
                        None
                    }
                    Some(end) => {
                        self.note_end((step, output), start, transition.target);
                        let named = self.shared_ends.named_by(step, end);
                        let left_out = named.binary_search(&start).is_err().then_some(named[0]);
                        let in_vain = blamed.filter(|it| it.0 == (step, output)).map(|it| it.1);
                        let claimed = left_out.or(in_vain);
                        claimed.map(|claimed| FaultKind::WrongEnd {
                            output,
                            claimed,
                            actual: start,
                        })
                    }
                };
                first = first.or(kind.map(|kind| (kind, step, state, Some(transition), None)));
            }
        }
        Ok(first.map(|(kind, step, state, last, avoided)| {
            let back = std::iter::successors(reached[&(step, state)], |&(step, transition)| {
                reached[&(step, transition.source)]
            });
            let mut run: Vec<Transition> = last.into_iter().chain(back.map(|it| it.1)).collect();
            run.reverse();
            TestFault { kind, step, start: Some(start), run, avoided }
        }))
    }

    fn avoided(&self, state: StateId, input: InputId) -> Option<Avoided> {
        if self.goal.avoided_inputs.binary_search(&input).is_ok() {
            return Some(Avoided::Input(input));
        }
        let mut transitions = self.machine.answers(state, input).iter().map(|it| it.from(state));
        let is_avoided = |it: &StateId| self.goal.avoided_states.binary_search(it).is_ok();
        transitions.find(|it| it.target != state && is_avoided(&it.target)).map(Avoided::State)
    }

    fn note_end(&mut self, end: Branch, start: StateId, last: StateId) {
        let starts = self.ends.entry(end).or_default();
        if starts.last() < Some(&start) {
            starts.push(start);
        }
        if last != start && self.machine.is_dead_end(last) {
            self.dead_ends.insert(last);
        }
    }

    fn start_named_in_vain(&mut self) -> Result<Option<TestFault>, Error> {
        let found = self.ends.iter().find_map(|(&end, starts)| {
            let named = self.shared_ends.named_by(end.0, self.branches[&end]);
            let absent = named.iter().find(|it| starts.binary_search(it).is_err())?;
            Some((starts[0], (end, *absent)))
        });
        found.map_or(Ok(None), |(start, blamed)| self.follow(start, Some(blamed)))
    }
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
        machine.inputs().filter(|&input| may_apply(machine, goal, node, input)).all(|input| {
            let answer = node.answers.iter().find(|answer| answer.0 == input);
            answer.is_some_and(|&answer| sets_back(machine, obstacle, node, answer))
        })
    };
    obstacle.nodes.first().is_some_and(|root| root.groups.iter().all(is_start))
        && obstacle.nodes.iter().all(is_well_formed)
        && obstacle.nodes.iter().all(answers_all)
}

fn may_apply(machine: &Machine, goal: &Goal, node: &ObstacleNode, input: InputId) -> bool {
    !goal.avoided_inputs.contains(&input)
        && node.groups.iter().flatten().all(|&state| {
            let mut targets = machine.answers(state, input).iter().map(|edge| edge.target);
            targets.len() > 0 && targets.all(|it| it == state || !goal.avoided_states.contains(&it))
        })
}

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
            let groups = sources.map(|source| leading_to(&target).find(|it| it.1 == source));
            matches!(groups, [Some(a), Some(b)] if a.0 != b.0)
        }
        Setback::Node(next) => obstacle.nodes.get(next).is_some_and(|next| {
            let mut used = BTreeSet::new();
            next.groups.iter().all(|group| {
                leading_to(&group[0]).next().is_some_and(|&(origin, _)| {
                    used.insert(origin)
                        && group.iter().all(|state| leading_to(state).any(|it| it.0 == origin))
                })
            })
        }),
    }
}
