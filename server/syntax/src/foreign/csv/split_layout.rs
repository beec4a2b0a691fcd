//! Finds the header and the columns of a table whose cells hold targets alone, by trying each and
//! counting the cells that then name one of its states.
//!
//! A table with its states across the top is looked at sideways, so "line" and "column" here
//! always mean a state's cells and an input's.

use rustc_hash::FxHashSet;

use super::chart::{self, TERMINAL, is_staying};
use super::grid_layout::CellForm;
use super::records::{Record, SAMPLE_ROWS, Sheet};
use super::state_marks::unmarked;
use crate::foreign::sketch::split_guard;
use crate::table::titles::{Heading, heading_and_input, headings, is_notes};
use crate::table::{Cell, MAX_TITLES};
use crate::text::{cut_at, outside_brackets};

/// How many places a table may have for each cell that is written. It bounds the time that a few
/// long rows among many short ones can take.
const MAX_PLACES_PER_CELL: usize = 100;

pub(super) struct Split<'s, 'a> {
    view: View<'s, 'a>,
    /// Whether it is a statechart, which needs no outputs, and may have more in a cell.
    is_chart: bool,
    /// The line of titles. The states' lines follow it.
    header: usize,
    /// The column of states.
    states: usize,
    /// The columns of targets, each with its input.
    pub(super) targets: Vec<(usize, Cell<'a>)>,
    /// The columns of outputs, each with its input if it has one.
    pub(super) outputs: Vec<(usize, Option<Cell<'a>>)>,
    /// The columns that have no title.
    pub(super) untitled: Vec<usize>,
}

#[derive(Clone, Copy)]
struct View<'s, 'a> {
    records: &'s [Record<'a>],
    is_sideways: bool,
    lines: usize,
    columns: usize,
}

impl<'s, 'a> View<'s, 'a> {
    fn new(records: &'s [Record<'a>], is_sideways: bool) -> Option<Self> {
        let widths = records.iter().map(|record| record.cells.len());
        let (height, width) = (records.len(), widths.clone().max()?);
        let (lines, columns) = if is_sideways { (width, height) } else { (height, width) };
        let is_dense = height.saturating_mul(width) / MAX_PLACES_PER_CELL <= widths.sum();
        is_dense.then_some(View { records, is_sideways, lines, columns })
    }

    fn cell(self, line: usize, column: usize) -> Option<Cell<'a>> {
        let (record, cell) = if self.is_sideways { (column, line) } else { (line, column) };
        self.records.get(record).filter(|record| record.is_divided)?.filled(cell)
    }
}

