//! Grids: inputs across the top, a state per row and `target/output` in the cells, or the same
//! transposed.

use std::cell::LazyCell;
use std::cmp::Ordering;

use homing_core::{InputId, OutputId, StateId, Transition};
use rustc_hash::FxHashSet;

use super::grid_layout::{CellForm, Layout};
use super::records::{Record, note_gap, report_remark, report_stray};
use super::state_marks::{Marked, read_stars_as_start, unmarked};
use crate::foreign::reader::Reader;
use crate::model::{Kind, Role};
use crate::table::Cell;
use crate::table::titles::is_notes;
use crate::{Format, Message, Remedy};

pub(super) fn read(reader: &mut Reader, layout: &Layout, is_said_to_be_transposed: bool) {
    let (form, (titles, table)) = (layout.form, layout.records.split_at(layout.header));
    for title in titles.iter().filter(|_| form == CellForm::Slash) {
        if let Some(cell) = title.cells[1..].iter().find(|cell| cell.raw.contains('/')) {
            reader.warn(cell.raw, "this row is above the header, so it is read as a title");
        }
    }
    let is_transposed = is_said_to_be_transposed || is_transposed(reader, layout);
    let [down, across] =
        if is_transposed { [Kind::Input, Kind::State] } else { [Kind::State, Kind::Input] };
    let (rows, remarks): (Vec<_>, Vec<_>) = table[1..].iter().partition(|record| record.is_divided);
    let has_notes = notes_columns(form, &table[0], &rows);
    let is_wanted = |column: usize| has_notes.get(column) != Some(&true);

    let titles = table[0].cells.iter().enumerate().skip(1);
    let column_heads = titles.map(|(column, &cell)| is_wanted(column).then_some(cell));
    let columns = declare(reader, across, column_heads, form, &rows);
    let heads = declare(reader, down, rows.iter().map(|row| Some(row.cells[0])), form, &rows);
    check_first_column(reader, form, &rows, down);
    let mut first_gap = None;
    for (Record { cells, .. }, head) in rows.into_iter().zip(heads) {
        let is_short = (cells.len()..=columns.len()).any(is_wanted);
        let wanted = cells.iter().enumerate().skip(1).filter(|&(column, _)| is_wanted(column));
        for (column, &cell) in wanted {
            match (head, columns.get(column - 1).copied().flatten()) {
                _ if form.is_undefined(cell) => first_gap = first_gap.or(Some(cell)),
                (None, _) => {
                    reader.error(cell.raw, format!("this cell's row names no {}", down.noun()))
                }
                (_, None) => report_stray(reader, cell, &format!("names no {}", across.noun())),
                (Some(input), Some(state)) if is_transposed => {
                    transitions(reader, form, state, input, cell)
                }
                (Some(state), Some(input)) => transitions(reader, form, state, input, cell),
            }
        }
        first_gap = first_gap.or(is_short.then_some(cells[0]));
    }
    // A line with no separator is a row without cells if it names a target, and else a remark.
    for line in remarks.iter().map(|record| record.cells[0]) {
        if reader.builder.find(down, &line.name()).is_some() {
            line.mention(reader, down, Role::Declaration);
        } else {
            report_remark(reader, line, line.raw.contains('/'));
        }
    }
    note_gap(reader, first_gap);
}

/// The states are the header that the targets belong to.
fn is_transposed(reader: &mut Reader, layout: &Layout) -> bool {
    let header = &layout.records[layout.header].cells;
    let corner = header[0].raw.to_lowercase();
    let by_fit = layout.fit.in_columns.cmp(&layout.fit.in_rows);
    match (by_fit, corner.find("state"), corner.find("input")) {
        (Ordering::Equal, Some(state), Some(input)) => input < state,
        (Ordering::Equal, ..) => {
            let message = Message::from(
                "the targets fit both headers, so the states are taken to be the rows",
            )
            .with_help("say which in the corner: `state\\input` or `input\\state`")
            .with_help(Remedy::ReadAs(Format::CsvTransposed.name()));
            reader.warn(header[1].raw, message);
            false
        }
        (ordering, ..) => ordering.is_gt(),
    }
}

