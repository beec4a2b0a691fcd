//! Checkers for tests and witnesses.
//!
//! They follow the definitions, transition by transition, and share no logic with the searches. So
//! what a goal means is said twice in this crate: in `Goal::allowed_part` and `sets::rules` for the
//! searches, and in [`definitions`] for all checkers, those of other modules too.

mod definitions;
mod fault;
mod runs;
mod test;
mod witness;

pub(crate) use definitions::{may_apply, may_end_in};
pub use fault::{Avoided, FaultKind, TestCheck, TestFault};
pub(crate) use runs::{Arrival, Ending, Runs};
pub use test::check_test;
pub(crate) use test::is_homing_test;
pub use witness::{WitnessFault, check_witness};