impl<'s, 'a> Split<'s, 'a> {
    /// The reading under which most cells are states, if at least two in three are.
    pub(super) fn find(sheets: &'s [Sheet<'a>], is_chart: bool) -> Option<Self> {
        let mut candidates = Vec::new();
        for records in sheets {
            let upright = View::new(records, false);
            for top in (0..records.len().min(MAX_TITLES + 1)).filter(|&top| records[top].is_divided)
            {
                // The states are in the first column, or in one that is titled so.
                let is_source = |title: &Cell| headings(&title.raw) == [Heading::Source];
                let titled =
                    records[top].cells.iter().position(is_source).filter(|&column| column > 0);
                for states in [0].into_iter().chain(titled) {
                    candidates
                        .extend(upright.and_then(|view| Split::new(view, top, states, is_chart)));
                }
                let Some(sideways) = View::new(&records[top..], true) else { continue };
                // Any long table is a wide one from the side, so it is judged by its first inputs.
                let sideways = View { columns: sideways.columns.min(SAMPLE_ROWS), ..sideways };
                // From the side they are in the first row, or in the second under a row of outputs.
                candidates.extend(
                    [0, 1]
                        .into_iter()
                        .filter_map(|states| Split::new(sideways, 0, states, is_chart)),
                );
            }
        }
        // The best is laid out again, since a sideways one has so far only its first columns.
        let scored = candidates.into_iter().filter_map(|split| Some((split.score()?, split)));
        let (_, best) = scored.min_by_key(|&(score, _)| std::cmp::Reverse(score))?;
        Split::new(
            View::new(best.view.records, best.view.is_sideways)?,
            best.header,
            best.states,
            is_chart,
        )
    }

    /// Sorts the columns by their titles. `None` if one lacks its input, or outputs are nowhere.
    fn new(view: View<'s, 'a>, header: usize, states: usize, is_chart: bool) -> Option<Self> {
        let (targets, outputs, untitled) = Default::default();
        let mut split = Split { view, is_chart, header, states, targets, outputs, untitled };
        // A title in the line above spans the columns up to the next one.
        let mut above = None;
        for column in (0..view.columns).filter(|&column| column != states) {
            above = header.checked_sub(1).and_then(|line| view.cell(line, column)).or(above);
            let is_above_states = view.is_sideways && column < states;
            match title(above, view.cell(header, column)) {
                (Some(Heading::Notes), _) => {}
                (Some(Heading::Output), input) => split.outputs.push((column, input)),
                (None, None) if is_above_states => split.outputs.push((column, None)),
                _ if is_above_states => return None,
                (_, Some(input)) => split.targets.push((column, input)),
                (None, None) => split.untitled.push(column),
                (_, None) => return None,
            }
        }
        if is_chart {
            return (split.outputs.is_empty() && split.is_titled_as_chart()).then_some(split);
        }
        let heads = || split.sample().filter_map(|line| view.cell(line, states));
        let has_outputs = !split.outputs.is_empty()
            || heads().all(|head| head.raw.contains('/'))
            || heads().any(|head| head.raw.contains('*'));
        has_outputs.then_some(split)
    }

    /// Many tables have cells that name their own rows, such as one of people and their managers.
    /// So the corner must be empty or speak of states, and no event may be called as a list's
    /// column of targets is.
    fn is_titled_as_chart(&self) -> bool {
        let speaks_of_states = |corner: Cell| {
            let has = |word| corner.raw.to_lowercase().contains(word);
            has("state") || has("event") || has("\\") || headings(&corner.raw) == [Heading::Source]
        };
        let is_of_targets = |event: &Cell| {
            let title = event.raw.to_lowercase();
            headings(&title) == [Heading::Target]
                && (title.contains("state") || self.targets.len() == 1 || title == "to")
        };
        self.view.cell(self.header, self.states).is_none_or(speaks_of_states)
            && !self.targets.iter().any(|(_, event)| is_of_targets(event))
    }

    /// The lines of states.
    pub(super) fn lines(&self) -> std::ops::Range<usize> {
        self.header + 1..self.view.lines
    }

    fn sample(&self) -> impl Iterator<Item = usize> + use<> {
        self.lines().take(SAMPLE_ROWS)
    }

    pub(super) fn target_cells(&self, line: usize) -> impl Iterator<Item = Cell<'a>> {
        self.targets.iter().filter_map(move |&(column, _)| self.view.cell(line, column))
    }

    pub(super) fn cell(&self, line: usize, column: usize) -> Option<Cell<'a>> {
        self.view.cell(line, column)
    }

    /// The lines of the text within the table that have no separator.
    pub(super) fn remarks(&self) -> impl Iterator<Item = Cell<'a>> {
        let body = &self.view.records[if self.view.is_sideways { 0 } else { self.header }..];
        body.iter().filter(|record| !record.is_divided).map(|record| record.cells[0])
    }

    /// A line's state, and its output if that stands beside it as in `a/0`.
    pub(super) fn head(&self, line: usize) -> Option<(Cell<'a>, Option<Cell<'a>>)> {
        let head = self.view.cell(line, self.states)?;
        let halves = head.halves().filter(|_| self.outputs.is_empty() && !self.is_chart);
        Some(halves.map_or((head, None), |(state, output)| (state, Some(output))))
    }

    /// The cells that lead to states, less those that do not.
    fn score(&self) -> Option<usize> {
        let (leading, others) = self.count_cells()?;
        (leading > 0 && leading >= 2 * others).then(|| leading - others)
    }

    /// Whether every cell of the first lines leads to states.
    pub(super) fn is_flawless(&self) -> bool {
        self.count_cells().is_some_and(|(_, others)| others == 0)
    }

    /// How many cells of the first lines lead to states, and how many do not.
    fn count_cells(&self) -> Option<(usize, usize)> {
        let heads = self.lines().filter_map(|line| self.head(line));
        let states: FxHashSet<&str> =
            heads.flat_map(|(head, _)| [head.raw.as_str(), unmarked(head)]).collect();
        // A line whose own head is a state is no header, however well the lines under it fit.
        let corner = self.view.cell(self.header, self.states).map(unmarked);
        let lines = (self.header..self.view.lines).take(SAMPLE_ROWS);
        let mut led_to = lines.flat_map(|line| self.target_cells(line));
        let is_state = |name: &str| states.contains(name) || led_to.any(|cell| cell.raw == name);
        if corner.filter(|corner| headings(corner).is_empty()).is_some_and(is_state) {
            return None;
        }
        let (mut leading, mut others) = (0, 0);
        for line in self.sample() {
            for cell in self.target_cells(line).filter(|cell| !is_nothing(*cell)) {
                let is_state = |name: &str| states.contains(name);
                let targets = match self.is_chart {
                    true if chart::is_nothing(cell) => continue,
                    true => {
                        let named = entries(cell).into_iter().filter_map(|entry| entry.target);
                        named.filter(|&it| it.raw != TERMINAL && !is_staying(it, &states)).collect()
                    }
                    false => targets(cell, is_state),
                };
                if targets.is_empty() {
                    continue;
                }
                let leads = targets.iter().all(|target| is_state(&target.raw));
                if leads && self.head(line).is_some() {
                    leading += 1;
                } else {
                    others += 1;
                }
            }
        }
        Some((leading, others))
    }
}

