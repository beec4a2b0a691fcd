//! The place at which a user is typing a name, and the names of the text that would fit it.
//!
//! A half-typed text often has no model, so each notation's `gap` looks only at what is written.

use crate::model::Kind;
use crate::span::{Span, is_blank};
use crate::text::line_at;

pub(crate) struct Gap {
    /// A state or an input.
    pub(crate) kind: Kind,
    /// What is typed of the name so far.
    pub(crate) word: Span,
    /// Each place that has a name of this kind, with any quotes.
    pub(crate) names: Vec<Span>,
}

/// A line that is cut at the cursor.
#[derive(Clone, Copy)]
pub(crate) struct Cursor<'a> {
    pub(crate) before: &'a str,
    pub(crate) after: &'a str,
    offset: usize,
}

impl<'a> Cursor<'a> {
    pub(crate) fn new(text: &'a str, offset: usize) -> Self {
        let line = line_at(text, offset);
        let offset = offset.clamp(line.start(), line.end());
        Cursor { before: &text[line.start()..offset], after: &text[offset..line.end()], offset }
    }

    /// The word of which `typed` is the part before the cursor.
    pub(crate) fn word(self, typed: &str) -> Span {
        let rest = self.after.find(|char| !is_in_name(char)).unwrap_or(self.after.len());
        Span::new(self.offset - typed.len(), self.offset + rest)
    }

    /// The word at the cursor, if it is an end of an arrow: the first of its line, or the one after
    /// the arrow's head.
    pub(super) fn end_of_arrow(self) -> Option<Span> {
        let open_quote = self.before.rfind('"').filter(|_| self.is_in_quotes());
        let start = open_quote.unwrap_or(self.before.trim_end_matches(is_in_name).len());
        let (lead, typed) = (self.before[..start].trim(), &self.before[start..]);
        // Blanks at the start of a line are only its indentation, so they bring no list.
        if !(lead.ends_with("->") || lead.is_empty() && !typed.is_empty()) {
            return None;
        }
        Some(match open_quote.and(self.after.find('"')) {
            Some(close) => Span::new(self.offset - typed.len(), self.offset + close + 1),
            None => self.word(typed),
        })
    }

    /// The event at the cursor, in a label of which `label` is the part before the cursor. There is
    /// none once the guard or the action has begun.
    pub(super) fn event_in(self, label: &str) -> Option<Span> {
        let typed = label.rsplit(',').next()?.trim_start_matches(is_blank);
        (!label.contains(['/', '['])).then(|| self.word(typed))
    }

    pub(super) fn is_in_quotes(self) -> bool {
        !self.before.matches('"').count().is_multiple_of(2)
    }
}

fn is_in_name(char: char) -> bool {
    char.is_alphanumeric() || matches!(char, '_' | '.')
}
