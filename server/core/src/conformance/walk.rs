//! The adaptive walk: one input at a time, chosen from what the system has answered so far.
//!
//! The walk moves between *positions*, which are sets of possible states. It takes each transition
//! that it can, and then checks where that led by following *rivals*: the other states that a faulty
//! system might have gone to. It leaves a part of the machine for good only when nothing is left to
//! do there. All of this is heuristic. It decides how much is found, but never the verdict.

mod greedy;
mod positions;
mod rivals;
mod search;
mod steering;
mod terrain;
mod wishes;

pub(super) use steering::{Effort, Walk};
pub(super) use terrain::Terrain;
