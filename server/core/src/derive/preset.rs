//! Derives one fixed sequence of inputs, for rigs that cannot branch.

use super::assemble::assemble;
use super::beam::{Beam, Family};
use super::plan::Plan;
use super::route::easiest_pair;
use super::{Derivation, shorten, within_test_work};
use crate::ids::{InputId, StateId};
use crate::limits::{Budget, Cancel, Error, Limit, MAX_TEST_BRANCHES};
use crate::pairs::{Pair, successor};
use crate::sets::SetId;
use crate::work::{Halt, Work, unless_exhausted};

/// An adaptive test must be known to exist.
pub(super) fn derive(
    plan: &mut Plan<'_>,
    states: &[StateId],
    budget: Budget,
    cancel: &Cancel,
) -> Result<Derivation, Error> {
    let root = within_test_work(cancel, |work| plan.add_root(states, work))?;
    // No sequence is shorter than the shortest adaptive test.
    unless_exhausted(shorten::deepen(plan, root, &mut Work::new(budget.0 / 8, cancel)))?;
    let lower_bound = within_test_work(cancel, |work| Ok(plan.bounds(root, work)?.lower as usize))?;
    Limit::TestSize.check(lower_bound as u64, MAX_TEST_BRANCHES)?;

    let mut beam = Beam::new(plan, root, lower_bound);
    let rules = beam.plan.graph.rules;
    if rules.machine().is_deterministic()
        && rules.forcing.is_none()
        && rules.facts.homes_pair_by_pair(cancel)?
    {
        beam.best = Some(within_test_work(cancel, |work| pair_by_pair(&mut beam, root, work))?);
    }
    let exhaustive = unless_exhausted(beam.search(&mut Work::new(budget.0, cancel)))?.is_some();
    let (Some(sequence), lower_bound) = (beam.best, beam.lower_bound) else {
        return Ok(if exhaustive { Derivation::OnlyAdaptive } else { Derivation::Undecided });
    };
    let mut derived = within_test_work(cancel, |work| {
        assemble(plan, root, 0, work, |_, _, depth: usize, _| {
            Ok(sequence.get(depth).map(|&input| (input, depth + 1)))
        })
    })?;
    derived.lower_bound = lower_bound;
    Ok(Derivation::Test(derived))
}

/// In a deterministic machine a pair's test is a sequence, and the doubt never grows, so this ends.
fn pair_by_pair(
    beam: &mut Beam<'_, '_>,
    root: SetId,
    work: &mut Work<'_>,
) -> Result<Vec<InputId>, Halt> {
    let rules = beam.plan.graph.rules;
    let machine = rules.machine();
    let guide = rules.facts.universal_guide(work.cancel())?.expect("the caller checked");
    let (mut family, mut sequence): (Family, _) = (vec![root], Vec::new());
    let mut pursued: Option<Pair> = None;
    while let Some(&open) = family.iter().find(|&&set| beam.plan.graph.states(set).len() > 1) {
        let mut best = (beam.doubt(&family), None);
        if pursued.is_none() {
            for input in beam.plan.graph.candidate_inputs(open) {
                if let Some(next) = beam.apply(&family, input, work)? {
                    best = best.min((beam.doubt(&next), Some(input)));
                }
            }
        }
        let input = match best.1 {
            Some(input) => input,
            None => {
                let pair = match pursued {
                    Some(pair) => pair,
                    None => easiest_pair(guide, beam.plan.graph.states(open), None, work)?,
                };
                let (_, input) =
                    guide.first_step(pair, work)?.expect("the universal guide homes every pair");
                pursued =
                    successor(machine, pair, input, machine.answers(pair[0], input)[0].output);
                input
            }
        };
        family = beam.apply(&family, input, work)?.expect("the input is defined throughout");
        sequence.push(input);
        Limit::TestSize.check(sequence.len() as u64, MAX_TEST_BRANCHES)?;
    }
    Ok(sequence)
}
