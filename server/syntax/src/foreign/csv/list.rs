//! Lists: a row per transition, under titles that say which column is which.

use std::cell::LazyCell;

use homing_core::{InputId, OutputId, StateId, Transition};
use rustc_hash::FxHashSet;

use super::chart::{self, Row, TERMINAL, guard_in, is_staying};
use super::records::{Record, Sheet, has_separator, report_remark, report_stray};
use super::state_marks::{Marked, read_stars_as_start};
use crate::foreign::reader::Reader;
use crate::foreign::sketch::{assigns, has_guard, possible_guard};
use crate::model::{Kind, Role};
use crate::options::SILENT_OUTPUT;
use crate::span::Span;
use crate::table::titles::headings;
use crate::table::{Cell, Columns, Heading, MAX_TITLES};
use crate::text::show_text;
use crate::{Message, Model, NotAMachine};

/// The columns that a list cannot do without.
pub(super) const NEEDED: [Heading; 3] = [Heading::Source, Heading::Target, Heading::Input];
/// What a cell of the `initial` column says of a state that is not.
const DENIALS: [&str; 5] = ["no", "n", "false", "0", "-"];

pub(super) struct List<'s, 'a> {
    header: &'s Record<'a>,
    rows: &'s [Record<'a>],
    columns: Columns<'s, 'a>,
}

/// The cells of a row that defines a transition of a flat machine. An output may be left out.
struct FlatRow<'a> {
    source: Marked<'a>,
    input: Cell<'a>,
    output: Option<Cell<'a>>,
    target: Cell<'a>,
    span: Span,
}

