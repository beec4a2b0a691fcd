//! The system under test, as a live test sees it.

use crate::ids::{InputId, OutputId};

/// A system that a [`LiveTest`](super::LiveTest) drives.
pub trait System {
    /// Applies an input and returns the answer. `None` says that none came, which ends the test.
    ///
    /// An answer that the machine has no output for is any id past the machine's outputs.
    fn apply(&mut self, input: InputId) -> Option<OutputId>;

    /// Brings the system to its initial state. False says that it could not, which ends the test.
    fn reset(&mut self) -> bool {
        false
    }

    /// Whether one of the ids past the machine's outputs stands for no answer, but for a crash or
    /// the like that a reset cures. Such a run is shrunk only to one that also breaks down.
    fn is_breakdown(&self, _output: OutputId) -> bool {
        false
    }

    /// Is told how far the test has come, after each answer that the machine allows.
    fn progress(&mut self, _progress: Progress) {}
}

/// How far a live test has come.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Progress {
    /// The inputs that were answered.
    pub inputs: u64,
    /// The transitions that were surely taken.
    pub covered: usize,
}
