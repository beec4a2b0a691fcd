//! The `.fsm` language.
//!
//! Each line is parsed alone (`lexer`, `parser`), the lines are lowered to a model in one pass
//! (`lower`), and what needs the whole machine comes last (`products`, `resolve`, `test_blocks`).

mod advice;
mod block;
mod edit;
mod formatter;
mod goal;
mod layout;
mod lexer;
mod lower;
mod mentions;
mod parser;
mod patch;
mod products;
mod reader;
mod resolve;
mod statement;
mod steps;
mod test_blocks;
mod test_view;
#[cfg(test)]
mod tests;
mod write;

pub use edit::{Change, change_transitions, merge_states};
pub use formatter::format;
pub use lexer::{Token, TokenKind};
pub(crate) use mentions::mentions_in;
pub use parser::tokens;
pub(crate) use patch::patch;
pub(crate) use reader::LineCache;
pub use reader::read;
pub use statement::KEYWORDS;
pub use test_view::TestView;
pub use write::{write_machine, write_test};

pub use crate::text::{quote, show, unquote};
