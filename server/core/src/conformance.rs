//! Holds a running system against a machine.

mod possible;
mod test_run;

pub use possible::PossibleStates;
pub use test_run::TestRun;
