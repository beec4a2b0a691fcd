//! Turns a choice of input for each set into a test, with equal steps shared.

use std::hash::Hash;

use rustc_hash::FxHashMap;

use super::best_tests::BestTests;
use super::derivation::Derived;
use crate::ids::InputId;
use crate::limits::{Cancel, Error, Limit};
use crate::store::SetId;
use crate::test_case::{Next, Step, Test, share_equal_steps};
use crate::work::{Halt, Work, within_test_work};

/// The test that the best inputs form.
///
/// A lower test can be a much wider one. If it is too large to write out, an earlier one is taken.
pub(super) fn write_out(
    best: &mut BestTests<'_>,
    root: SetId,
    cancel: &Cancel,
) -> Result<Derived, Error> {
    loop {
        let derived = assemble(best, root, (), cancel, |best, set, (), work| {
            let bounds = best.bounds(set, work)?;
            Ok((bounds.upper > 0).then_some((bounds.input, ())))
        });
        if !matches!(derived, Err(Error::Limit { .. })) || !best.take_back(root) {
            return derived;
        }
    }
}

/// Unfolds the test from `root`, which must not be done.
///
/// A step is made for each set and *context*, which is whatever else the input depends on, such as
/// the depth in a fixed sequence. `choose` gets both. It returns the input and the context of what
/// follows, or `None` to end the test.
pub(super) fn assemble<'a, C: Copy + Eq + Hash>(
    best: &mut BestTests<'a>,
    root: SetId,
    context: C,
    cancel: &Cancel,
    choose: impl Fn(&mut BestTests<'a>, SetId, C, &mut Work) -> Result<Option<(InputId, C)>, Halt>,
) -> Result<Derived, Error> {
    within_test_work(cancel, |work| {
        let (input, after) = choose(best, root, context, work)?.expect("the root is not done");
        // Each step that has a number: its set, its input, and the context after it.
        let mut numbered = vec![(root, input, after)];
        let mut numbers = FxHashMap::from_iter([((root, context), 0)]);
        let (mut draft, mut size) = (Test::default(), 0);
        while let Some(&(set, input, context)) = numbered.get(draft.steps.len()) {
            let mut branches = Vec::new();
            for (output, next) in best.graph.branches(set, input, work)? {
                let next = match choose(best, next, context, work)? {
                    None => Next::End(best.graph.states(next)[0]),
                    Some((input, after)) => {
                        Next::Step(*numbers.entry((next, context)).or_insert_with(|| {
                            numbered.push((next, input, after));
                            numbered.len() - 1
                        }))
                    }
                };
                branches.push((output, next));
            }
            size += branches.len() as u64;
            Limit::TestSize.check(size)?;
            draft.steps.push(Step { input, branches });
        }
        let possible_at = |step: usize| best.graph.states(numbered[step].0).iter().copied();
        let (test, possible) = share_equal_steps(draft, possible_at);
        Ok(Derived::new(test, possible, best.bounds(root, work)?.lower as usize))
    })
}

#[cfg(test)]
mod tests {
    use std::sync::Arc;

    use super::*;
    use crate::check::check_test;
    use crate::derive::greedy::Greedy;
    use crate::goal::Goal;
    use crate::machine::Machine;
    use crate::pairs::PairFacts;
    use crate::sets::Rules;
    use crate::testing::machine_of;

    /// Four states that `a` tells apart one by one, in three steps. `b` halves them, with `noise`
    /// outputs for each half, and moves each half to a pair that `a` tells apart.
    fn machine(noise: usize) -> Arc<Machine> {
        let a = (0..4).map(|state| [state, 0, usize::from(state == 0), (state + 3) % 4]);
        let b = (0..4 * noise).map(|n| [n % 4, 1, n / 2, n % 2]);
        Arc::new(machine_of([4, 2, 2 * noise], a.chain(b)))
    }

    /// The height that is written out, after the search has improved on the test that uses only `a`.
    fn written_height(machine: Arc<Machine>) -> usize {
        let (goal, cancel) = (Goal::home(machine.states()), Cancel::default());
        let facts = PairFacts::new(machine.clone(), None, &cancel).unwrap();
        let mut best = BestTests::new(Rules::home(&facts), &cancel).unwrap();
        let mut greedy =
            Greedy::after_search([(goal.states.clone(), InputId::new(0))].into_iter().collect());
        let work = &mut Work::new(u64::MAX, &cancel);
        let root = greedy.add_test(&mut best, &goal.states, work).unwrap();
        best.deepen(root, work).unwrap();
        assert_eq!(best.bounds(root, work).unwrap().upper, 2);
        let derived = write_out(&mut best, root, &cancel).unwrap();
        assert_eq!(check_test(&machine, &goal, &derived.test, &cancel).unwrap().fault, None);
        derived.height
    }

    #[test]
    fn a_lower_test_that_is_too_wide_to_write_out_gives_way_to_the_one_before() {
        assert_eq!(written_height(machine(1)), 2);
        assert_eq!(written_height(machine(Limit::TestSize.max() as usize / 2)), 3);
    }
}
