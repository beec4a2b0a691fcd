//! Derives homing tests: first one that is sure to work, then shorter ones while the budget lasts.
//!
//! | Stage | Adaptive test | Fixed sequence (`preset`) |
//! |---|---|---|
//! | Is there a test? | `decide` | `decide`, though an adaptive test need not give a sequence |
//! | A first one | `greedy`, which in a large machine follows a `pairs::quick_test` | One pair after another, or `confused_pairs` |
//! | A lower one | `shorten` | `beam` |
//! | A smaller one | `fewest_steps` | |
//! | Writing it out | `assemble` | `assemble` |
//!
//! `search` runs the stages, and `best_tests` holds what they have found. A `strategy` stops after
//! the first stage, and makes its greedy choices as the system answers. A `pair_strategy` makes simpler
//! choices, which fit in a table that can be exported.

mod assemble;
mod beam;
mod best_tests;
mod bounds;
mod confused_pairs;
mod decide;
mod derivation;
mod fewest_steps;
mod greedy;
mod pair_search;
mod pair_strategy;
mod preset;
mod search;
mod shorten;
mod strategy;

pub(crate) use bounds::Bounds;
pub use derivation::{Derivation, Derived};
pub(crate) use pair_search::PairSearch;
pub use pair_strategy::PairStrategy;
pub(crate) use search::derive;
pub use strategy::Strategy;
