//! Compares machines, minimizes one, and finds out which of several a system is.
//!
//! Machines that are taken together number their inputs and outputs alike.

mod candidate;
mod check;
mod fingerprint;
mod inclusion;
mod knowledge_graph;
mod minimize;
mod moves;
mod union;

pub use candidate::Candidate;
#[doc(hidden)]
pub use check::{check_inclusion, check_possible_candidates};
pub use fingerprint::Fingerprint;
pub use inclusion::{Inclusion, Simulation, trace_inclusion};
pub use minimize::{Minimized, minimize, minimize_from};
pub use moves::{Move, Standstill};
