//! Everything about pairs of states: which cannot be homed, and how many steps the others need.
//!
//! | Part | Job |
//! |---|---|
//! | `facts` | The way in, for any machine. It hands the machine's observable parts to `observable` |
//! | `observable` | Picks a method: `equivalent_pairs`, a `recheck` after an edit, a `quick_test`, or the `fixpoint` |
//! | `quick_test`, `pair_plans` | Looks briefly for a test for all states of a large machine, which proves every pair |
//! | `intersection` | The graph of pairs, which all of them follow |
//! | `fixpoint` | Removes homing pairs round by round: `first_round`, then `sweep`, `backward` or a rescan, as `costs` says |
//! | `heights`, `on_demand` | A pair's least height, from a table or by a search of its own |
//! | `triangle`, `pair_set`, `causes` | Sets of pairs, and the order in which to show them |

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
mod pair_plans;
mod pair_set;
mod quick_test;
mod recheck;
mod sweep;
mod triangle;

pub(crate) use causes::causes_first;
pub(crate) use facts::{PairFacts, SearchedPairs};
pub(crate) use heights::Heights;
pub(crate) use intersection::{Pair, for_successors_on, ordered, pair_count, pairs_of, successor};
pub(crate) use observable::{MAX_TABLED_STATES, PairTests};
pub(crate) use pair_set::{LOOKUPS_PER_WORK, PairSet};
pub(crate) use quick_test::QuickTest;
pub(crate) use triangle::Triangle;
