//! The lines of a test block, as the lowering collects them.

use std::borrow::Cow;

use super::statement::{Form, Line, Statement, Word};
use crate::span::Span;

/// The lines of a test, kept until the machine's names are known.
pub(super) struct Block<'a> {
    pub(super) start: usize,
    pub(super) header: Statement,
    /// Branches and blank lines, each with its offset.
    pub(super) lines: Vec<(usize, Cow<'a, Line>)>,
    pub(super) close: Option<Span>,
}

impl<'a> Block<'a> {
    pub(super) fn new(start: usize, header: Statement) -> Self {
        Block { start, header, lines: Vec::new(), close: None }
    }

    pub(super) fn closed_by(self, close: Span) -> Self {
        Block { close: Some(close), ..self }
    }

    /// Gives up the lines from the first blank one after the last `=>`, where a `}` was likely
    /// meant.
    pub(super) fn cut_short(&mut self) -> Vec<(usize, Cow<'a, Line>)> {
        let last_end = self.lines.iter().rposition(|(_, line)| {
            matches!(&**line, Line::Other(other) if other.form == Form::Transition { ends_test: true })
        });
        let after = last_end.map_or(0, |index| index + 1);
        let branches = self.lines[after..].iter().take_while(|(_, line)| **line != Line::Blank);
        self.lines.split_off(after + branches.count())
    }

    /// Each branch with the offset of its line.
    pub(super) fn branches(&self) -> impl DoubleEndedIterator<Item = (usize, Cow<'_, Statement>)> {
        self.lines.iter().filter_map(|(start, line)| Some((*start, line.statement()?)))
    }

    pub(super) fn header_span(&self) -> Span {
        self.header.span.shifted(self.start)
    }

    pub(super) fn span(&self) -> Span {
        let last = || self.branches().next_back().map(|(start, last)| last.span.shifted(start));
        self.header_span().cover(self.close.or_else(last).unwrap_or(self.header_span()))
    }

    pub(super) fn branch_count(&self) -> u64 {
        // An end is stored with each state that it names.
        let count = |[steps, _, outputs, targets]: &[Vec<Word>; 4]| {
            let sizes = [steps, outputs, targets].map(|list| list.len() as u64);
            sizes.into_iter().fold(1, u64::saturating_mul)
        };
        self.branches().map(|(_, branch)| count(&branch.lists)).fold(0, u64::saturating_add)
    }
}
