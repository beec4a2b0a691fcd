//! Parses one line. A line needs no other, which is what makes reading incremental.

use super::advice::{self, Expected};
use super::goal::conflict;
use super::lexer::{Token, TokenKind, is_any_dash, lex};
use super::statement::{Form, Line, Statement, Word};
use crate::model::{Clause, Kind, Operand};
use crate::problem::Problem;
use crate::span::Span;
use crate::text::{end_of_line, is_name_byte, unescape};

/// The tokens of a line, with keywords told from names.
pub fn tokens(line: &str) -> Vec<Token> {
    parse_tokens(line).1
}

/// Parses the first line of `text`, and gives its length without its line end.
#[inline(always)]
pub(super) fn parse_line(text: &str) -> (Line, usize) {
    if let Some((words, length)) = plain_transition(text.as_bytes()) {
        return (Line::Plain(words), length);
    }
    let length = end_of_line(text, 0);
    (parse_tokens(&text[..length]).0, length)
}

/// The fast path: four bare ASCII names and their punctuation, with no tokens made.
#[inline(always)]
fn plain_transition(bytes: &[u8]) -> Option<([Word; 4], usize)> {
    let at = &mut after_spaces(bytes, 0);
    let source = plain_word(bytes, at)?;
    let input = plain_sign(bytes, at, b" -- ").and_then(|()| plain_word(bytes, at))?;
    let output = plain_sign(bytes, at, b" / ").and_then(|()| plain_word(bytes, at))?;
    let target = plain_sign(bytes, at, b" -> ").and_then(|()| plain_word(bytes, at))?;
    let is_whole_line = matches!(bytes.get(*at), None | Some(b'\n' | b'\r'));
    is_whole_line.then_some(([source, input, output, target], *at))
}

#[inline(always)]
fn plain_word(bytes: &[u8], at: &mut usize) -> Option<Word> {
    const IS_NAME_BYTE: [bool; 256] = {
        let (mut table, mut byte) = ([false; 256], 0);
        while byte < 256 {
            table[byte] = is_name_byte(byte as u8);
            byte += 1;
        }
        table
    };
    let start = *at;
    while bytes.get(*at).is_some_and(|&byte| IS_NAME_BYTE[usize::from(byte)]) {
        *at += 1;
    }
    (start < *at).then(|| Word::new(Span::new(start, *at)))
}

/// Passes a sign and the spaces around it, trying the usual spacing first.
#[inline(always)]
fn plain_sign<const N: usize>(bytes: &[u8], at: &mut usize, spaced: &[u8; N]) -> Option<()> {
    if bytes[*at..].starts_with(spaced) {
        *at += N;
        return Some(());
    }
    let rest = bytes[after_spaces(bytes, *at)..].strip_prefix(&spaced[1..N - 1])?;
    *at = after_spaces(bytes, bytes.len() - rest.len());
    Some(())
}

#[inline(always)]
fn after_spaces(bytes: &[u8], at: usize) -> usize {
    at + bytes[at..].iter().take_while(|&&byte| byte == b' ').count()
}

pub(super) fn parse_tokens(line: &str) -> (Line, Vec<Token>) {
    let mut tokens = lex(line);
    let comment = tokens.pop_if(|token| token.kind == TokenKind::Comment);
    let (Some(first), Some(last)) = (tokens.first(), tokens.last()) else {
        return (Line::Blank, Vec::from_iter(comment));
    };
    let statement = Statement {
        form: Form::Transition { ends_test: false },
        span: first.span.cover(last.span),
        lists: Default::default(),
        error: None,
        clauses: Vec::new(),
    };
    let mut parser = Parser { line, tokens, next: 0, statement, once_only: Vec::new() };
    parser.statement.error = parser.statement().err();
    let Parser { mut tokens, statement, .. } = parser;
    let is_plain = statement.form == Form::Transition { ends_test: false }
        && statement.error.is_none()
        && statement.lists.iter().all(|list| list.len() == 1 && !list[0].is_star(line));
    tokens.extend(comment);
    if is_plain {
        return (Line::Plain(statement.lists.map(|list| list[0])), tokens);
    }
    (Line::Other(Box::new(statement)), tokens)
}

struct Parser<'a> {
    line: &'a str,
    tokens: Vec<Token>,
    next: usize,
    statement: Statement,
    /// The header's clauses so far that may not come again.
    once_only: Vec<Clause>,
}

type Parsed = Result<(), Box<Problem>>;

impl<'a> Parser<'a> {
    fn statement(&mut self) -> Parsed {
        if self.eat(TokenKind::Close) {
            self.statement.form = Form::Close;
            return self.end("");
        }
        let form = match self.text(0) {
            _ if self.continues_as_transition() => return self.transition(),
            "states" => Form::Declaration(Kind::State),
            "inputs" => Form::Declaration(Kind::Input),
            "outputs" => Form::Declaration(Kind::Output),
            "initial" => Form::Initial,
            "otherwise" => Form::Otherwise,
            "test" => Form::TestHeader { closed: false },
            _ => return self.transition(),
        };
        self.statement.form = form;
        self.take_keyword();
        match form {
            Form::Declaration(kind) => {
                self.list(0, a_name_of(kind), false)?;
                self.end("`,` or ")
            }
            Form::Initial => self.list(0, "a state", false).and_then(|()| self.end("`,` or ")),
            Form::Otherwise => self.name(0, "an output").and_then(|()| self.end("")),
            _ => self.test_header(),
        }
    }

