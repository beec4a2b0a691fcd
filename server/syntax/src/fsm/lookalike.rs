//! Characters that word processors put in place of the language's punctuation.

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

pub(super) fn is_quote(character: char) -> bool {
    character == '"' || matches!(lookalike(character), Some((_, "\"")))
}

pub(super) fn is_dash(character: char) -> bool {
    character == '-' || matches!(lookalike(character), Some((_, "--")))
}
