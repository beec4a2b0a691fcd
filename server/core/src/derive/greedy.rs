//! Picks each next input so that the goal is sure to be met, if not by the shortest way.
//!
//! A set that a table or the game has won gets that input. Any other gets the input that shrinks it
//! most. If none shrinks it, one of its pairs is *pursued*: that pair's shortest test is followed
//! until the set is smaller. So a set of n states can take n - 1 pairs' tests, one after another.

use rustc_hash::FxHashMap;

use crate::ids::{InputId, OutputId, StateId};
use crate::machine::Machine;
use crate::pairs::{Pair, PairTests, pairs_of, successor};
use crate::sets::{Rules, Splitter, Spread};
use crate::work::{Halt, Work};

/// How many of a set's pairs are looked at for one that is quick to home. These are all the
/// pairs of 64 states, and among so many in a larger set a low one is nearly certain.
const CANDIDATE_PAIRS: usize = 2_048;
/// A look at this many pairs for each state costs about as much as the step itself.
const CANDIDATES_PER_STATE: usize = 4;

#[derive(Default)]
pub(super) struct Greedy {
    /// What the search over sets found. For other sets, homing pair by pair is enough.
    searched: FxHashMap<Vec<StateId>, InputId>,
    splitter: Splitter,
}

#[derive(Clone, Copy)]
pub(super) struct Choice {
    pub(super) input: InputId,
    /// The pair being homed, where no input shrinks the set at once.
    pursued: Option<Pair>,
}

impl Choice {
    pub(super) fn of(input: InputId) -> Self {
        Choice { input, pursued: None }
    }

    /// The pair to go on with after `output`. Its height falls with each step, so the set must shrink.
    pub(super) fn pursued_after(self, machine: &Machine, output: OutputId) -> Option<Pair> {
        successor(machine, self.pursued?, self.input, output)
    }
}

impl Greedy {
    pub(super) fn after_search(searched: FxHashMap<Vec<StateId>, InputId>) -> Self {
        Greedy { searched, splitter: Splitter::default() }
    }

    /// The next input for a set that earlier choices have led to and that is not done.
    pub(super) fn choose(
        &mut self,
        rules: Rules<'_>,
        set: &[StateId],
        pursued: Option<Pair>,
        work: &mut Work<'_>,
    ) -> Result<Choice, Halt> {
        let by_table = match (set, rules.forcing) {
            _ if !rules.is_won_by_table(set) => None,
            (&[a, b], _) => {
                rules.facts.observable.pair_tests(work.cancel())?.first_step([a, b], work)?
            }
            (_, forcing) => forcing.and_then(|forcing| forcing.first_step(set[0])),
        };
        if let Some(input) = by_table.map(|step| step.1).or_else(|| self.searched.get(set).copied())
        {
            return Ok(Choice::of(input));
        }
        if let Some(input) = self.best_shrinking_input(rules.machine(), set, work)? {
            return Ok(Choice::of(input));
        }
        let part = rules.facts.pair_by_pair().expect("any other set was won by the game");
        let pair_tests = part.pair_tests(work.cancel())?;
        let pair = easiest_pair(pair_tests, set, pursued, work)?;
        let (_, input) = pair_tests.first_step(pair, work)?.expect("this part homes every pair");
        Ok(Choice { input, pursued: Some(pair) })
    }

    fn best_shrinking_input(
        &mut self,
        machine: &Machine,
        set: &[StateId],
        work: &mut Work<'_>,
    ) -> Result<Option<InputId>, Halt> {
        let mut best: Option<(Spread, InputId)> = None;
        for input in machine.defined_inputs(set[0]) {
            if !self.splitter.split(machine, set, input, work)? {
                continue;
            }
            let spread = Spread::of(self.splitter.parts().map(|(_, states)| states.len()));
            if spread.largest == 1 {
                return Ok(Some(input));
            }
            if spread.largest < set.len() && best.is_none_or(|(best, _)| spread < best) {
                best = Some((spread, input));
            }
        }
        Ok(best.map(|(_, input)| input))
    }
}

/// A pair of the set that is no higher than the pursued one.
pub(super) fn easiest_pair(
    pair_tests: PairTests<'_>,
    set: &[StateId],
    pursued: Option<Pair>,
    work: &mut Work<'_>,
) -> Result<Pair, Halt> {
    let fallback = pursued.unwrap_or([set[0], set[1]]);
    let PairTests::Table(heights) = pair_tests else { return Ok(fallback) };
    // While a pair is pursued, a long look at every step would cost more than it saves.
    let count =
        (CANDIDATES_PER_STATE * set.len()).max(if pursued.is_some() { 0 } else { CANDIDATE_PAIRS });
    work.spend(count.min(set.len() * set.len()) / 2)?;
    let candidates = std::iter::once(fallback).chain(pairs_of(set).take(count));
    Ok(candidates.min_by_key(|&pair| heights.height(pair)).unwrap_or(fallback))
}
