//! Reads a log that is a table, as programs and spreadsheets save one.

use std::io::{self, Cursor, Read};

use csv::{ReaderBuilder, StringRecord};
use homing_syntax::Model;

use super::entry::{Entry, Visit};
use super::lines::{Lines, LogError};
use crate::wire::MAX_LINE_BYTES;

const DELIMITERS: [u8; 4] = *b",;\t|";

pub(super) struct Layout {
    delimiter: u8,
    input: usize,
    output: usize,
    /// A row with more cells has a delimiter in a name, and its columns cannot be trusted.
    width: usize,
    has_header: bool,
}

impl Layout {
    /// From a line that has the cells `input` and `output`, among any others.
    pub(super) fn of_header(line: &str) -> Option<Self> {
        splits(line).find_map(|(delimiter, cells)| {
            let find = |name| cells.iter().position(|cell| is_heading(cell, name));
            let (input, output) = (find("input")?, find("output")?);
            Some(Layout { delimiter, input, output, width: cells.len(), has_header: true })
        })
    }

    /// From a line of two cells, the first of which is an input.
    pub(super) fn of_first_row(line: &str, model: &Model) -> Option<Self> {
        let (delimiter, _) = splits(line).find(|(_, cells)| {
            let is_pair = cells.len() >= 2 && cells.iter().skip(2).all(is_blank);
            is_pair && model.find_input(cells[0].trim()).is_some()
        })?;
        Some(Layout { delimiter, input: 0, output: 1, width: 2, has_header: false })
    }
}

/// Reads the table that starts on the current line.
pub(super) fn read(
    lines: Lines,
    layout: &Layout,
    model: &Model,
    visit: Visit<'_>,
) -> Result<(), LogError> {
    let first = if layout.has_header { String::new() } else { format!("{}\n", lines.text()) };
    let feed =
        Feed { lines, line: Cursor::new(first.into_bytes()), row_bytes: 0, has_ended: false };
    let (mut rows, mut row) = (reader(layout.delimiter).from_reader(feed), StringRecord::new());
    loop {
        let is_read = rows.read_record(&mut row);
        let feed = rows.get_mut();
        if !is_read.map_err(|error| feed.lines.error(error))? {
            return Ok(());
        }
        feed.row_bytes = 0;
        // Every line is given its line end, so only an open quote makes a row last to the end.
        if feed.has_ended {
            let lines_in_row = row.as_slice().matches('\n').count() as u64;
            let cause = "a quote is not closed".to_owned();
            return Err(LogError { line: feed.lines.number() - lines_in_row, cause });
        }
        if row.iter().all(is_blank) {
            continue;
        }
        let cells = row.get(layout.input).zip(row.get(layout.output));
        let Some((input, output)) = cells.filter(|_| row.iter().skip(layout.width).all(is_blank))
        else {
            let (found, wanted) = (row.len(), layout.width);
            return Err(feed
                .lines
                .error(format_args!("expected {wanted} cells in the row, and found {found}")));
        };
        let input = if model.find_input(input).is_some() { input } else { input.trim() };
        let output = if model.find_output(output).is_some() { output } else { output.trim() };
        let is_input_known = model.find_input(input).is_some();
        // Logs that were joined repeat their header.
        if !is_input_known && is_heading(input, "input") && is_heading(output, "output") {
            continue;
        }
        if input.is_empty() && !is_input_known
            || output.is_empty() && model.find_output("").is_none()
        {
            return Err(feed.lines.error("the row lacks its input or its output"));
        }
        if visit(Entry { line: feed.lines.number(), input, output }).is_break() {
            return Ok(());
        }
    }
}

fn is_blank(cell: &str) -> bool {
    cell.trim().is_empty()
}

fn is_heading(cell: &str, name: &str) -> bool {
    cell.trim().eq_ignore_ascii_case(name)
}

fn reader(delimiter: u8) -> ReaderBuilder {
    let mut builder = ReaderBuilder::new();
    builder.delimiter(delimiter).has_headers(false).flexible(true);
    builder
}

/// The line's cells, for each delimiter that it has.
fn splits(line: &str) -> impl Iterator<Item = (u8, StringRecord)> {
    DELIMITERS.into_iter().filter(|delimiter| line.as_bytes().contains(delimiter)).filter_map(
        |delimiter| {
            Some((
                delimiter,
                reader(delimiter).from_reader(line.as_bytes()).records().next()?.ok()?,
            ))
        },
    )
}

/// Gives the CSV reader one decoded line at a time, so that a row's line is known.
struct Feed {
    lines: Lines,
    line: Cursor<Vec<u8>>,
    /// How much of the current row has been given.
    row_bytes: usize,
    has_ended: bool,
}

impl Read for Feed {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.line.position() == self.line.get_ref().len() as u64 && !self.has_ended {
            self.has_ended = !self.lines.advance().map_err(io::Error::other)?;
            self.row_bytes += self.lines.text().len() + usize::from(self.row_bytes > 0);
            if self.row_bytes > MAX_LINE_BYTES {
                let cause = format!(
                    "the row is over the limit of {MAX_LINE_BYTES} bytes; is a quote left open?"
                );
                return Err(io::Error::other(cause));
            }
            self.line.set_position(0);
            let line = self.line.get_mut();
            line.clear();
            line.extend(self.lines.text().bytes().chain((!self.has_ended).then_some(b'\n')));
        }
        self.line.read(buffer)
    }
}
