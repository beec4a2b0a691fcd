//! The command line, run as a user runs it.

mod check;
mod compare;
mod derive;
mod fmt;
pub(crate) mod harness;
mod language;
mod manual;
mod pairs;
mod repair;
mod robustness;
mod run;
mod suite;
mod test;
mod trace;
