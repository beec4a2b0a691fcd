//! Cuts a row into cells. Unlike the `csv` crate it keeps each cell's place, and allows padding
//! around quotes.

use std::borrow::Cow;

use crate::span::{Excerpt, is_blank};
use crate::text::{is_dash, split_label};

/// What may part cells, in the order that decides a tie.
pub const SEPARATORS: [char; 4] = [';', '\t', ',', '|'];

/// A cell, or a part of one.
#[derive(Clone, Copy)]
pub struct Cell<'a> {
    /// Its text without the double quotes around it. Those within it are still doubled.
    pub(crate) raw: Excerpt<'a>,
    is_quoted: bool,
}

impl<'a> Cell<'a> {
    /// The name that the cell stands for.
    #[inline]
    pub fn name(self) -> Cow<'a, str> {
        if self.is_quoted && self.raw.contains('"') {
            self.raw.replace("\"\"", "\"").into()
        } else {
            self.raw.as_str().into()
        }
    }

    /// The cell without its padding.
    pub fn unpadded(self) -> Self {
        self.part(self.raw.trim())
    }

    /// The cell without its padding, and without single quotes around it.
    #[inline]
    pub fn trimmed(self) -> Self {
        // Most cells have nothing to lose, and large tables are read here.
        let is_bare = |byte: Option<&u8>| byte.is_some_and(u8::is_ascii_alphanumeric);
        if is_bare(self.raw.as_bytes().first()) && is_bare(self.raw.as_bytes().last()) {
            return self;
        } else if self.is_quoted {
            return self.unpadded();
        }
        let raw = self.raw.trim_start_matches(is_blank).trim();
        let inner = raw.strip_prefix("'").and_then(|rest| rest.strip_suffix("'"));
        self.part(inner.map_or(raw, Excerpt::trim))
    }

    /// The two sides of a cell such as `input/output`.
    pub fn halves(self) -> Option<(Self, Self)> {
        split_label(self.raw).map(|(before, after)| (self.part(before), self.part(after)))
    }

    /// Whether it holds nothing but padding.
    pub fn is_blank(self) -> bool {
        self.raw.chars().all(is_blank)
    }

    /// Whether it is blank, or a piece of the rule under a Markdown header, such as `:---`.
    pub fn is_rule(self) -> bool {
        let text = self.raw.trim();
        text.is_empty() || text.contains("--") && text.trim_matches([':', '-']).is_empty()
    }

    /// Fails on a cell such as `"a"b`, in which it is unclear what the quotes mean.
    pub fn check_quotes(self) -> Result<(), &'static str> {
        let is_stray = !self.is_quoted && self.raw.starts_with('"');
        if is_stray {
            Err("this cell starts with a quote, but does not end with one")
        } else {
            Ok(())
        }
    }

    /// Whether it is empty, or a dash as textbooks put where nothing is defined.
    pub(crate) fn is_dash(self) -> bool {
        self.raw.chars().all(|char| char == '-' || is_dash(char))
    }

    pub(crate) fn part(self, raw: Excerpt<'a>) -> Self {
        Cell { raw, ..self }
    }
}

/// The cells of one row, with their padding. There is at least one.
pub fn cells(row: &str, separator: char) -> Vec<Cell<'_>> {
    take_row(&mut Excerpt::whole(row), separator)
}

/// Takes the first row off the text, with one byte of its line end, and gives its cells. So the LF
/// of a CRLF is left, and makes a blank row.
pub(crate) fn take_row<'a>(text: &mut Excerpt<'a>, separator: char) -> Vec<Cell<'a>> {
    let mut cells = Vec::new();
    loop {
        let (cell, rest) = first_cell(*text, separator);
        cells.push(cell);
        *text = rest.slice(rest.len().min(1)..);
        if !rest.starts_with(separator) {
            return cells;
        }
    }
}

/// Where a cell of the row opens a quote that the row does not close.
pub fn unclosed_cell(row: &str, separator: char) -> Option<usize> {
    memchr::memchr(b'"', row.as_bytes())?;
    let strays = cells(row, separator).into_iter().filter(|cell| !cell.is_quoted);
    let quotes = strays.map(|cell| cell.raw.trim()).filter(|text| text.starts_with('"'));
    quotes.map(|text| text.span().start()).find(|at| closing_quote(&row[at + 1..]).is_none())
}

/// Where the first quote is that is not doubled.
pub fn closing_quote(text: &str) -> Option<usize> {
    let mut end = text.find('"')?;
    while text[end + 1..].starts_with('"') {
        end += 2 + text[end + 2..].find('"')?;
    }
    Some(end)
}

/// The first cell, and the text from the separator or line end after it.
fn first_cell(text: Excerpt<'_>, separator: char) -> (Cell<'_>, Excerpt<'_>) {
    let ends = [separator, '\n', '\r'];
    // Separators are ASCII, so bytes can be searched.
    let end =
        text.bytes().position(|byte| byte == separator as u8 || byte == b'\n' || byte == b'\r');
    let (raw, rest) = text.split_at(end.unwrap_or(text.len()));
    let is_padding = |char| is_blank(char) && !ends.contains(&char);
    if !raw.as_bytes().first().is_some_and(u8::is_ascii_alphanumeric)
        && let Some(inside) = text.trim_start_matches(is_padding).strip_prefix("\"")
        && let Some(end) = closing_quote(&inside)
    {
        let rest = inside.slice(end + 1..).trim_start_matches(is_padding);
        if rest.is_empty() || rest.starts_with(ends) {
            return (Cell { raw: inside.slice(..end), is_quoted: true }, rest);
        }
    }
    (Cell { raw, is_quoted: false }, rest)
}
