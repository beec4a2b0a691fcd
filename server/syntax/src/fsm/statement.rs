//! What one line says. Spans count from the start of the line, so a parsed line can move.

use std::borrow::Cow;
use std::ops::Range;

use crate::model::{Clause, Kind};
use crate::problem::Problem;
use crate::span::Span;
use crate::text::unquote;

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
    /// A test header's clauses, each with the places of its names in the second list.
    pub(super) clauses: Vec<(Clause, Range<usize>)>,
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
    /// The lists are the test's name, and the names of all its clauses.
    TestHeader {
        closed: bool,
    },
    Close,
}

/// The words that can start a statement.
pub const KEYWORDS: [&str; 6] = ["states", "inputs", "outputs", "initial", "otherwise", "test"];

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

    /// The kind of each name in a test header's clauses.
    pub(super) fn clause_kinds(&self) -> impl Iterator<Item = Kind> {
        let statement = if let Line::Other(statement) = self { Some(statement) } else { None };
        let clauses = statement.into_iter().flat_map(|statement| statement.clauses());
        clauses.flat_map(|(clause, names)| names.iter().filter_map(move |_| clause.kind()))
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
                clauses: Vec::new(),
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
    /// A test header's clauses, each with its names.
    pub(super) fn clauses(&self) -> impl Iterator<Item = (Clause, &[Word])> {
        self.clauses.iter().map(|(clause, places)| (*clause, &self.lists[1][places.clone()]))
    }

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
