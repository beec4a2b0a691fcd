//! What building a suite gives: the suite with its claim, or the reason for none.

use std::sync::atomic::{AtomicU32, Ordering};

use crate::ids::{InputId, StateId};
use crate::limits::Error;

/// The most states that the minimized machine may have. Each pair of them takes four bytes.
pub const MAX_SUITE_STATES: usize = 20_000;
/// The most paths that a suite may have to test: a transition, then up to `k` more inputs.
pub const MAX_SUITE_PATHS: u64 = 5_000_000;
/// The most inputs that a suite may have, over all its sequences.
pub const MAX_SUITE_INPUTS: u64 = 200_000_000;
/// The most inputs that the proof may have to remember at once. Each takes about 100 bytes.
pub const MAX_PENDING_INPUTS: usize = 20_000_000;
/// The most extra states. Only a machine with hardly a choice of inputs gets this far.
pub const MAX_EXTRA_STATES: usize = 100;

/// Input sequences, each to be applied from the start state, and what passing them proves.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Suite {
    sequences: Vec<Vec<InputId>>,
    state_count: usize,
    gap: Option<Gap>,
}

impl Suite {
    pub(super) fn new(mut sequences: Vec<Vec<InputId>>, states: usize, gap: Option<Gap>) -> Self {
        sequences.retain(|sequence| !sequence.is_empty());
        Suite { sequences, state_count: states, gap }
    }

    pub(super) fn extend(&mut self, sequences: Vec<Vec<InputId>>) {
        self.sequences.extend(sequences);
    }

    /// The sequences. None is empty, and the machine defines each from the start state.
    pub fn sequences(&self) -> impl ExactSizeIterator<Item = &[InputId]> + Clone {
        self.sequences.iter().map(Vec::as_slice)
    }

    /// The number of inputs over all sequences.
    pub fn input_count(&self) -> u64 {
        self.sequences.iter().map(|sequence| sequence.len() as u64).sum()
    }

    /// The `n` of the claim: the number of states of the minimized machine.
    pub fn state_count(&self) -> usize {
        self.state_count
    }

    /// Whether it is proved that no wrong system with at most `n + k` states passes.
    pub fn is_complete(&self) -> bool {
        self.gap.is_none()
    }

    /// Why the suite is not proved complete.
    pub fn gap(&self) -> Option<Gap> {
        self.gap
    }
}

/// Why a suite is not proved complete.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Gap {
    /// No input sequence that both states define tells them apart, though they define different
    /// ones, and a suite that makes up for it would be too large.
    CompatibleStates(StateId, StateId),
    /// Without a reset, the machine can leave its start state for good.
    NotStronglyConnected,
    /// Without a reset, no test was found that tells in which state the machine started.
    NoDistinguishingTest,
    /// Without a reset, nothing is proved of systems with extra states.
    ExtraStates,
}

/// Why there is no suite.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum SuiteError {
    /// A reachable state has several transitions on one input.
    #[error("the machine is not deterministic")]
    #[allow(missing_docs)]
    Nondeterministic { state: StateId, input: InputId },
    /// See [`MAX_SUITE_STATES`].
    #[error("over the limit of {MAX_SUITE_STATES} states for a suite")]
    TooManyStates,
    /// See [`MAX_SUITE_PATHS`].
    #[error("over the limit of {MAX_SUITE_PATHS} paths for a suite to test")]
    TooManyPaths,
    /// See [`MAX_SUITE_INPUTS`].
    #[error("over the limit of {MAX_SUITE_INPUTS} inputs in a suite")]
    TooManyInputs,
    /// See [`MAX_PENDING_INPUTS`].
    #[error("over the limit of {MAX_PENDING_INPUTS} inputs that a suite's proof can hold at once")]
    TooLongProof,
    /// See [`MAX_EXTRA_STATES`].
    #[error("over the limit of {MAX_EXTRA_STATES} extra states")]
    TooManyExtraStates,
    /// The work was cancelled, or the start state is not the machine's.
    #[error(transparent)]
    Core(#[from] Error),
}

/// How far the building has come. Another thread may read it meanwhile.
#[derive(Debug, Default)]
pub struct Progress(AtomicU32);

impl Progress {
    /// The share of the work that is done, from 0 to 100. It never falls.
    pub fn percent(&self) -> u32 {
        self.0.load(Ordering::Relaxed)
    }

    pub(super) fn reach(&self, share: f64) {
        self.0.fetch_max((share.min(1.0) * 100.0) as u32, Ordering::Relaxed);
    }
}
