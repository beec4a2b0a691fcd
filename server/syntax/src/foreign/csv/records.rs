//! A state table's rows under each separator that it may have, and what its readers say of cells.

use crate::foreign::reader::Reader;
use crate::model::{Kind, Role};
use crate::options::OPTION_MARK;
use crate::span::Excerpt;
use crate::table::{Cell, SEPARATORS, take_row};
use crate::text::{end_of_line, is_quote, quotes};
use crate::{Message, Remedy};

/// How many rows are looked at to judge a layout. More would change no verdict on a real table.
pub(super) const SAMPLE_ROWS: usize = 200;

/// The records under one separator that have anything in them.
pub(super) type Sheet<'a> = Vec<Record<'a>>;

pub(super) struct Record<'a> {
    /// They are trimmed, and end with the last that has something in it. There is at least one.
    pub(super) cells: Vec<Cell<'a>>,
    /// Whether the line has a separator at all.
    pub(super) is_divided: bool,
}

impl<'a> Record<'a> {
    /// The cell in a column, unless it is empty.
    pub(super) fn filled(&self, column: usize) -> Option<Cell<'a>> {
        self.cells.get(column).copied().filter(|cell| !cell.raw.is_empty())
    }
}

impl Cell<'_> {
    /// Records the cell as a mention of its name, and gives that name's number.
    pub(super) fn mention(self, reader: &mut Reader, kind: Kind, role: Role) -> usize {
        reader.builder.name(kind, &self.name(), self.raw.span(), role)
    }

    /// Reports quotes that cannot be part of a name. Returns whether the cell is sound.
    pub(super) fn report_quotes(self, reader: &mut Reader) -> bool {
        if let Err(cause) = self.check_quotes() {
            reader.error(self.raw, cause);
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

/// Reports a cell outside the table's columns, which is most often a part of the cell before it.
pub(super) fn report_stray(reader: &mut Reader, cell: Cell, fault: &str) {
    let message = Message::from(format!("this cell's column {fault}"));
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
    records.retain(|record| !record.cells.iter().all(|cell| cell.is_rule()));
    let indent =
        |record: &Record| record.cells.iter().take_while(|cell| cell.raw.is_empty()).count();
    let margin = records.iter().filter(|record| record.is_divided).map(indent).min()?;
    for record in records.iter_mut().filter(|record| record.is_divided) {
        record.cells.drain(..margin);
    }
    Some(records)
}

fn records(mut rest: Excerpt<'_>, separator: char) -> Vec<Record<'_>> {
    let mut records = Vec::new();
    while !rest.is_empty() {
        let (line, after) = rest.split_at(end_of_line(&rest, 0));
        if option_comment(line).is_some() {
            rest = after;
            continue;
        }
        let mut cells = take_row(&mut rest, separator);
        cells.iter_mut().for_each(|cell| *cell = cell.trimmed());
        let is_divided = cells.len() > 1;
        if let Some(last) = cells.iter().rposition(|cell| !cell.raw.is_empty()) {
            cells.truncate(last + 1);
            records.push(Record { cells, is_divided });
        }
    }
    records
}
