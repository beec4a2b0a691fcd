//! The parser's place among the tokens, and what it says when one is not as expected.

use super::lexer::{Kind, Token, first_token};
use crate::foreign::reader::Reader;
use crate::foreign::text::offset_of;
use crate::foreign::typography::{is_typographic, slips};
use crate::fsm::show_text;

pub(super) struct Tokens<'r, 'a> {
    reader: &'r mut Reader<'a>,
    pub(super) token: Token<'a>,
    /// Where the token before ends.
    end: usize,
    /// Whether an error already explains why the text ends early.
    is_abandoned: bool,
}

/// An error has been reported, and the statement is given up.
pub(super) struct Failed;

impl<'r, 'a> Tokens<'r, 'a> {
    pub(super) fn new(reader: &'r mut Reader<'a>, token: Token<'a>) -> Self {
        Tokens { reader, token, end: 0, is_abandoned: false }
    }

    /// The text that has been taken, from `first` on.
    pub(super) fn since(&self, first: Token) -> &'a str {
        &self.reader.text[offset_of(self.reader.text, first.raw)..self.end]
    }

    pub(super) fn id(&mut self, wanted: &str) -> Result<Token<'a>, Failed> {
        if self.token.is_id() { Ok(self.advance()) } else { Err(self.expected(wanted)) }
    }

    pub(super) fn mark(&mut self, mark: char) -> Result<(), Failed> {
        if self.eat(mark) { Ok(()) } else { Err(self.expected(&format!("`{mark}`"))) }
    }

    pub(super) fn eat(&mut self, mark: char) -> bool {
        let found = self.token.kind == Kind::Mark(mark);
        if found {
            self.advance();
        }
        found
    }

    pub(super) fn peek(&self) -> Token<'a> {
        let text = self.reader.text;
        first_token(&text[offset_of(text, self.token.raw) + self.token.raw.len()..])
    }

    pub(super) fn advance(&mut self) -> Token<'a> {
        self.end = offset_of(self.reader.text, self.token.raw) + self.token.raw.len();
        let next = self.peek();
        std::mem::replace(&mut self.token, next)
    }

    /// Skips to the next `;`, `}` or line, past the statement that started at `first`.
    pub(super) fn recover(&mut self, first: Token<'a>) {
        if std::ptr::eq(self.token.raw, first.raw) {
            self.advance();
        }
        while !matches!(self.token.kind, Kind::End | Kind::Mark(';' | '}')) {
            let gap = &self.reader.text[self.end..offset_of(self.reader.text, self.token.raw)];
            if gap.contains(['\n', '\r']) {
                break;
            }
            self.advance();
        }
    }

    pub(super) fn expected(&mut self, wanted: &str) -> Failed {
        let text = self.reader.text;
        let Token { kind, raw } = self.token;
        match kind {
            Kind::End if self.is_abandoned => {}
            Kind::End => {
                let message = format!("expected {wanted}, found the end of the file");
                self.reader.error(&text[self.end..self.end], message);
                self.is_abandoned = true;
            }
            Kind::Unclosed => {
                let what = if raw.starts_with('/') { "comment" } else { "quoted text" };
                self.reader.error(&raw[..1], format!("this {what} is never closed"));
                self.abandon();
            }
            Kind::Mark(mark) if is_typographic(mark) => {
                let rest = &text[offset_of(text, raw)..];
                let statement = &rest[..rest.find(['\n', '\r', ';', '}']).unwrap_or(rest.len())];
                self.reader.typography(&slips(statement, "->", "-"));
            }
            _ => self.reader.error(raw, format!("expected {wanted}, found {}", show_text(raw))),
        }
        Failed
    }

    pub(super) fn give_up(&mut self, at: &'a str, most: usize, what: &str) -> Failed {
        self.reader.limit(at, most, what);
        self.abandon();
        Failed
    }

    fn abandon(&mut self) {
        self.end = self.reader.text.len();
        self.token = Token { kind: Kind::End, raw: &self.reader.text[self.end..] };
        self.is_abandoned = true;
    }
}
