//! The order of work for one goal: decide it, take a first test, shorten that, and write it out.

use super::assemble::write_out;
use super::decide::decide;
use super::derivation::{Derivation, Derived};
use super::greedy::Greedy;
use super::{fewest_steps, preset};
use crate::goal::Goal;
use crate::limits::{Budget, Cancel, Error};
use crate::pairs::PairFacts;
use crate::sets::{Forcing, Rules};
use crate::test_case::Test;
use crate::work::within_test_work;

/// The goal must be valid, and the facts those of the part of the machine that it allows.
pub(crate) fn derive(
    facts: &PairFacts,
    goal: &Goal,
    budget: Budget,
    cancel: &Cancel,
) -> Result<Derivation, Error> {
    let forcing = goal.goto.map(|target| Forcing::new(facts.machine(), target));
    let rules = Rules { facts, forcing: forcing.as_ref() };
    if rules.is_done(&goal.states) {
        return Ok(Derivation::Test(Derived::new(Test::default(), Vec::new(), 0)));
    }
    let mut greedy = match decide(rules, &goal.states, budget, cancel)? {
        Ok(greedy) => greedy,
        Err(failure) => return Ok(failure),
    };
    let mut best = greedy.best_tests(rules, cancel)?;
    if goal.preset {
        return match preset::search(&mut best, &goal.states, budget, cancel)? {
            Ok(sequences) => sequences.write_out(&mut best, cancel).map(Derivation::Test),
            Err(failure) => Ok(failure),
        };
    }
    let mut first = within_test_work(cancel, |work| greedy.add_test(&mut best, &goal.states, work));
    // Where `decide` has not tried a quick test, one may be small although the greedy test is not.
    if matches!(first, Err(Error::Limit { .. }))
        && rules.machine().has_one_answer_each()
        && let Some(mut quick) = Greedy::quick(rules, &goal.states, cancel)?
    {
        best = quick.best_tests(rules, cancel)?;
        first = within_test_work(cancel, |work| quick.add_test(&mut best, &goal.states, work));
    }
    let root = first?;
    best.shorten(root, budget, cancel)?;
    let derived = write_out(&mut best, root, cancel)?;
    // That search counts steps as if none were shared, so its test may yet be the larger one.
    let size = |derived: &Derived| (derived.height, derived.test.steps.len());
    let smaller = fewest_steps::search(&mut best, root, budget, cancel)?;
    Ok(Derivation::Test(smaller.filter(|it| size(it) < size(&derived)).unwrap_or(derived)))
}

#[cfg(test)]
mod tests {
    use std::sync::Arc;

    use super::*;
    use crate::check::check_test;
    use crate::testing::machine_of;

    #[test]
    fn a_search_that_fills_its_table_of_sets_gives_no_worse_a_test_than_a_small_budget() {
        let (states, inputs, mut random) = (2_000, 12, fastrand::Rng::with_seed(1));
        let row = |cell| [cell / inputs, cell % inputs, random.usize(..2), random.usize(..states)];
        let machine = Arc::new(machine_of([states, inputs, 2], (0..states * inputs).map(row)));
        let cancel = Cancel::default();
        let facts = PairFacts::new(machine.clone(), None, &cancel).unwrap();
        for preset in [false, true] {
            let goal = Goal::home(machine.states()).preset(preset);
            let [modest, derived] = [1_000_000, u64::MAX].map(|budget| {
                match derive(&facts, &goal, Budget(budget), &cancel) {
                    Ok(Derivation::Test(derived)) => derived,
                    other => panic!("the test was lost: {other:?}"),
                }
            });
            assert!(derived.height <= modest.height && derived.lower_bound >= modest.lower_bound);
            // With no end to the budget, only a full table can have cut the proof short.
            assert!(!derived.is_shortest());
            assert_eq!(check_test(&machine, &goal, &derived.test, &cancel).unwrap().fault, None);
        }
    }
}
