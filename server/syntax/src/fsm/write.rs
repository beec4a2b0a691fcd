//! Writes machines and tests as `.fsm`, in the formatter's layout.

use std::borrow::Cow;

use homing_core::{Edge, Goal, GoalKind, Next, StateId};
use rustc_hash::FxHashSet;

use super::layout::{Columns, INDENT, Row, push_padded};
use super::statement::declaration_keyword;
use super::test_view::TestView;
use crate::model::{Kind, Model, NamedGoal};
use crate::text::quote;

/// Where a declaration goes on in a new line, in bytes.
const LINE_LENGTH: usize = 100;
/// How many of a step's possible states its comment names.
const MAX_NAMED_STATES: usize = 12;
/// A test is named after its states only if that stays this short.
const MAX_TEST_NAME_LENGTH: usize = 40;

/// The machine, with every name declared in its order. Tests and comments are not carried over.
pub fn write_machine(model: &Model) -> String {
    let mut text = String::new();
    let has_long_keyword = model.initial.is_some() || !model.names(Kind::Output).is_empty();
    for kind in Kind::ALL {
        let width = if has_long_keyword { "outputs".len() } else { 0 };
        write_declaration(&mut text, kind, width, model.names(kind).iter(), "\n");
    }
    if model.initial.is_some() {
        let starts: Vec<_> = model.starts().iter().map(|&it| quote(model.state_name(it))).collect();
        text += &format!("initial {}\n", starts.join(", "));
    }
    if let Some(output) = model.otherwise {
        text += &format!("otherwise {}\n", quote(model.output_name(output)));
    }
    for state in model.machine.states() {
        write_state(&mut text, model, state);
    }
    text
}

/// A `test` block that ends in `line_end`. With no `name`, it gets one that the model lacks.
///
/// Each of `remarks` is one line, and becomes a comment under the header.
pub fn write_test(
    model: &Model,
    view: TestView<'_>,
    remarks: &[String],
    name: Option<&str>,
    line_end: &str,
) -> String {
    let TestView { goal, test, possible, .. } = view;
    let name = name.map_or_else(|| fresh_name(model, goal), str::to_owned);
    let clauses = NamedGoal::of(model, goal).header_text();
    let mut text = format!("test {}{clauses} {{{line_end}", quote(&name));
    text.extend(remarks.iter().flat_map(|remark| [INDENT, "# ", remark, line_end]));
    let steps: Vec<Vec<Row>> = (0..test.steps.len()).map(|at| step_rows(model, view, at)).collect();
    let columns = Columns::fitting(steps.iter().flatten());
    for (index, rows) in steps.iter().enumerate() {
        if let Some(states) = possible.get(index) {
            text += &format!("{INDENT}# t{index} may be in {}{line_end}", describe(model, states));
        }
        for row in rows {
            text += INDENT;
            columns.write(row, &mut text);
            text += line_end;
        }
    }
    text + "}" + line_end
}

/// Declares `names` in as many lines as they need. The keyword is padded to `width`.
pub(super) fn write_declaration<'a>(
    text: &mut String,
    kind: Kind,
    width: usize,
    names: impl Iterator<Item = &'a str>,
    line_end: &str,
) {
    let mut names = names.map(quote).peekable();
    while let Some(first) = names.next() {
        let start = text.len();
        push_padded(text, declaration_keyword(kind), width);
        text.extend([" ", &first]);
        while let Some(name) =
            names.next_if(|name| text.len() - start + 2 + name.len() <= LINE_LENGTH)
        {
            text.extend([", ", &name]);
        }
        text.push_str(line_end);
    }
}

fn write_state(text: &mut String, model: &Model, state: StateId) {
    let name = quote(model.state_name(state));
    let is_implied = |answers: &[Edge]| match answers {
        [only] => Some(only.output) == model.otherwise && only.target == state,
        _ => false,
    };
    let answers = model.machine.edges(state).chunk_by(|a, b| a.input == b.input);
    let row = |edge: &Edge| {
        let (input, output) = (model.input_name(edge.input), model.output_name(edge.output));
        let target = quote(model.state_name(edge.target));
        let cells = [Cow::Borrowed(&*name), quote(input), quote(output), target];
        Row { cells, ends_test: false }
    };
    let rows: Vec<Row> =
        answers.filter(|answers| !is_implied(answers)).flatten().map(row).collect();
    let label = model.label(state);
    if !rows.is_empty() || label.is_some() {
        text.push('\n');
    }
    if let Some(label) = label {
        *text += &format!("# {name}: {}\n", quote(label));
    }
    let columns = Columns::fitting(&rows);
    for row in &rows {
        columns.write(row, text);
        text.push('\n');
    }
}

fn step_rows<'a>(model: &'a Model, view: TestView<'_>, index: usize) -> Vec<Row<'a>> {
    let step = &view.test.steps[index];
    let step_name = |index: usize| Cow::Owned(format!("t{index}"));
    let rows = step.branches.iter().map(|branch @ &(output, next)| {
        let target = match next {
            Next::Step(next) => step_name(next),
            Next::End(_) => {
                state_list(model, view.shared_ends.named_by(index, branch), usize::MAX).into()
            }
        };
        let (input, output) = (model.input_name(step.input), model.output_name(output));
        let cells = [step_name(index), quote(input), quote(output), target];
        Row { cells, ends_test: matches!(next, Next::End(_)) }
    });
    rows.collect()
}

fn state_list(model: &Model, states: &[StateId], most: usize) -> String {
    model.list_states(states, most, |name| quote(name).into_owned())
}

fn describe(model: &Model, states: &[StateId]) -> String {
    if states.len() > MAX_NAMED_STATES && states.len() == model.machine.state_count() {
        return format!("any of the {} states", states.len());
    }
    state_list(model, states, MAX_NAMED_STATES)
}

fn fresh_name(model: &Model, goal: &Goal) -> String {
    let is_for_all = goal.states.len() == model.machine.state_count();
    let stem = match goal {
        Goal { kind: GoalKind::Identify, .. } => "which",
        Goal { goto: Some(_), .. } => "reach",
        Goal { preset: true, .. } => "sequence",
        _ => "home",
    };
    let states = match &goal.goto {
        Some(state) => std::slice::from_ref(state),
        None if is_for_all || goal.states.len() > 3 => &[],
        None => &goal.states[..],
    };
    let parts = states.iter().flat_map(|&state| ["_", model.state_name(state)]);
    let full: String = [stem].into_iter().chain(parts).collect();
    let base =
        if full.len() <= MAX_TEST_NAME_LENGTH && quote(&full) == full { &full } else { stem };
    let taken: FxHashSet<&str> = model.tests.iter().map(|test| test.name.as_str()).collect();
    let (mut name, mut number) = (base.to_owned(), 1);
    while taken.contains(name.as_str()) {
        number += 1;
        name = format!("{base}_{number}");
    }
    name
}
