//! Replaces one statement by any number, in its style and without losing its comment.

use std::borrow::Cow;

use unicode_width::UnicodeWidthStr;

use crate::fsm::layout::push_padded;
use crate::fsm::lexer::is_space;
use crate::fsm::parser::parse_line;
use crate::fsm::statement::{Form, Statement};
use crate::span::{Span, TextEdit};
use crate::text::{line_at, next_line, without_byte_order_mark};

/// New text for some of a statement's lists.
pub(super) type Cells = [Option<String>; 4];

pub(super) struct Rewrite<'a> {
    text: &'a str,
    span: Span,
    pub(super) line: &'a str,
    pub(super) statement: Statement,
    is_aligned: bool,
    /// The statements that take this one's place.
    pub(super) replacements: Vec<Cells>,
}

impl<'a> Rewrite<'a> {
    /// Starts with the statement at `offset` replaced by itself.
    pub(super) fn at(text: &'a str, offset: usize) -> Option<Self> {
        let span = without_byte_order_mark(text, line_at(text, offset));
        let line = &text[span.range()];
        let statement = parse_line(line).0.statement().map(Cow::into_owned)?;
        let column = |line: &str| line.find('>').map(|tip| line[..tip].width());
        let neighbours = [span.start().checked_sub(1), Some(next_line(text, span.end()))];
        let is_aligned = matches!(statement.form, Form::Transition { .. })
            && neighbours.into_iter().flatten().any(|offset| {
                let neighbour = line_at(text, offset);
                neighbour.end() != span.end() && column(&text[neighbour.range()]) == column(line)
            });
        let replacements = vec![Cells::default()];
        Some(Rewrite { text, span, line, statement, is_aligned, replacements })
    }

    /// The offset that the statement's spans count from.
    pub(super) fn start(&self) -> usize {
        self.span.start()
    }

    pub(super) fn finish(self, line_end: &str, edits: &mut Vec<TextEdit>) {
        let statement = self.statement.span.shifted(self.span.start());
        let Some((first, others)) = self.replacements.split_first() else {
            let rest = self.text[statement.end()..self.span.end()].trim_start_matches(is_space);
            let gone = match rest {
                "" => Span::new(self.span.start(), next_line(self.text, self.span.end())),
                comment => Span::new(statement.start(), self.span.end() - comment.len()),
            };
            return edits.push(TextEdit::new(gone, ""));
        };
        let first = self.render(first);
        if first != self.text[statement.range()] {
            edits.push(TextEdit::new(statement, first));
        }
        let indent = &self.line[..self.statement.span.start()];
        let added: String =
            others.iter().map(|cells| [line_end, indent, &self.render(cells)].concat()).collect();
        if !added.is_empty() {
            edits.push(TextEdit::new(Span::at(self.span.end()), added));
        }
    }

    fn render(&self, cells: &Cells) -> String {
        let placed =
            |place: usize| cells[place].as_ref().map(|it| (self.statement.list_span(place), it));
        let mut changed: Vec<(Span, &String)> = (0..cells.len()).filter_map(placed).collect();
        changed.sort_unstable();
        let mut rendered = String::new();
        let mut copied = self.statement.span.start();
        for (span, cell) in changed {
            rendered.push_str(&self.line[copied..span.start()]);
            let after = &self.line[span.end()..self.statement.span.end()];
            let spaces = after.len() - after.trim_start_matches(' ').len();
            // All spaces but the last are padding.
            copied = span.end() + spaces.saturating_sub(1);
            let keeps_width = self.is_aligned && spaces > 0;
            let width = if keeps_width { self.line[span.start()..copied].width() } else { 0 };
            push_padded(&mut rendered, cell, width);
        }
        rendered + &self.line[copied..self.statement.span.end()]
    }
}
