//! What stops a computation: size limits and cancellation.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

/// The most states, inputs or outputs that a machine may have.
pub const MAX_SYMBOLS: usize = 10_000_000;
/// The most transitions that a machine may have.
pub const MAX_TRANSITIONS: usize = 50_000_000;
/// However large the budget, a search stops when its sets have this many items: about a gigabyte.
/// Unit tests get less room, so that they can fill it.
pub(crate) const MAX_STORED_ITEMS: usize = if cfg!(test) { 1 << 21 } else { 1 << 28 };

/// Why a computation gave no result.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The [`Cancel`] flag was raised.
    #[error("cancelled")]
    Cancelled,
    /// The job is larger than a stated limit.
    #[error("over the limit of {max} {}", .limit.unit())]
    Limit {
        /// Which limit.
        limit: Limit,
        /// Its value.
        max: u64,
    },
    /// An id does not belong to the machine.
    #[error("an id does not belong to the machine")]
    UnknownId,
    /// The goal is of a kind, or has an option, that this function does not handle.
    #[error("this kind of goal is not supported here")]
    UnsupportedGoal,
}

/// A size limit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Limit {
    /// States, inputs or outputs of a machine.
    Symbols,
    /// Transitions of a machine.
    Transitions,
    /// Bytes in the tables over pairs of states.
    PairTable,
    /// Branches of a derived test.
    TestSize,
    /// Transitions followed in writing out or checking one test.
    TestWork,
    /// States and answers, over all nodes of a witness.
    WitnessSize,
    /// States and branches, over all sets met in making or checking a canonical test.
    CanonicalSize,
    /// States of a machine whose [`PairStrategy`](crate::PairStrategy) is asked for.
    StrategyStates,
}

impl Limit {
    fn unit(self) -> &'static str {
        match self {
            Limit::Symbols => "states, inputs or outputs",
            Limit::Transitions => "transitions",
            Limit::PairTable => "bytes for the pair table",
            Limit::TestSize => "branches in a test",
            Limit::TestWork => "transitions followed for one test",
            Limit::WitnessSize => "states and answers in a witness",
            Limit::CanonicalSize => "states and branches in a canonical test",
            Limit::StrategyStates => "states for a strategy's table of pairs",
        }
    }

    /// The most that is allowed, in the limit's unit.
    pub(crate) const fn max(self) -> u64 {
        match self {
            Limit::Symbols => MAX_SYMBOLS as u64,
            Limit::Transitions => MAX_TRANSITIONS as u64,
            Limit::PairTable => 2 << 30,
            Limit::TestSize => 1_000_000,
            Limit::TestWork => 100_000_000,
            Limit::WitnessSize | Limit::CanonicalSize => 2_000_000,
            Limit::StrategyStates => 20_000,
        }
    }

    /// The error for a job that is past this limit.
    pub(crate) fn passed(self) -> Error {
        Error::Limit { limit: self, max: self.max() }
    }

    pub(crate) fn check(self, amount: u64) -> Result<(), Error> {
        if amount > self.max() { Err(self.passed()) } else { Ok(()) }
    }
}

/// How much a search over sets of states may do, counted in transitions followed.
///
/// Work, unlike time, gives the same result on every computer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Budget(pub u64);

impl Default for Budget {
    fn default() -> Self {
        Budget(20_000_000)
    }
}

/// A flag that long computations poll. Clones share it.
#[derive(Clone, Debug, Default)]
pub struct Cancel(Arc<AtomicBool>);

impl Cancel {
    /// Asks every computation that holds this flag to stop.
    pub fn cancel(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    /// Fails with [`Error::Cancelled`] once the flag is raised.
    #[inline]
    pub fn check(&self) -> Result<(), Error> {
        if self.0.load(Ordering::Relaxed) { Err(Error::Cancelled) } else { Ok(()) }
    }
}
