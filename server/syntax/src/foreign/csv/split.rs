//! Tables whose cells hold targets alone. The outputs are in columns of their own, one for each
//! input as in a textbook's Mealy table, or belong to the states, as in a Moore machine.

use homing_core::{InputId, OutputId, StateId, Transition};
use rustc_hash::{FxHashMap, FxHashSet};

use super::records::{has_separator, note_gap, report_remark, report_stray};
use super::split_layout::{Split, is_nothing, targets};
use super::state_marks::{Marked, read_stars_as_start};
use crate::Message;
use crate::foreign::reader::{MOORE, Reader};
use crate::model::{Kind, Role};
use crate::options::SILENT_OUTPUT;
use crate::span::Span;
use crate::table::Cell;
use crate::text::show_text;

/// A state and its line. They are listed by the state's number.
struct StateLine<'a> {
    line: usize,
    head: Marked<'a>,
}

/// Where a transition's output is.
enum Outputs {
    /// In the source's line, in this column for each column of targets.
    OfTransitions(Vec<Option<usize>>),
    /// In the target's line, in this column.
    OfStates(usize),
    /// Beside the target's name.
    InHeads,
    /// The target accepts if it has a star.
    Stars,
}

pub(super) fn read(reader: &mut Reader, table: &Split) {
    let states = declare_states(reader, table);
    let Some(first) = states.first() else { return };
    let outputs = find_outputs(reader, table, first.head.name);
    if !matches!(outputs, Outputs::Stars) {
        read_stars_as_start(reader, states.iter().map(|state| state.head));
    }
    reader.builder.initial(StateId::new(0));
    if !matches!(outputs, Outputs::OfTransitions(_)) {
        for (number, state) in states.iter().enumerate() {
            let (written, unwritten) = outputs.of_state(table, state);
            let output = written.map_or(unwritten.into(), |cell| cell.name());
            reader.builder.state_output(StateId::new(number), &output);
        }
    }
    let input = |(_, title): &(usize, Cell)| {
        InputId::new(title.mention(reader, Kind::Input, Role::Declaration))
    };
    let inputs: Vec<InputId> = table.targets.iter().map(input).collect();

    let mut first_gap = None;
    for (number, source) in states.iter().enumerate() {
        for (index, (&(column, _), &input)) in table.targets.iter().zip(&inputs).enumerate() {
            let Some(cell) = table.cell(source.line, column).filter(|&cell| !is_nothing(cell))
            else {
                first_gap = first_gap.or(Some(source.head.name));
                continue;
            };
            for name in targets(cell, |name| reader.builder.find(Kind::State, name).is_some()) {
                let Some(target) = target(reader, name) else { continue };
                let output = outputs.of(reader, table, [source, &states[target.index()]], index);
                let source = StateId::new(number);
                reader.transition(Transition { source, input, output, target }, name.raw);
            }
        }
    }
    for line in table.lines() {
        let untitled = table.untitled.iter().filter_map(|&column| table.cell(line, column));
        untitled.for_each(|cell| report_stray(reader, cell, "has no title"));
    }
    table.remarks().for_each(|line| report_remark(reader, line, has_separator(line)));
    note_gap(reader, first_gap);
}

fn declare_states<'a>(reader: &mut Reader, table: &Split<'_, 'a>) -> Vec<StateLine<'a>> {
    let cells = table.lines().flat_map(|line| table.target_cells(line));
    let led_to: FxHashSet<&str> = cells.map(|cell| cell.raw.as_str()).collect();
    let mut states = Vec::new();
    for line in table.lines() {
        let Some((cell, _)) = table.head(line) else {
            let strays = table.target_cells(line);
            strays.for_each(|cell| reader.error(cell.raw, "this cell belongs to no state"));
            continue;
        };
        // With no columns of outputs, a star is a mark even on a state that nothing leads to.
        let head = Marked::new(cell, |name| {
            led_to.contains(name) || table.outputs.is_empty() && cell.raw != name
        });
        cell.report_quotes(reader);
        if head.mention(reader, Role::Declaration).index() == states.len() {
            states.push(StateLine { line, head });
        } else {
            let message = format!("the table already has the state {}", show_text(&head.name.raw));
            reader.error(cell.raw, message);
        }
    }
    states
}

fn target(reader: &mut Reader, cell: Cell) -> Option<StateId> {
    if reader.builder.find(Kind::State, &cell.name()).is_none() {
        reader.expected("one of the table's states", cell.raw);
        return None;
    }
    Some(StateId::new(cell.mention(reader, Kind::State, Role::Use)))
}

/// Settles where the outputs are, and says so on `first_state` unless each transition has its own.
fn find_outputs(reader: &mut Reader, table: &Split, first_state: Cell) -> Outputs {
    let titled =
        table.outputs.iter().filter_map(|&(column, input)| Some((input?.raw.as_str(), column)));
    let column_of: FxHashMap<&str, usize> = titled.collect();
    let paired: Vec<Option<usize>> =
        table.targets.iter().map(|(_, input)| column_of.get(&*input.raw).copied()).collect();
    let acceptor =
        "read as an acceptor: a transition gives `accept` if its target has a star, else `reject`";
    let (outputs, note) = match table.outputs[..] {
        [] if table.lines().any(|line| matches!(table.head(line), Some((_, Some(_))))) => {
            (Outputs::InHeads, MOORE)
        }
        [] => (Outputs::Stars, acceptor),
        [(column, _)] if paired.iter().all(Option::is_none) => (Outputs::OfStates(column), MOORE),
        _ => {
            if let Some(lone) = paired.iter().position(Option::is_none) {
                let input = table.targets[lone].1.raw;
                let message =
                    format!("no column of outputs is titled with the input {}", show_text(&input));
                let rule = "a table has one column of outputs, or one for each input";
                reader.error(input, Message::from(message).with_note(rule));
            } else if table.outputs.len() != table.targets.len() {
                let message = "the columns of outputs and of targets do not pair up";
                reader.error(first_state.raw, message);
            }
            return Outputs::OfTransitions(paired);
        }
    };
    reader.note(first_state.raw, note);
    outputs
}

impl Outputs {
    /// The cell with a state's own output, and what that output is if there is no cell.
    fn of_state<'a>(
        &self,
        table: &Split<'_, 'a>,
        state: &StateLine,
    ) -> (Option<Cell<'a>>, &'static str) {
        match self {
            Outputs::OfTransitions(_) => (None, SILENT_OUTPUT),
            Outputs::OfStates(column) => (table.cell(state.line, *column), SILENT_OUTPUT),
            Outputs::InHeads => (table.head(state.line).and_then(|(_, it)| it), SILENT_OUTPUT),
            Outputs::Stars => (None, if state.head.is_starred { "accept" } else { "reject" }),
        }
    }

    /// The output between two states, for the input with this index. An empty cell is silent.
    fn of(
        &self,
        reader: &mut Reader,
        table: &Split,
        [source, target]: [&StateLine; 2],
        input: usize,
    ) -> OutputId {
        let (written, unwritten) = match self {
            Outputs::OfTransitions(columns) => {
                (columns[input].and_then(|column| table.cell(source.line, column)), SILENT_OUTPUT)
            }
            _ => self.of_state(table, target),
        };
        match written {
            Some(cell) => OutputId::new(cell.mention(reader, Kind::Output, Role::Use)),
            None => {
                reader.output(unwritten, Span::at(target.head.name.raw.span().start()), Role::Use)
            }
        }
    }
}