    /// Keywords are not reserved: the second token tells whether the first is one.
    fn continues_as_transition(&self) -> bool {
        use TokenKind::{Arrow, Comma, Dashes, EndArrow, Slash};
        let second = self.tokens.get(1).map(|token| token.kind);
        matches!(second, Some(Dashes | Comma | Slash | Arrow | EndArrow))
            || self.text(1).starts_with(is_any_dash)
    }

    fn transition(&mut self) -> Parsed {
        self.list(0, "a state", true)?;
        self.punctuation(TokenKind::Dashes, "--", "`--` and an input")?;
        self.list(1, "an input", false)?;
        self.punctuation(TokenKind::Slash, "/", "`/` and an output")?;
        self.list(2, "an output", false)?;
        if self.eat(TokenKind::EndArrow) {
            self.statement.form = Form::Transition { ends_test: true };
            self.list(3, "the state that the test ends in", true)?;
        } else {
            self.punctuation(TokenKind::Arrow, "->", "`->` and a target")?;
            self.list(3, "a target", true)?;
        }
        self.end("`,` or ")
    }

    fn test_header(&mut self) -> Parsed {
        self.name(0, "the test's name")?;
        while let Some(clause) = self.clause_keywords()? {
            let first = self.statement.lists[1].len();
            let parsed = match clause.grammar().1 {
                Operand::Nothing => Ok(()),
                Operand::One(kind) => self.name(1, a_name_of(kind)),
                Operand::List(kind) => self.list(1, a_name_of(kind), false),
            };
            self.statement.clauses.push((clause, first..self.statement.lists[1].len()));
            parsed?;
        }
        let expected = match self.statement.clauses.is_empty() {
            true => "`identify`, `for`, `goto`, `preset`, `avoid` or `{`",
            false => "`{`",
        };
        self.punctuation(TokenKind::Open, "{", expected)?;
        self.statement.form = Form::TestHeader { closed: self.eat(TokenKind::Close) };
        self.end("")
    }

    /// Passes the keywords of the header's next clause, if it has one more.
    fn clause_keywords(&mut self) -> Result<Option<Clause>, Box<Problem>> {
        let is_next = |clause: &Clause| {
            clause.keywords().split(' ').zip(self.next..).all(|(word, at)| word == self.text(at))
                && !self.once_only.contains(clause)
        };
        let Some(clause) = Clause::ALL.into_iter().find(is_next) else {
            if self.text(self.next) == "avoid" {
                self.take_keyword();
                self.fail(Expected::Keyword("`input` or `state`"))?;
            }
            return Ok(None);
        };
        let span = self.tokens[self.next].span;
        clause.keywords().split(' ').for_each(|_| self.take_keyword());
        if let Some(&other) = self.once_only.iter().find(|other| other.conflicts_with(clause)) {
            return Err(Box::new(Problem::syntax(span, conflict(other, clause))));
        }
        self.once_only.extend(Some(clause).filter(|clause| !clause.may_repeat()));
        Ok(Some(clause))
    }

    fn list(&mut self, place: usize, what: &'static str, allows_star: bool) -> Parsed {
        loop {
            if allows_star && self.eat(TokenKind::Star) {
                self.statement.lists[place].push(Word::new(self.tokens[self.next - 1].span));
            } else {
                self.name(place, what)?;
            }
            if !self.eat(TokenKind::Comma) {
                return Ok(());
            }
        }
    }

    fn name(&mut self, place: usize, what: &'static str) -> Parsed {
        let written = self.text(self.next);
        if !self.eat(TokenKind::Name) {
            return self.fail(Expected::Name(what));
        }
        let span = self.tokens[self.next - 1].span;
        if written.contains('\\')
            && let Err(escape) = unescape(&written[1..written.len() - 1])
        {
            return Err(Box::new(advice::bad_escape(self.line, escape.shifted(span.start() + 1))));
        }
        self.statement.lists[place].push(Word::new(span));
        Ok(())
    }

    fn punctuation(&mut self, kind: TokenKind, text: &'static str, what: &'static str) -> Parsed {
        if self.eat(kind) { Ok(()) } else { self.fail(Expected::Punctuation { text, what }) }
    }

    fn end(&self, or: &'static str) -> Parsed {
        if self.next == self.tokens.len() { Ok(()) } else { self.fail(Expected::End { or }) }
    }

    fn fail(&self, expected: Expected) -> Parsed {
        Err(Box::new(advice::unexpected(self.line, &self.tokens, self.next, expected)))
    }

    fn eat(&mut self, kind: TokenKind) -> bool {
        let is_there = self.tokens.get(self.next).is_some_and(|token| token.kind == kind);
        self.next += usize::from(is_there);
        is_there
    }

    fn take_keyword(&mut self) {
        self.tokens[self.next].kind = TokenKind::Keyword;
        self.next += 1;
    }

    fn text(&self, index: usize) -> &'a str {
        self.tokens.get(index).map_or("", |token| &self.line[token.span.range()])
    }
}

fn a_name_of(kind: Kind) -> &'static str {
    ["a state", "an input", "an output"][kind as usize]
}
