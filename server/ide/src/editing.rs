//! Features that need only the text and its model, so they never wait for an analysis.

mod category;
mod completion;
mod cursor_line;
#[cfg(test)]
mod fixture;
mod folding;
mod formatting;
mod navigation;
mod outline;
mod rename;
mod semantic_tokens;
#[cfg(test)]
mod tests;

pub use category::Category;
pub use completion::{COMPLETION_TRIGGERS, Completion, Completions, completions};
pub use folding::{Fold, folds};
pub use formatting::format;
pub use navigation::{Reference, definition, references};
pub use outline::{OutlineItem, outline};
pub use rename::{prepare_rename, rename};
pub use semantic_tokens::{SemanticToken, semantic_tokens};
