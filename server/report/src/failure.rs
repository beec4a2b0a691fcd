//! Why a request has no answer.

use homing_core::{Error, Limit};
use homing_syntax::{Message, Remedy};

/// A newer edit, or the client, stopped the work.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Cancelled;

/// Why a request has no answer.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Failure {
    /// A newer edit, or the client, stopped the work.
    #[error("cancelled")]
    Cancelled,
    /// It cannot be done. The message tells the user why.
    #[error("{}", .0.text(|_| None))]
    Refused(Message),
}

impl Failure {
    /// It cannot be done, for this reason.
    pub fn refused(reason: impl Into<Message>) -> Self {
        Failure::Refused(reason.into())
    }
}

impl From<Message> for Failure {
    fn from(reason: Message) -> Self {
        Failure::Refused(reason)
    }
}

impl From<Cancelled> for Failure {
    fn from(_: Cancelled) -> Self {
        Failure::Cancelled
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        match error {
            Error::Cancelled => Failure::Cancelled,
            Error::Limit { limit: Limit::TestSize | Limit::TestWork, .. } => Failure::Refused(
                Message::from(format!("the test is too large to write out: it is {error}"))
                    .with_help(Remedy::RunOnTheFly),
            ),
            Error::Limit { .. } => Failure::refused(format!("this is {error}")),
            _ => Failure::refused(error.to_string()),
        }
    }
}

/// Separates cancellation, which ends the work, from a limit, which is a result.
pub fn unless_cancelled<T>(result: Result<T, Error>) -> Result<Result<T, Error>, Cancelled> {
    if matches!(result, Err(Error::Cancelled)) { Err(Cancelled) } else { Ok(result) }
}
