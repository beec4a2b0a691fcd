//! Cuts a condition or a statement into names, numbers and signs. Any text can be cut.

/// Longer ones come first, so that `<=` is not taken for `<`.
const SIGNS: [&str; 29] = [
    ">>>=", "<<=", ">>=", "**=", "//=", "&&=", "||=", "??=", "^=", "=>", "===", "!==", "==", "!=",
    "<=", ">=", "<>", "&&", "||", "++", "--", "+=", "-=", "*=", "%=", "/=", "|=", "&=", ":=",
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Token<'a> {
    /// It may be a path, such as `self.tries` or `ctx->tries`.
    Name(&'a str),
    Number(i64),
    Boolean(bool),
    /// An operator, a bracket, or anything else, such as a text in quotes. `and`, `or` and `not` are
    /// here too, in lower case.
    Sign(&'a str),
}

pub(super) fn tokens(text: &str) -> Vec<Token<'_>> {
    let (mut tokens, mut rest) = (Vec::new(), text.trim_start());
    while let Some(first) = rest.chars().next() {
        let length = match first {
            '"' | '\'' => rest[1..].find(first).map_or(1, |closing| closing + 2),
            _ if is_in_word(first) => word_length(rest),
            _ => SIGNS
                .iter()
                .find(|it| rest.starts_with(**it))
                .map_or(first.len_utf8(), |it| it.len()),
        };
        let (piece, after) = rest.split_at(length);
        tokens.push(if is_in_word(first) { word(piece) } else { Token::Sign(piece) });
        rest = after.trim_start();
    }
    tokens
}

fn is_in_word(char: char) -> bool {
    char.is_alphanumeric() || "_.$@".contains(char)
}

fn word_length(text: &str) -> usize {
    let mut end = 0;
    loop {
        end += text[end..].find(|char| !is_in_word(char)).unwrap_or(text.len() - end);
        match text[end..].strip_prefix("->") {
            Some(member) if member.starts_with(char::is_alphabetic) => end += "->".len(),
            _ => return end,
        }
    }
}

fn word(text: &str) -> Token<'_> {
    let is = |keyword: &&str| keyword.eq_ignore_ascii_case(text);
    if let Some(keyword) = ["and", "or", "not"].into_iter().find(is) {
        return Token::Sign(keyword);
    } else if is(&"true") || is(&"false") {
        return Token::Boolean(is(&"true"));
    } else if !text.starts_with(|char: char| char.is_ascii_digit()) {
        return Token::Name(text);
    }
    let hexadecimal = text.strip_prefix("0x").map(|digits| i64::from_str_radix(digits, 16));
    hexadecimal.unwrap_or_else(|| text.parse()).map_or(Token::Sign(text), Token::Number)
}