impl<'s, 'a> List<'s, 'a> {
    /// The table under the first row that has titles for all that is `needed`.
    pub(super) fn find(sheets: &'s [Sheet<'a>], needed: &[Heading]) -> Option<Self> {
        let candidates = sheets.iter().flat_map(|records| {
            (0..records.len().min(MAX_TITLES + 1))
                .map(|header| List::under(&records[header], &records[header + 1..]))
        });
        candidates.into_iter().find(|list| {
            let has = |&heading: &Heading| list.columns.holding(heading).is_some();
            needed.iter().all(has) && list.rows.iter().any(|row| row.is_divided)
        })
    }

    /// Whether the first target is a name alone, and no `target/output`.
    pub(super) fn has_bare_targets(&self) -> bool {
        let mut targets = self.rows.iter().filter_map(|row| self.cell(row, Heading::Target));
        targets.find(|cell| !cell.is_dash()).is_some_and(|cell| !cell.raw.contains('/'))
    }

    pub(super) fn has_outputs(&self) -> bool {
        self.columns.holding(Heading::Output).is_some()
    }

    pub(super) fn read(&self, mut reader: Reader) -> Result<Model, NotAMachine> {
        self.check_columns(&mut reader);
        let rows = self.rows(&mut reader);
        let has_outputs = self.has_outputs();
        let has_assignments =
            rows.iter().filter_map(|row| row.output).any(|it| assigns(&reader, it.raw));
        if has_outputs && !has_assignments && !needs_a_chart(&rows) {
            return Ok(read_flat(reader, &rows));
        }
        let header = self.header.cells[0].raw.span();
        for row in rows.iter().filter(|row| row.input.is_none() && row.target.is_none()) {
            if row.output.is_some_and(|output| !output.is_dash()) {
                reader.error(row.span, "this row has an output, but no input and no target state");
            }
        }
        let sketch = chart::sketch(&mut reader, &rows, header, has_outputs);
        // With no column of outputs, a slash in a cell is too little to tell a machine by.
        if reader.builder.skips_doubtful_charts() && !(has_outputs && sketch.has_actions()) {
            return Err(NotAMachine::documentation(header));
        }
        Ok(sketch.finish(reader))
    }

    fn under(header: &'s Record<'a>, rows: &'s [Record<'a>]) -> Self {
        List { header, rows, columns: Columns::new(&header.cells, &NEEDED) }
    }

    fn cell(&self, row: &Record<'a>, heading: Heading) -> Option<Cell<'a>> {
        row.filled(self.columns.find(heading)?)
    }

    /// Reports each column that has something in it and is not read.
    fn check_columns(&self, reader: &mut Reader) {
        let mut is_used = vec![false; self.header.cells.len()];
        for row in self.rows.iter().filter(|row| row.is_divided) {
            for (column, cell) in row.cells.iter().enumerate().filter(|(_, cell)| !cell.is_dash()) {
                if self.header.filled(column).is_some() || column == 0 {
                    is_used[column] = true;
                } else {
                    report_stray(reader, *cell, "has no title");
                }
            }
        }
        let titles = self.header.cells.iter().enumerate();
        for (column, title) in titles.filter(|&(column, _)| is_used[column]) {
            let shown = show_text(&title.raw);
            match self.columns.heading(column) {
                Some(Heading::Notes | Heading::Number) => {}
                None if title.raw.is_empty() => {
                    reader.note(title.raw, "the first column has no title, and is skipped")
                }
                None => reader.note(title.raw, format!("the column {shown} is skipped")),
                Some(_)
                    if !self.has_outputs()
                        && headings(&title.raw).first() == Some(&Heading::Output) =>
                {
                    let message = format!("the column {shown} is not read as outputs");
                    let cause = "the table would then have no events, or no targets";
                    reader.warn(title.raw, Message::from(message).with_note(cause));
                }
                Some(_) => {
                    if let Some(message) = self.columns.conflict(column) {
                        reader.error(title.raw, message);
                    }
                }
            }
        }
    }

    /// The rows that have a source, be it that of the row above. Reports the others.
    fn rows(&self, reader: &mut Reader) -> Vec<Row<'a>> {
        use Heading::{Exchange, Guard, Initial, Input, Output, Source, Target};
        let [sources, inputs, outputs, targets, exchanges, initials, guards] =
            [Source, Input, Output, Target, Exchange, Initial, Guard]
                .map(|it| self.columns.find(it));
        let names: FxHashSet<&str> =
            self.rows.iter().filter_map(|row| Some(row.filled(targets?)?.raw.as_str())).collect();
        let (mut rows, mut above, mut first_inherited) = (Vec::new(), None, None);
        for record in self.rows {
            let cell = |column: Option<usize>| record.filled(column?);
            let span =
                record.cells[0].raw.span().cover(record.cells[record.cells.len() - 1].raw.span());
            if !record.is_divided || record.cells[0].raw.starts_with("# ") {
                report_remark(reader, record.cells[0], has_separator(record.cells[0]));
                continue;
            }
            let mut read =
                [sources, inputs, outputs, targets, exchanges, guards].into_iter().filter_map(cell);
            if !read.all(|cell| cell.report_quotes(reader)) {
                continue;
            }
            let mut own =
                cell(sources).map(|source| Marked::new(source, |name| names.contains(name)));
            if let (Some(source), Some(mark)) = (&mut own, cell(initials)) {
                source.is_start |= !DENIALS.iter().any(|word| word.eq_ignore_ascii_case(&mark.raw));
            }
            // Spreadsheets merge the cells of one source, which leaves all but the first empty.
            above = own.or(above);
            let (input, output) = match cell(exchanges).map(|both| (both, both.halves())) {
                Some((_, Some((input, output)))) => (Some(input), Some(output)),
                Some((both, None)) => (Some(both), None),
                None => (cell(inputs), cell(outputs)),
            };
            let [input, output] =
                [input, output].map(|cell| cell.filter(|cell| !cell.raw.is_empty()));
            let target = cell(targets).filter(|target| !target.is_dash());
            match above {
                Some(source) => {
                    first_inherited = first_inherited.or(own.is_none().then_some(span));
                    rows.push(Row { source, input, guard: cell(guards), output, target, span });
                }
                None if target.is_none() && output.is_none_or(Cell::is_dash) => {
                    reader.note(span, "this row has no target, so it defines no transition")
                }
                None => reader.error(span, "this row has no source state"),
            }
        }
        if let Some(span) = first_inherited {
            reader.note(span, "a row with no source is read as having that of the row above");
        }
        rows
    }
}

