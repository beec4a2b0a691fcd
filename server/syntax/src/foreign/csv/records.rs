//! Splits text into records and cells. Unlike the `csv` crate it keeps each cell's place, and
//! allows padding around quotes.

use std::borrow::Cow;

use crate::foreign::reader::Reader;
use crate::model::{Kind, Role};
use crate::options::OPTION_MARK;
use crate::span::{Excerpt, is_blank};
use crate::text::typography::{is_dash, is_quote, quotes};
use crate::{Message, Remedy};

/// In the order that decides a tie.
const SEPARATORS: [char; 4] = [';', '\t', ',', '|'];
/// How many records may stand above the header.
pub(super) const MAX_TITLES: usize = 20;
/// How many rows are looked at to judge a layout. More would change no verdict on a real table.
pub(super) const SAMPLE_ROWS: usize = 200;

/// The records under one separator that have anything in them.
pub(super) type Sheet<'a> = Vec<Record<'a>>;

pub(super) struct Record<'a> {
    /// Never empty, and without the empty cells at the end.
    pub(super) cells: Vec<Cell<'a>>,
    /// Whether the line has a separator at all.
    pub(super) is_divided: bool,
}

/// A cell's text as written, without padding or quotes.
#[derive(Clone, Copy)]
pub(super) struct Cell<'a> {
    pub(super) raw: Excerpt<'a>,
    is_quoted: bool,
}

impl<'a> Record<'a> {
    /// The cell in a column, unless it is empty.
    pub(super) fn filled(&self, column: usize) -> Option<Cell<'a>> {
        self.cells.get(column).copied().filter(|cell| !cell.raw.is_empty())
    }
}

impl<'a> Cell<'a> {
    /// A part of this cell.
    pub(super) fn part(self, raw: Excerpt<'a>) -> Self {
        Cell { raw, ..self }
    }

    /// The name that the cell stands for.
    pub(super) fn name(self) -> Cow<'a, str> {
        if self.is_quoted && self.raw.contains('"') {
            self.raw.replace("\"\"", "\"").into()
        } else {
            self.raw.as_str().into()
        }
    }

    /// Whether it is empty, or a dash as textbooks put where nothing is defined.
    pub(super) fn is_dash(self) -> bool {
        self.raw.chars().all(|char| char == '-' || is_dash(char))
    }

    /// Records the cell as a mention of its name, and gives that name's number.
    pub(super) fn mention(self, reader: &mut Reader, kind: Kind, role: Role) -> usize {
        reader.builder.name(kind, &self.name(), self.raw.span(), role)
    }

    /// Reports quotes that cannot be part of a name. Returns whether the cell is sound.
    pub(super) fn check_quotes(self, reader: &mut Reader) -> bool {
        if !self.is_quoted && self.raw.starts_with('"') {
            reader.error(self.raw, "this cell starts with a quote, but does not end with one");
            return false;
        }
        !(self.raw.starts_with(is_quote) && reader.typography(&quotes(self.raw)))
    }
}

