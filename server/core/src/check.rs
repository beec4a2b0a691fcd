//! Checkers for tests and witnesses.
//!
//! They follow the definitions, transition by transition, and share nothing with the searches.

mod test;
mod witness;

pub use test::{Avoided, FaultKind, TestCheck, TestFault, check_test};
pub use witness::{WitnessFault, check_witness};
