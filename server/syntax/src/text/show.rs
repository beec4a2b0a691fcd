//! Shows users' text safely: no character stays invisible, or can act on a terminal.

use std::borrow::Cow;
use std::fmt::Write;

use unicode_properties::{GeneralCategory, UnicodeGeneralCategory};

/// How many characters of a name a message shows.
pub(crate) const SHOWN_CHARS: usize = 60;

/// A piece of a text for a message: in backticks, on one line, and cut short if it is very long.
pub(crate) fn show_text(text: &str) -> String {
    let mut shown = String::from("`");
    let mut characters = text.chars();
    characters.by_ref().take(SHOWN_CHARS).for_each(|character| push_visible(&mut shown, character));
    shown + if characters.next().is_some() { "…`" } else { "`" }
}

/// All of the text, with a Rust escape in place of each invisible character.
pub(crate) fn visible(text: &str) -> Cow<'_, str> {
    if !text.contains(is_invisible) {
        return text.into();
    }
    let show = |char: char| {
        if is_invisible(char) { char.escape_default().to_string() } else { char.into() }
    };
    text.chars().map(show).collect()
}

/// A piece of a text for a message, on one line and cut short, but without backticks.
pub fn abridged(text: &str) -> String {
    let shown = show_text(text);
    shown[1..shown.len() - 1].to_owned()
}

/// Whether the character shows as nothing, as a plain space, or moves other text about.
pub(crate) fn is_invisible(character: char) -> bool {
    use GeneralCategory::{Control, Format, LineSeparator, ParagraphSeparator, SpaceSeparator};
    if character.is_ascii() {
        return character.is_ascii_control();
    }
    let category = character.general_category();
    matches!(category, Control | Format | LineSeparator | ParagraphSeparator | SpaceSeparator)
}

/// Appends the character, or its JSON escape if it is invisible.
pub(crate) fn push_visible(text: &mut String, character: char) {
    match character {
        '\n' => text.push_str("\\n"),
        '\r' => text.push_str("\\r"),
        '\t' => text.push_str("\\t"),
        _ if is_invisible(character) => {
            for unit in character.encode_utf16(&mut [0; 2]) {
                let _ = write!(text, "\\u{unit:04x}");
            }
        }
        _ => text.push(character),
    }
}
