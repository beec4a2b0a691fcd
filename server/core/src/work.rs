//! Counts the work of a search against its allowance.

use crate::limits::{Cancel, Error};

/// Why a search stopped before its end.
#[derive(Debug)]
pub(crate) enum Halt {
    Exhausted,
    Failed(Error),
}

impl From<Error> for Halt {
    fn from(error: Error) -> Self {
        Halt::Failed(error)
    }
}

pub(crate) struct Work<'a> {
    left: u64,
    cancel: &'a Cancel,
}

impl<'a> Work<'a> {
    pub(crate) fn new(allowance: u64, cancel: &'a Cancel) -> Self {
        Work { left: allowance, cancel }
    }

    pub(crate) fn cancel(&self) -> &'a Cancel {
        self.cancel
    }

    pub(crate) fn left(&self) -> u64 {
        self.left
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
