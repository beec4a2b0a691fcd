//! What a fingerprint asks of its caller.

use crate::ids::InputId;

/// What to do next with the system.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Move {
    /// Apply this input, and report the output to [`observe`](super::Fingerprint::observe).
    Apply(InputId),
    /// Bring the system to its initial state.
    Reset,
    /// Nothing more can be learnt.
    Stop(Standstill),
}

/// Why nothing more can be learnt.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Standstill {
    /// One candidate remains, or several that are equivalent.
    Found,
    /// No candidate gives the answers so far.
    NoCandidate,
    /// The candidates that remain differ, but not on any inputs that can be applied from here.
    Inseparable,
    /// The budget ran out before an input was found that tells the candidates apart.
    OutOfBudget,
}
