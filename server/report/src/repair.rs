//! Small edits that make a machine homing, or more nearly so.
//!
//! Candidates come from the witness and are tried on the machine alone. The best are then written
//! into the text, which is read and analysed again: a title claims only what that analysis proved.

mod candidates;
mod draft;
mod edit;
mod quick;
mod search;
mod status;
#[cfg(test)]
mod tests;

pub use self::quick::quick_fixes;
pub use self::search::{Repair, repairs};
