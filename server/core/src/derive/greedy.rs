//! Picks each next input so that the goal is sure to be met, if not by the shortest way.
//!
//! A set that a table or the game has won gets that input. Any other gets the input that shrinks it
//! most. If none shrinks it, one of its pairs is *pursued*: that pair's shortest test is followed
//! until the set is smaller. So a set of n states can take n - 1 pairs' tests, one after another. That
//! is why a machine is homing if its pairs are (Kushik and Yevtushenko's Proposition 3.6).

use rustc_hash::FxHashMap;

use super::best_tests::BestTests;
use super::bounds::UNKNOWN;
use crate::ids::{InputId, OutputId, StateId};
use crate::limits::{Cancel, Error, Limit};
use crate::machine::Machine;
use crate::pairs::{MAX_TABLED_STATES, Pair, PairTests, QuickTest, pairs_of, successor};
use crate::sets::{Rules, Spread};
use crate::split::Splitter;
use crate::store::SetId;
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
    /// Whether that is a whole test, pairs included, so that no pair's height is ever needed.
    is_quick: bool,
    splitter: Splitter,
}

#[derive(Clone, Copy)]
pub(super) struct GreedyChoice {
    pub(super) input: InputId,
    /// The pair being homed, where no input shrinks the set at once.
    pursued: Option<Pair>,
}

/// A set on the path that [`Greedy::add_test`] is walking.
struct Unfinished {
    set: SetId,
    choice: GreedyChoice,
    /// The branches that have no height yet.
    branches: Vec<(OutputId, SetId)>,
    /// The height by the other branches.
    height: u32,
}

impl GreedyChoice {
    pub(super) fn of(input: InputId) -> Self {
        GreedyChoice { input, pursued: None }
    }

    /// The pair to go on with after `output`. Its height falls with each step, so the set must shrink.
    pub(super) fn pursued_after(self, machine: &Machine, output: OutputId) -> Option<Pair> {
        successor(machine, self.pursued?, self.input, output)
    }
}

impl Greedy {
    pub(super) fn after_search(searched: FxHashMap<Vec<StateId>, InputId>) -> Self {
        Greedy { searched, ..Greedy::default() }
    }

    /// The choices of a quick test for `states`, if the machine is large and one is found.
    pub(super) fn quick(
        rules: Rules<'_>,
        states: &[StateId],
        cancel: &Cancel,
    ) -> Result<Option<Self>, Error> {
        let is_large = rules.machine().state_count() > MAX_TABLED_STATES;
        let applies = is_large && states.len() > 1 && rules.homing_is_enough();
        let Some(part) = rules.facts.pair_by_pair().filter(|_| applies) else { return Ok(None) };
        let test = QuickTest::find(part.machine(), states, Limit::TestWork.max(), cancel)?;
        Ok(test.map(|it| Greedy { is_quick: true, ..Greedy::after_search(it.winning_inputs()) }))
    }

    /// An empty memory for the tests that these choices start, with the tables that they need.
    pub(super) fn best_tests<'a>(
        &self,
        rules: Rules<'a>,
        cancel: &Cancel,
    ) -> Result<BestTests<'a>, Error> {
        match self.is_quick {
            true => Ok(BestTests::with_pair_tests(rules, PairTests::Unknown)),
            false => BestTests::new(rules, cancel),
        }
    }

    /// Offers `best` a test for every set that the choices pass through, and returns the first set.
    ///
    /// It walks depth first, but not by recursion, since a test can be a million steps high.
    pub(super) fn add_test(
        &mut self,
        best: &mut BestTests<'_>,
        states: &[StateId],
        work: &mut Work,
    ) -> Result<SetId, Halt> {
        let (rules, root) = (best.graph.rules(), best.add_root(states, work)?);
        let bounds = best.bounds(root, work)?;
        Limit::TestSize.check(bounds.lower.into())?;
        let (mut path, mut size) = (Vec::new(), 0);
        let mut entering = (bounds.upper == UNKNOWN).then_some((root, None));
        loop {
            if let Some((set, pursued)) = entering.take() {
                let choice = self.choose(rules, best.graph.states(set), pursued, work)?;
                let branches = best.graph.branches(set, choice.input, work)?;
                size += branches.len() as u64;
                Limit::TestSize.check(size)?;
                path.push(Unfinished { set, choice, branches, height: 1 });
            }
            let Some(last) = path.last_mut() else { return Ok(root) };
            let Some(&(output, next)) = last.branches.last() else {
                best.offer(last.set, last.choice.input, last.height);
                path.pop();
                continue;
            };
            match best.bounds(next, work)?.upper {
                // The path may hold this set already, since pursuing a pair need not shrink the set
                // at once. The pair's height falls with each step, so it cannot come back for ever.
                UNKNOWN => {
                    entering = Some((next, last.choice.pursued_after(rules.machine(), output)))
                }
                height => {
                    last.height = last.height.max(height + 1);
                    last.branches.pop();
                }
            }
        }
    }

    /// The next input for a set that earlier choices have led to and that is not done.
    pub(super) fn choose(
        &mut self,
        rules: Rules<'_>,
        set: &[StateId],
        pursued: Option<Pair>,
        work: &mut Work,
    ) -> Result<GreedyChoice, Halt> {
        let by_table = match set {
            _ if !rules.is_won_by_table(set) => None,
            [_, _] if self.is_quick => None,
            &[a, b] => {
                rules.facts.observable().pair_tests(work.cancel())?.first_step([a, b], work)?
            }
            _ => rules.forcing.and_then(|forcing| forcing.first_step(set[0])),
        };
        let input = match by_table.map(|it| it.input).or_else(|| self.searched.get(set).copied()) {
            None => self.best_shrinking_input(rules.machine(), set, work)?,
            winning => winning,
        };
        if let Some(input) = input {
            return Ok(GreedyChoice::of(input));
        }
        let part = rules.facts.pair_by_pair().expect("any other set was won by the game");
        let pair_tests = part.pair_tests(work.cancel())?;
        let pair = easiest_pair(pair_tests, set, pursued, work)?;
        let step = pair_tests.first_step(pair, work)?.expect("this part homes every pair");
        Ok(GreedyChoice { input: step.input, pursued: Some(pair) })
    }

    /// Of the inputs whose every answer leaves fewer states, the one that leaves the least uncertainty.
    fn best_shrinking_input(
        &mut self,
        machine: &Machine,
        set: &[StateId],
        work: &mut Work,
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

/// A low pair of the set. It is no higher than the pursued one, so changing to it loses no progress.
pub(super) fn easiest_pair(
    pair_tests: PairTests<'_>,
    set: &[StateId],
    pursued: Option<Pair>,
    work: &mut Work,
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
