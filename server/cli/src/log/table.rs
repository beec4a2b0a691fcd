//! Reads a log that is a table. Its cells and titles follow the rules of a machine's table.

use std::borrow::Cow;
use std::ops::ControlFlow;

use homing_syntax::table::{Cell, Columns, Heading, MAX_TITLES, SEPARATORS, cells};
use homing_syntax::{Kind, Model};

use super::entry::{Entry, Visit, Vocabulary};
use super::lines::{Lines, LogError};

/// Titles that leave no doubt. A line with both is a header, and they beat any others in it.
const PLAIN_TITLES: [&str; 2] = ["input", "output"];
const SESSION_TITLE: &str = "session";

pub(super) struct Layout {
    separator: char,
    /// The columns of inputs and of outputs. They are the same if it holds `input/output`.
    columns: [usize; 2],
    /// Their titles, which logs that were joined repeat.
    titles: [String; 2],
    session_column: Option<usize>,
    /// A row with more cells has a separator in a name, and its columns cannot be trusted.
    width: usize,
    /// Why the columns cannot be told, if two of them say the same.
    conflict: Option<LogError>,
}

impl Layout {
    /// From a line with the titles `input` and `output`, among any others.
    pub(super) fn of_plain_header(line: &str) -> Option<Self> {
        splits(line).find_map(|(separator, titles)| {
            let [input, output] = PLAIN_TITLES.map(|title| column_titled(&titles, title));
            Some(Layout::under(&titles, separator, [input?, output?]))
        })
    }

    /// From a line with any titles that mean those, such as `Event` and `Action`.
    ///
    /// `request,response` is a step and no header, if the machine has one of those names.
    pub(super) fn of_header(lines: &Lines, model: &Model) -> Option<Self> {
        splits(lines.text()).find_map(|(separator, titles)| {
            let known = Columns::new(&titles, &[Heading::Input, Heading::Output]);
            let columns = [known.holding(Heading::Input)?, known.holding(Heading::Output)?];
            let is_read = |&column: &usize| {
                use Heading::{Exchange, Input, Output};
                matches!(known.heading(column), Some(Input | Output | Exchange))
            };
            let conflict = (0..titles.len()).filter(is_read).find_map(|it| known.conflict(it));
            let [input, output] = columns.map(|column| titles[column].name().into_owned());
            let is_step =
                model.find_input(&input).is_some() || model.find_output(&output).is_some();
            (!is_step).then(|| Layout {
                titles: [input, output],
                conflict: conflict.map(|message| lines.error(message.headline)),
                ..Layout::under(&titles, separator, columns)
            })
        })
    }

    /// From a line of two cells, the first of which is an input.
    pub(super) fn of_first_row(line: &str, names: Vocabulary<'_>) -> Option<Self> {
        let pairs = splits(line).filter(|(_, row)| row[2..].iter().all(|cell| cell.is_blank()));
        let mut layouts = pairs.map(|(separator, _)| Layout::new(separator, [0, 1], 2));
        layouts.find(|layout| layout.has_known_input(line, names))
    }

    fn new(separator: char, columns: [usize; 2], width: usize) -> Self {
        let titles = PLAIN_TITLES.map(String::from);
        Layout { separator, columns, titles, session_column: None, width, conflict: None }
    }

