//! Derives one fixed sequence of inputs, for rigs that cannot branch.
//!
//! A cheap method finds a first sequence where one applies, and the beam search looks for shorter ones.

use super::assemble::assemble;
use super::beam::{Beam, Family};
use super::confused_pairs::find_sequence;
use super::derivation::{Derivation, Derived};
use super::greedy::easiest_pair;
use super::plan::Plan;
use super::shorten::deepen;
use crate::ids::{InputId, StateId};
use crate::limits::{Budget, Cancel, Error, Limit, MAX_TEST_BRANCHES};
use crate::pairs::{Pair, PairTests, successor};
use crate::sets::SetId;
use crate::work::{Halt, Work, unless_exhausted, within_test_work};

/// The search over pairs counts pairs, each of which follows two states' answers: about three.
const WORK_PER_PAIR: u64 = 3;

/// Sequences that meet a goal.
pub(super) struct Sequences {
    root: SetId,
    pub(super) shortest: Vec<InputId>,
    /// Those that were found before it, the longest first.
    longer: Vec<Vec<InputId>>,
    lower_bound: usize,
}

impl Sequences {
    /// The test for the shortest sequence whose branches are not too many to write out.
    pub(super) fn write_out(
        mut self,
        plan: &mut Plan<'_>,
        cancel: &Cancel,
    ) -> Result<Derived, Error> {
        loop {
            let derived = within_test_work(cancel, |work| {
                assemble(plan, self.root, 0, work, |_, _, depth: usize, _| {
                    Ok(self.shortest.get(depth).map(|&input| (input, depth + 1)))
                })
            });
            match (derived, self.longer.pop()) {
                (Err(Error::Limit { .. }), Some(longer)) => self.shortest = longer,
                (derived, _) => return Ok(Derived { lower_bound: self.lower_bound, ..derived? }),
            }
        }
    }
}

/// Sequences for states that are not done but have an adaptive test, or else why there is none.
pub(super) fn search(
    plan: &mut Plan<'_>,
    states: &[StateId],
    budget: Budget,
    cancel: &Cancel,
) -> Result<Result<Sequences, Derivation>, Error> {
    let root = within_test_work(cancel, |work| plan.add_root(states, work))?;
    // No sequence is shorter than the shortest adaptive test. That bound is seldom tight, so it
    // gets only an eighth of the budget.
    unless_exhausted(deepen(plan, root, &mut Work::share(budget, 0..1, cancel)))?;
    let lower_bound = within_test_work(cancel, |work| Ok(plan.bounds(root, work)?.lower as usize))?;
    Limit::TestSize.check(lower_bound as u64, MAX_TEST_BRANCHES)?;

    let mut beam = Beam::new(plan, root, lower_bound);
    let rules = beam.plan.graph.rules;
    let mut allowance = budget.0;
    match rules.facts.pair_by_pair().filter(|_| rules.forcing.is_none()) {
        Some(part) if rules.machine().is_deterministic() => {
            let pair_tests = part.pair_tests(cancel)?;
            let first =
                within_test_work(cancel, |work| pair_by_pair(&mut beam, pair_tests, root, work))?;
            beam.found.push(first);
        }
        Some(part) => {
            let mut work = Work::new(budget.0, cancel);
            if let Some(Some(first)) =
                unless_exhausted(find_sequence(&part.machine, states, &mut work))?
            {
                beam.found.push(first);
                // It is charged only if it succeeds, so it never takes the other search's chance away.
                allowance = allowance
                    .saturating_sub((budget.0 - work.left()).saturating_mul(WORK_PER_PAIR));
            }
        }
        None => {}
    }
    let exhaustive = unless_exhausted(beam.search(&mut Work::new(allowance, cancel)))?.is_some();
    Ok(match beam.found.pop() {
        Some(shortest) => {
            Ok(Sequences { root, shortest, longer: beam.found, lower_bound: beam.lower_bound })
        }
        None if exhaustive => Err(Derivation::OnlyAdaptive),
        None => Err(Derivation::Undecided),
    })
}

/// In a deterministic machine a pair's test is a sequence, and no input adds a confused pair, so this ends.
fn pair_by_pair(
    beam: &mut Beam<'_, '_>,
    pair_tests: PairTests<'_>,
    root: SetId,
    work: &mut Work<'_>,
) -> Result<Vec<InputId>, Halt> {
    let machine = beam.plan.graph.rules.machine();
    let (mut family, mut sequence): (Family, _) = (vec![root], Vec::new());
    let mut pursued: Option<Pair> = None;
    while let Some(&open) = family.iter().find(|&&set| beam.plan.graph.states(set).len() > 1) {
        let mut best = (beam.confused_pairs(&family), None);
        if pursued.is_none() {
            for input in beam.plan.graph.candidate_inputs(open) {
                if let Some(next) = beam.apply(&family, input, work)? {
                    best = best.min((beam.confused_pairs(&next), Some(input)));
                }
            }
        }
        let input = match best.1 {
            Some(input) => input,
            None => {
                let pair = match pursued {
                    Some(pair) => pair,
                    None => easiest_pair(pair_tests, beam.plan.graph.states(open), None, work)?,
                };
                let (_, input) = pair_tests.first_step(pair, work)?.expect("every pair is homing");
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
