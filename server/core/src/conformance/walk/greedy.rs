//! Picks the best input among one position's moves, looking one step ahead.
//!
//! Most of a walk's inputs are chosen here, with no search. The result is a way of one move.

use std::ops::Range;

use fastrand::Rng;

use super::positions::{MoveId, Positions, Risk};
use super::rivals::{Fate, Rivals};
use crate::ids::StateId;

/// How many rivals are asked in all, over a position's moves, to choose among its inputs.
pub(super) const RIVALS_ASKED: usize = 1_024;
/// A rival that falls asleep costs a trip back to its move, so it outweighs some that are ruled out.
const SLEEP_COST: f64 = 4.0;
/// A new move is worth as many rivals as this, so that taking one move checks the one before.
const NEW_MOVE_GAIN: f64 = 3.0;

/// Of the inputs that may lead to fewer than `smallest` states, the one that gives up least and tells most.
pub(super) fn most_telling(
    positions: &Positions<'_>,
    moves: Range<MoveId>,
    risk: Risk,
    smallest: usize,
    likeliest: &[StateId],
) -> Option<Vec<MoveId>> {
    let size = |id: MoveId| positions.size(positions.get(id).target());
    let narrows = |id: MoveId| size(id) < smallest && positions.get(id).is_open(risk);
    let cost = |answers: &Range<MoveId>| {
        let transitions = answers.clone().flat_map(|id| positions.transitions(id));
        let worth = |state| positions.terrain.worth(state);
        // A start in the initial state is taken to be as likely as all others together.
        let weight = |state| if likeliest.binary_search(&state).is_ok() { smallest } else { 1 };
        let loss: usize =
            transitions.map(|it| weight(it.source) * (worth(it.source) - worth(it.target))).sum();
        // A larger set is also the likelier one, so its size counts twice.
        let (total, squares) =
            answers.clone().map(size).fold((0, 0), |(a, b), size| (a + size, b + size * size));
        (loss, squares as u128 * smallest as u128 / total as u128)
    };
    let narrowing = positions.by_input(moves).filter(|answers| answers.clone().any(narrows));
    narrowing.min_by_key(cost).map(|answers| vec![answers.start])
}

/// The input here that does most to take a new move and rule out rivals, if one does any good.
pub(super) fn most_useful(
    positions: &Positions<'_>,
    moves: Range<MoveId>,
    risk: Risk,
    rivals: &Rivals,
    is_new: impl Fn(MoveId) -> bool,
    random: &mut Rng,
) -> Option<Vec<MoveId>> {
    let sample = RIVALS_ASKED.div_ceil(moves.len().max(1));
    // A sample's counts are scaled up, so that a new move is worth the same at every size.
    let weight = rivals.awake_count().div_ceil(sample).max(1) as f64;
    let mut best = (0.0, None);
    for answers in positions.by_input(moves) {
        let (mut gain, mut cost) = (0.0, 0.0);
        for id in answers.clone().filter(|&id| positions.get(id).is_open(risk)) {
            if is_new(id) {
                gain += NEW_MOVE_GAIN;
            }
            for fate in rivals.fates(positions, id, sample) {
                match fate {
                    Fate::RuledOut => gain += weight,
                    Fate::FallsAsleep => cost += SLEEP_COST * weight,
                    Fate::GoesTo(_) => {}
                }
            }
        }
        // Chance only breaks ties.
        let score = (gain - cost) / answers.len() as f64 * (1.0 + random.f64() * 1e-6);
        if score > best.0 {
            best = (score, Some(answers.start));
        }
    }
    best.1.map(|id| vec![id])
}
