//! Quotes, dashes and arrows as word processors write them, and the plain text that was meant.

use crate::span::{Excerpt, Span};

/// A typographic mark and its replacement.
pub(crate) type Slip = (Span, &'static str);

/// What a typographic character is called, and the ASCII that it stands for.
pub(crate) fn lookalike(character: char) -> Option<(&'static str, &'static str)> {
    Some(match character {
        '“' | '”' | '„' | '‟' | '‘' | '’' | '‚' | '«' | '»' | '″' | '＂' => {
            ("typographic quote", "\"")
        }
        '–' => ("en dash", "--"),
        '—' | '―' => ("em dash", "--"),
        '‐' | '‑' | '‒' | '−' | '－' | '─' => ("typographic dash", "--"),
        // Word's autocorrection gives the two private-use characters, from Wingdings.
        '→' | '⟶' | '➔' | '➜' | '➝' | '➞' | '⭢' | '↦' | '🡪' | '\u{f0e0}' => {
            ("typographic arrow", "->")
        }
        '⇒' | '⟹' | '⇨' | '\u{f0e8}' => ("typographic arrow", "=>"),
        '⁄' | '∕' | '／' => ("typographic slash", "/"),
        '，' | '、' => ("full-width comma", ","),
        '∗' | '＊' => ("typographic asterisk", "*"),
        _ => return None,
    })
}

pub(crate) fn is_typographic(char: char) -> bool {
    is_quote(char) || is_dash(char) || is_arrow(char)
}

pub(crate) fn is_quote(char: char) -> bool {
    matches!(lookalike(char), Some((_, "\"")))
}

pub(crate) fn is_dash(char: char) -> bool {
    matches!(lookalike(char), Some((_, "--")))
}

fn is_arrow(char: char) -> bool {
    matches!(lookalike(char), Some((_, "->" | "=>")))
}

/// The typographic marks in `text`, for a format that writes arrows and lone dashes as given.
pub(crate) fn slips(text: Excerpt, arrow: &'static str, dash: &'static str) -> Vec<Slip> {
    let slip = |(start, mark): (usize, &str)| {
        let end = start + mark.len();
        // Autocorrection turns the end of `-->` into an arrow, and may leave a dash.
        let shaft = || text[..start].trim_end_matches('-').len();
        let (range, plain) = if mark.starts_with(is_quote) {
            (start..end, "\"")
        } else if mark.starts_with(is_arrow) {
            (shaft()..end, arrow)
        } else if text[end..].starts_with('>') {
            (shaft()..end + 1, arrow)
        } else {
            (start..end, dash)
        };
        (text.slice(range).span(), plain)
    };
    text.match_indices(is_typographic).map(slip).collect()
}

/// The typographic quotes in `text`.
pub(crate) fn quotes(text: Excerpt) -> Vec<Slip> {
    slips(text, "", "").into_iter().filter(|&(_, plain)| plain == "\"").collect()
}
