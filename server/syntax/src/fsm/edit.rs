//! Edits to a `.fsm` text that make a given change to its machine, and keep all else as written.

mod merge;
mod names;
mod rewrite;
mod transitions;

pub use self::merge::merge_states;
pub use self::transitions::{Change, change_transitions};
