//! What one line says. Spans count from the start of the line, so a parsed line can move.

use std::borrow::Cow;

use super::name::unquote;
use crate::model::Kind;
use crate::problem::Problem;
use crate::span::Span;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Line {
    /// Nothing, or a comment.
    Blank,
    /// `a -- x / o -> b`. Nearly every line of a large file is one, so it needs no allocation.
    Plain([Word; 4]),
    Other(Box<Statement>),
}

/// A name, or `*`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Word {
    pub(super) span: Span,
    /// The number that the incremental reader's interner gives the name.
    pub(super) key: u32,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Statement {
    pub(super) form: Form,
    pub(super) span: Span,
    /// The names that were understood, by their place in the form.
    pub(super) lists: [Vec<Word>; 4],
    pub(super) error: Option<Box<Problem>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Form {
    Declaration(Kind),
    Initial,
    Otherwise,
    /// The lists are sources, inputs, outputs and targets.
    Transition {
        ends_test: bool,
    },
    /// The lists are the name, the states after `for` and the state after `goto`.
    TestHeader {
        preset: bool,
        closed: bool,
    },
    Close,
}

/// The kind of name in each place of a transition.
pub(super) const PLACES: [Kind; 4] = [Kind::State, Kind::Input, Kind::Output, Kind::State];

impl Line {
    /// The form and the lists, without the copy that [`Line::statement`] may make.
    pub(super) fn parts(&self) -> Option<(Form, [&[Word]; 4])> {
        match self {
            Line::Blank => None,
            Line::Other(statement) => {
                Some((statement.form, statement.lists.each_ref().map(Vec::as_slice)))
            }
            Line::Plain(words) => Some((
                Form::Transition { ends_test: false },
                words.each_ref().map(std::slice::from_ref),
            )),
        }
    }

    /// The line in the general shape.
    pub(super) fn statement(&self) -> Option<Cow<'_, Statement>> {
        match self {
            Line::Blank => None,
            Line::Other(statement) => Some(Cow::Borrowed(statement)),
            Line::Plain(words) => Some(Cow::Owned(Statement {
                form: Form::Transition { ends_test: false },
                span: words[0].span.cover(words[3].span),
                lists: words.map(|word| vec![word]),
                error: None,
            })),
        }
    }
}

impl Word {
    pub(super) fn new(span: Span) -> Self {
        Word { span, key: 0 }
    }

    /// `line` is the text from the start of the word's line.
    #[inline(always)]
    pub(super) fn name(self, line: &str) -> Cow<'_, str> {
        unquote(&line[self.span.range()])
    }

    pub(super) fn is_star(self, line: &str) -> bool {
        line.as_bytes()[self.span.start()] == b'*'
    }
}

/// The keyword that declares names of a kind.
pub(super) const fn declaration_keyword(kind: Kind) -> &'static str {
    ["states", "inputs", "outputs"][kind as usize]
}

impl Statement {
    /// The `->` or `=>` of a whole transition.
    pub(super) fn arrow(&self, line: &str) -> Span {
        let tip = line[..self.lists[3][0].span.start()].rfind('>').unwrap_or(1);
        Span::new(tip - 1, tip + 1)
    }

    /// From the first to the last name of a list that is not empty.
    pub(super) fn list_span(&self, place: usize) -> Span {
        let list = &self.lists[place];
        list[0].span.cover(list[list.len() - 1].span)
    }
}
