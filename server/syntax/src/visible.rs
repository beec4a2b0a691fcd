//! Shows the characters that would otherwise be invisible.

use std::borrow::Cow;

use crate::fsm::{is_invisible, show_text};

/// The text with an escape in place of each character that would not show as itself.
pub(crate) fn visible(text: &str) -> Cow<'_, str> {
    if !text.contains(is_invisible) {
        return text.into();
    }
    let show = |char: char| {
        if is_invisible(char) { char.escape_default().to_string() } else { char.into() }
    };
    text.chars().map(show).collect()
}

/// A piece of a text for a message: on one line, and cut short if it is very long.
pub fn abridged(text: &str) -> String {
    let shown = show_text(text);
    shown[1..shown.len() - 1].to_owned()
}
