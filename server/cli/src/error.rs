//! Why a command stopped without a result.

use std::fmt::Display;
use std::io::Write;

use homing_core::Limit;
use homing_report::Failure;
use homing_syntax::Message;

use crate::advice::flag_advice;
use crate::outcome::Outcome;
use crate::output::{printable, printable_message};

/// What a command returns: its outcome, which is the exit status.
pub(crate) type Result<T = Outcome, E = Error> = std::result::Result<T, E>;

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

    /// The same, with notes and help on lines of their own.
    pub(crate) fn explained(message: &Message) -> Self {
        Error::rendered(format!("error: {}\n", printable_message(message, "\n")))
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

impl From<Message> for Error {
    fn from(message: Message) -> Self {
        Error::explained(&message)
    }
}

impl From<Failure> for Error {
    fn from(failure: Failure) -> Self {
        match failure {
            Failure::Refused(message) => Error::explained(&message),
            Failure::Cancelled => Error::new(failure),
        }
    }
}

impl From<homing_core::Error> for Error {
    fn from(error: homing_core::Error) -> Self {
        // As in `check`: the input is fine, but too large for a verdict.
        let is_undecided =
            matches!(error, homing_core::Error::Limit { limit: Limit::PairTable, .. });
        let text = match Failure::from(error) {
            Failure::Refused(message) => message.text(flag_advice),
            cancelled => cancelled.to_string(),
        };
        Error::limit(text).with_outcome(if is_undecided {
            Outcome::Undecided
        } else {
            Outcome::Unreadable
        })
    }
}
