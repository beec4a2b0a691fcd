//! What a live test found.

use crate::ids::{InputId, OutputId, StateId};
use crate::machine::Transition;
use crate::suite::Gap;

/// What a live test did, and what that shows.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Report {
    /// A run of the system that the machine cannot give, if one was seen.
    pub mismatch: Option<Mismatch>,
    /// `Ok(n)` is a proof: a deterministic system with at most `n` states that answers as this one
    /// did is equivalent to the machine. Otherwise this is why there is no such proof.
    pub complete_up_to: Result<usize, Shortfall>,
    /// The inputs that were answered, those that shrank a mismatch included.
    pub inputs: u64,
    /// The transitions that the machine must have taken to give these answers, sorted.
    pub covered: Vec<Transition>,
    /// How many of those were followed by inputs that tell their target from every other state.
    pub checked: usize,
    /// All other transitions, sorted.
    pub missed: Vec<(Transition, MissReason)>,
    /// The states that the system may be in now, sorted. They mean nothing after a mismatch.
    pub possible: Vec<StateId>,
    /// What ended the test while it had more to do, other than a mismatch.
    pub early_end: Option<EarlyEnd>,
}

/// A run of the system whose last answer the machine cannot give.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Mismatch {
    /// The states that were possible as the run began, sorted.
    pub starts: Vec<StateId>,
    /// Each input with its answer, since the last reset.
    pub trace: Vec<(InputId, OutputId)>,
    /// The length of the run that first showed a mismatch, before it was shrunk to this one.
    pub first_length: usize,
    /// Whether the last answer is a [breakdown](super::System::is_breakdown).
    pub is_breakdown: bool,
}

/// Why a test that passed is no proof of equivalence.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Shortfall {
    /// The machine allows several answers, so no number of tries shows all that a system may do.
    Nondeterministic,
    /// Homing did not find the system's state.
    StateUnknown,
    /// The machine has no complete suite, or no checking sequence.
    Gap(Gap),
    /// The suite or checking sequence has this many inputs, which is more than were allowed.
    TooLong(u64),
    /// The machine is over a size limit of suites.
    TooLarge,
    /// The test ended before its suite or checking sequence did.
    Unfinished,
    /// A reset may lead to any of several states, so no two runs are sure to begin alike.
    SeveralInitialStates,
    /// A part of the machine was avoided.
    Avoided,
}

/// Why a transition is not known to have been taken.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum MissReason {
    /// No run from an initial state leads to its source.
    Unreachable,
    /// There is no reset, and no way to its source from where the system now is.
    NoWayBack,
    /// Its input was applied in its source, and the system gave other answers.
    OtherAnswer,
    /// The system's own choices never led to its source.
    NeverLedThere,
    /// Several states were possible, so it either may have been taken or could not be tried.
    StateUnknown,
    /// The test ended early.
    NotTried,
    /// It is avoided, or only ways that are avoided lead to it.
    Avoided,
    /// It is blamed for a failure, or only ways through such transitions lead to it.
    BehindFailure,
}

/// What ended a test while it had more to do.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum EarlyEnd {
    /// It had applied as many inputs as it was allowed.
    InputLimit,
    /// The [`Cancel`](crate::Cancel) flag was raised.
    Cancelled,
    /// The system gave no answer, or could not be reset.
    SystemLost,
    /// The sets of possible states grew too many to plan with.
    TooManySets,
}
