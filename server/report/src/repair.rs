//! Small edits that make a machine homing, or more nearly so.
//!
//! The core finds the edits. Each is written into the text, which is read and analysed again: a
//! title claims only what that analysis proved.

mod draft;
mod offers;
mod quick;
#[cfg(test)]
mod tests;

pub use self::offers::{Repair, repairs};
pub use self::quick::quick_fixes;
