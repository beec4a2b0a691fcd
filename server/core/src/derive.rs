//! Derives homing tests: first one that is sure to work, then shorter ones while the budget lasts.

mod assemble;
mod beam;
mod confused_pairs;
mod decide;
mod derivation;
mod fewest_steps;
mod greedy;
mod pair_search;
mod plan;
mod preset;
mod search;
mod shorten;
mod strategy;

pub use derivation::{Derivation, Derived};
pub(crate) use pair_search::PairSearch;
pub(crate) use search::derive;
pub use strategy::Strategy;
