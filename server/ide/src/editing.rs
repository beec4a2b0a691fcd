//! Features that need only the text and its model, so they never wait for an analysis.

mod completion;
#[cfg(test)]
mod fixture;
mod folding;
mod formatting;
mod navigation;
mod outline;
mod place;
mod rename;
mod semantic_tokens;
#[cfg(test)]
mod tests;

use homing_syntax::Symbol;

pub use completion::{COMPLETION_TRIGGERS, Completion, Completions, completions};
pub use folding::{Fold, folds};
pub use formatting::format;
pub use navigation::{Reference, definition, references};
pub use outline::{OutlineItem, outline};
pub use rename::{prepare_rename, rename};
pub use semantic_tokens::{SemanticToken, semantic_tokens};

/// What a word is, for an editor's icons and colours.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum Category {
    State,
    Input,
    Output,
    Test,
    Step,
    Keyword,
}

impl Category {
    fn of(symbol: Symbol) -> Self {
        match symbol {
            Symbol::State(_) => Category::State,
            Symbol::Input(_) => Category::Input,
            Symbol::Output(_) => Category::Output,
            Symbol::Test(_) => Category::Test,
            Symbol::Step { .. } => Category::Step,
        }
    }

    fn noun(self) -> &'static str {
        ["state", "input", "output", "test", "step", "keyword"][self as usize]
    }
}
