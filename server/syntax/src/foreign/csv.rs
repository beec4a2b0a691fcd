//! State tables: inputs across the top, a state per row and `target/output` in the cells, or the
//! same transposed.

mod layout;
mod records;
#[cfg(test)]
mod tests;

use std::cmp::Ordering;

use homing_core::{InputId, StateId, Transition};

use self::layout::{Layout, entries, is_undefined};
use self::records::{Cell, Record};
use super::reader::Reader;
use super::text::split_label;
use super::typography::{is_quote, quotes};
use crate::fsm::show_text;
use crate::{Format, Kind, Model, NotAMachine, ReadOptions, Role};

/// Whether the text is a table whose cells lead to its own states.
pub(super) fn is_csv(sample: &str) -> bool {
    Layout::find(sample).is_some()
}

pub(super) fn read(
    mut reader: Reader,
    format: Format,
    options: &ReadOptions,
) -> Result<Model, NotAMachine> {
    let text = reader.text;
    let Some(layout) = Layout::find(text) else {
        let reason = "this is no state table: one has inputs across the top, a state per row, \
                      and cells `target/output` whose targets are those states";
        return reader.refuse(&text[..0], reason);
    };
    let (titles, table) = layout.records.split_at(layout.header);
    for cell in titles
        .iter()
        .filter_map(|title| title.cells[1..].iter().find(|cell| cell.raw.contains('/')))
    {
        reader.warn(cell.raw, "this row is above the header, so it is read as a title");
    }
    let header = &table[0].cells;
    let is_transposed = format == Format::CsvTransposed || is_transposed(&mut reader, &layout);
    let [down, across] =
        if is_transposed { [Kind::Input, Kind::State] } else { [Kind::State, Kind::Input] };
    let columns: Vec<_> =
        header[1..].iter().map(|&cell| declare(&mut reader, across, cell)).collect();
    let (rows, remarks): (Vec<_>, Vec<_>) = table[1..].iter().partition(|record| record.is_divided);
    let heads: Vec<_> = rows.iter().map(|row| declare(&mut reader, down, row.cells[0])).collect();
    let states = if is_transposed { &columns } else { &heads };
    if let Some(&first) = states.iter().flatten().next() {
        reader.default_initial(StateId::new(first));
    }
    let leads_somewhere = |cell: &&Cell| {
        split_label(cell.raw)
            .is_some_and(|(target, _)| reader.builder.find(Kind::State, target).is_some())
    };
    if let Some(cell) = rows.iter().map(|row| &row.cells[0]).find(leads_somewhere) {
        let message = format!(
            "this looks like a transition, but the first column names each row's {}",
            down.noun()
        );
        reader.error(cell.raw, message);
    }
    let mut first_gap = None;
    for (Record { cells, .. }, head) in rows.into_iter().zip(heads) {
        let is_short = cells.len() <= columns.len();
        let gap = cells[1..].iter().find(|cell| is_undefined(**cell));
        first_gap = first_gap.or(gap.or(is_short.then_some(&cells[0])));
        for (index, &cell) in
            cells[1..].iter().enumerate().filter(|(_, cell)| !is_undefined(**cell))
        {
            match (head, columns.get(index).copied().flatten()) {
                (None, _) => {
                    reader.error(cell.raw, format!("this cell's row names no {}", down.noun()))
                }
                (_, None) => {
                    let message = format!(
                        "this cell's column names no {}; a cell that holds the separator needs quotes",
                        across.noun()
                    );
                    reader.error(cell.raw, message);
                }
                (Some(input), Some(state)) if is_transposed => {
                    transitions(&mut reader, state, input, cell)
                }
                (Some(state), Some(input)) => transitions(&mut reader, state, input, cell),
            }
        }
    }
    for Record { cells, .. } in remarks {
        remark(&mut reader, down, cells[0]);
    }
    if let Some(cell) = first_gap.filter(|_| options.otherwise.is_none()) {
        let message = "an empty cell is read as undefined; if it means \"stay, silently\", \
                       name that output with `--otherwise`";
        reader.note(cell.raw, message);
    }
    Ok(reader.finish())
}

/// The states are the header that the targets belong to.
fn is_transposed(reader: &mut Reader, layout: &Layout) -> bool {
    let header = &layout.records[layout.header].cells;
    let corner = header[0].raw.to_lowercase();
    match (
        layout.fit.in_columns.cmp(&layout.fit.in_rows),
        corner.find("state"),
        corner.find("input"),
    ) {
        (Ordering::Equal, Some(state), Some(input)) => input < state,
        (Ordering::Equal, ..) => {
            let message = "the targets fit both headers, so the states are taken to be the rows; \
                           write `state\\input` in the corner to confirm that, \
                           or use `--input-format csv-transposed`";
            reader.warn(header[1].raw, message);
            false
        }
        (ordering, ..) => ordering.is_gt(),
    }
}

fn declare(reader: &mut Reader, kind: Kind, cell: Cell) -> Option<usize> {
    check_quotes(reader, cell);
    let span = reader.span(cell.raw);
    (!cell.raw.is_empty())
        .then(|| reader.builder.name(kind, &cell.name(cell.raw), span, Role::Declaration))
}

fn transitions(reader: &mut Reader, state: usize, input: usize, cell: Cell) {
    if !check_quotes(reader, cell) {
        return;
    }
    for entry in entries(cell.raw) {
        let Some((target, output)) = split_label(entry).filter(|(target, _)| !target.is_empty())
        else {
            return reader
                .error(entry, format!("expected `target/output`, found {}", show_text(entry)));
        };
        reader.expect_listed(Kind::State, &cell.name(target), target);
        let transition = Transition {
            source: StateId::new(state),
            input: InputId::new(input),
            output: reader.output(&cell.name(output), output, Role::Use),
            target: reader.state(&cell.name(target), target, Role::Use),
        };
        reader.transition(transition, entry);
    }
}

/// A line with no separator is a row without cells if it names a target, and else a remark.
fn remark(reader: &mut Reader, kind: Kind, cell: Cell) {
    if reader.builder.find(kind, &cell.name(cell.raw)).is_some() {
        declare(reader, kind, cell);
    } else if cell.raw.contains('/') && !cell.raw.starts_with('#') {
        reader.error(cell.raw, "this row lacks the separator that the header uses");
    } else {
        reader.note(cell.raw, "this line has no cells, so it is read as a remark");
    }
}

/// Reports quotes that cannot be part of a name. Returns whether the cell is sound.
fn check_quotes(reader: &mut Reader, cell: Cell) -> bool {
    if cell.is_misquoted() {
        reader.error(cell.raw, "this cell starts with a quote, but does not end with one");
        return false;
    }
    !(cell.raw.starts_with(is_quote) && reader.typography(&quotes(cell.raw)))
}
