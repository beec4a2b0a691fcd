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
mod lines;
mod message;
mod model;
mod nearest;
mod problem;
mod span;
mod visible;

pub use chart::{
    Action, Arrow, Assumption, Chart, Node, NodeId, NodeKind, Origin, Phrase, Statechart,
};
pub use encoding::{Encoding, EncodingError, decode, encode};
pub use export::*;
pub use foreign::{detect, has_machine_extension, read, write_dot, write_json};
pub use format::Format;
pub use lines::{line_at, line_ending, lines, lines_from};
pub use message::{Help, Message, Remedy, Voice};
pub use model::*;
pub use nearest::nearest;
pub use problem::{Fix, NotAMachine, Problem, ProblemCode, Severity};
pub use span::*;
