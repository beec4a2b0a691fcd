//! The parser's place among the tokens, and what it says when one is not as expected.

use super::lexer::{Token, TokenKind, skip_trivia, token_from};
use crate::foreign::reader::Reader;
use crate::span::Span;
use crate::text::{is_typographic, slips};

pub(super) struct Tokens<'r, 'a> {
    reader: &'r mut Reader<'a>,
    /// The next token to be taken.
    pub(super) token: Token<'a>,
    /// Where the token before ends.
    end: usize,
    /// Whether an error already explains why the text ends early.
    is_abandoned: bool,
}

/// An error has been reported, and the statement is given up.
pub(super) struct Failed;

impl<'r, 'a> Tokens<'r, 'a> {
    /// Starts with the first token from `offset` on.
    pub(super) fn new(reader: &'r mut Reader<'a>, offset: usize) -> Self {
        Tokens { token: token_from(reader.text, offset), reader, end: offset, is_abandoned: false }
    }

    /// What has been taken, from `first` on.
    pub(super) fn since(&self, first: Token) -> Span {
        Span::new(first.span().start(), self.end)
    }

    #[inline]
    pub(super) fn id(&mut self, wanted: &str) -> Result<Token<'a>, Failed> {
        if self.token.is_id() { Ok(self.advance()) } else { Err(self.expected(wanted)) }
    }

    #[inline]
    pub(super) fn mark(&mut self, mark: char) -> Result<(), Failed> {
        if self.eat(mark) { Ok(()) } else { Err(self.expected(&format!("`{mark}`"))) }
    }

    #[inline]
    pub(super) fn eat(&mut self, mark: char) -> bool {
        let found = self.token.kind == TokenKind::Mark(mark);
        if found {
            self.advance();
        }
        found
    }

    /// Whether this mark comes after the next token.
    pub(super) fn is_followed_by(&self, mark: char) -> bool {
        skip_trivia(&self.reader.text[self.token.span().end()..]).starts_with(mark)
    }

    pub(super) fn advance(&mut self) -> Token<'a> {
        self.end = self.token.span().end();
        let next = token_from(self.reader.text, self.end);
        std::mem::replace(&mut self.token, next)
    }

    /// Skips to the next `;`, `}` or line, past the statement that started at `first`.
    pub(super) fn recover(&mut self, first: Token<'a>) {
        if self.token.span() == first.span() {
            self.advance();
        }
        while !matches!(self.token.kind, TokenKind::End | TokenKind::Mark(';' | '}')) {
            if self.reader.text[self.end..self.token.span().start()].contains(['\n', '\r']) {
                break;
            }
            self.advance();
        }
    }

    #[cold]
    pub(super) fn expected(&mut self, wanted: &str) -> Failed {
        let Token { kind, raw } = self.token;
        match kind {
            TokenKind::End if self.is_abandoned => {}
            TokenKind::End => {
                let message = format!("expected {wanted}, found the end of the file");
                self.reader.error(Span::at(self.end), message);
                self.is_abandoned = true;
            }
            TokenKind::Unclosed => {
                let what = if raw.starts_with('/') { "comment" } else { "quoted text" };
                self.reader.error(raw.slice(..1), format!("this {what} is never closed"));
                self.abandon();
            }
            TokenKind::Mark(mark) if is_typographic(mark) => {
                let rest = self.reader.whole().slice(raw.span().start()..);
                let end = rest.find(['\n', '\r', ';', '}']).unwrap_or(rest.len());
                self.reader.typography(&slips(rest.slice(..end), "->", "-"));
            }
            _ => self.reader.expected(wanted, raw),
        }
        Failed
    }

    pub(super) fn give_up(&mut self, at: Span, limit: usize, what: &str) -> Failed {
        self.reader.limit(at, limit, what);
        self.abandon();
        Failed
    }

    fn abandon(&mut self) {
        self.end = self.reader.text.len();
        self.token = Token { kind: TokenKind::End, raw: self.reader.whole().end() };
        self.is_abandoned = true;
    }
}
