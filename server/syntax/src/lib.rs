//! Text to machine and back, with spans.
//!
//! Every format is read into one [`Model`]. Reading never fails: the model holds what was
//! understood, and [`Problem`]s.

mod chart;
mod encoding;
mod export;
mod foreign;
mod format;
pub mod fsm;
mod incremental;
mod lines;
mod markdown;
mod message;
mod model;
mod nearest;
mod option_comment;
mod problem;
mod read;
mod span;
mod statechart;
mod visible;

pub use chart::{
    Action, Arrow, Assumption, Chart, Dialect, Node, NodeId, NodeKind, Origin, Phrase, Statechart,
};
pub use encoding::{Encoding, EncodingError, decode, encode};
pub use export::*;
pub use foreign::{write_dot, write_json};
pub use format::Format;
pub use incremental::IncrementalReader;
pub use lines::{line_at, line_ending, lines, lines_from};
pub use message::{Help, Message, Remedy, Voice};
pub use model::*;
pub use nearest::nearest;
pub use option_comment::{CommentOption, option_comment};
pub use problem::{Fix, NotAMachine, Problem, ProblemCode, Severity};
pub use read::{detect, diagram_at, diagrams, has_machine_extension, read};
pub use span::*;
pub use visible::abridged;
