//! A statechart as a table with a line for each state and a column for each event. A cell is
//! `target [guard] / action`, in which any part may be missing.

use rustc_hash::FxHashSet;

use super::chart::{Row, TERMINAL, is_nothing, is_staying};
use super::records::{has_separator, report_remark, report_stray};
use super::split_layout::{Split, entries};
use super::state_marks::{Marked, unmarked};
use crate::foreign::reader::Reader;
use crate::text::show_text;

/// A row for each transition, and one with no event for each state, so that none is lost.
pub(super) fn rows<'a>(reader: &mut Reader, table: &Split<'_, 'a>) -> Vec<Row<'a>> {
    let heads = || table.lines().filter_map(|line| Some((line, table.head(line)?.0)));
    let mut states: FxHashSet<&str> =
        heads().flat_map(|(_, head)| [head.raw.as_str(), unmarked(head)]).collect();
    let cells = table.lines().flat_map(|line| table.target_cells(line));
    let led_to: FxHashSet<&str> =
        cells.flat_map(entries).filter_map(|entry| Some(entry.target?.raw.as_str())).collect();
    let mut rows = Vec::new();
    for line in table.lines() {
        let untitled = table.untitled.iter().filter_map(|&column| table.cell(line, column));
        untitled.for_each(|cell| report_stray(reader, cell, "has no title"));
        let Some((head, _)) = table.head(line) else {
            let strays = table.target_cells(line);
            strays.for_each(|cell| reader.error(cell.raw, "this cell belongs to no state"));
            continue;
        };
        let source = Marked::new(head, |name| led_to.contains(name) || name != &*head.raw);
        head.report_quotes(reader);
        let (guard, output, target, span) = (None, None, None, head.raw.span());
        rows.push(Row { source, input: None, guard, output, target, span });
        for &(column, event) in &table.targets {
            let cell = table.cell(line, column).filter(|&cell| !is_nothing(cell));
            let Some(cell) = cell.filter(|cell| cell.report_quotes(reader)) else { continue };
            for entry in entries(cell) {
                if let Some(target) = entry.target.filter(|&it| !is_staying(it, &states))
                    && target.raw != TERMINAL
                    && states.insert(target.raw.as_str())
                {
                    let shown = show_text(&target.raw);
                    reader.warn(
                        target.raw,
                        format!("{shown} is not among the listed states, and is added"),
                    );
                }
                let (guard, output, target) = (entry.guard, entry.action, entry.target);
                rows.push(Row {
                    source,
                    input: Some(event),
                    guard,
                    output,
                    target,
                    span: cell.raw.span(),
                });
            }
        }
    }
    table.remarks().for_each(|line| report_remark(reader, line, has_separator(line)));
    rows
}
