//! The game over sets of possible states, which is exact where pairs are not enough.
//!
//! The tester picks an input that all of the states define, and the system picks an output.
//! A set is *won* if some test meets the goal from it, and *lost* if none does. `and_or` says how
//! the solvers here relate to the others.

mod forcing;
mod game;
mod graph;
mod rules;
mod unobservable;
mod witness;

pub(crate) use forcing::Forcing;
pub(crate) use game::SetGame;
pub(crate) use graph::{SetGraph, SetMove, Spread};
pub(crate) use rules::{Rules, is_done};
pub(crate) use unobservable::search_pairs;
pub(crate) use witness::WitnessBuilder;
