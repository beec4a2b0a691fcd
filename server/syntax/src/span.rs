//! Places in a text, pieces of it that know their place, and edits to it.

mod excerpt;
mod range;
mod unchanged;

pub(crate) use self::excerpt::{Excerpt, is_blank};
pub use self::range::{MAX_TEXT_BYTES, Span, TextEdit, apply_edits};
pub(crate) use self::unchanged::Unchanged;
