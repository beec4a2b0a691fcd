//! Tables whose cells hold targets alone. The outputs are in columns of their own, one for each
//! input as in a textbook's Mealy table, or belong to the states, as in a Moore machine.
//!
//! A table with its states across the top is looked at sideways, so "line" and "column" here
//! always mean a state's cells and an input's.

use homing_core::{InputId, OutputId, StateId, Transition};
use rustc_hash::{FxHashMap, FxHashSet};

use super::records::{
    Cell, MAX_TITLES, Record, SAMPLE_ROWS, Sheet, has_separator, note_gap, report_remark,
};
use super::state_marks::{Marked, read_stars_as_start, unmarked};
use super::titles::{Heading, heading_and_input, headings, is_notes};
use crate::Message;
use crate::foreign::reader::Reader;
use crate::foreign::text::label::split_label;
use crate::fsm::show_text;
use crate::model::{Kind, Role, SILENT_OUTPUT};
use crate::span::Span;

/// How many places a table may have for each cell that is written. It bounds the time that a few
/// long rows among many short ones can take.
const MAX_PLACES_PER_CELL: usize = 100;

pub(super) struct Split<'s, 'a> {
    view: View<'s, 'a>,
    /// The line of titles. The states' lines follow it.
    header: usize,
    /// The column of states.
    states: usize,
    /// The columns of targets, each with its input.
    targets: Vec<(usize, Cell<'a>)>,
    /// The columns of outputs, each with its input if it has one.
    outputs: Vec<(usize, Option<Cell<'a>>)>,
}

#[derive(Clone, Copy)]
struct View<'s, 'a> {
    records: &'s [Record<'a>],
    is_sideways: bool,
    lines: usize,
    columns: usize,
}

/// Where a transition's output is.
enum Outputs<'a> {
    /// In the source's line, in this column for each column of targets.
    OfTransitions(Vec<Option<usize>>),
    /// With each state.
    OfStates(Vec<Option<Cell<'a>>>),
    /// Each state accepts if it has a star.
    Stars,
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
    pub(super) fn find(sheets: &'s [Sheet<'a>]) -> Option<Self> {
        let mut candidates = Vec::new();
        for records in sheets {
            let upright = View::new(records, false);
            for top in (0..records.len().min(MAX_TITLES + 1)).filter(|&top| records[top].is_divided)
            {
                candidates.extend(upright.and_then(|view| Split::new(view, top, 0)));
                let Some(sideways) = View::new(&records[top..], true) else { continue };
                candidates.extend(
                    [0, 1].into_iter().filter_map(|states| Split::new(sideways, 0, states)),
                );
            }
        }
        let scored = candidates.into_iter().filter_map(|split| Some((split.score()?, split)));
        scored.min_by_key(|&(score, _)| std::cmp::Reverse(score)).map(|(_, split)| split)
    }

    /// Sorts the columns by their titles. `None` if one lacks its input, or outputs are nowhere.
    fn new(view: View<'s, 'a>, header: usize, states: usize) -> Option<Self> {
        let mut split = Split { view, header, states, targets: Vec::new(), outputs: Vec::new() };
        // A title in the line above spans the columns up to the next one.
        let mut above = None;
        for column in (0..view.columns).filter(|&column| column != states) {
            above = header.checked_sub(1).and_then(|line| view.cell(line, column)).or(above);
            match title(above, view.cell(header, column)) {
                (Some(Heading::Notes), _) => {}
                (Some(Heading::Output), input) => split.outputs.push((column, input)),
                (None, None) if column < states => split.outputs.push((column, None)),
                _ if column < states => return None,
                (_, Some(input)) => split.targets.push((column, input)),
                (_, None) if split.sample().all(|line| view.cell(line, column).is_none()) => {}
                (_, None) => return None,
            }
        }
        let heads = || split.sample().filter_map(|line| view.cell(line, states));
        let has_outputs = !split.outputs.is_empty()
            || heads().all(|head| head.raw.contains('/'))
            || heads().any(|head| head.raw.contains('*'));
        has_outputs.then_some(split)
    }

