//! Picks each next input so that the goal is sure to be met, if not by the shortest way.

use rustc_hash::FxHashMap;

use crate::ids::{InputId, OutputId, StateId};
use crate::machine::Machine;
use crate::pairs::{Guide, Pair, pairs_of, successor};
use crate::sets::{Rules, Splitter, Spread};
use crate::work::{Halt, Work};

/// How many of a set's pairs are looked at for one that is quick to home.
const CANDIDATE_PAIRS: usize = 2_048;

pub(super) struct Route {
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
    /// The pair to go on with after `output`. Its height falls with each step, so the set must shrink.
    pub(super) fn pursued_after(self, machine: &Machine, output: OutputId) -> Option<Pair> {
        successor(machine, self.pursued?, self.input, output)
    }
}

impl Route {
    pub(super) fn pair_by_pair() -> Self {
        Route::searched(FxHashMap::default())
    }

    pub(super) fn searched(searched: FxHashMap<Vec<StateId>, InputId>) -> Self {
        Route { searched, splitter: Splitter::default() }
    }

    /// The next input for a set that this route has led to and that is not done.
    pub(super) fn choose(
        &mut self,
        rules: Rules<'_>,
        set: &[StateId],
        pursued: Option<Pair>,
        work: &mut Work<'_>,
    ) -> Result<Choice, Halt> {
        let plain = match (set, rules.forcing) {
            _ if !rules.is_plainly_won(set) => None,
            (&[a, b], _) => rules.facts.guide(work.cancel())?.first_step([a, b], work)?,
            (_, forcing) => forcing.and_then(|forcing| forcing.first_step(set[0])),
        };
        if let Some(input) = plain.map(|step| step.1).or_else(|| self.searched.get(set).copied()) {
            return Ok(Choice { input, pursued: None });
        }
        if let Some(input) = self.best_shrinking_input(rules.machine(), set, work)? {
            return Ok(Choice { input, pursued: None });
        }
        let guide = rules
            .facts
            .universal_guide(work.cancel())?
            .expect("any other set was won by the search");
        let pair = easiest_pair(guide, set, pursued, work)?;
        let (_, input) =
            guide.first_step(pair, work)?.expect("the universal guide homes every pair");
        Ok(Choice { input, pursued: Some(pair) })
    }

    fn best_shrinking_input(
        &mut self,
        machine: &Machine,
        set: &[StateId],
        work: &mut Work<'_>,
    ) -> Result<Option<InputId>, Halt> {
        let mut best: Option<(Spread, InputId)> = None;
        for input in machine.answer_groups(set[0]).map(|answers| answers[0].input) {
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
    guide: Guide<'_>,
    set: &[StateId],
    pursued: Option<Pair>,
    work: &mut Work<'_>,
) -> Result<Pair, Halt> {
    let fallback = pursued.unwrap_or([set[0], set[1]]);
    let Guide::Table(heights) = guide else { return Ok(fallback) };
    // While a pair is pursued, a long look at every step would cost more than it saves.
    let most = if pursued.is_some() { 4 * set.len() } else { CANDIDATE_PAIRS.max(4 * set.len()) };
    work.spend(most.min(set.len() * set.len()) / 2)?;
    let candidates = std::iter::once(fallback).chain(pairs_of(set).take(most));
    Ok(candidates.min_by_key(|&pair| heights.height(pair)).unwrap_or(fallback))
}
