//! Decides whether any test meets a goal: by the tables where they can tell, or else by the game.
//! In a large machine, a quick test takes the place of the table of heights.

use super::derivation::Derivation;
use super::greedy::Greedy;
use crate::ids::StateId;
use crate::limits::{Budget, Cancel, Error};
use crate::sets::{Rules, SetGame, WitnessBuilder};
use crate::work::{Work, unless_exhausted};

/// A sure way to win from `states`, or else why there is none.
pub(super) fn decide(
    rules: Rules<'_>,
    states: &[StateId],
    budget: Budget,
    cancel: &Cancel,
) -> Result<Result<Greedy, Derivation>, Error> {
    let facts = rules.facts;
    if let Some(forcing) = rules.forcing {
        let unforceable: Vec<StateId> =
            states.iter().copied().filter(|&state| forcing.first_step(state).is_none()).collect();
        if !unforceable.is_empty() {
            return Ok(Err(Derivation::Unforceable(unforceable)));
        }
    }
    let not_homing = |core: &[StateId], lost_sets| {
        let witness = WitnessBuilder::new(facts, &lost_sets, cancel).build(states, core)?;
        Ok(Err(Derivation::NotHoming(witness)))
    };
    if let Some(pair) = facts.non_homing().find_within(states) {
        return not_homing(&pair, Default::default());
    }
    // A complete deterministic machine gets its pairs' shortest tests with no table anyway.
    if !rules.machine().has_one_answer_each()
        && let Some(greedy) = Greedy::quick(rules, states, cancel)?
    {
        return Ok(Ok(greedy));
    }
    if rules.is_won_by_table(states) || rules.homing_is_enough() && facts.pair_by_pair().is_some() {
        return Ok(Ok(Greedy::default()));
    }
    let (mut game, mut work) = (SetGame::new(rules), Work::new(budget.0, cancel));
    Ok(match unless_exhausted(game.wins(states, &mut work))? {
        None => Err(Derivation::Undecided),
        Some(true) => Ok(Greedy::after_search(game.winning_inputs())),
        Some(false) if rules.forcing.is_none() => return not_homing(states, game.lost_sets()),
        // A witness says more than that the target is missed, so see whether homing alone fails.
        Some(false) => match decide(Rules::home(facts), states, budget, cancel)? {
            Err(witness @ Derivation::NotHoming(_)) => Err(witness),
            _ => Err(Derivation::Unforceable(lost_alone_or_all(&mut game, states, &mut work)?)),
        },
    })
}

/// The states that are lost even if the start is known. If there are none, all share the blame.
fn lost_alone_or_all(
    game: &mut SetGame<'_>,
    states: &[StateId],
    work: &mut Work,
) -> Result<Vec<StateId>, Error> {
    let mut lost = Vec::new();
    for &state in states {
        match unless_exhausted(game.wins(&[state], work))? {
            None => break,
            Some(true) => {}
            Some(false) => lost.push(state),
        }
    }
    Ok(if lost.is_empty() { states.to_vec() } else { lost })
}
