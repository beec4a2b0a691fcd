//! Turns a choice of input for each set into a test, with equal steps shared.

use std::hash::Hash;

use rustc_hash::FxHashMap;

use super::Derived;
use super::plan::Plan;
use crate::ids::{InputId, StateId};
use crate::limits::{Limit, MAX_TEST_BRANCHES};
use crate::sets::SetId;
use crate::test_case::{Next, Step, Test};
use crate::work::{Halt, Work};

/// Unfolds the test from `root`, which must not be done.
///
/// `choose` gets a set and a context, such as the depth. It returns the input and the context of
/// what follows, or `None` to end the test.
pub(super) fn assemble<'a, C: Copy + Eq + Hash>(
    plan: &mut Plan<'a>,
    root: SetId,
    context: C,
    work: &mut Work<'_>,
    mut choose: impl FnMut(&mut Plan<'a>, SetId, C, &mut Work<'_>) -> Result<Option<(InputId, C)>, Halt>,
) -> Result<Derived, Halt> {
    let (input, after) = choose(plan, root, context, work)?.expect("the root is not done");
    let mut pending = vec![(root, input, after)];
    let mut numbers = FxHashMap::from_iter([((root, context), 0)]);
    let (mut draft, mut size) = (Test::default(), 0);
    while let Some(&(set, input, context)) = pending.get(draft.steps.len()) {
        let mut branches = Vec::new();
        for (output, next) in plan.graph.branches(set, input, work)? {
            let next = match (numbers.get(&(next, context)), choose(plan, next, context, work)?) {
                (Some(&number), _) => Next::Step(number),
                (None, None) => Next::End(plan.graph.states(next)[0]),
                (None, Some((input, after))) => {
                    numbers.insert((next, context), pending.len());
                    pending.push((next, input, after));
                    Next::Step(pending.len() - 1)
                }
            };
            branches.push((output, next));
        }
        size += branches.len() as u64;
        Limit::TestSize.check(size, MAX_TEST_BRANCHES)?;
        draft.steps.push(Step { input, branches });
    }

    let (test, new_numbers) = share_equal_steps(draft);
    let mut possible: Vec<Vec<StateId>> = vec![Vec::new(); test.steps.len()];
    for (&(set, ..), number) in pending.iter().zip(new_numbers) {
        possible[number].extend(plan.graph.states(set));
    }
    for states in &mut possible {
        states.sort();
        states.dedup();
    }
    Ok(Derived {
        height: test.height(),
        test,
        possible,
        lower_bound: plan.bounds(root, work)?.lower as usize,
    })
}

/// Merges the steps that do the same from there on, and orders them. Also says where each one went.
fn share_equal_steps(mut draft: Test) -> (Test, Vec<usize>) {
    let mut shared_numbers = vec![0; draft.steps.len()];
    let mut known: FxHashMap<Step, usize> = FxHashMap::default();
    let mut shared = Test::default();
    for number in draft.forward_order().into_iter().rev() {
        let step = renumbered(&mut draft.steps[number], &shared_numbers);
        shared_numbers[number] = *known.entry(step).or_insert_with_key(|step| {
            shared.steps.push(step.clone());
            shared.steps.len() - 1
        });
    }
    let order = shared.forward_order();
    let mut places = vec![0; order.len()];
    for (place, &number) in order.iter().enumerate() {
        places[number] = place;
    }
    let steps =
        order.iter().map(|&number| renumbered(&mut shared.steps[number], &places)).collect();
    (Test { steps }, shared_numbers.iter().map(|&number| places[number]).collect())
}

/// Takes the step's branches.
fn renumbered(step: &mut Step, numbers: &[usize]) -> Step {
    let mut branches = std::mem::take(&mut step.branches);
    for (_, next) in &mut branches {
        if let Next::Step(number) = next {
            *number = numbers[*number];
        }
    }
    Step { input: step.input, branches }
}