    fn lines(&self) -> std::ops::Range<usize> {
        self.header + 1..self.view.lines
    }

    fn sample(&self) -> impl Iterator<Item = usize> + use<> {
        self.lines().take(SAMPLE_ROWS)
    }

    /// A line's state, and its output if that stands beside it as in `a/0`.
    fn head(&self, line: usize) -> Option<(Cell<'a>, Option<Cell<'a>>)> {
        let head = self.view.cell(line, self.states)?;
        let split = split_label(head.raw).filter(|_| self.outputs.is_empty());
        Some(
            split.map_or((head, None), |(state, output)| {
                (head.part(state), Some(head.part(output)))
            }),
        )
    }

    /// The cells that lead to states, less those that do not.
    fn score(&self) -> Option<usize> {
        let heads = self.lines().filter_map(|line| self.head(line));
        let states: FxHashSet<&str> =
            heads.flat_map(|(head, _)| [head.raw.as_str(), unmarked(head)]).collect();
        let (mut leading, mut others) = (0, 0);
        for line in self.sample() {
            let cells = self.targets.iter().filter_map(|&(column, _)| self.view.cell(line, column));
            for cell in cells.filter(|cell| !is_nothing(*cell)) {
                let is_state = |name: &str| states.contains(name);
                let leads = targets(cell, is_state).iter().all(|target| is_state(&target.raw));
                *(if leads && self.head(line).is_some() { &mut leading } else { &mut others }) += 1;
            }
        }
        (leading > 0 && leading >= 2 * others).then(|| leading - others)
    }

    pub(super) fn read(&self, reader: &mut Reader) {
        let cells = self.lines().flat_map(|line| {
            self.targets.iter().filter_map(move |&(column, _)| self.view.cell(line, column))
        });
        let led_to: FxHashSet<&str> = cells.map(|cell| cell.raw.as_str()).collect();
        let mark = |head: Cell<'a>| {
            // Where stars are all that gives outputs, one is a mark even on a state that nothing leads to.
            Marked::new(head, |name| {
                led_to.contains(name) || self.outputs.is_empty() && head.raw != name
            })
        };
        let heads: Vec<Option<Marked>> =
            self.lines().map(|line| Some(mark(self.head(line)?.0))).collect();
        let mut declare = |head: &Marked| {
            head.name.check_quotes(reader).then(|| head.mention(reader, Role::Declaration))
        };
        let sources: Vec<Option<StateId>> =
            heads.iter().map(|head| declare(head.as_ref()?)).collect();
        let outputs = self.outputs(reader);
        if !matches!(outputs, Outputs::Stars) {
            read_stars_as_start(reader, heads.iter().flatten().copied());
        }
        sources.iter().flatten().take(1).for_each(|&first| reader.default_initial(first));
        let inputs = self
            .targets
            .iter()
            .map(|(_, input)| InputId::new(input.mention(reader, Kind::Input, Role::Declaration)));
        let inputs: Vec<InputId> = inputs.collect();
        let line_of: FxHashMap<StateId, usize> = sources
            .iter()
            .enumerate()
            .filter_map(|(index, state)| Some(((*state)?, index)))
            .collect();

