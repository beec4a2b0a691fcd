//! Turns a choice of input for each set into a test, with equal steps shared.

use std::hash::Hash;

use rustc_hash::FxHashMap;

use super::derivation::Derived;
use super::plan::Plan;
use crate::ids::{InputId, StateId};
use crate::limits::{Cancel, Error, Limit, MAX_TEST_BRANCHES};
use crate::sets::SetId;
use crate::test_case::{Next, Step, Test, share_equal_steps};
use crate::work::{Halt, Work, within_test_work};

/// The test that the plan's inputs form.
///
/// A lower test can be a much wider one. If it is too large to write out, an earlier one is taken.
pub(super) fn write_out(
    plan: &mut Plan<'_>,
    root: SetId,
    cancel: &Cancel,
) -> Result<Derived, Error> {
    loop {
        let derived = within_test_work(cancel, |work| {
            assemble(plan, root, (), work, |plan, set, (), work| {
                let bounds = plan.bounds(set, work)?;
                Ok((bounds.upper > 0).then_some((bounds.input, ())))
            })
        });
        if !matches!(derived, Err(Error::Limit { .. })) || !plan.take_back(root) {
            return derived;
        }
    }
}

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
    Ok(Derived::new(test, possible, plan.bounds(root, work)?.lower as usize))
}

#[cfg(test)]
mod tests {
    use std::sync::Arc;

    use super::*;
    use crate::check::check_test;
    use crate::derive::greedy::Greedy;
    use crate::derive::shorten::deepen;
    use crate::goal::Goal;
    use crate::ids::OutputId;
    use crate::machine::{Edge, Machine};
    use crate::pairs::PairFacts;
    use crate::sets::Rules;

    /// Four states that `a` tells apart one by one, in three steps. `b` halves them, with `noise`
    /// outputs for each half, and moves each half to a pair that `a` tells apart.
    fn machine(noise: usize) -> Arc<Machine> {
        let a = (0..4).map(|state| [state, 0, usize::from(state == 0), (state + 3) % 4]);
        let b = (0..4 * noise).map(|n| [n % 4, 1, n / 2, n % 2]);
        let transitions = a.chain(b).map(|[source, input, output, target]| {
            let (input, output) = (InputId::new(input), OutputId::new(output));
            Edge { input, output, target: StateId::new(target) }.from(StateId::new(source))
        });
        Arc::new(Machine::new(4, 2, 2 * noise, transitions).unwrap())
    }

    /// The height that is written out, after the search has improved on the test that uses only `a`.
    fn written_height(machine: Arc<Machine>) -> usize {
        let (goal, cancel) = (Goal::home(machine.states()), Cancel::default());
        let facts = PairFacts::new(machine.clone(), None, &cancel).unwrap();
        let mut plan = Plan::new(Rules::home(&facts), &cancel).unwrap();
        let mut greedy =
            Greedy::after_search([(goal.states.clone(), InputId::new(0))].into_iter().collect());
        let work = &mut Work::new(u64::MAX, &cancel);
        let root = plan.add_greedy_test(&goal.states, &mut greedy, work).unwrap();
        deepen(&mut plan, root, work).unwrap();
        assert_eq!(plan.bounds(root, work).unwrap().upper, 2);
        let derived = write_out(&mut plan, root, &cancel).unwrap();
        assert_eq!(check_test(&machine, &goal, &derived.test, &cancel).unwrap().fault, None);
        derived.height
    }

    #[test]
    fn a_lower_test_that_is_too_wide_to_write_out_gives_way_to_the_one_before() {
        assert_eq!(written_height(machine(1)), 2);
        assert_eq!(written_height(machine(MAX_TEST_BRANCHES as usize / 2)), 3);
    }
}
