//! Text to machine and back, with spans.
//!
//! Every format is read into one [`Model`]. A text with errors still gives one, with what was
//! understood and its [`Problem`]s. Only a text that is [`NotAMachine`] gives none.

mod expected;
mod export;
mod foreign;
mod format;
pub mod fsm;
mod incremental;
mod message;
mod model;
mod names;
mod option_comment;
mod options;
mod problem;
mod read;
mod span;
mod statechart;
pub mod table;
#[cfg(test)]
mod testing;
mod text;
mod variables;

pub use expected::{Expected, expected_at};
pub use export::*;
pub use foreign::dot::write_dot;
pub use foreign::json::write_json;
pub use format::Format;
pub use incremental::IncrementalReader;
pub use message::{Help, Message, Remedy, Voice};
pub use model::*;
pub use names::Names;
pub use option_comment::{CommentOption, last_line, option_comment};
pub use options::{Hidden, OPTION_FORMS, Observed, Pattern, ReadOptions, SILENT_OUTPUT};
pub use problem::{Fix, NotAMachine, Problem, ProblemCode, Severity};
pub use read::{detect, diagram_at, diagrams, has_machine_extension, read, read_other_diagrams};
pub use span::*;
pub use statechart::*;
pub use text::{
    Difference, Encoding, EncodingError, Misspelling, abridged, decode, encode, line_at,
    line_ending, lines, lines_from, misspellings, nearest,
};
pub use variables::{Variable, suggested_declaration};