        let mut first_gap = None;
        for (line, source) in self.lines().zip(&sources) {
            for (index, &(column, _)) in self.targets.iter().enumerate() {
                let Some(cell) = self.view.cell(line, column).filter(|cell| !is_nothing(*cell))
                else {
                    first_gap = first_gap.or(self.view.cell(line, self.states));
                    continue;
                };
                let Some(source) = *source else {
                    reader.error(cell.raw, "this cell belongs to no state");
                    continue;
                };
                for name in targets(cell, |name| reader.builder.find(Kind::State, name).is_some()) {
                    let known = reader.builder.find(Kind::State, &name.name());
                    let Some(&own) = known.and_then(|state| line_of.get(&StateId::new(state)))
                    else {
                        reader.error(
                            name.raw,
                            format!(
                                "expected one of the table's states, found {}",
                                show_text(&name.raw)
                            ),
                        );
                        continue;
                    };
                    let target = StateId::new(name.mention(reader, Kind::State, Role::Use));
                    let (written, unwritten) = match &outputs {
                        Outputs::OfTransitions(columns) => (
                            columns[index].and_then(|column| self.view.cell(line, column)),
                            SILENT_OUTPUT,
                        ),
                        Outputs::OfStates(outputs) => (outputs[own], SILENT_OUTPUT),
                        Outputs::Stars if heads[own].is_some_and(|head| head.is_starred) => {
                            (None, "accept")
                        }
                        Outputs::Stars => (None, "reject"),
                    };
                    let output = match written {
                        Some(cell) => OutputId::new(cell.mention(reader, Kind::Output, Role::Use)),
                        None => {
                            reader.output(unwritten, Span::at(cell.raw.span().start()), Role::Use)
                        }
                    };
                    reader.transition(
                        Transition { source, input: inputs[index], output, target },
                        name.raw,
                    );
                }
            }
        }
        let body = &self.view.records[if self.view.is_sideways { 0 } else { self.header }..];
        for record in body.iter().filter(|record| !record.is_divided) {
            report_remark(reader, record.cells[0], has_separator(record.cells[0]));
        }
        note_gap(reader, first_gap);
    }

    /// Settles where the outputs are, and says so unless each transition has its own.
    fn outputs(&self, reader: &mut Reader) -> Outputs<'a> {
        let first_state = self
            .lines()
            .find_map(|line| self.head(line))
            .map_or(Span::at(0), |(head, _)| head.raw.span());
        let beside: Vec<Option<Cell>> = self.lines().map(|line| self.head(line)?.1).collect();
        let column_of: FxHashMap<_, usize> = self
            .outputs
            .iter()
            .filter_map(|&(column, input)| Some((input?.raw.as_str(), column)))
            .collect();
        let paired: Vec<Option<usize>> =
            self.targets.iter().map(|(_, input)| column_of.get(&*input.raw).copied()).collect();
        let of_states = match self.outputs[..] {
            [] if beside.iter().all(Option::is_none) => {
                reader.note(first_state, "read as an acceptor: a transition gives `accept` if its target has a star, else `reject`");
                return Outputs::Stars;
            }
            [] => beside,
            [(column, _)] if paired.iter().all(Option::is_none) => {
                self.lines().map(|line| self.view.cell(line, column)).collect()
            }
            _ => {
                let lone = self.targets.iter().zip(&paired).find(|(_, output)| output.is_none());
                if let Some(((_, input), _)) = lone {
                    let message = Message::from(format!(
                        "no column of outputs is titled with the input {}",
                        show_text(&input.raw)
                    ));
                    reader.error(
                        input.raw,
                        message
                            .with_note("a table has one column of outputs, or one for each input"),
                    );
                } else if self.outputs.len() != self.targets.len() {
                    reader.error(
                        first_state,
                        "this table has more columns of outputs than of targets",
                    );
                }
                return Outputs::OfTransitions(paired);
            }
        };
        reader.note(
            first_state,
            "read as a Moore machine: each transition gives the output of its target state",
        );
        Outputs::OfStates(of_states)
    }
}

/// What a column holds, and for which input. Either of its two titles may say either.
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
        (Some((Heading::Target, None)), None) if above.is_none() => (None, own),
        (Some((heading, input)), None) => (Some(heading), input.or(above)),
        (None, None) if says_state && above.is_some() => (Some(Heading::Target), above),
        (None, None) => (None, own),
    }
}

/// The states in a cell, which may be a set such as `{a, b}`.
fn targets<'a>(cell: Cell<'a>, is_state: impl Fn(&str) -> bool) -> Vec<Cell<'a>> {
    if is_state(&cell.raw) {
        return vec![cell];
    }
    let inner = cell.raw.strip_prefix("{").and_then(|rest| rest.strip_suffix("}"));
    inner.unwrap_or(cell.raw).split(",").map(|name| cell.part(name.trim())).collect()
}

/// Whether a cell is a dash or the empty set.
fn is_nothing(cell: Cell) -> bool {
    cell.is_dash() || matches!(&*cell.raw, "{}" | "∅")
}