    fn under(header: &[Cell<'_>], separator: char, columns: [usize; 2]) -> Self {
        let session_column = column_titled(header, SESSION_TITLE);
        Layout { session_column, ..Layout::new(separator, columns, header.len()) }
    }

    /// Whether the line has the table's separator, as each of its rows must.
    pub(super) fn has_separator(&self, line: &str) -> bool {
        line.contains(self.separator)
    }

    pub(super) fn has_known_input(&self, line: &str, names: Vocabulary<'_>) -> bool {
        let exchange = self.exchange(&cells(line, self.separator));
        exchange.is_ok_and(|[input, _]| {
            let (input, is_known) = name(names.model, Kind::Input, input);
            is_known || names.skips(&input)
        })
    }

    /// Whether the line is blank, the header again, or the rule under it.
    pub(super) fn is_padding(&self, line: &str) -> bool {
        let row = cells(line, self.separator);
        let repeats = |(&column, title): (&usize, &String)| {
            row.get(column).is_some_and(|cell| cell.trimmed().name().eq_ignore_ascii_case(title))
        };
        self.columns.iter().zip(&self.titles).all(repeats) || row.iter().all(|cell| cell.is_rule())
    }

    /// Reads the rows under the current line.
    pub(super) fn read_below(
        self,
        lines: &mut Lines,
        names: Vocabulary<'_>,
        visit: Visit<'_>,
    ) -> Result<(), LogError> {
        if lines.advance()? { self.read(lines, names, visit) } else { Ok(()) }
    }

    /// Reads the rows from the current line on. But if that has no input of the machine, and a
    /// plain header follows, both it and the header above it were only titles.
    pub(super) fn read_unless_title(
        self,
        lines: &mut Lines,
        names: Vocabulary<'_>,
        visit: Visit<'_>,
    ) -> Result<(), LogError> {
        lines.finish_row(self.separator)?;
        if self.has_known_input(lines.text(), names) {
            return self.read(lines, names, visit);
        }
        let (line, row) = (lines.number(), lines.text().to_owned());
        while lines.number() - line < MAX_TITLES as u64 && lines.advance()? {
            if let Some(plain) = Layout::of_plain_header(lines.text()) {
                return plain.read_below(lines, names, visit);
            }
        }
        // The lines that were read ahead are not needed: following ends at this unknown input.
        self.read_row(line, &row, names, visit).map(drop).map_err(|cause| LogError { line, cause })
    }

    /// Reads the rows from the current line on.
    pub(super) fn read(
        self,
        lines: &mut Lines,
        names: Vocabulary<'_>,
        visit: Visit<'_>,
    ) -> Result<(), LogError> {
        if let Some(conflict) = self.conflict {
            return Err(conflict);
        }
        loop {
            lines.finish_row(self.separator)?;
            let flow = self.read_row(lines.number(), lines.text(), names, visit);
            if flow.map_err(|cause| lines.error(cause))?.is_break() || !lines.advance()? {
                return Ok(());
            }
        }
    }

    fn read_row(
        &self,
        line: u64,
        text: &str,
        names: Vocabulary<'_>,
        visit: Visit<'_>,
    ) -> Result<ControlFlow<()>, String> {
        let row = cells(text, self.separator);
        if row.iter().all(|cell| cell.is_blank()) {
            return Ok(ControlFlow::Continue(()));
        }
        let [input, output] = self.exchange(&row)?;
        let (input, is_input_known) = name(names.model, Kind::Input, input);
        let (output, is_output_known) = name(names.model, Kind::Output, output);
        let lacks_output = output.is_empty() && !is_output_known && !names.skips(&input);
        if !is_input_known && self.is_padding(text) {
            return Ok(ControlFlow::Continue(()));
        } else if input.is_empty() && !is_input_known || lacks_output {
            return Err("the row lacks its input or its output".to_owned());
        }
        let session = self.session_column.and_then(|column| row.get(column));
        let session = session.filter(|cell| !cell.is_blank()).map(|cell| cell.trimmed().name());
        Ok(visit(Entry { line, session: session.as_deref(), input: &input, output: &output }))
    }

    /// A row's input and output.
    fn exchange<'a>(&self, row: &[Cell<'a>]) -> Result<[Cell<'a>; 2], String> {
        let is_too_short = self.columns.iter().any(|&column| column >= row.len());
        if is_too_short || row.iter().skip(self.width).any(|cell| !cell.is_blank()) {
            return Err(format!(
                "expected {} cells in the row, and found {}",
                self.width,
                row.len()
            ));
        }
        let [input, output] = self.columns.map(|column| row[column]);
        input.check_quotes().and(output.check_quotes())?;
        if self.columns[0] != self.columns[1] || input.is_rule() {
            return Ok([input, output]);
        }
        Ok(input.halves().ok_or("expected `input/output` in the cell")?.into())
    }
}

/// A cell's name, and whether the machine has it. A name may itself have padding or single quotes,
/// so the cell loses no more of those than it must.
fn name<'a>(model: &Model, kind: Kind, cell: Cell<'a>) -> (Cow<'a, str>, bool) {
    let readings: [fn(Cell<'a>) -> Cell<'a>; 3] = [|exact| exact, Cell::unpadded, Cell::trimmed];
    let mut names = readings.into_iter().map(|read| read(cell).name());
    match names.find(|name| model.find(kind, name).is_some()) {
        Some(known) => (known, true),
        None => (cell.trimmed().name(), false),
    }
}

fn column_titled(header: &[Cell<'_>], title: &str) -> Option<usize> {
    header.iter().position(|cell| cell.name().eq_ignore_ascii_case(title))
}

/// The line's trimmed cells, for each separator that parts it.
fn splits(line: &str) -> impl Iterator<Item = (char, Vec<Cell<'_>>)> {
    let split = |separator| cells(line, separator).into_iter().map(Cell::trimmed).collect();
    let splits = SEPARATORS.into_iter().map(move |separator| (separator, split(separator)));
    splits.filter(|(_, cells): &(char, Vec<Cell>)| cells.len() > 1)
}
