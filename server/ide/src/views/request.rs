//! What every request is, and what it is answered from.

use homing_core::Cancel;
use homing_report::{Failure, Snapshot};
use homing_syntax::Span;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use ts_rs::TS;

/// The parameters of a protocol extension, less the document.
pub trait Request: DeserializeOwned + TS + Send + 'static {
    /// Its name in the protocol.
    const METHOD: &'static str;
    /// What the user is told if it takes long.
    const ACTIVITY: &'static str;
    /// Its result, less the document's version.
    type Response: Serialize + TS + Send + 'static;

    /// Gives `None` for a text with no readable machine.
    fn answer(&self, context: Context<'_>) -> Result<Option<Self::Response>, Failure>;
}

/// One version of a document, and the way between its byte offsets and the client's positions.
#[derive(Clone, Copy)]
#[allow(missing_docs)]
pub struct Context<'a> {
    pub snapshot: &'a Snapshot,
    pub range: &'a dyn Fn(Span) -> Range,
    pub offset: &'a dyn Fn(Position) -> usize,
    pub cancel: &'a Cancel,
}

/// A place in a text, as the client counts.
#[derive(Clone, Copy, Debug, Serialize, Deserialize, TS)]
#[allow(missing_docs)]
pub struct Position {
    pub line: u32,
    pub character: u32,
}

/// A stretch of a text, as the client counts.
#[derive(Clone, Copy, Debug, Serialize, TS)]
#[allow(missing_docs)]
pub struct Range {
    pub start: Position,
    pub end: Position,
}
