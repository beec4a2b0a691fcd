//! Splits one line into tokens. Every character but white space ends up in one.

use crate::span::Span;
use crate::text::{is_dash, is_name_char, is_quote, lookalike};

/// A piece of a line.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Token {
    /// What it is.
    pub kind: TokenKind,
    /// Where it is in the line.
    pub span: Span,
}

/// The kinds of [`Token`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TokenKind {
    /// A name, bare or quoted.
    Name,
    /// A bare name that the parser took for a keyword.
    Keyword,
    /// A quoted name that runs to the end of the line.
    UnclosedName,
    /// `--`
    Dashes,
    /// `/`
    Slash,
    /// `->`
    Arrow,
    /// `=>`
    EndArrow,
    /// `,`
    Comma,
    /// `*`
    Star,
    /// `{`
    Open,
    /// `}`
    Close,
    /// From `#` to the end of the line.
    Comment,
    /// Typographic punctuation, or a name in typographic quotes.
    Lookalike,
    /// Anything else.
    Unknown,
}

/// A byte-order mark counts as a space, also where files were joined.
pub(super) fn is_space(character: char) -> bool {
    character.is_whitespace() || character == '\u{feff}'
}

/// The plain quote, or a typographic one.
pub(super) fn is_any_quote(character: char) -> bool {
    character == '"' || is_quote(character)
}

/// The hyphen, or a typographic dash.
pub(super) fn is_any_dash(character: char) -> bool {
    character == '-' || is_dash(character)
}

pub(super) fn lex(line: &str) -> Vec<Token> {
    let mut tokens = Vec::new();
    let mut rest = line.trim_start_matches(is_space);
    while let Some(first) = rest.chars().next() {
        let (kind, length) = token(first, rest);
        tokens.push(Token { kind, span: Span::new(0, length).shifted(line.len() - rest.len()) });
        rest = rest[length..].trim_start_matches(is_space);
    }
    tokens
}

fn token(first: char, text: &str) -> (TokenKind, usize) {
    let run = |test: fn(char) -> bool| text.len() - text.trim_start_matches(test).len();
    match first {
        _ if is_name_char(first) => (TokenKind::Name, run(is_name_char)),
        '"' => quoted(text),
        '#' => (TokenKind::Comment, text.trim_end_matches(is_space).len()),
        ',' => (TokenKind::Comma, 1),
        '*' => (TokenKind::Star, 1),
        '{' => (TokenKind::Open, 1),
        '}' => (TokenKind::Close, 1),
        '/' if text.starts_with("//") => (TokenKind::Unknown, 2),
        '/' => (TokenKind::Slash, 1),
        _ if is_arrow_part(first) => {
            let arrow = &text[..run(is_arrow_part)];
            let kind = match arrow {
                "--" => TokenKind::Dashes,
                "->" => TokenKind::Arrow,
                "=>" => TokenKind::EndArrow,
                _ if arrow.is_ascii() => TokenKind::Unknown,
                _ => TokenKind::Lookalike,
            };
            (kind, arrow.len())
        }
        _ if is_any_quote(first) => (TokenKind::Lookalike, typographically_quoted(first, text)),
        _ if lookalike(first).is_some() => (TokenKind::Lookalike, first.len_utf8()),
        _ => (TokenKind::Unknown, first.len_utf8()),
    }
}

fn is_arrow_part(character: char) -> bool {
    is_any_dash(character) || matches!(character, '=' | '>')
}

fn quoted(text: &str) -> (TokenKind, usize) {
    let mut bytes = text.bytes().enumerate().skip(1);
    while let Some((offset, byte)) = bytes.next() {
        match byte {
            b'"' => return (TokenKind::Name, offset + 1),
            b'\\' => _ = bytes.next(),
            _ => {}
        }
    }
    (TokenKind::UnclosedName, text.len())
}

/// The length up to and with the closing quote, or of the opening quote if there is none.
fn typographically_quoted(opening: char, text: &str) -> usize {
    let is_single = |quote| matches!(quote, '‘' | '’' | '‚');
    let mut rest = text.char_indices().skip(1);
    // Between double quotes, `’` is an apostrophe.
    let closing =
        rest.find(|&(_, next)| is_any_quote(next) && (is_single(opening) || !is_single(next)));
    closing.map_or(opening.len_utf8(), |(offset, quote)| offset + quote.len_utf8())
}
