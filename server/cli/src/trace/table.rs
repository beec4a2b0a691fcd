//! Reads a log that is a table. Its cells and titles follow the rules of a machine's table.

use std::borrow::Cow;
use std::ops::ControlFlow;

use homing_syntax::table::{Cell, Columns, Heading, MAX_TITLES, SEPARATORS, cells};
use homing_syntax::{Kind, Model};

use super::entry::{Entry, Visit};
use super::lines::{Lines, LogError};

/// Titles that leave no doubt. A line with both is a header, and they beat any others in it.
const PLAIN_TITLES: [&str; 2] = ["input", "output"];

pub(super) struct Layout {
    separator: char,
    /// The columns of inputs and of outputs. They are the same if it holds `input/output`.
    columns: [usize; 2],
    /// Their titles, which logs that were joined repeat.
    titles: [String; 2],
    /// A row with more cells has a separator in a name, and its columns cannot be trusted.
    width: usize,
    /// Why the columns cannot be told, if two of them say the same.
    conflict: Option<LogError>,
}

impl Layout {
    /// From a line with the titles `input` and `output`, among any others.
    pub(super) fn of_plain_header(line: &str) -> Option<Self> {
        splits(line).find_map(|(separator, titles)| {
            let find = |plain| titles.iter().position(|it| it.name().eq_ignore_ascii_case(plain));
            let [input, output] = PLAIN_TITLES.map(find);
            Some(Layout::new(separator, [input?, output?], titles.len()))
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
                ..Layout::new(separator, columns, titles.len())
            })
        })
    }

    /// From a line of two cells, the first of which is an input.
    pub(super) fn of_first_row(line: &str, model: &Model) -> Option<Self> {
        let pairs = splits(line).filter(|(_, row)| row[2..].iter().all(|cell| cell.is_blank()));
        let mut layouts = pairs.map(|(separator, _)| Layout::new(separator, [0, 1], 2));
        layouts.find(|layout| layout.has_known_input(line, model))
    }

    fn new(separator: char, columns: [usize; 2], width: usize) -> Self {
        Layout { separator, columns, titles: PLAIN_TITLES.map(String::from), width, conflict: None }
    }

    /// Whether the line has the table's separator, as each of its rows must.
    pub(super) fn has_separator(&self, line: &str) -> bool {
        line.contains(self.separator)
    }

    pub(super) fn has_known_input(&self, line: &str, model: &Model) -> bool {
        let exchange = self.exchange(&cells(line, self.separator));
        exchange.is_ok_and(|[input, _]| matches!(name(model, Kind::Input, input), (_, true)))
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
        model: &Model,
        visit: Visit<'_>,
    ) -> Result<(), LogError> {
        if lines.advance()? { self.read(lines, model, visit) } else { Ok(()) }
    }

    /// Reads the rows from the current line on. But if that has no input of the machine, and a
    /// plain header follows, both it and the header above it were only titles.
    pub(super) fn read_unless_title(
        self,
        lines: &mut Lines,
        model: &Model,
        visit: Visit<'_>,
    ) -> Result<(), LogError> {
        lines.finish_row(self.separator)?;
        if self.has_known_input(lines.text(), model) {
            return self.read(lines, model, visit);
        }
        let (line, row) = (lines.number(), lines.text().to_owned());
        while lines.number() - line < MAX_TITLES as u64 && lines.advance()? {
            if let Some(plain) = Layout::of_plain_header(lines.text()) {
                return plain.read_below(lines, model, visit);
            }
        }
        // The lines that were read ahead are not needed: following ends at this unknown input.
        self.read_row(line, &row, model, visit).map(drop).map_err(|cause| LogError { line, cause })
    }

    /// Reads the rows from the current line on.
    pub(super) fn read(
        self,
        lines: &mut Lines,
        model: &Model,
        visit: Visit<'_>,
    ) -> Result<(), LogError> {
        if let Some(conflict) = self.conflict {
            return Err(conflict);
        }
        loop {
            lines.finish_row(self.separator)?;
            let flow = self.read_row(lines.number(), lines.text(), model, visit);
            if flow.map_err(|cause| lines.error(cause))?.is_break() || !lines.advance()? {
                return Ok(());
            }
        }
    }

    fn read_row(
        &self,
        line: u64,
        text: &str,
        model: &Model,
        visit: Visit<'_>,
    ) -> Result<ControlFlow<()>, String> {
        let row = cells(text, self.separator);
        if row.iter().all(|cell| cell.is_blank()) {
            return Ok(ControlFlow::Continue(()));
        }
        let [input, output] = self.exchange(&row)?;
        let (input, is_input_known) = name(model, Kind::Input, input);
        let (output, is_output_known) = name(model, Kind::Output, output);
        if !is_input_known && self.is_padding(text) {
            return Ok(ControlFlow::Continue(()));
        } else if input.is_empty() && !is_input_known || output.is_empty() && !is_output_known {
            return Err("the row lacks its input or its output".to_owned());
        }
        Ok(visit(Entry { line, input: &input, output: &output }))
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

/// The line's trimmed cells, for each separator that parts it.
fn splits(line: &str) -> impl Iterator<Item = (char, Vec<Cell<'_>>)> {
    let split = |separator| cells(line, separator).into_iter().map(Cell::trimmed).collect();
    let splits = SEPARATORS.into_iter().map(move |separator| (separator, split(separator)));
    splits.filter(|(_, cells): &(char, Vec<Cell>)| cells.len() > 1)
}
