//! Everything about pairs of states: which cannot be homed, and how many steps the others need.

mod backward;
mod causes;
mod costs;
mod doubt;
mod equivalent_pairs;
mod facts;
mod first_round;
mod fixpoint;
mod heights;
mod on_demand;
mod pair_set;
mod refute;
mod sweep;
mod table;
mod triangle;

pub(crate) use causes::causes_first;
pub(crate) use doubt::{Pair, ordered, pairs_of, successor};
pub(crate) use facts::{Guide, PairFacts, try_init};
pub use table::{PairResult, PairTable};
pub(crate) use triangle::ones;
