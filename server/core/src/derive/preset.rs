//! Derives one fixed sequence of inputs, for rigs that cannot branch.
//!
//! A cheap method finds a first sequence where one applies, and the beam search looks for shorter ones.

use super::beam::{Sequences, family_after};
use super::best_tests::BestTests;
use super::confused_pairs::find_sequence;
use super::derivation::Derivation;
use super::greedy::easiest_pair;
use crate::ids::{InputId, StateId};
use crate::limits::{Budget, Cancel, Error, Limit};
use crate::pairs::{PairTests, successor};
use crate::sets::SetGraph;
use crate::store::SetId;
use crate::work::{Halt, Work, unless_exhausted, within_test_work};

/// The search over pairs counts pairs, each of which follows two states' answers: about three.
const WORK_PER_PAIR: u64 = 3;

/// Sequences for states that are not done but have an adaptive test, or else why there is none.
pub(super) fn search(
    best: &mut BestTests<'_>,
    states: &[StateId],
    budget: Budget,
    cancel: &Cancel,
) -> Result<Result<Sequences, Derivation>, Error> {
    let root = within_test_work(cancel, |work| best.add_root(states, work))?;
    // No sequence is shorter than the shortest adaptive test. That bound is seldom tight, so it
    // gets only an eighth of the budget.
    unless_exhausted(best.deepen(root, &mut Work::share(budget, 0..1, cancel)))?;
    let lower_bound = within_test_work(cancel, |work| best.bounds(root, work))?.lower;
    Limit::TestSize.check(lower_bound.into())?;

    let (rules, mut allowance) = (best.graph.rules(), budget.0);
    let first = match rules.facts.pair_by_pair().filter(|_| rules.forcing.is_none()) {
        Some(part) if rules.machine().is_deterministic() => {
            let (graph, pair_tests) = (&mut best.graph, part.pair_tests(cancel)?);
            Some(within_test_work(cancel, |work| pair_by_pair(graph, pair_tests, root, work))?)
        }
        Some(part) => {
            let work = &mut Work::new(budget.0, cancel);
            let first = unless_exhausted(find_sequence(part.machine(), states, work))?.flatten();
            // It is charged only if it succeeds, so it never takes the other search's chance away.
            let pairs = if first.is_some() { budget.0 - work.left() } else { 0 };
            allowance = allowance.saturating_sub(pairs.saturating_mul(WORK_PER_PAIR));
            first
        }
        None => None,
    };
    let mut sequences = Sequences::new(root, first, lower_bound as usize);
    let searched = unless_exhausted(sequences.search(best, &mut Work::new(allowance, cancel)))?;
    Ok(match searched {
        _ if !sequences.shortest().is_empty() => Ok(sequences),
        Some(()) => Err(Derivation::OnlyAdaptive),
        None => Err(Derivation::Undecided),
    })
}

/// Takes the input that leaves the fewest pairs confused, or where none lessens them, pursues one
/// pair as `greedy` does.
///
/// In a deterministic machine a pair's test is a sequence, and no input adds a confused pair, so this ends.
fn pair_by_pair(
    graph: &mut SetGraph<'_>,
    pair_tests: PairTests<'_>,
    root: SetId,
    work: &mut Work,
) -> Result<Vec<InputId>, Halt> {
    let machine = graph.rules().machine();
    let (mut family, mut sequence, mut pursued) = (vec![root], Vec::new(), None);
    while let Some(&open) = family.iter().find(|&&set| graph.states(set).len() > 1) {
        let (mut fewest_pairs, mut lessening) = (graph.spread(&family).pairs, None);
        for input in graph.candidate_inputs(open).take_while(|_| pursued.is_none()) {
            let next = family_after(graph, &family, input, work)?;
            if let Some(pairs) = next.map(|next| graph.spread(&next).pairs)
                && pairs < fewest_pairs
            {
                (fewest_pairs, lessening) = (pairs, Some(input));
            }
        }
        let input = match lessening {
            Some(input) => input,
            None => {
                let pair = match pursued {
                    Some(pair) => pair,
                    None => easiest_pair(pair_tests, graph.states(open), None, work)?,
                };
                let input = pair_tests.first_step(pair, work)?.expect("every pair is homing").input;
                let output = machine.answers(pair[0], input)[0].output;
                pursued = successor(machine, pair, input, output);
                input
            }
        };
        family = family_after(graph, &family, input, work)?.expect("every state defines the input");
        sequence.push(input);
        Limit::TestSize.check(sequence.len() as u64)?;
    }
    Ok(sequence)
}
