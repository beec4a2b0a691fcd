//! Why a request has no answer.

use homing_core::{Error, Limit};

/// A newer edit, or the client, stopped the work.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Cancelled;

/// Why a request has no answer.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Failure {
    /// A newer edit, or the client, stopped the work.
    #[error("cancelled")]
    Cancelled,
    /// It cannot be done. The text tells the user why.
    #[error("{0}")]
    Refused(String),
}

impl From<Cancelled> for Failure {
    fn from(_: Cancelled) -> Self {
        Failure::Cancelled
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Failure::Refused(match error {
            Error::Cancelled => return Failure::Cancelled,
            Error::Limit { limit: Limit::TestSize | Limit::TestWork, .. } => format!(
                "the test is too large to write out: it is {error}. \
                 `homing run` picks each input on the fly, and needs no written test"
            ),
            Error::Limit { .. } => format!("this is {error}"),
            _ => error.to_string(),
        })
    }
}

/// Separates cancellation, which ends the work, from a limit, which is a result.
pub(crate) fn unless_cancelled<T>(result: Result<T, Error>) -> Result<Result<T, Error>, Cancelled> {
    if matches!(result, Err(Error::Cancelled)) { Err(Cancelled) } else { Ok(result) }
}
