//! The command line, run as a user runs it.

mod fmt;
pub(crate) mod harness;
mod language;
