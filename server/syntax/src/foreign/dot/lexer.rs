//! The tokens and comments of the DOT language.

use std::borrow::Cow;

use crate::span::{Excerpt, Span, is_blank};
use crate::text::{is_dash, is_quote, is_typographic};

/// A token, with the text that it was read from.
#[derive(Clone, Copy, Debug)]
pub(super) struct Token<'a> {
    pub(super) kind: TokenKind,
    pub(super) raw: Excerpt<'a>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum TokenKind {
    /// A keyword, a bare id or a numeral.
    Word,
    /// One quoted string, or several joined by `+`.
    Quoted,
    Html,
    /// `->`
    Arrow,
    /// `--`
    Line,
    /// Any other single character.
    Mark(char),
    /// A string, HTML label or comment that is never closed.
    Unclosed,
    End,
}

const KEYWORDS: [&str; 6] = ["strict", "graph", "digraph", "subgraph", "node", "edge"];

impl<'a> Token<'a> {
    /// The id that was found to be written as `raw`.
    pub(super) fn id(raw: Excerpt<'a>) -> Self {
        let kind = match raw.as_bytes() {
            [b'"', ..] => TokenKind::Quoted,
            [b'<', ..] => TokenKind::Html,
            _ => TokenKind::Word,
        };
        Token { kind, raw }
    }

    pub(super) fn span(self) -> Span {
        self.raw.span()
    }

    pub(super) fn is_keyword(self, keyword: &str) -> bool {
        self.kind == TokenKind::Word && self.raw.eq_ignore_ascii_case(keyword)
    }

    pub(super) fn is_id(self) -> bool {
        match self.kind {
            TokenKind::Word => !KEYWORDS.iter().any(|keyword| self.is_keyword(keyword)),
            kind => matches!(kind, TokenKind::Quoted | TokenKind::Html),
        }
    }

    /// An id's value. As in Graphviz, the only escapes are `\"` and a continued line.
    pub(super) fn value(self) -> Cow<'a, str> {
        let raw = self.raw.as_str();
        if !matches!(self.kind, TokenKind::Quoted | TokenKind::Html) {
            return raw.into();
        }
        let inner = &raw[1..raw.len() - 1];
        if self.kind == TokenKind::Html || memchr::memchr2(b'"', b'\\', inner.as_bytes()).is_none()
        {
            return inner.into();
        }
        let mut value = String::new();
        let mut rest = raw;
        while let Some(length) = string_length(rest) {
            let mut chars = rest[1..length - 1].chars().peekable();
            while let Some(char) = chars.next() {
                match chars.next_if(|_| char == '\\') {
                    None => value.push(char),
                    Some('"') => value.push('"'),
                    Some('\n') => {}
                    Some('\r') => _ = chars.next_if_eq(&'\n'),
                    Some(next) => value.extend([char, next]),
                }
            }
            rest = continuation(&rest[length..]).unwrap_or("");
        }
        value.into()
    }
}

/// The first token of `text` from `offset` on.
#[inline]
pub(super) fn token_from(text: &str, offset: usize) -> Token<'_> {
    let rest = skip_trivia(&text[offset..]);
    let unclosed = (TokenKind::Unclosed, rest.len());
    let (kind, length) = match rest.as_bytes() {
        [] => (TokenKind::End, 0),
        [b'/', b'*', ..] => unclosed,
        [b'"', ..] => joined_length(rest).map_or(unclosed, |length| (TokenKind::Quoted, length)),
        [b'<', ..] => html_length(rest).map_or(unclosed, |length| (TokenKind::Html, length)),
        [b'-', b'>', ..] => (TokenKind::Arrow, 2),
        [b'-', b'-', ..] => (TokenKind::Line, 2),
        [b'-', b'0'..=b'9' | b'.', ..] => (TokenKind::Word, 1 + word_length(&rest[1..])),
        _ => match (word_length(rest), rest.chars().next()) {
            (0, Some(mark)) => (TokenKind::Mark(mark), mark.len_utf8()),
            (length, _) => (TokenKind::Word, length),
        },
    };
    Token { kind, raw: Excerpt::at(&rest[..length], text.len() - rest.len()) }
}

