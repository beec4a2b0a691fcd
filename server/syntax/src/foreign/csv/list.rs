//! Lists: a row per transition, under titles that say which column is which.

use homing_core::{InputId, OutputId, StateId, Transition};
use rustc_hash::FxHashSet;

use super::records::{
    Cell, MAX_TITLES, Record, Sheet, has_separator, report_remark, report_untitled,
};
use super::state_marks::{Marked, read_stars_as_start};
use super::titles::{Heading, headings, hinted_heading};
use crate::foreign::reader::Reader;
use crate::model::{Kind, Role};
use crate::options::SILENT_OUTPUT;
use crate::span::Span;
use crate::text::label::split_label;
use crate::text::show::show_text;
use crate::{Message, Model, NotAMachine};

/// What a cell of the `initial` column says of a state that is not.
const DENIALS: [&str; 5] = ["no", "n", "false", "0", "-"];

pub(super) struct List<'s, 'a> {
    header: &'s Record<'a>,
    rows: &'s [Record<'a>],
    /// By column. `None` if the title is missing or unknown.
    headings: Vec<Option<Heading>>,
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
            let has = |&heading: &Heading| {
                list.column(heading).is_some()
                    || heading == Heading::Input && list.column(Heading::Exchange).is_some()
            };
            needed.iter().all(has) && list.rows.iter().any(|row| row.is_divided)
        })
    }

    /// Whether the first target is a name alone, and no `target/output`.
    pub(super) fn has_bare_targets(&self) -> bool {
        let mut targets = self.rows.iter().filter_map(|row| self.cell(row, Heading::Target));
        targets.find(|cell| !cell.is_dash()).is_some_and(|cell| !cell.raw.contains('/'))
    }

    pub(super) fn read(&self, mut reader: Reader) -> Result<Model, NotAMachine> {
        if self.column(Heading::Output).or(self.column(Heading::Exchange)).is_none() {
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
        let targets: Vec<usize> = rows
            .iter()
            .map(|row| row.target.mention(&mut reader, Kind::State, Role::Use))
            .collect();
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
                    reader.transition(
                        Transition { source, input, output, target: StateId::new(target) },
                        row.span,
                    );
                }
            }
        }
        if let Some(row) = rows.iter().find(|row| is_for_all(row)) {
            let word = row.source.name.raw;
            reader.note(word, format!("{} as a source is read as every state", show_text(&word)));
        }
        if let Some(row) = rows.iter().find(|row| row.output.is_none()) {
            reader.note(
                row.span,
                format!("a row with no output is read as giving `{SILENT_OUTPUT}`"),
            );
        }
        read_stars_as_start(&mut reader, rows.iter().map(|row| row.source));
        sources.into_iter().flatten().take(1).for_each(|first| reader.builder.initial(first));
        Ok(reader.finish())
    }

    /// Gives each title its likeliest meaning. One with two yields the first to a plainer title.
    fn under(header: &'s Record<'a>, rows: &'s [Record<'a>]) -> Self {
        let meanings: Vec<Vec<Heading>> =
            header.cells.iter().map(|title| headings(&title.raw)).collect();
        let mut headings: Vec<Option<Heading>> =
            meanings.iter().map(|meanings| meanings.first().copied()).collect();
        let plain = headings.clone();
        for (heading, title) in
            headings.iter_mut().zip(&header.cells).filter(|(it, _)| it.is_none())
        {
            *heading = hinted_heading(&title.raw).filter(|&hint| !plain.contains(&Some(hint)));
        }
        let outputs = headings.iter().filter(|&&heading| heading == Some(Heading::Output)).count();
        for needed in [Heading::Source, Heading::Target, Heading::Input] {
            let can_serve = |column: &usize| {
                meanings[*column].get(1) == Some(&needed)
                    && (headings[*column] != Some(Heading::Output) || outputs > 1)
            };
            if !headings.contains(&Some(needed))
                && let Some(column) = (0..headings.len()).find(can_serve)
            {
                headings[column] = Some(needed);
            }
        }
        List { header, rows, headings }
    }

    fn column(&self, heading: Heading) -> Option<usize> {
        self.headings.iter().position(|&other| other == Some(heading))
    }

    fn cell(&self, row: &Record<'a>, heading: Heading) -> Option<Cell<'a>> {
        row.filled(self.column(heading)?)
    }

    /// Reports each column that has something in it and is not read.
    fn check_columns(&self, reader: &mut Reader) {
        let exchanges = self.column(Heading::Exchange);
        let mut is_used = vec![false; self.headings.len()];
        for row in self.rows.iter().filter(|row| row.is_divided) {
            for (column, cell) in row.cells.iter().enumerate().filter(|(_, cell)| !cell.is_dash()) {
                if self.header.filled(column).is_some() || column == 0 {
                    is_used[column] = true;
                } else {
                    report_untitled(reader, *cell);
                }
            }
        }
        for (column, title) in
            self.header.cells.iter().enumerate().filter(|(column, _)| is_used[*column])
        {
            let shown = show_text(&title.raw);
            match self.headings[column] {
                Some(Heading::Notes | Heading::Number) => {}
                None if title.raw.is_empty() => {
                    reader.note(title.raw, "the first column has no title, and is skipped")
                }
                None => reader.note(title.raw, format!("the column {shown} is skipped")),
                Some(Heading::Guard) => {
                    let message = Message::from(format!(
                        "the column {shown} is skipped, so any row of a state and input may apply"
                    ))
                    .with_note(
                        "a run in which none of their conditions holds is missing from the machine",
                    )
                    .with_help("add a row for what happens then");
                    reader.warn(title.raw, message);
                }
                Some(heading) => {
                    let is_exchange = matches!(heading, Heading::Input | Heading::Output);
                    let rival = self.column(heading).filter(|&first| first != column);
                    if let Some(rival) = rival.or(exchanges.filter(|_| is_exchange)) {
                        let rival = show_text(&self.header.cells[rival].raw);
                        let message = Message::from(format!(
                            "the columns {rival} and {shown} say the same, so it is unclear which to read"
                        ));
                        reader.error(
                            title.raw,
                            message
                                .with_help("title the one that is not meant `Notes`, or join them"),
                        );
                    }
                }
            }
        }
    }

    fn rows(&self, reader: &mut Reader) -> Vec<Row<'a>> {
        let [sources, inputs, outputs, targets, exchanges, initials] = [
            Heading::Source,
            Heading::Input,
            Heading::Output,
            Heading::Target,
            Heading::Exchange,
            Heading::Initial,
        ]
        .map(|heading| self.column(heading));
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
            } else if ![sources, inputs, outputs, targets, exchanges]
                .into_iter()
                .filter_map(cell)
                .all(|cell| cell.check_quotes(reader))
            {
                continue;
            }
            let mut own =
                cell(sources).map(|source| Marked::new(source, |name| names.contains(name)));
            if let (Some(source), Some(mark)) = (&mut own, cell(initials)) {
                source.is_start |= !DENIALS.iter().any(|word| word.eq_ignore_ascii_case(&mark.raw));
            }
            above = own.or(above);
            let (input, output) = match cell(exchanges).map(|both| (both, split_label(both.raw))) {
                Some((both, Some((input, output)))) => {
                    (Some(both.part(input)), Some(both.part(output)))
                }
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
