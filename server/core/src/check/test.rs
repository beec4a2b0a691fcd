//! Checks a homing test by pushing the possible states through its steps, in order.

use super::fault::{FaultKind, TestCheck, TestFault};
use super::runs::{Arrival, Ending, Runs};
use crate::goal::{Goal, GoalKind};
use crate::ids::StateId;
use crate::limits::{Cancel, Error, Limit};
use crate::machine::Machine;
use crate::test_case::{Next, Step, Test};

/// Checks `test` against the machine and the goal.
pub fn check_test(
    machine: &Machine,
    goal: &Goal,
    test: &Test,
    cancel: &Cancel,
) -> Result<TestCheck, Error> {
    if goal.kind != GoalKind::Home {
        return Err(Error::UnsupportedGoal);
    }
    let mut runs = Runs::new(machine, goal, test)?;
    let (order, mut possible) = (test.forward_order(), vec![Vec::new(); test.steps.len()]);
    if !runs.can_start(&order) {
        return Ok(runs.finish(possible));
    }
    let judge = |Ending { output, claimed, .. }, actual| match goal.goto {
        _ if claimed != actual => Some(FaultKind::WrongEnd { output, claimed, actual }),
        Some(goto) if goto != actual => Some(FaultKind::WrongGoal { output, actual }),
        _ => None,
    };
    let (mut waiting, mut work) = (vec![Vec::new(); test.steps.len()], 0);
    waiting[0].extend(goal.states.iter().copied().map(Arrival::start));
    for step in order {
        cancel.check()?;
        // All steps that lead here are done, so the arrivals are complete. One for each state is enough.
        let mut arrivals = std::mem::take(&mut waiting[step]);
        arrivals.sort_by_key(|arrival| arrival.state);
        arrivals.dedup_by_key(|arrival| arrival.state);
        possible[step] = arrivals.iter().map(|arrival| arrival.state).collect();
        for arrival in arrivals {
            work += runs.follow(arrival, judge, |next| waiting[next.step].push(next));
            Limit::TestWork.check(work)?;
        }
    }
    let uneven = (goal.preset && !runs.has_fault()).then(|| fault_of_preset(machine, test, &runs));
    let check = runs.finish(possible);
    Ok(TestCheck { fault: check.fault.or(uneven.flatten()), ..check })
}

/// Whether a test with sorted branches homes `states`, which are two or more.
///
/// [`check_test`] keeps every run so that it can explain a fault, which for a large machine takes
/// more room than the machine. This keeps only the states that wait at each step.
pub(crate) fn is_homing_test(
    machine: &Machine,
    states: &[StateId],
    test: &Test,
    cancel: &Cancel,
) -> Result<bool, Error> {
    let order = test.forward_order();
    if order.is_empty() || order.len() < test.steps.len() {
        return Ok(false);
    }
    let mut waiting = vec![Vec::new(); test.steps.len()];
    waiting[0] = states.to_vec();
    let mut last_followed_at = vec![usize::MAX; machine.state_count()];
    for step in order {
        cancel.check()?;
        let Step { input, branches } = &test.steps[step];
        for state in std::mem::take(&mut waiting[step]) {
            if std::mem::replace(&mut last_followed_at[state.index()], step) == step {
                continue;
            }
            let answers = machine.answers(state, *input);
            if answers.is_empty() {
                return Ok(false);
            }
            for edge in answers {
                let branch = branches.binary_search_by_key(&edge.output, |&(output, _)| output);
                match branch.map(|position| branches[position].1) {
                    Ok(Next::Step(next)) => waiting[next].push(edge.target),
                    Ok(Next::End(claimed)) if claimed == edge.target => {}
                    _ => return Ok(false),
                }
            }
        }
    }
    Ok(true)
}

/// Every run must do at each depth what the first run to get there did.
fn fault_of_preset(machine: &Machine, test: &Test, runs: &Runs<'_>) -> Option<TestFault> {
    // The input at each depth, or `None` for an end.
    let mut sequence = vec![Some(test.steps[0].input)];
    let mut depths = vec![None; test.steps.len()];
    for (number, &Arrival { step, state, .. }) in runs.followed().iter().enumerate() {
        // Only the first step has no depth from a step before it.
        let depth = depths[step].unwrap_or(0);
        for &edge in machine.answers(state, test.steps[step].input) {
            let (mut then, mut uneven) = (None, false);
            if let Some(Next::Step(next)) = runs.branch(step, edge.output) {
                then = Some(test.steps[next].input);
                uneven = *depths[next].get_or_insert(depth + 1) != depth + 1;
            }
            if sequence.len() == depth + 1 {
                sequence.push(then);
            }
            // Runs that meet at different depths go on alike, so one ends before the other.
            if uneven || sequence[depth + 1] != then {
                let other = sequence[depth + 1].filter(|&other| Some(other) != then);
                return Some(runs.fault_at(number, FaultKind::NotPreset { other }, Some(edge)));
            }
        }
    }
    None
}
