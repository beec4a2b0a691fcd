//! The command line, run as a user runs it.

mod caller;
mod check;
mod compare;
mod derive;
mod evidence;
mod failures;
mod fmt;
pub(crate) mod harness;
mod hiding;
mod language;
mod manual;
mod observing;
mod pairs;
mod repair;
mod robustness;
mod run;
mod starts;
mod suite;
mod test;
mod trace;
