//! Text to machine and back, with spans.
//!
//! Every format is read into one [`Model`]. Reading never fails: the model holds what was
//! understood, and [`Problem`]s.

mod encoding;
mod export;
mod foreign;
mod format;
pub mod fsm;
mod lines;
mod model;
mod nearest;
mod problem;
mod span;
mod visible;

pub use encoding::{Encoding, EncodingError, decode, encode};
pub use export::{Export, export_test};
pub use foreign::{detect, has_machine_extension, read, write_dot, write_json};
pub use format::Format;
pub use lines::{line_at, line_ending, lines, lines_from};
pub use model::{
    Aim, Kind, Mention, Model, ModelBuilder, Names, ReadOptions, Role, Symbol, TestBlock,
    WrittenStep, WrittenTransition,
};
pub use nearest::nearest;
pub use problem::{Fix, NotAMachine, Problem, ProblemCode, Severity};
pub use span::{MAX_TEXT_BYTES, Span, TextEdit, apply_edits};
