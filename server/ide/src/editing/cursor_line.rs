//! What may be written at the cursor, told from the tokens before it.

use std::borrow::Cow;

use homing_syntax::fsm::{self, Token, TokenKind};
use homing_syntax::{Clause, Kind, Span, line_at};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Slot {
    /// The first word of a line.
    Start,
    /// After a comma, before `--`.
    Source,
    Input,
    Output,
    /// After `->`.
    Target,
    /// After `=>`, `initial`, or a clause of a test's header that takes names.
    Name(Kind),
    Declaration(Kind),
    /// Where a clause of a test's header, or its second keyword, may come.
    TestOption,
}

/// The cursor's line.
pub(super) struct CursorLine<'a> {
    text: &'a str,
    pub(super) line: Span,
    /// The word that is being typed. Empty if there is none yet.
    pub(super) word: Span,
    /// The tokens before the word, with spans in the whole text.
    before: Vec<Token>,
}

impl<'a> CursorLine<'a> {
    pub(super) fn new(text: &'a str, offset: usize) -> Self {
        let line = line_at(text, offset);
        let offset = offset.min(line.end());
        let mut before = fsm::tokens(&text[line.range()]);
        for token in &mut before {
            token.span = token.span.shifted(line.start());
        }
        let mut touched = before.iter().filter(|token| token.span.touches(offset));
        let word = touched.find_map(|token| match token.kind {
            TokenKind::Name | TokenKind::Keyword => Some(token.span),
            TokenKind::UnclosedName => Some(Span::new(token.span.start(), offset)),
            _ => None,
        });
        let word = word.unwrap_or(Span::at(offset));
        before.retain(|token| token.span.start() < word.start());
        CursorLine { text, line, word, before }
    }

    /// `None` inside a comment or another token, and where only punctuation can come.
    pub(super) fn slot(&self) -> Option<Slot> {
        let Some(last) = self.before.last() else { return Some(Slot::Start) };
        if last.span.end() > self.word.start() {
            return None;
        }
        // The token in front of the current list says what the list holds: `/` in `a -- x / o, `.
        let anchor = self.before.iter().rfind(|token| !is_in_list(token));
        if matches!(last.kind, TokenKind::Name | TokenKind::Star) {
            let in_header = self.has_keyword("test") && anchor?.kind == TokenKind::Keyword;
            return in_header.then_some(Slot::TestOption);
        }
        let Some(anchor) = anchor else { return Some(Slot::Source) };
        if self.has_keyword("test") && anchor.kind == TokenKind::Keyword {
            let keyword = &self.text[anchor.span.range()];
            let clause = Clause::ALL.into_iter().find(|it| it.keywords().ends_with(keyword));
            let slot = clause.and_then(Clause::kind).map_or(Slot::TestOption, Slot::Name);
            return (keyword != "test").then_some(slot);
        }
        Some(match &self.text[anchor.span.range()] {
            "--" => Slot::Input,
            "/" | "otherwise" => Slot::Output,
            "->" => Slot::Target,
            "=>" | "initial" => Slot::Name(Kind::State),
            "states" => Slot::Declaration(Kind::State),
            "inputs" => Slot::Declaration(Kind::Input),
            "outputs" => Slot::Declaration(Kind::Output),
            _ => return None,
        })
    }

    /// The keywords that a test's header may go on with.
    pub(super) fn test_options(&self) -> impl Iterator<Item = &'static str> {
        let last = self.before.last().filter(|token| token.kind == TokenKind::Keyword);
        let last = last.map(|token| &self.text[token.span.range()]);
        // After `avoid`, only its second words can come.
        let second_words = Clause::ALL.map(|clause| {
            clause.keywords().split_once(' ').filter(|words| Some(words.0) == last).map(|it| it.1)
        });
        let is_used = |clause: Clause| self.has_keyword(clause.keywords());
        let may_come = move |clause: &Clause| {
            second_words.iter().all(Option::is_none)
                && (clause.may_repeat() || !is_used(*clause))
                && !Clause::ALL
                    .into_iter()
                    .any(|other| is_used(other) && other.conflicts_with(*clause))
        };
        let clauses = Clause::ALL.into_iter().filter(may_come).map(Clause::keywords);
        second_words.into_iter().flatten().chain(clauses)
    }

    fn has_keyword(&self, keyword: &str) -> bool {
        let is_it = |token: &Token| &self.text[token.span.range()] == keyword;
        self.before.iter().any(|token| token.kind == TokenKind::Keyword && is_it(token))
    }

    /// The names of each list up to the cursor. The last list is the one being typed.
    pub(super) fn lists(&self) -> Vec<Vec<Cow<'a, str>>> {
        let names = |list: &[Token]| {
            let names = list.iter().filter(|token| token.kind == TokenKind::Name);
            names.map(|token| fsm::unquote(&self.text[token.span.range()])).collect()
        };
        self.before.split(|token| !is_in_list(token)).map(names).collect()
    }
}

fn is_in_list(token: &Token) -> bool {
    matches!(token.kind, TokenKind::Name | TokenKind::Star | TokenKind::Comma)
}
