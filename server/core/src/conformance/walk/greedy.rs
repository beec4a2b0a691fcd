//! Picks the best input among one belief's turns, looking one step ahead.
//!
//! Most of a walk's inputs are chosen here, with no search. The system chooses the answer, so each
//! input is judged by all of its answers together. The result is a way of one turn.

use std::ops::Range;

use fastrand::Rng;

use super::beliefs::{Beliefs, Risk, TurnId};
use super::mutants::{Fate, Mutants};
use crate::ids::StateId;

/// How many mutants are asked in all, over a belief's turns, to choose among its inputs.
pub(super) const MUTANTS_ASKED: usize = 1_024;
/// A mutant that falls asleep costs a trip back to its turn, so it outweighs some that are killed.
const SLEEP_COST: f64 = 4.0;
/// A new turn is worth as many mutants as this, so that taking one turn checks the one before.
const NEW_TURN_GAIN: f64 = 3.0;

/// Of the inputs that may lead to fewer than `smallest` states, the one that gives up least of the
/// machine, and of those the one that tells most.
///
/// `likeliest` has the states that a system which began in its initial state may be in.
pub(super) fn most_telling(
    beliefs: &Beliefs<'_>,
    turns: Range<TurnId>,
    risk: Risk,
    smallest: usize,
    likeliest: &[StateId],
) -> Option<Vec<TurnId>> {
    let size_after = |id: TurnId| beliefs.size(beliefs.turn(id).target);
    let narrows = |id: TurnId| size_after(id) < smallest && beliefs.turn(id).is_open(risk);
    // The transitions that can no longer be tested afterwards, over all possible states.
    let loss = |answers: Range<TurnId>| -> usize {
        let worth = |state| beliefs.terrain().worth(state);
        // A start in the initial state is taken to be as likely as all others together.
        let weight = |state| if likeliest.binary_search(&state).is_ok() { smallest } else { 1 };
        let transitions = answers.flat_map(|id| beliefs.transitions(id));
        transitions.map(|it| weight(it.source) * (worth(it.source) - worth(it.target))).sum()
    };
    // A larger set is also the likelier one: sets of 3 and 1 leave (3 × 3 + 1 × 1) / 4 states. That
    // is scaled by `smallest`, so that whole numbers keep the fraction.
    let expected_size = |answers: Range<TurnId>| {
        let sizes = answers.map(|id| size_after(id) as u128);
        let squares: u128 = sizes.clone().map(|size| size * size).sum();
        squares * smallest as u128 / sizes.sum::<u128>()
    };
    let narrowing = beliefs.by_input(turns).filter(|answers| answers.clone().any(narrows));
    let best = narrowing.min_by_key(|it| (loss(it.clone()), expected_size(it.clone())))?;
    Some(vec![best.start])
}

/// The input here that does most to take a new turn and kill mutants, if one does any good.
pub(super) fn most_useful(
    beliefs: &Beliefs<'_>,
    turns: Range<TurnId>,
    risk: Risk,
    mutants: &Mutants,
    is_new: impl Fn(TurnId) -> bool,
    random: &mut Rng,
) -> Option<Vec<TurnId>> {
    let sample = MUTANTS_ASKED.div_ceil(turns.len().max(1));
    // A sample's counts are scaled up, so that a new turn is worth the same at every size.
    let weight = mutants.awake_count().div_ceil(sample).max(1) as f64;
    let (mut best, mut best_score) = (None, 0.0);
    for answers in beliefs.by_input(turns) {
        let mut gain = 0.0;
        for id in answers.clone().filter(|&id| beliefs.turn(id).is_open(risk)) {
            if is_new(id) {
                gain += NEW_TURN_GAIN;
            }
            for fate in mutants.fates(beliefs, id, sample) {
                match fate {
                    Fate::Killed => gain += weight,
                    Fate::FallsAsleep => gain -= SLEEP_COST * weight,
                    Fate::GoesTo(_) => {}
                }
            }
        }
        // The answers are taken to be equally likely. Chance only breaks ties.
        let score = gain / answers.len() as f64 * (1.0 + random.f64() * 1e-6);
        if score > best_score {
            (best, best_score) = (Some(answers.start), score);
        }
    }
    best.map(|id| vec![id])
}
