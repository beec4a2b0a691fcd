//! Quotes, dashes and arrows as word processors write them, and the plain text that was meant.

pub(super) use super::text::marks::{is_quote, is_typographic};
use super::text::offset_of;
use crate::fsm::lookalike;

/// A typographic mark and its replacement.
pub(super) type Slip<'a> = (&'a str, &'static str);

fn is_arrow(char: char) -> bool {
    matches!(lookalike(char), Some((_, "->" | "=>")))
}

/// The typographic marks in `text`, for a format that writes arrows and lone dashes as given.
pub(super) fn slips<'a>(text: &'a str, arrow: &'static str, dash: &'static str) -> Vec<Slip<'a>> {
    let slip = |mark: &'a str| {
        let start = offset_of(text, mark);
        let end = start + mark.len();
        if mark.starts_with(is_quote) {
            (mark, "\"")
        } else if mark.starts_with(is_arrow) {
            // Autocorrection turns the end of `-->` into an arrow, and may leave a dash.
            (&text[text[..start].trim_end_matches('-').len()..end], arrow)
        } else if text[end..].starts_with('>') {
            (&text[text[..start].trim_end_matches('-').len()..=end], arrow)
        } else {
            (mark, dash)
        }
    };
    text.matches(is_typographic).map(slip).collect()
}

/// The typographic quotes in `text`.
pub(super) fn quotes(text: &str) -> Vec<Slip<'_>> {
    text.matches(is_quote).map(|mark| (mark, "\"")).collect()
}
