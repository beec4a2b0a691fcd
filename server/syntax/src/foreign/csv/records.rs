//! Splits text into records and cells. Unlike the `csv` crate it keeps each cell's place, and
//! allows padding around quotes.

use std::borrow::Cow;

use crate::foreign::text::{is_blank, trim};

/// A cell's text as written, without padding or quotes.
#[derive(Clone, Copy)]
pub(super) struct Cell<'a> {
    pub(super) raw: &'a str,
    is_quoted: bool,
}

impl<'a> Cell<'a> {
    /// The name that `part`, a slice of this cell, stands for.
    pub(super) fn name(self, part: &'a str) -> Cow<'a, str> {
        if self.is_quoted && part.contains('"') {
            part.replace("\"\"", "\"").into()
        } else {
            part.into()
        }
    }

    /// Whether a quote opens the cell and none closes it.
    pub(super) fn is_misquoted(self) -> bool {
        !self.is_quoted && self.raw.starts_with('"')
    }
}

/// The records that have anything in them, each without its empty cells at the end.
pub(super) fn records(text: &str, separator: char) -> Vec<Record<'_>> {
    let mut records = Vec::new();
    let mut rest = text;
    while !rest.is_empty() {
        let mut cells = Vec::new();
        loop {
            let cell;
            (cell, rest) = next_cell(rest, separator);
            cells.push(cell);
            let mut chars = rest.chars();
            let end = chars.next();
            rest = chars.as_str();
            if end != Some(separator) {
                break;
            }
        }
        let is_divided = cells.len() > 1;
        if let Some(last) = cells.iter().rposition(|cell| !cell.raw.is_empty()) {
            cells.truncate(last + 1);
            records.push(Record { cells, is_divided });
        }
    }
    records
}

pub(super) struct Record<'a> {
    pub(super) cells: Vec<Cell<'a>>,
    /// Whether the line has a separator at all.
    pub(super) is_divided: bool,
}

fn next_cell(text: &str, separator: char) -> (Cell<'_>, &str) {
    let ends = [separator, '\n', '\r'];
    let is_padding = |char| is_blank(char) && !ends.contains(&char);
    let text = text.trim_start_matches(is_padding);
    if let Some((inner, rest)) = quoted(text) {
        let rest = rest.trim_start_matches(is_padding);
        if rest.is_empty() || rest.starts_with(ends) {
            return (Cell { raw: trim(inner), is_quoted: true }, rest);
        }
    }
    let (raw, rest) = text.split_at(text.find(ends).unwrap_or(text.len()));
    let inner = trim(raw).strip_prefix('\'').and_then(|rest| rest.strip_suffix('\''));
    (Cell { raw: trim(inner.unwrap_or(raw)), is_quoted: false }, rest)
}

/// What stands between the quotes that the text starts with, and what follows them.
fn quoted(text: &str) -> Option<(&str, &str)> {
    let text = text.strip_prefix('"')?;
    let mut end = text.find('"')?;
    while text[end + 1..].starts_with('"') {
        end += 2 + text[end + 2..].find('"')?;
    }
    Some((&text[..end], &text[end + 1..]))
}
