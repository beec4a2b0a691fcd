//! Graphviz DOT, as LearnLib, AALpy and people write it.
//!
//! The text becomes a `graph` (`lexer`, `tokens`, `parser`). Then it is judged as a whole: which
//! nodes are states (`parts`), where the outputs are (`automaton`), and what the labels stand for
//! (`meanings`, `lists`). `lower` makes the model, and `edits` mends it when only edges change.
//!
//! A graph that lacks outputs, or has other `signs` of a statechart, goes to `chart` instead.

mod attributes;
mod automaton;
mod box_text;
mod chart;
mod chart_labels;
mod chart_nodes;
mod composites;
mod edge_labels;
mod edits;
mod exact;
mod gap;
mod graph;
mod label;
mod lexer;
mod lists;
mod lower;
mod meanings;
mod notes;
mod parser;
mod parts;
mod read;
mod remaining;
mod signs;
#[cfg(test)]
mod tests;
mod tokens;
mod write;

pub(crate) use self::edits::EdgeEdits;
pub(crate) use self::gap::gap;
pub(crate) use self::read::{is_dot, is_of_states, read, read_for_editing};
pub(crate) use self::write::dot_label;
pub use self::write::write_dot;