/// Whether a row has what no flat machine has: a guard, a start, or a word for staying.
fn needs_a_chart(rows: &[Row]) -> bool {
    let mut stays = rows.iter().filter_map(|row| row.target);
    let no_states = FxHashSet::default();
    let states = LazyCell::new(|| rows.iter().map(|row| row.source.name.raw.as_str()).collect());
    stays.any(|target| is_staying(target, &no_states) && is_staying(target, &states))
        || rows.iter().any(|row| {
            row.guard.and_then(guard_in).is_some()
                || row.input.is_some_and(|input| has_guard(input.raw))
                || row.input.is_none() && row.source.name.raw == TERMINAL
        })
}

fn read_flat(mut reader: Reader, rows: &[Row]) -> Model {
    let rows: Vec<FlatRow> = rows.iter().filter_map(|row| flat_row(&mut reader, row)).collect();
    let is_any = |cell: Cell| cell.raw.eq_ignore_ascii_case("any");
    let is_any_a_state = rows.iter().any(|row| is_any(row.target));
    let is_for_all =
        |row: &FlatRow| row.source.name.raw == "*" || is_any(row.source.name) && !is_any_a_state;
    // Sources first, so that the states come in the order of their rows, and `*` knows them.
    let source =
        |row: &FlatRow| (!is_for_all(row)).then(|| row.source.mention(&mut reader, Role::Source));
    let sources: Vec<Option<StateId>> = rows.iter().map(source).collect();
    let target =
        |row: &FlatRow| StateId::new(row.target.mention(&mut reader, Kind::State, Role::Use));
    let targets: Vec<StateId> = rows.iter().map(target).collect();
    let states = reader.builder.count(Kind::State);
    for ((row, source), target) in rows.iter().zip(&sources).zip(targets) {
        let input = InputId::new(row.input.mention(&mut reader, Kind::Input, Role::Use));
        let output = match row.output {
            Some(cell) => OutputId::new(cell.mention(&mut reader, Kind::Output, Role::Use)),
            None => reader.output(SILENT_OUTPUT, Span::at(row.span.start()), Role::Use),
        };
        let sources = source.map_or(0..states, |source| source.index()..source.index() + 1);
        if reader.builder.has_room_for_transitions(sources.len() as u64, row.span) {
            for source in sources.map(StateId::new) {
                reader.transition(Transition { source, input, output, target }, row.span);
            }
        }
    }
    if let Some(row) = rows.iter().find(|row| is_for_all(row)) {
        let word = row.source.name.raw;
        reader.note(word, format!("{} as a source is read as every state", show_text(&word)));
    }
    if let Some(row) = rows.iter().find(|row| row.output.is_none()) {
        let message = format!("a row with no output is read as giving `{SILENT_OUTPUT}`");
        reader.note(row.span, message);
    }
    let doubt = |row: &FlatRow| Some((row.input.raw.span(), possible_guard(row.input.raw)?));
    if let Some((span, message)) = rows.iter().find_map(doubt) {
        reader.warn(span, message);
    }
    read_stars_as_start(&mut reader, rows.iter().map(|row| row.source));
    sources.into_iter().flatten().take(1).for_each(|first| reader.builder.initial(first));
    reader.finish()
}

/// The row, if it defines a transition. Reports the others.
fn flat_row<'a>(reader: &mut Reader, row: &Row<'a>) -> Option<FlatRow<'a>> {
    let &Row { source, input, output, target, span, .. } = row;
    match (input, target) {
        (Some(input), Some(target)) => {
            return Some(FlatRow { source, input, output, target, span });
        }
        // The row still shows that its state and its input exist.
        (_, None) if output.is_none_or(Cell::is_dash) => {
            // A source from the row above has been mentioned there.
            if source.name.raw.span().start() >= span.start() {
                source.mention(reader, Role::Use);
            }
            if let Some(input) = input.filter(|input| !input.is_dash()) {
                input.mention(reader, Kind::Input, Role::Use);
            }
            reader.note(span, "this row has no target, so it defines no transition");
        }
        (None, _) => reader.error(span, "this row has no input"),
        (_, None) => reader.error(span, "this row has an output, but no target state"),
    }
    None
}