/// The text of each comment, without its marks. A block comment gives each of its lines.
pub(super) fn comments(text: &str) -> Vec<Excerpt<'_>> {
    let (mut comments, mut offset) = (Vec::new(), 0);
    while offset < text.len() {
        let token = token_from(text, offset);
        let mut gap = Excerpt::whole(text).slice(offset..token.span().start()).trim();
        while let Some(length) = comment_length(&gap) {
            let comment = gap.slice(..length);
            let block = comment.strip_prefix("/*").and_then(|rest| rest.strip_suffix("*/"));
            let lines = block.unwrap_or(comment).lines();
            comments.extend(lines.map(|line| line.trim_start_matches(|char| "/*#".contains(char))));
            gap = gap.slice(length..).trim();
        }
        offset = token.span().end();
    }
    comments
}

/// Graphviz cuts `1a` and `s.1` into two ids, which nobody means, so they are one here.
#[inline]
fn word_length(text: &str) -> usize {
    let is_plain = |byte: &u8| byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'.');
    let plain = text.bytes().take_while(is_plain).count();
    if text.as_bytes().get(plain).is_none_or(u8::is_ascii) {
        return plain;
    }
    let is_part = |&(at, char): &(usize, char)| match char {
        '_' | '.' => true,
        _ if char.is_ascii() => char.is_ascii_alphanumeric(),
        // Within a word these are letters to Graphviz: `s’`, `half–open`.
        _ if is_quote(char) || is_dash(char) => {
            at > 0 && !text[at + char.len_utf8()..].starts_with('>')
        }
        _ => !is_blank(char) && !is_typographic(char),
    };
    text.char_indices().find(|char| !is_part(char)).map_or(text.len(), |(at, _)| at)
}

/// The text without the blanks and comments that it starts with.
#[inline]
pub(super) fn skip_trivia(mut text: &str) -> &str {
    loop {
        text = text.trim_ascii_start();
        let starts_token = |byte: &u8| byte.is_ascii_graphic() && !b"#/".contains(byte);
        if text.as_bytes().first().is_none_or(starts_token) {
            return text;
        }
        text = text.trim_start_matches(is_blank);
        match comment_length(text) {
            Some(length) => text = &text[length..],
            None => return text,
        }
    }
}

/// The length of the comment that the text starts with, unless it is never closed.
fn comment_length(text: &str) -> Option<usize> {
    if text.starts_with('#') || text.starts_with("//") {
        return Some(crate::text::end_of_line(text, 0));
    }
    Some(text.strip_prefix("/*")?.find("*/")? + "/**/".len())
}

fn string_length(text: &str) -> Option<usize> {
    let mut at = 1;
    loop {
        at += memchr::memchr2(b'"', b'\\', text.as_bytes().get(at..)?)?;
        if text.as_bytes()[at] == b'"' {
            return Some(at + 1);
        }
        at += 2;
    }
}

/// The text from the next string on, if `+` joins one to what came before.
fn continuation(text: &str) -> Option<&str> {
    Some(skip_trivia(skip_trivia(text).strip_prefix('+')?)).filter(|rest| rest.starts_with('"'))
}

fn joined_length(text: &str) -> Option<usize> {
    let mut rest = &text[string_length(text)?..];
    while let Some(next) = continuation(rest) {
        rest = &next[string_length(next)?..];
    }
    Some(text.len() - rest.len())
}

fn html_length(text: &str) -> Option<usize> {
    let mut depth = 0;
    let closes = |&at: &usize| {
        depth = if text.as_bytes()[at] == b'<' { depth + 1 } else { depth - 1 };
        depth == 0usize
    };
    memchr::memchr2_iter(b'<', b'>', text.as_bytes()).find(closes).map(|at| at + 1)
}
