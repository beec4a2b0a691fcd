//! Builds the canonical test: every set that can be reached, then heights backwards from the ends.
//!
//! Both passes are linear in the sets met. Those can be exponentially many, and nothing but a pair
//! that is not homing prunes them, so this is for small machines.

use std::collections::VecDeque;

use super::graph::{CanonicalNode, CanonicalTest, MAX_CANONICAL_SIZE};
use crate::analysis::Analysis;
use crate::derive::Derivation;
use crate::goal::Goal;
use crate::ids::StateId;
use crate::limits::{Cancel, Error, Limit, MAX_TEST_WORK};
use crate::sets::{SetId, Splitter, Store};
use crate::test_case::{Next, Step};
use crate::verdict::Verdict;
use crate::work::{Halt, Work, unless_exhausted};

/// The canonical test for a homing goal that is not preset, or the reason why there is no test.
///
/// With `goto`, its unfoldings are the tests that stop as soon as the machine is known to be there.
pub fn canonical_test(
    analysis: &Analysis,
    goal: &Goal,
    cancel: &Cancel,
) -> Result<Result<CanonicalTest, Derivation>, Error> {
    if goal.preset {
        return Err(Error::UnsupportedGoal);
    }
    if let Err(no_test) = analysis.strategy(goal, cancel)? {
        return Ok(Err(no_test));
    }
    let explored = unless_exhausted(explore(analysis, goal, &mut Work::new(MAX_TEST_WORK, cancel)));
    let (sets, choices) =
        explored?.ok_or(Error::Limit { limit: Limit::TestWork, max: MAX_TEST_WORK })?;
    let mut heights = least_heights(&choices);
    if is_met(goal, &goal.states) {
        heights[0] = Some(0);
    }
    Ok(Ok(keep_winning(&sets, choices, &heights)))
}

fn is_met(goal: &Goal, states: &[StateId]) -> bool {
    states.len() < 2 && states.iter().all(|&state| goal.goto.is_none_or(|goto| goto == state))
}

/// The sets that can be reached, and the steps from each.
fn explore(
    analysis: &Analysis,
    goal: &Goal,
    work: &mut Work<'_>,
) -> Result<(Store<StateId>, Vec<Vec<Step>>), Halt> {
    let machine = goal.allowed_part(analysis.machine());
    let (mut sets, mut choices, mut size) = (Store::new(), Vec::new(), 0);
    let mut splitter = Splitter::default();
    sets.intern(&goal.states)?;
    while choices.len() < sets.len() {
        let states = sets.get(choices.len()).to_vec();
        let mut steps = Vec::new();
        if !is_met(goal, &states) && !has_hopeless_pair(analysis, &states, work)? {
            for input in machine.answer_groups(states[0]).map(|answers| answers[0].input) {
                if !splitter.split(&machine, &states, input, work)? {
                    continue;
                }
                let mut branches = Vec::new();
                for (output, part) in splitter.parts() {
                    let known = sets.len();
                    let next = match is_met(goal, part) {
                        true => Next::End(part[0]),
                        false => Next::Step(sets.intern(part)?),
                    };
                    size += 1 + (sets.len() - known) * part.len();
                    branches.push((output, next));
                }
                Limit::CanonicalSize.check(size as u64, MAX_CANONICAL_SIZE)?;
                steps.push(Step { input, branches });
            }
        }
        choices.push(steps);
    }
    Ok((sets, choices))
}

fn has_hopeless_pair(
    analysis: &Analysis,
    states: &[StateId],
    work: &mut Work<'_>,
) -> Result<bool, Halt> {
    if analysis.non_homing_pair_count() == 0 {
        return Ok(false);
    }
    for (index, &a) in states.iter().enumerate() {
        work.spend(index)?;
        if states[..index].iter().any(|&b| analysis.pair_verdict(a, b) == Verdict::NotHoming) {
            return Ok(true);
        }
    }
    Ok(false)
}

/// A step is ready when the last of its sets gets a height, and they get them in rising order.
fn least_heights(choices: &[Vec<Step>]) -> Vec<Option<usize>> {
    let mut heights = vec![None; choices.len()];
    let mut leading_to: Vec<Vec<usize>> = vec![Vec::new(); choices.len()];
    let (mut waiting, mut ready) = (Vec::new(), VecDeque::new());
    for (set, step) in (0..).zip(choices).flat_map(|(set, all)| all.iter().map(move |it| (set, it)))
    {
        step.following().for_each(|next| leading_to[next].push(waiting.len()));
        let open = step.following().count();
        ready.extend((open == 0).then_some((set, 1)));
        waiting.push((set, open));
    }
    while let Some((set, height)) = ready.pop_front() {
        if heights[set].is_none() {
            heights[set] = Some(height);
            for &step in &leading_to[set] {
                let (from, open): &mut (SetId, usize) = &mut waiting[step];
                *open -= 1;
                ready.extend((*open == 0).then_some((*from, height + 1)));
            }
        }
    }
    heights
}

/// Drops the steps that can lose, and the sets that only those lead to.
fn keep_winning(
    sets: &Store<StateId>,
    mut choices: Vec<Vec<Step>>,
    heights: &[Option<usize>],
) -> CanonicalTest {
    let (mut order, mut numbers, mut nodes) = (vec![0], vec![None; sets.len()], Vec::new());
    numbers[0] = Some(0);
    while let Some(&set) = order.get(nodes.len()) {
        let mut choices = std::mem::take(&mut choices[set]);
        choices.retain(|step| step.following().all(|next| heights[next].is_some()));
        for (_, next) in choices.iter_mut().flat_map(|step| &mut step.branches) {
            if let Next::Step(next) = next {
                *next = *numbers[*next].get_or_insert_with(|| {
                    order.push(*next);
                    order.len() - 1
                });
            }
        }
        let height = heights[set].expect("a test exists, and only sets that have one are kept");
        nodes.push(CanonicalNode { states: sets.get(set).to_vec(), height, choices });
    }
    CanonicalTest { nodes }
}