/// For each column, whether it is titled as notes and none of its cells leads to a state.
fn notes_columns(form: CellForm, header: &Record, rows: &[&Record]) -> Vec<bool> {
    let mut has_notes: Vec<bool> = header.cells.iter().map(|title| is_notes(&title.raw)).collect();
    if has_notes[1..].contains(&true) {
        let heads = header.cells.iter().chain(rows.iter().map(|row| &row.cells[0]));
        let heads: FxHashSet<&str> =
            heads.flat_map(|&head| [head.raw.as_str(), unmarked(head)]).collect();
        let mut is_used = vec![false; has_notes.len()];
        let cells = rows.iter().flat_map(|row| row.cells.iter().enumerate().take(has_notes.len()));
        for (column, cell) in cells {
            is_used[column] |=
                form.split(cell.raw).is_some_and(|(target, _)| heads.contains(&*target));
        }
        has_notes.iter_mut().zip(is_used).for_each(|(has_notes, is_used)| *has_notes &= !is_used);
    }
    has_notes
}

/// Declares the names along one side, and gives their numbers. States may have marks.
fn declare<'a>(
    reader: &mut Reader,
    kind: Kind,
    heads: impl Iterator<Item = Option<Cell<'a>>>,
    form: CellForm,
    rows: &[&Record<'a>],
) -> Vec<Option<usize>> {
    let targets = LazyCell::new(|| {
        let entries =
            rows.iter().flat_map(|row| &row.cells[1..]).flat_map(|cell| form.entries(cell.raw));
        entries.filter_map(|entry| Some(form.split(entry)?.0.as_str())).collect::<FxHashSet<_>>()
    });
    let mut states = Vec::new();
    let number = |head: Option<Cell<'a>>| {
        let head = head.filter(|head| !head.raw.is_empty())?;
        head.report_quotes(reader);
        if kind != Kind::State {
            return Some(head.mention(reader, kind, Role::Declaration));
        }
        let state = Marked::new(head, |name| targets.contains(name));
        states.push(state);
        Some(state.mention(reader, Role::Declaration).index())
    };
    let numbers: Vec<_> = heads.map(number).collect();
    read_stars_as_start(reader, states.into_iter());
    if let Some(&first) = numbers.iter().flatten().next().filter(|_| kind == Kind::State) {
        reader.builder.initial(StateId::new(first));
    }
    numbers
}

/// A table that lacks its first column would otherwise lose a column of transitions.
fn check_first_column(reader: &mut Reader, form: CellForm, rows: &[&Record], down: Kind) {
    let leads_somewhere = |cell: &Cell| {
        form.split(cell.raw)
            .is_some_and(|(target, _)| reader.builder.find(Kind::State, &target).is_some())
    };
    if let Some(cell) = rows.iter().map(|row| row.cells[0]).find(leads_somewhere) {
        let noun = down.noun();
        let message =
            format!("this looks like a transition, but the first column names each row's {noun}");
        reader.error(cell.raw, message);
    }
}

fn transitions(reader: &mut Reader, form: CellForm, state: usize, input: usize, cell: Cell) {
    if !cell.report_quotes(reader) {
        return;
    }
    for entry in form.entries(cell.raw) {
        let Some((target, output)) = form.split(entry).filter(|(target, _)| !target.is_empty())
        else {
            return reader.expected(form.pattern(), entry);
        };
        reader.expect_listed(Kind::State, &cell.part(target).name(), target);
        let transition = Transition {
            source: StateId::new(state),
            input: InputId::new(input),
            output: OutputId::new(cell.part(output).mention(reader, Kind::Output, Role::Use)),
            target: StateId::new(cell.part(target).mention(reader, Kind::State, Role::Use)),
        };
        reader.transition(transition, entry);
    }
}
