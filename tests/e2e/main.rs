//! End-to-end tests of the binary.

mod cli;
mod formats;
mod protocol;
mod release;
