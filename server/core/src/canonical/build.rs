//! Builds the canonical test: every set that can be reached, then heights backwards from the ends.
//!
//! Both passes are about linear in the sets met. Those can be exponentially many, and nothing but a
//! pair that is not homing prunes them, so this is for small machines.

use super::graph::{CanonicalNode, CanonicalTest};
use crate::analysis::Analysis;
use crate::and_or::settle;
use crate::derive::Derivation;
use crate::goal::Goal;
use crate::ids::StateId;
use crate::limits::{Cancel, Error, Limit};
use crate::sets::is_done;
use crate::split::Splitter;
use crate::store::Store;
use crate::test_case::{Next, Step};
use crate::work::{Halt, Work, within_test_work};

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
    // Asking for a strategy is the cheapest way to learn whether there is a test, and why not.
    if let Err(no_test) = analysis.strategy(goal, cancel)? {
        return Ok(Err(no_test));
    }
    let (sets, choices) = within_test_work(cancel, |work| explore(analysis, goal, work))?;
    Ok(Ok(keep_winning(goal, &sets, choices)))
}

/// The sets that can be reached, and the steps from each, in which [`Next::Step`] names a set.
fn explore(
    analysis: &Analysis,
    goal: &Goal,
    work: &mut Work,
) -> Result<(Store<StateId>, Vec<Vec<Step>>), Halt> {
    let machine = goal.allowed_part(analysis.machine());
    let (mut sets, mut choices, mut size) = (Store::new(), Vec::new(), 0);
    let mut splitter = Splitter::default();
    sets.intern(&goal.states)?;
    // New sets are numbered in order, so those that have no choices yet are the queue.
    while choices.len() < sets.len() {
        let states = sets.get(choices.len()).to_vec();
        let mut steps = Vec::new();
        if !is_done(&states, goal.goto) && !analysis.rules().is_lost_by_table(&states, work)? {
            for input in machine.defined_inputs(states[0]) {
                if !splitter.split(&machine, &states, input, work)? {
                    continue;
                }
                let mut branches = Vec::with_capacity(splitter.parts().len());
                for (output, part) in splitter.parts() {
                    let known = sets.len();
                    let next = match is_done(part, goal.goto) {
                        true => Next::End(part[0]),
                        false => Next::Step(sets.intern(part)?),
                    };
                    size += 1 + if sets.len() > known { part.len() } else { 0 };
                    branches.push((output, next));
                }
                Limit::CanonicalSize.check(size as u64)?;
                steps.push(Step { input, branches });
            }
        }
        choices.push(steps);
    }
    Ok((sets, choices))
}

/// Drops the steps that can lose, and the sets that only those lead to.
fn keep_winning(goal: &Goal, sets: &Store<StateId>, mut choices: Vec<Vec<Step>>) -> CanonicalTest {
    // A branch that meets the goal is an end and has no set, so only set 0 can be a place to stop.
    let stop_costs = (0..sets.len()).map(|set| is_done(sets.get(set), goal.goto).then_some(0));
    let moves = choices.iter().enumerate();
    let moves = moves.flat_map(|(set, steps)| steps.iter().map(move |it| (set, it.following())));
    let won = settle(stop_costs, moves);

    // The sets that are kept become nodes, in the order in which kept steps lead to them.
    let (mut kept, mut node_of, mut nodes) = (vec![0], vec![None; sets.len()], Vec::new());
    node_of[0] = Some(0);
    while let Some(&set) = kept.get(nodes.len()) {
        let mut choices = std::mem::take(&mut choices[set]);
        choices.retain(|step| step.following().all(|next| won[next].is_some()));
        for (_, next) in choices.iter_mut().flat_map(|step| &mut step.branches) {
            if let Next::Step(next) = next {
                *next = *node_of[*next].get_or_insert_with(|| {
                    kept.push(*next);
                    kept.len() - 1
                });
            }
        }
        let height = won[set].expect("a test exists, and only sets that have one are kept").height;
        nodes.push(CanonicalNode { states: sets.get(set).to_vec(), height, choices });
    }
    CanonicalTest { nodes }
}