/// The text as each separator that it has would cut it.
pub(super) fn sheets(text: Excerpt<'_>) -> Vec<Sheet<'_>> {
    let separators = SEPARATORS.into_iter().filter(|&separator| text.contains(separator));
    separators.filter_map(|separator| sheet(text, separator)).collect()
}

/// The text of a line `# homing: …`. A spreadsheet pads it with separators, and may quote it.
pub(super) fn option_comment(line: Excerpt<'_>) -> Option<Excerpt<'_>> {
    let line = line.trim().trim_end_matches(|char| SEPARATORS.contains(&char));
    let line = line.strip_prefix("\"").and_then(|rest| rest.strip_suffix("\"")).unwrap_or(line);
    Some(line.strip_prefix("#")?.trim()).filter(|comment| comment.starts_with(OPTION_MARK))
}

/// Says, on the first gap in a table, what a gap means.
pub(super) fn note_gap(reader: &mut Reader, gap: Option<Cell>) {
    if let Some(cell) = gap.filter(|_| !reader.builder.has_otherwise()) {
        let message = Message::from("an empty cell is read as undefined")
            .with_note("some tools mean \"stay, silently\" by it")
            .with_help(Remedy::GiveOtherwise);
        reader.note(cell.raw, message);
    }
}

pub(super) fn report_untitled(reader: &mut Reader, cell: Cell) {
    let message = Message::from("this cell's column has no title");
    reader.error(cell.raw, message.with_help("a cell that holds the separator needs quotes"));
}

/// Reports a line that has no separator.
pub(super) fn report_remark(reader: &mut Reader, line: Cell, looks_like_a_row: bool) {
    if looks_like_a_row && !line.raw.starts_with('#') {
        reader.error(line.raw, "this row lacks the separator that the header uses");
    } else {
        reader.note(line.raw, "this line has no cells, so it is read as a remark");
    }
}

/// Whether a line without the table's separator has one of the others.
pub(super) fn has_separator(line: Cell) -> bool {
    line.raw.matches(SEPARATORS).count() > 1
}

fn sheet(text: Excerpt<'_>, separator: char) -> Option<Sheet<'_>> {
    let mut records = records(text, separator);
    // The rule under a Markdown header, and the margin of a table that starts in column B.
    records.retain(|record| !record.cells.iter().all(|cell| is_rule(&cell.raw)));
    let indent =
        |record: &Record| record.cells.iter().take_while(|cell| cell.raw.is_empty()).count();
    let margin = records.iter().filter(|record| record.is_divided).map(indent).min()?;
    for record in records.iter_mut().filter(|record| record.is_divided) {
        record.cells.drain(..margin);
    }
    Some(records)
}

fn is_rule(cell: &str) -> bool {
    cell.is_empty() || cell.contains("--") && cell.trim_matches([':', '-']).is_empty()
}

fn records(mut rest: Excerpt<'_>, separator: char) -> Vec<Record<'_>> {
    let mut records = Vec::new();
    while !rest.is_empty() {
        let (line, after) = rest.split_at(crate::text::lines::end_of_line(&rest, 0));
        if option_comment(line).is_some() {
            rest = after;
            continue;
        }
        let mut cells = Vec::new();
        loop {
            let cell;
            (cell, rest) = next_cell(rest, separator);
            cells.push(cell);
            let goes_on = rest.starts_with(separator);
            rest = rest.slice(rest.len().min(1)..);
            if !goes_on {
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

/// The first cell, and the text from the separator or line end after it.
fn next_cell(text: Excerpt<'_>, separator: char) -> (Cell<'_>, Excerpt<'_>) {
    let ends = [separator, '\n', '\r'];
    let is_padding = |char| is_blank(char) && !ends.contains(&char);
    let text = text.trim_start_matches(is_padding);
    if let Some((inner, rest)) = quoted(text) {
        let rest = rest.trim_start_matches(is_padding);
        if rest.is_empty() || rest.starts_with(ends) {
            return (Cell { raw: inner.trim(), is_quoted: true }, rest);
        }
    }
    let (raw, rest) = text.split_at(text.find(ends).unwrap_or(text.len()));
    let inner = raw.trim().strip_prefix("'").and_then(|rest| rest.strip_suffix("'"));
    (Cell { raw: inner.unwrap_or(raw).trim(), is_quoted: false }, rest)
}

/// What stands between the quotes that the text starts with, and what follows them.
fn quoted(text: Excerpt<'_>) -> Option<(Excerpt<'_>, Excerpt<'_>)> {
    let text = text.strip_prefix("\"")?;
    let mut end = text.find('"')?;
    while text[end + 1..].starts_with('"') {
        end += 2 + text[end + 2..].find('"')?;
    }
    Some((text.slice(..end), text.slice(end + 1..)))
}
