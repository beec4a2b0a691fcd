//! Lists: a row per transition, under titles that say which column is which.

use homing_core::{InputId, OutputId, StateId, Transition};
use rustc_hash::FxHashSet;

use super::records::{Record, Sheet, has_separator, report_remark, report_stray};
use super::state_marks::{Marked, read_stars_as_start};
use crate::foreign::reader::Reader;
use crate::model::{Kind, Role};
use crate::options::SILENT_OUTPUT;
use crate::span::Span;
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

/// The cells of a row that define a transition. An output may be left out.
struct Row<'a> {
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

    pub(super) fn read(&self, mut reader: Reader) -> Result<Model, NotAMachine> {
        if self.columns.holding(Heading::Output).is_none() {
            let reason =
                "this list of transitions has no outputs: no column is titled `Output` or `Action`";
            return reader.refuse(self.header.cells[0].raw, reason);
        }
        self.check_columns(&mut reader);
        let rows = self.rows(&mut reader);
        let is_any = |cell: Cell| cell.raw.eq_ignore_ascii_case("any");
        let is_any_a_state = rows.iter().any(|row| is_any(row.target));
        let is_for_all =
            |row: &Row| row.source.name.raw == "*" || is_any(row.source.name) && !is_any_a_state;
        // Sources first, so that the states come in the order of their rows, and `*` knows them.
        let source =
            |row: &Row| (!is_for_all(row)).then(|| row.source.mention(&mut reader, Role::Source));
        let sources: Vec<Option<StateId>> = rows.iter().map(source).collect();
        let target =
            |row: &Row| StateId::new(row.target.mention(&mut reader, Kind::State, Role::Use));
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
        read_stars_as_start(&mut reader, rows.iter().map(|row| row.source));
        sources.into_iter().flatten().take(1).for_each(|first| reader.builder.initial(first));
        Ok(reader.finish())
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
                Some(Heading::Guard) => reader.warn(title.raw, skipped_guards(&shown)),
                Some(_) => {
                    if let Some(message) = self.columns.conflict(column) {
                        reader.error(title.raw, message);
                    }
                }
            }
        }
    }

    /// The rows that define a transition. Reports the others.
    fn rows(&self, reader: &mut Reader) -> Vec<Row<'a>> {
        use Heading::{Exchange, Initial, Input, Output, Source, Target};
        let [sources, inputs, outputs, targets, exchanges, initials] =
            [Source, Input, Output, Target, Exchange, Initial].map(|it| self.columns.find(it));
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
                [sources, inputs, outputs, targets, exchanges].into_iter().filter_map(cell);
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
            match (above, input, target) {
                (Some(source), Some(input), Some(target)) => {
                    first_inherited = first_inherited.or(own.is_none().then_some(span));
                    rows.push(Row { source, input, output, target, span });
                }
                // The row still shows that its state and its input exist.
                (_, _, None) if output.is_none_or(Cell::is_dash) => {
                    if let Some(source) = own {
                        source.mention(reader, Role::Use);
                    }
                    if let Some(input) = input.filter(|input| !input.is_dash()) {
                        input.mention(reader, Kind::Input, Role::Use);
                    }
                    reader.note(span, "this row has no target, so it defines no transition");
                }
                (None, ..) => reader.error(span, "this row has no source state"),
                (_, None, _) => reader.error(span, "this row has no input"),
                (_, _, None) => reader.error(span, "this row has an output, but no target state"),
            }
        }
        if let Some(span) = first_inherited {
            reader.note(span, "a row with no source is read as having that of the row above");
        }
        rows
    }
}

fn skipped_guards(title: &str) -> Message {
    let headline =
        format!("the column {title} is skipped, so any row of a state and input may apply");
    Message::from(headline)
        .with_note("a run in which none of their conditions holds is missing from the machine")
        .with_help("add a row for what happens then")
}