/// What a column holds, and for which input. Either of its two titles may say either.
///
/// | Above | Own | Read as |
/// |---|---|---|
/// | `Next state` | `x=0` | Targets for `x=0` |
/// | `x=0` | `Output` | Outputs for `x=0` |
/// | `x=0` | `State` | Targets for `x=0` |
/// | | `Next (x=0)` | Targets for `x=0` |
/// | | `x=0`, or a bare `next` | That input, with no word on what the column holds |
fn title<'a>(
    above: Option<Cell<'a>>,
    own: Option<Cell<'a>>,
) -> (Option<Heading>, Option<Cell<'a>>) {
    let cut = |title: Option<Cell<'a>>| {
        let title = title?;
        let (heading, input) = heading_and_input(title.raw)?;
        Some((heading, Some(title.part(input)).filter(|input| !input.raw.is_empty())))
    };
    let says_state = own.is_some_and(|own| headings(&own.raw) == [Heading::Source]);
    match (cut(own), cut(above)) {
        _ if own.or(above).is_some_and(|title| is_notes(&title.raw)) => {
            (Some(Heading::Notes), None)
        }
        // An input may be called `next` or `out`, under a title that says what the column holds.
        (_, Some((heading, input))) => (Some(heading), own.or(input)),
        (Some((Heading::Target, None)), None)
            if above.is_none() && own.is_some_and(|own| own.raw == "next") =>
        {
            (None, own)
        }
        (Some((heading, input)), None) => (Some(heading), input.or(above)),
        (None, None) if says_state && above.is_some() => (Some(Heading::Target), above),
        (None, None) => (None, own),
    }
}

/// The states in a cell, which may be a set such as `{a, b}`.
pub(super) fn targets<'a>(cell: Cell<'a>, is_state: impl Fn(&str) -> bool) -> Vec<Cell<'a>> {
    if is_state(&cell.raw) {
        return vec![cell];
    }
    let inner = cell.raw.strip_prefix("{").and_then(|rest| rest.strip_suffix("}"));
    inner.unwrap_or(cell.raw).split(",").map(|name| cell.part(name.trim())).collect()
}

/// One transition in a statechart's cell.
pub(super) struct Entry<'a> {
    pub(super) target: Option<Cell<'a>>,
    pub(super) guard: Option<Cell<'a>>,
    pub(super) action: Option<Cell<'a>>,
}

/// The transitions of a cell such as `a [g] / x, b`. The guard may also come first.
pub(super) fn entries(cell: Cell<'_>) -> Vec<Entry<'_>> {
    let mut entries = Vec::new();
    for text in CellForm::Slash.entries(cell.raw) {
        let marks = |mark| outside_brackets(&text).filter(move |it| it.1 == mark).map(|it| it.0);
        let slash = marks('/').next();
        let action = slash.map(|at| cell.part(text.slice(at + 1..).trim()));
        let end = slash.unwrap_or(text.len());
        // Only the last of several targets has the action.
        let heads = cut_at(text.slice(..end), marks(',').filter(|&at| at < end));
        for (index, &head) in heads.iter().enumerate() {
            let leading = head.strip_prefix("[").and_then(|rest| rest.split_once("]"));
            let (target, guard) = match (split_guard(head), leading) {
                _ if head == TERMINAL => (head, None),
                (Some((target, guard)), _) | (_, Some((guard, target))) => (target, Some(guard)),
                _ => (head, None),
            };
            entries.push(Entry {
                target: Some(cell.part(target.trim())).filter(|target| !target.is_dash()),
                guard: guard.map(|guard| cell.part(guard.trim())),
                action: action.filter(|_| index + 1 == heads.len()),
            });
        }
    }
    entries
}

/// Whether a cell is a dash or the empty set.
pub(super) fn is_nothing(cell: Cell) -> bool {
    cell.is_dash() || matches!(&*cell.raw, "{}" | "∅")
}
