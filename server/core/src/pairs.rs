//! Everything about pairs of states: which cannot be homed, and how many steps the others need.

mod backward;
mod causes;
mod costs;
mod equivalent_pairs;
mod facts;
mod first_round;
mod fixpoint;
mod heights;
mod intersection;
mod observable;
mod on_demand;
mod pair_set;
mod recheck;
mod sweep;
mod triangle;

pub(crate) use causes::causes_first;
pub(crate) use facts::{PairFacts, SearchedPairs};
pub(crate) use intersection::{Pair, for_successors_on, ordered, pairs_of, successor};
pub(crate) use observable::PairTests;
pub(crate) use pair_set::{LOOKUPS_PER_WORK, PairSet};
pub(crate) use triangle::{Triangle, ones};
