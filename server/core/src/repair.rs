//! Small edits that make a machine homing, or more nearly so.
//!
//! Candidates come from the witness, and each is tried by analysing the edited machine. The search
//! is greedy and bounded, so a smaller repair than those it finds may exist.
//!
//! `candidates` proposes each [`Edit`], `trial` measures it, and `search` ranks them and strings
//! them together. `status` makes the one that always works, a new input.

mod candidates;
mod edit;
mod search;
mod status;
mod trial;

pub use edit::Edit;
pub use search::{Draft, Effort, search};
