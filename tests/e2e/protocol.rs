//! The language server, through its standard input and output.

mod actions;
mod bad_input;
mod diagrams;
mod editing;
mod extensions;
pub(crate) mod harness;
mod insight;
mod lifecycle;
mod mistakes;
mod scheduling;
mod settings;
mod soak;
mod sync;
