//! What can be told of an expression of the data model without running it.

use crate::span::{Excerpt, is_blank};

const CONSTANTS: [&str; 7] = ["true", "false", "null", "undefined", "nil", "_sessionid", "_name"];
/// Words that something must follow. `In` is the one function that is known not to fail.
const PREFIXES: [&str; 7] = ["In", "typeof", "var", "let", "not", "and", "or"];

/// The text between the quotes, if the expression is one string with no escapes.
pub(super) fn string_literal(expression: Excerpt<'_>) -> Option<Excerpt<'_>> {
    let quote = ["'", "\""].into_iter().find(|quote| expression.starts_with(quote))?;
    let text = expression.strip_prefix(quote)?.strip_suffix(quote)?;
    (!text.contains(quote) && !text.contains('\\')).then(|| text.trim())
}

/// Its names, each with the members that follow it, and its numbers: `a.b` and `1` in `a.b > 1`.
pub(super) fn words(expression: &str) -> impl Iterator<Item = &str> {
    tokens(expression).filter(|token| token.starts_with(is_in_word))
}

/// Whether it reads a member of the data that came with the event.
pub(super) fn reads_event_data(expression: &str) -> bool {
    ["_event.data.", "_event.data["].iter().any(|it| expression.contains(it))
}

/// Whether running it might raise an error.
///
/// Operators on literals and on words that `has_value` cannot. A call, a member, an index or any
/// other word may, as may whatever this does not understand.
pub(super) fn can_fail(expression: &str, has_value: impl Fn(&str) -> bool) -> bool {
    let (mut follows_value, mut open) = (false, 0usize);
    for token in tokens(expression) {
        let is_value = match token.as_bytes() {
            _ if PREFIXES.contains(&token) => false,
            [b'(' | b'['] if !follows_value => {
                open += 1;
                false
            }
            [b')' | b']'] if open > 0 => {
                open -= 1;
                true
            }
            [sign] if b"+-*/%<>=!&|?:,;".contains(sign) => false,
            [b'0'..=b'9', ..] => true,
            [first @ (b'\'' | b'"'), .., last] if first == last => true,
            _ if token.starts_with(is_in_word)
                && (CONSTANTS.contains(&token) || has_value(token)) =>
            {
                true
            }
            _ => return true,
        };
        follows_value = is_value;
    }
    let ends_statement = [";", "++", "--"].iter().any(|end| expression.trim_end().ends_with(end));
    open > 0 || !follows_value && !ends_statement
}

/// Words, strings with their quotes, and single characters, without the blanks between them.
fn tokens(mut rest: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        rest = rest.trim_start_matches(|char: char| is_blank(char) || char.is_whitespace());
        let length = match rest.chars().next()? {
            quote @ ('\'' | '"') => {
                let mut is_escaped = false;
                let closes = |char| {
                    let closes = char == quote && !is_escaped;
                    is_escaped = char == '\\' && !is_escaped;
                    closes
                };
                rest[1..].find(closes).map_or(rest.len(), |at| at + 2)
            }
            first if is_in_word(first) => rest.find(|it| !is_in_word(it)).unwrap_or(rest.len()),
            first => first.len_utf8(),
        };
        let (token, after) = rest.split_at(length);
        rest = after;
        Some(token)
    })
}

fn is_in_word(char: char) -> bool {
    char.is_alphanumeric() || "_$.".contains(char)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_operators_on_what_has_a_value_cannot_fail() {
        let fails = |expression| can_fail(expression, |word| word == "n");
        for safe in
            ["(n + 1) % 4", "n++", "n = 0;", "'a.b(' + \"\\\"\"", "[1, 2.5]", "!In('a') || n"]
        {
            assert!(!fails(safe), "{safe}");
        }
        for risky in ["m", "n.x", "n[0]", "n()", "(n).x", "{a: 1", "n +", "(n", "n)", "'open", "é"]
        {
            assert!(fails(risky), "{risky}");
        }
    }
}
