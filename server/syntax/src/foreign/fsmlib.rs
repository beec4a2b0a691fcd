//! FSMlib's tables: a header, then a row per state in each of up to three sections.
//!
//! The sections hold the states' outputs, the transitions' outputs and the targets. The type says
//! which of the first two are there. Nothing marks where one ends, and the header's counts may be
//! wrong, so a section ends where a state's id comes again.

#[cfg(test)]
mod tests;

use homing_core::{InputId, MAX_TRANSITIONS, OutputId, StateId, Transition};
use rustc_hash::FxHashSet;

use super::reader::Reader;
use super::rows::{fields, is_number, number, numeric_lines};
use crate::options::SILENT_OUTPUT;
use crate::span::Excerpt;
use crate::text::slips;
use crate::{Kind, Model, NotAMachine, Role};

/// Whether the text starts with `type reduced` and `states inputs outputs`.
pub(super) fn is_fsmlib(sample: &str) -> bool {
    let mut lines = numeric_lines(Excerpt::whole(sample));
    let mut has = |count| lines.next().is_some_and(|line| numbers_in(line) == Some(count));
    has(2) && has(3)
}

pub(crate) fn read(mut reader: Reader) -> Result<Model, NotAMachine> {
    let text = reader.whole();
    reader.hash_comments();
    let mut lines = numeric_lines(text).peekable();
    let (Some([kind, _]), Some(counts)) =
        (lines.next().and_then(fields), lines.next().and_then(fields::<3>))
    else {
        let reason = "expected the lines `type reduced` and `states inputs outputs`";
        return reader.refuse(text.start(), reason);
    };
    let (on_states, on_transitions) = match kind.as_str() {
        "1" => (true, true),
        "2" => (false, true),
        "3" | "4" => (true, false),
        _ => {
            reader.error(kind, "expected the type 1 (both), 2 (Mealy), 3 (Moore) or 4 (acceptor)");
            return Ok(reader.finish());
        }
    };
    let claimed = Kind::ALL.map(|kind| reader.name_count(kind, counts[kind as usize]));
    let [Some(_), Some(inputs), Some(_)] = claimed else { return Ok(reader.finish()) };
    if lines.next_if(|line| is_number(line)).is_none() {
        reader.error(counts[2], "expected the bound on state ids on the next line");
    }
    let mut section = |is_there: bool| {
        let mut seen = FxHashSet::default();
        let mut is_next = |line: &Excerpt| row_id(*line).is_some_and(|id| seen.insert(id));
        is_there.then(|| std::iter::from_fn(|| lines.next_if(&mut is_next)).collect::<Vec<_>>())
    };
    let [state_outputs, outputs, targets] = [on_states, on_transitions, true].map(&mut section);
    let targets = targets.unwrap_or_default();
    let mut table =
        Table::new(reader, state_outputs.as_ref().or(outputs.as_ref()).unwrap_or(&targets));
    let [state_outputs, outputs] = [state_outputs, outputs]
        .map(|rows| rows.map(|rows| table.by_state(&rows, "outputs", lines.peek().copied())));
    let targets = table.by_state(&targets, "targets", lines.peek().copied());
    if !table.reader.has_failed() {
        table.transitions(state_outputs, outputs, &targets, inputs);
        table.trailer(lines);
    }
    let mut reader = table.reader;
    // Pairs of outputs outnumber the outputs that the header counts.
    let counted = if on_states && on_transitions { &Kind::ALL[..2] } else { &Kind::ALL };
    counted.iter().zip(counts).for_each(|(&kind, count)| reader.compare_names(kind, count));
    if on_states {
        let what = if on_transitions { "its own output, a comma and " } else { "" };
        let message = format!("each transition is read as giving {what}its target state's output");
        reader.note(kind, message);
    }
    Ok(reader.finish())
}

struct Table<'a> {
    reader: Reader<'a>,
    /// Each state's id as first written.
    ids: Vec<Excerpt<'a>>,
}

