//! The tokens of the DOT language.

use std::borrow::Cow;

use crate::foreign::text::is_blank;
use crate::foreign::typography::{is_dash, is_quote, is_typographic};

/// A token, with the text that it was read from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Token<'a> {
    pub(super) kind: Kind,
    pub(super) raw: &'a str,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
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
    pub(super) fn is_keyword(self, keyword: &str) -> bool {
        self.kind == Kind::Word && self.raw.eq_ignore_ascii_case(keyword)
    }

    pub(super) fn is_id(self) -> bool {
        match self.kind {
            Kind::Word => !KEYWORDS.iter().any(|keyword| self.is_keyword(keyword)),
            kind => matches!(kind, Kind::Quoted | Kind::Html),
        }
    }

    /// An id's value. As in Graphviz, the only escapes are `\"` and a continued line.
    pub(super) fn value(self) -> Cow<'a, str> {
        if !matches!(self.kind, Kind::Quoted | Kind::Html) {
            return self.raw.into();
        }
        let inner = &self.raw[1..self.raw.len() - 1];
        if self.kind == Kind::Html || memchr::memchr2(b'"', b'\\', inner.as_bytes()).is_none() {
            return inner.into();
        }
        let mut value = String::new();
        let mut rest = self.raw;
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

/// The first token of `text`.
pub(super) fn first_token(text: &str) -> Token<'_> {
    let rest = skip_trivia(text);
    let unclosed = (Kind::Unclosed, rest.len());
    let (kind, length) = match rest.as_bytes() {
        [] => (Kind::End, 0),
        [b'/', b'*', ..] => unclosed,
        [b'"', ..] => joined_length(rest).map_or(unclosed, |length| (Kind::Quoted, length)),
        [b'<', ..] => html_length(rest).map_or(unclosed, |length| (Kind::Html, length)),
        [b'-', b'>', ..] => (Kind::Arrow, 2),
        [b'-', b'-', ..] => (Kind::Line, 2),
        [b'-', b'0'..=b'9' | b'.', ..] => (Kind::Word, 1 + word_length(&rest[1..])),
        _ => match (word_length(rest), rest.chars().next()) {
            (0, Some(mark)) => (Kind::Mark(mark), mark.len_utf8()),
            (length, _) => (Kind::Word, length),
        },
    };
    Token { kind, raw: &rest[..length] }
}

/// Graphviz cuts `1a` and `s.1` into two ids, which nobody means, so they are one here.
fn word_length(text: &str) -> usize {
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

fn skip_trivia(mut text: &str) -> &str {
    loop {
        text = text.trim_start_matches(is_blank);
        if text.starts_with('#') || text.starts_with("//") {
            text = &text[text.find(['\n', '\r']).unwrap_or(text.len())..];
        } else if let Some((_, after)) =
            text.strip_prefix("/*").and_then(|rest| rest.split_once("*/"))
        {
            text = after;
        } else {
            return text;
        }
    }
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
