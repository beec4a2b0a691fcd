//! Why a command stopped without a result.

use std::fmt::Display;
use std::io::Write;

use homing_core::Limit;
use homing_ide::{Failure, Outcome};

use crate::output::printable;

/// What a command returns: its outcome, which is the exit status.
pub(crate) type Result<T = Outcome> = std::result::Result<T, Error>;

#[derive(Debug)]
pub(crate) struct Error {
    /// Ready for the terminal.
    text: String,
    outcome: Outcome,
}

impl Error {
    /// Unreadable input or wrong usage.
    pub(crate) fn new(message: impl Display) -> Self {
        Error::rendered(format!("error: {}\n", printable(&message.to_string())))
    }

    /// The same, for a job that is over a limit.
    pub(crate) fn limit(message: impl Display) -> Self {
        Error::rendered(format!("error[limit]: {message}\n"))
    }

    /// The same, for diagnostics that are drawn already.
    pub(crate) fn rendered(text: String) -> Self {
        Error { text, outcome: Outcome::Unreadable }
    }

    pub(crate) fn with_outcome(self, outcome: Outcome) -> Self {
        Error { outcome, ..self }
    }

    /// Prints it on standard error.
    pub(crate) fn report(self) -> Outcome {
        // There is nowhere left to tell of a failure to tell.
        let _ = anstream::stderr().write_all(self.text.as_bytes());
        self.outcome
    }
}

impl From<Failure> for Error {
    fn from(failure: Failure) -> Self {
        Error::new(failure)
    }
}

impl From<homing_core::Error> for Error {
    fn from(error: homing_core::Error) -> Self {
        // As in `check`: the input is fine, but too large for a verdict.
        let is_undecided =
            matches!(error, homing_core::Error::Limit { limit: Limit::PairTable, .. });
        Error::limit(Failure::from(error)).with_outcome(if is_undecided {
            Outcome::Undecided
        } else {
            Outcome::Unreadable
        })
    }
}
