//! Turns a choice of input for each set into a test, with equal steps shared.

use std::hash::Hash;

use rustc_hash::FxHashMap;

use super::Derived;
use super::plan::Plan;
use crate::ids::{InputId, StateId};
use crate::limits::{Limit, MAX_TEST_BRANCHES};
use crate::sets::SetId;
use crate::test_case::{Next, Step, Test, share_equal_steps};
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
