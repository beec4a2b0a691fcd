//! Finds a table's separator, its header and which way round it is.

use rustc_hash::FxHashSet;

use super::records::{Cell, Record, records};
use crate::foreign::text::{lines, split_label, trim};
use crate::foreign::typography::{is_dash, is_quote};

const SEPARATORS: [char; 4] = [';', '\t', ',', '|'];
/// How many records may stand above the header.
const MAX_TITLES: usize = 20;
/// How many rows are looked at to judge a layout.
const SAMPLE_ROWS: usize = 200;

pub(super) struct Layout<'a> {
    pub(super) records: Vec<Record<'a>>,
    pub(super) header: usize,
    pub(super) fit: Fit,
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

impl<'a> Layout<'a> {
    /// The reading under which most cells lead to states, if enough of them do.
    pub(super) fn find(text: &'a str) -> Option<Self> {
        let separators = SEPARATORS.into_iter().filter(|&separator| text.contains(separator));
        let layouts = separators.filter_map(|separator| Layout::with(text, separator));
        let best = layouts.min_by_key(|layout| -layout.fit.score())?;
        let leading = best.fit.in_rows.max(best.fit.in_columns);
        (leading > 0 && leading * 3 >= best.fit.filled).then_some(best)
    }

    fn with(text: &'a str, separator: char) -> Option<Self> {
        let mut records = records(text, separator);
        // The rule under a Markdown header, and the margin of a table that starts in column B.
        records.retain(|record| !record.cells.iter().all(|cell| is_rule(cell.raw)));
        let divided = records.iter().filter(|record| record.is_divided);
        let indents = divided
            .map(|record| record.cells.iter().take_while(|cell| cell.raw.is_empty()).count());
        let margin = indents.min()?;
        for record in records.iter_mut().filter(|record| record.is_divided) {
            record.cells.drain(..margin);
        }
        let rows = records.iter().map(|record| bare(record.cells[0].raw)).collect();
        let headers =
            (0..records.len().min(MAX_TITLES + 1)).filter(|&index| records[index].cells.len() > 1);
        let fits = headers.map(|header| (header, Fit::of(&records[header..], &rows)));
        let (header, fit) = fits.min_by_key(|(_, fit)| -fit.score())?;
        Some(Layout { records, header, fit })
    }
}

impl Fit {
    fn of(table: &[Record], rows: &FxHashSet<&str>) -> Fit {
        let header = &table[0].cells;
        let columns: FxHashSet<&str> = header[1..].iter().map(|cell| bare(cell.raw)).collect();
        let mut fit = Fit::default();
        let leads = |target: &str| rows.contains(bare(target)) || columns.contains(bare(target));
        // A row of transitions is no header, however well the rows under it fit.
        if header[1..]
            .iter()
            .any(|cell| split_label(cell.raw).is_some_and(|(target, _)| leads(target)))
        {
            return Fit { malformed: usize::MAX / 4, ..fit };
        }
        for record in table[1..].iter().take(SAMPLE_ROWS) {
            let cells = record.cells.iter().enumerate().skip(1);
            for (column, cell) in cells.filter(|(_, cell)| !is_undefined(**cell)) {
                fit.filled += 1;
                match entries(cell.raw)
                    .next()
                    .and_then(split_label)
                    .filter(|_| column < header.len())
                {
                    Some((target, _)) => {
                        fit.in_rows += usize::from(rows.contains(bare(target)));
                        fit.in_columns += usize::from(columns.contains(bare(target)));
                    }
                    None => fit.malformed += 1,
                }
            }
        }
        fit
    }

    fn score(self) -> isize {
        4 * self.in_rows.max(self.in_columns) as isize - self.malformed as isize
    }
}

/// Empty, or a dash as textbooks put where nothing is defined.
pub(super) fn is_undefined(cell: Cell) -> bool {
    let is_dashes = |text: &str| text.chars().all(|char| char == '-' || is_dash(char));
    is_dashes(cell.raw)
        || split_label(cell.raw).is_some_and(|(target, output)| {
            !target.is_empty() && is_dashes(target) && is_dashes(output)
        })
}

/// The `target/output` entries of a cell. A comma with no slash after it is part of an output.
pub(super) fn entries(cell: &str) -> impl Iterator<Item = &str> {
    lines(cell).flat_map(|mut line| {
        std::iter::from_fn(move || {
            let first = line.find('/').unwrap_or(line.len());
            let slashes = line[first..].match_indices('/').map(|(at, _)| first + at);
            let mut gaps = slashes.clone().zip(slashes.skip(1));
            let comma = gaps.find_map(|(start, end)| Some(start + line[start..end].rfind(',')?));
            let entry = trim(comma.map_or(line.trim_end_matches(','), |at| &line[..at]));
            line = comma.map_or("", |at| &line[at + 1..]);
            Some(entry).filter(|entry| !entry.is_empty())
        })
    })
}

/// A name without the typographic quotes that are reported later.
fn bare(name: &str) -> &str {
    name.trim_matches(is_quote)
}

fn is_rule(cell: &str) -> bool {
    cell.is_empty() || cell.contains("--") && cell.trim_matches([':', '-']).is_empty()
}
