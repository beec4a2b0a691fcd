//! Finds a grid's separator, its header and which way round it is, by trying each and counting
//! the cells that then lead to one of the table's own states.

use rustc_hash::FxHashSet;

use super::records::{Record, SAMPLE_ROWS, Sheet};
use super::state_marks::unmarked;
use crate::foreign::rows::is_number;
use crate::span::Excerpt;
use crate::table::titles::{Heading, headings, is_notes};
use crate::table::{Cell, MAX_TITLES};
use crate::text::{is_quote, split_label};

/// How many malformed cells one that leads to a state outweighs, so that slips do not hide a table.
const WEIGHT_OF_A_TRANSITION: isize = 4;

pub(super) struct Layout<'s, 'a> {
    pub(super) records: &'s [Record<'a>],
    pub(super) header: usize,
    pub(super) form: CellForm,
    pub(super) fit: Fit,
}

/// How a cell holds a target and an output.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum CellForm {
    /// `b/0`, and several parted by commas.
    Slash,
    /// `b,0` or `(b, 0)`, and several parted by semicolons.
    Comma,
}

/// How well the cells under a header read as transitions.
#[derive(Clone, Copy, Default)]
pub(super) struct Fit {
    /// Cells with a target that heads a row.
    pub(super) in_rows: usize,
    /// Cells with a target that heads a column.
    pub(super) in_columns: usize,
    malformed: usize,
    filled: usize,
}

impl<'s, 'a> Layout<'s, 'a> {
    /// The reading under which most cells lead to states, if enough of them do.
    pub(super) fn find(sheets: &'s [Sheet<'a>], form: CellForm) -> Option<Self> {
        let layouts = sheets.iter().filter_map(|records| Layout::with(records, form));
        let best = layouts.min_by_key(|layout| -layout.fit.score())?;
        let leading = best.fit.in_rows.max(best.fit.in_columns);
        // Few other tables have slashes after their own row names, but many have commas.
        let is_enough = match form {
            CellForm::Slash => leading * 3 >= best.fit.filled,
            CellForm::Comma => leading * 3 >= best.fit.filled * 2 && !best.could_be_decimals(),
        };
        (leading > 0 && is_enough).then_some(best)
    }

    fn with(records: &'s [Record<'a>], form: CellForm) -> Option<Self> {
        let rows = names(records.iter().map(|record| record.cells[0]));
        let headers =
            (0..records.len().min(MAX_TITLES + 1)).filter(|&index| records[index].cells.len() > 1);
        let fits =
            headers.filter_map(|header| Some((header, Fit::of(&records[header..], &rows, form)?)));
        let (header, fit) = fits.min_by_key(|(_, fit)| -fit.score())?;
        Some(Layout { records, header, form, fit })
    }

    /// Whether every cell of the first rows is a state and an output.
    pub(super) fn is_flawless(&self) -> bool {
        self.fit.in_rows.max(self.fit.in_columns) == self.fit.filled
    }

    /// Whether `2,5` may be a number, since rows are numbered and no title calls them states.
    fn could_be_decimals(&self) -> bool {
        let (titles, rows) = self.records.split_at(self.header + 1);
        let is_called_state = |title: &Record| {
            let corner = title.cells[0].raw;
            corner.to_lowercase().contains("state") || headings(&corner).contains(&Heading::Source)
        };
        let heads: Vec<&Cell> = match self.fit.in_columns > self.fit.in_rows {
            true => titles[self.header].cells[1..].iter().collect(),
            false => rows.iter().map(|row| &row.cells[0]).collect(),
        };
        heads.iter().any(|head| is_number(&head.raw)) && !titles.iter().any(is_called_state)
    }
}

