//! What can go wrong with an adapter. None of it says anything about the system behind it.

use std::io;
use std::process::ExitStatus;
use std::time::Duration;

use crate::error::Error;
use crate::wire::MAX_LINE_BYTES;

#[derive(Debug, thiserror::Error)]
pub(crate) enum Fault {
    #[error("cannot start {0}: {1}")]
    Unstartable(String, io::Error),
    #[error(
        "the adapter gave no answer in {0:?}; it must flush each line, and --timeout allows more time"
    )]
    Silent(Duration),
    #[error("the adapter ended without an answer ({0})")]
    Ended(ExitStatus),
    /// How a caller says that its system has ended.
    #[error("the system raised {0}")]
    Raised(String),
    #[error("the adapter closed its output without an answer")]
    Closed,
    #[error("the adapter printed a line that is over the limit of {MAX_LINE_BYTES} bytes")]
    EndlessLine,
    #[error(
        "the adapter printed more than one line for one input; other text belongs on its standard error"
    )]
    ExtraLines,
    #[error("cannot read from the adapter: {0}")]
    Unreadable(#[from] io::Error),
    /// Only after [`interrupt::defer`](super::interrupt::defer).
    #[error("interrupted")]
    Interrupted,
}

/// A fault, and the point of the run at which it showed.
#[derive(Debug, thiserror::Error)]
#[error("{moment}: {fault}")]
pub(crate) struct AdapterError {
    pub(super) moment: String,
    pub(crate) fault: Fault,
}

impl From<AdapterError> for Error {
    fn from(error: AdapterError) -> Self {
        Error::new(error)
    }
}