impl<'a> Table<'a> {
    fn new(mut reader: Reader<'a>, first_section: &[Excerpt<'a>]) -> Self {
        let ids: Vec<Excerpt> = first_section.iter().map(|row| row.first_word().0).collect();
        for &id in &ids {
            let state = reader.state(&id, id, Role::Declaration);
            reader.builder.initial(state);
        }
        if ids.is_empty() {
            reader.error(reader.whole().end(), "expected a row for each state");
        }
        Table { reader, ids }
    }

    /// Each state's row, without its id. `next` is the line that ended the rows.
    fn by_state(
        &mut self,
        rows: &[Excerpt<'a>],
        what: &str,
        next: Option<Excerpt>,
    ) -> Vec<Excerpt<'a>> {
        let mut cells = vec![None; self.ids.len()];
        for (id, rest) in rows.iter().map(|row| row.first_word()) {
            if let Some(state) = self.state(id, Role::Source) {
                cells[state.index()] = Some(rest);
            }
        }
        let missing = self.ids.iter().zip(&cells).find(|(_, cells)| cells.is_none());
        if let Some((&id, _)) = missing.filter(|_| !self.reader.has_failed()) {
            let at = rows.last().copied().or(next).unwrap_or(id);
            let message =
                format!("the rows of {what} end here, but state {} has none", id.as_str());
            self.reader.error(at, message);
        }
        cells.into_iter().flatten().collect()
    }

    fn transitions(
        &mut self,
        state_outputs: Option<Vec<Excerpt>>,
        outputs: Option<Vec<Excerpt>>,
        targets: &[Excerpt],
        claimed_inputs: usize,
    ) {
        let width = self.inputs(targets, claimed_inputs);
        let (mut output_cells, mut target_cells) = (Vec::new(), Vec::new());
        let state_outputs = state_outputs.map(|rows| {
            let output = |row| self.split(row, 1, &mut output_cells).then(|| self.output_name(row));
            rows.into_iter().map(output).map(Option::unwrap_or_default).collect::<Vec<_>>()
        });
        // The first state is the initial one.
        if let Some(output) = state_outputs.iter().flatten().next() {
            self.reader.builder.state_output(StateId::new(0), output);
        }
        // A cell takes two bytes at least, so the text bounds this, whatever the first row claims.
        let cells = targets.len().saturating_mul(width).min(self.reader.text.len() / 2);
        self.reader.builder.reserve(cells.min(MAX_TRANSITIONS));
        for (index, &row) in targets.iter().enumerate() {
            let outputs = outputs.as_ref().map(|rows| rows[index]);
            let is_whole = outputs.is_none_or(|row| self.split(row, width, &mut output_cells))
                && self.split(row, width, &mut target_cells);
            if !is_whole || self.reader.builder.is_over_limit() {
                continue;
            }
            let defined = target_cells.iter().enumerate().filter(|(_, cell)| !is_undefined(cell));
            for (input, &cell) in defined {
                let Some(target) = self.state(cell, Role::Use) else { continue };
                let of_target = state_outputs.as_ref().map(|outputs| outputs[target.index()]);
                let output = self.output(outputs.map(|_| output_cells[input]), of_target, cell);
                let (source, input) = (StateId::new(index), InputId::new(input));
                self.reader.transition(Transition { source, input, output, target }, cell);
            }
        }
    }

    /// Declares an input for each column, and counts them. The header holds unless no row fits it.
    fn inputs(&mut self, targets: &[Excerpt], claimed: usize) -> usize {
        let row = targets.iter().find(|row| row.words().count() == claimed).or(targets.first());
        for (input, cell) in row.into_iter().flat_map(|row| row.words()).enumerate() {
            self.reader.input(&input.to_string(), cell.start(), Role::Declaration);
        }
        self.reader.builder.count(Kind::Input)
    }

    /// Fills `cells` with the row's words. Returns whether there are `width` of them.
    fn split<'r>(&mut self, row: Excerpt<'r>, width: usize, cells: &mut Vec<Excerpt<'r>>) -> bool {
        cells.clear();
        cells.extend(row.words());
        if cells.len() != width {
            let message =
                format!("expected {width} after the state's id, found {} numbers", cells.len());
            self.reader.error(row, message);
        }
        cells.len() == width
    }

    fn state(&mut self, id: Excerpt, role: Role) -> Option<StateId> {
        let Some(index) = self.reader.builder.find(Kind::State, &id) else {
            self.unexpected(id, "the id of a state that has a row in each section");
            return None;
        };
        self.reader.builder.mention(Kind::State, index, id.span(), role);
        Some(StateId::new(index))
    }

    fn output(
        &mut self,
        own: Option<Excerpt>,
        of_target: Option<&str>,
        target: Excerpt,
    ) -> OutputId {
        let at = own.unwrap_or(target.start());
        match (own.map(|cell| self.output_name(cell)), of_target) {
            (Some(own), Some(of_target)) => {
                self.reader.output(&format!("{own},{of_target}"), at, Role::Use)
            }
            (own, of_target) => {
                self.reader.output(own.or(of_target).unwrap_or(SILENT_OUTPUT), at, Role::Use)
            }
        }
    }

    fn output_name<'c>(&mut self, cell: Excerpt<'c>) -> &'c str {
        if is_undefined(&cell) {
            return SILENT_OUTPUT;
        } else if !is_number(&cell) || cell.len() > 20 {
            self.unexpected(cell, "an output's number");
            return SILENT_OUTPUT;
        }
        cell.as_str()
    }

    fn unexpected(&mut self, cell: Excerpt, wanted: &str) {
        if !self.reader.typography(&slips(cell, "-", "-")) {
            self.reader.expected(&format!("{wanted} or -1"), cell);
        }
    }

    /// Takes the states' labels from the free text after the rows.
    fn trailer(&mut self, lines: impl Iterator<Item = Excerpt<'a>>) {
        let mut lines = lines.peekable();
        if let Some(line) = lines.next_if(|line| numbers_in(*line).is_some()) {
            self.reader.error(line, "each section already has a row for this state");
        }
        let is_heading = |line: Excerpt| {
            fields(line).is_some_and(|[_, kind, what]| kind == "state" && what == "labels")
        };
        let table = lines.skip_while(|line| !is_heading(*line)).skip(1);
        let rows = table.take_while(|line| !line.ends_with(" labels"));
        for (id, label) in rows.map(Excerpt::first_word) {
            if let Some(index) = self.reader.builder.find(Kind::State, &id) {
                self.reader.builder.label(StateId::new(index), label.as_str().to_owned());
            }
        }
    }
}

/// How many words the line has, if all are numbers.
fn numbers_in(line: Excerpt) -> Option<usize> {
    line.words().all(|word| is_number(&word)).then(|| line.words().count())
}

/// The state that a line is a row for. Headings such as `4 state labels` are no rows.
fn row_id(line: Excerpt) -> Option<usize> {
    let (id, rest) = line.first_word();
    number(&id)
        .filter(|_| !(rest.starts_with(char::is_alphabetic) && rest.ends_with(char::is_alphabetic)))
}

fn is_undefined(cell: &str) -> bool {
    matches!(cell, "-1" | "4294967295" | "18446744073709551615")
}