impl Fit {
    /// `None` if the header is itself a row of transitions.
    fn of(table: &[Record], rows: &FxHashSet<&str>, form: CellForm) -> Option<Fit> {
        let header = &table[0].cells;
        let columns = names(header[1..].iter().copied());
        let is_known =
            |target: Excerpt| rows.contains(bare(&target)) || columns.contains(bare(&target));
        let is_transition = |cell: &Cell| form.split(cell.raw).is_some_and(|(to, _)| is_known(to));
        if header[1..].iter().any(is_transition) {
            return None;
        }
        let has_notes: Vec<bool> = header.iter().map(|title| is_notes(&title.raw)).collect();
        let mut fit = Fit::default();
        for record in table[1..].iter().take(SAMPLE_ROWS) {
            let cells = record.cells.iter().enumerate().skip(1);
            for (column, cell) in cells.filter(|(_, cell)| !form.is_undefined(**cell)) {
                let entry = form.entries(cell.raw).first().and_then(|&entry| form.split(entry));
                let target = entry.map(|(target, _)| target).filter(|_| column < header.len());
                if has_notes.get(column) == Some(&true) && !target.is_some_and(is_known) {
                    continue;
                }
                fit.filled += 1;
                match target {
                    Some(target) => {
                        fit.in_rows += usize::from(rows.contains(bare(&target)));
                        fit.in_columns += usize::from(columns.contains(bare(&target)));
                    }
                    None => fit.malformed += 1,
                }
            }
        }
        Some(fit)
    }

    fn score(self) -> isize {
        WEIGHT_OF_A_TRANSITION * self.in_rows.max(self.in_columns) as isize
            - self.malformed as isize
    }
}

impl CellForm {
    /// How a message writes an entry.
    pub(super) fn pattern(self) -> &'static str {
        match self {
            CellForm::Slash => "`target/output`",
            CellForm::Comma => "`target,output`",
        }
    }

    /// An entry's target and output.
    pub(super) fn split(self, entry: Excerpt<'_>) -> Option<(Excerpt<'_>, Excerpt<'_>)> {
        if self == CellForm::Slash {
            return split_label(entry);
        }
        let inner = entry.strip_prefix("(").and_then(|rest| rest.strip_suffix(")"));
        let (target, output) = inner.unwrap_or(entry).split_once(",")?;
        Some((target.trim(), output.trim()))
    }

    /// Whether a cell is empty, a dash, or a dash for both target and output.
    pub(super) fn is_undefined(self, cell: Cell) -> bool {
        cell.is_dash()
            || self.split(cell.raw).is_some_and(|(target, output)| {
                !target.is_empty() && cell.part(target).is_dash() && cell.part(output).is_dash()
            })
    }

    /// The entries of a cell, one for each transition.
    pub(super) fn entries(self, cell: Excerpt<'_>) -> Vec<Excerpt<'_>> {
        let mut entries = Vec::new();
        for line in cell.lines() {
            match self {
                CellForm::Slash => push_slash_entries(&mut entries, line),
                CellForm::Comma => entries.extend(line.split(";").map(Excerpt::trim)),
            }
        }
        entries.retain(|entry| !entry.is_empty());
        entries
    }
}

/// An entry ends at the last comma before the next slash. Any other comma is part of an output.
fn push_slash_entries<'a>(entries: &mut Vec<Excerpt<'a>>, line: Excerpt<'a>) {
    let slashes = line.match_indices('/').map(|(at, _)| at);
    let mut start = 0;
    for (slash, next) in slashes.clone().zip(slashes.skip(1)) {
        if let Some(comma) = line[slash..next].rfind(',') {
            entries.push(line.slice(start..slash + comma).trim());
            start = slash + comma + 1;
        }
    }
    entries.push(line.slice(start..).trim_end_matches(|char| char == ',').trim());
}

/// The names that these heads may stand for.
fn names<'a>(heads: impl Iterator<Item = Cell<'a>>) -> FxHashSet<&'a str> {
    heads.flat_map(|head| [bare(head.raw.as_str()), unmarked(head)]).collect()
}

/// A name without the typographic quotes that are reported later.
fn bare(name: &str) -> &str {
    name.trim_matches(is_quote)
}
