//! Counts the work of a search against its allowance.
//!
//! A search calls [`Work::spend`] as it goes, and unwinds with `?` once that fails. Whoever set the
//! allowance then decides what running out means: no answer ([`unless_exhausted`]), or a job that is
//! too large ([`within_test_work`]). The charges are part of the result, since they fix where a
//! search is cut off, and so which test it has found by then.

use std::ops::Range;
use std::sync::OnceLock;

use crate::limits::{Budget, Cancel, Error, Limit, MAX_STORED_ITEMS};

/// Why a search stopped before its end.
#[derive(Debug)]
pub(crate) enum Halt {
    /// It has used up its work, or its room for sets.
    Exhausted,
    Failed(Error),
}

impl From<Error> for Halt {
    fn from(error: Error) -> Self {
        Halt::Failed(error)
    }
}

/// What is left of one search's allowance, in transitions followed.
pub(crate) struct Work {
    left: u64,
    max_stored: usize,
    cancel: Cancel,
}

impl Work {
    pub(crate) fn new(allowance: u64, cancel: &Cancel) -> Self {
        Work { left: allowance, max_stored: MAX_STORED_ITEMS, cancel: cancel.clone() }
    }

    /// These eighths of the budget, for one of several searches that fill the same table in turn.
    ///
    /// The room for sets is shared out likewise. Otherwise, with a large budget, the first search
    /// would leave none for the others, and more budget would give a worse test.
    pub(crate) fn share(budget: Budget, eighths: Range<usize>, cancel: &Cancel) -> Self {
        let left = budget.0 / 8 * eighths.len() as u64;
        Work { left, max_stored: MAX_STORED_ITEMS / 8 * eighths.end, cancel: cancel.clone() }
    }

    pub(crate) fn cancel(&self) -> &Cancel {
        &self.cancel
    }

    pub(crate) fn left(&self) -> u64 {
        self.left
    }

    /// How far this work may fill a table of sets.
    pub(crate) fn max_stored(&self) -> usize {
        self.max_stored
    }

    #[inline]
    pub(crate) fn spend(&mut self, amount: usize) -> Result<(), Halt> {
        self.cancel.check()?;
        let left = self.left.checked_sub(amount as u64);
        self.left = left.unwrap_or(0);
        left.map(|_| ()).ok_or(Halt::Exhausted)
    }
}

/// `None` if the allowance ran out, which to most callers is no error.
pub(crate) fn unless_exhausted<T>(result: Result<T, Halt>) -> Result<Option<T>, Error> {
    match result {
        Ok(value) => Ok(Some(value)),
        Err(Halt::Exhausted) => Ok(None),
        Err(Halt::Failed(error)) => Err(error),
    }
}

/// Runs work that is known to succeed, so that only a size limit may stop it, and no budget.
///
/// It has room for sets beyond a search's, so a search that has filled its table loses no test.
pub(crate) fn within_test_work<T>(
    cancel: &Cancel,
    run: impl FnOnce(&mut Work) -> Result<T, Halt>,
) -> Result<T, Error> {
    let mut work = Work::new(Limit::TestWork.max(), cancel);
    work.max_stored *= 2;
    unless_exhausted(run(&mut work))?.ok_or(Limit::TestWork.passed())
}

/// `None` if the job is over a size limit, for a caller that has another result in hand.
pub(crate) fn unless_too_large<T>(result: Result<T, Error>) -> Result<Option<T>, Error> {
    match result {
        Err(Error::Limit { .. }) => Ok(None),
        result => result.map(Some),
    }
}

/// Threads that race may each compute the value: better than one waiting on work that is cancelled.
pub(crate) fn try_init<T>(
    cell: &OnceLock<T>,
    make: impl FnOnce() -> Result<T, Error>,
) -> Result<&T, Error> {
    match cell.get() {
        Some(value) => Ok(value),
        None => make().map(|value| cell.get_or_init(|| value)),
    }
}
