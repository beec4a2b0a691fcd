//! Turns spans into lines, columns and excerpts.

use std::collections::BTreeMap;

use homing_syntax::Span;

use crate::output::printable_with_tabs;

/// How many bytes of a long line are kept on either side of a span, and of the span.
const CONTEXT_BYTES: usize = 120;

/// Counted from 1. A column is a Unicode character.
#[derive(Clone, Copy)]
pub(crate) struct Position {
    pub(crate) line: usize,
    pub(crate) column: usize,
    line_start: usize,
}

pub(crate) struct Location {
    pub(crate) start: Position,
    pub(crate) end: Position,
    /// The span's first line, safe to print and cut short if long.
    pub(super) excerpt: String,
    /// Where the span is in the excerpt.
    pub(super) highlight: std::ops::Range<usize>,
    /// Likewise, the line above.
    pub(super) line_before: String,
}

pub(super) struct Locator<'a> {
    text: &'a str,
    positions: BTreeMap<usize, Position>,
}

impl<'a> Locator<'a> {
    /// Reads the text once for all spans, however long its lines are.
    pub(super) fn new(text: &'a str, spans: impl IntoIterator<Item = Span>) -> Self {
        let mut position = Position { line: 1, column: 1, line_start: 0 };
        let offsets = spans.into_iter().flat_map(|span| [span.start(), span.end()]);
        let mut positions: BTreeMap<usize, Position> =
            offsets.map(|offset| (offset, position)).collect();
        let mut line_starts = homing_syntax::lines(text).skip(1).map(Span::start).peekable();
        let mut counted = 0;
        for (&offset, found) in &mut positions {
            while let Some(start) = line_starts.next_if(|&start| start <= offset) {
                (position, counted) =
                    (Position { line: position.line + 1, column: 1, line_start: start }, start);
            }
            position.column += text[counted..offset].chars().count();
            counted = offset;
            // `lines` gives no empty line after the last line end, but an error can be there.
            let is_past_last_line = offset == text.len() && text.ends_with(['\n', '\r']);
            *found = if is_past_last_line {
                Position { line: position.line + 1, column: 1, line_start: offset }
            } else {
                position
            };
        }
        Locator { text, positions }
    }

    /// The span must be one of those given to `new`.
    pub(super) fn get(&self, span: Span) -> Location {
        let (excerpt, highlight) = excerpt_of(self.text, span);
        let above = self.positions[&span.start()].line_start.saturating_sub(1);
        let line_before = excerpt_of(self.text, Span::at(above)).0;
        Location {
            start: self.positions[&span.start()],
            end: self.positions[&span.end()],
            excerpt,
            highlight,
            line_before,
        }
    }
}

fn excerpt_of(text: &str, span: Span) -> (String, std::ops::Range<usize>) {
    let from = text.ceil_char_boundary(span.start().saturating_sub(CONTEXT_BYTES));
    let to = text.floor_char_boundary(span.end().min(span.start() + CONTEXT_BYTES) + CONTEXT_BYTES);
    let line = homing_syntax::line_at(&text[from..to], span.start() - from).shifted(from);
    let [start, end] = [span.start(), span.end()].map(|offset| offset.min(line.end()));
    let is_cut = |rest: Option<u8>| {
        if rest.is_some_and(|byte| byte != b'\n' && byte != b'\r') { "..." } else { "" }
    };

    let mut excerpt = is_cut(text[..line.start()].bytes().next_back()).to_owned()
        + &printable_with_tabs(&text[line.start()..start]);
    let highlight_start = excerpt.len();
    excerpt += &printable_with_tabs(&text[start..end]);
    let highlight = highlight_start..excerpt.len();
    excerpt +=
        &(printable_with_tabs(&text[end..line.end()]) + is_cut(text[line.end()..].bytes().next()));
    (excerpt, highlight)
}
