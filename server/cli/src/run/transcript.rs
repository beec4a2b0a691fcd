//! A run of a real system, shown beside the machine's lines. `run`, `test` and `trace` share it.

use std::fmt::Write;

use homing_core::conformance::PossibleStates;
use homing_core::{InputId, StateId, Transition};
use homing_report::words::{Words, count, list};
use homing_syntax::{Model, fsm};
use serde::Serialize;
use unicode_width::UnicodeWidthStr;

use super::transition_lines::TransitionLines;
use crate::source::Source;

/// The table shows this many of the last steps, which is about a screen.
const MAX_SHOWN_STEPS: usize = 15;
/// How many transitions the table shows for a step that may be several.
const MAX_SHOWN_TRANSITIONS: usize = 4;
/// A longer exchange pushes only its own line to the right.
const MAX_COLUMN_WIDTH: usize = 40;

/// Inputs with their answers as they came. Only the last answer may be one that cannot come.
pub(crate) struct Transcript<'a> {
    source: &'a Source,
    starts: Vec<StateId>,
    exchanges: Vec<(InputId, String)>,
}

/// An exchange, and what the machine says of it.
struct Step<'a> {
    input: InputId,
    answer: &'a str,
    before: PossibleStates<'a>,
    /// The transitions that it may be. If the answer cannot come, those that were expected.
    transitions: Vec<Transition>,
    is_mismatch: bool,
}

#[derive(Serialize)]
pub(crate) struct TranscriptJson<'a> {
    trace: Vec<StepJson<'a>>,
    /// After a mismatch: the outputs that could have come in place of the last one, and from where.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    expected: Vec<&'a str>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    possible: Vec<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    starts: Option<Vec<&'a str>>,
    /// The first line of the machine that was expected.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) line: Option<usize>,
}

#[derive(Serialize)]
struct StepJson<'a> {
    input: &'a str,
    output: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    possible: Option<Vec<&'a str>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    lines: Option<Vec<usize>>,
}

impl<'a> Transcript<'a> {
    pub(crate) fn new(source: &'a Source, starts: Vec<StateId>) -> Self {
        Transcript { source, starts, exchanges: Vec::new() }
    }

    pub(crate) fn push(&mut self, input: InputId, answer: String) {
        self.exchanges.push((input, answer));
    }

    /// The starts that can give the whole run.
    pub(crate) fn fitting_starts(&self) -> Vec<StateId> {
        let fits = |&start: &StateId| self.steps_from(&[start]).all(|step| !step.is_mismatch);
        self.starts.iter().copied().filter(fits).collect()
    }

    /// With `details`, each step also has its possible states and lines.
    pub(crate) fn json(&self, details: bool) -> TranscriptJson<'_> {
        let model = self.source.model();
        let lines = details.then(|| TransitionLines::new(self.source));
        let step_json = |step: Step<'_>, answer| StepJson {
            input: model.input_name(step.input),
            output: answer,
            possible: details.then(|| state_names(model, step.before.states())),
            lines: lines.as_ref().map(|lines| step.lines(lines)),
        };
        let steps = self.steps().zip(&self.exchanges);
        let mismatch = self.mismatch();
        TranscriptJson {
            trace: steps.map(|(step, (_, answer))| step_json(step, answer.as_str())).collect(),
            expected: mismatch.iter().flat_map(|step| step.expected(model)).collect(),
            possible: mismatch
                .iter()
                .flat_map(|it| state_names(model, it.before.states()))
                .collect(),
            starts: details.then(|| state_names(model, &self.starts)),
            line: mismatch.zip(lines).and_then(|(step, lines)| step.lines(&lines).first().copied()),
        }
    }

    /// What came, and what should have. Empty if the run is one of the machine's.
    pub(crate) fn mismatch_sentence(&self) -> String {
        let (model, Some(step)) = (self.source.model(), self.mismatch()) else {
            return String::new();
        };
        let (words, expected) = (Words::plain(model), step.expected(model));
        format!(
            "In {}, the answer to {} must be {}, but it was {}.",
            words.any_of(step.before.states()),
            words.input(step.input),
            list(expected.iter().map(|name| fsm::show(name)), expected.len(), "or"),
            fsm::show(step.answer)
        )
    }

    /// The outputs that were expected, the states that were possible, and their lines.
    pub(crate) fn expectation_lines(&self) -> String {
        let (model, Some(step)) = (self.source.model(), self.mismatch()) else {
            return String::new();
        };
        let cited = step.citations(&TransitionLines::new(self.source));
        format!(
            "expected: {}\npossible: {}\n  {}\n",
            quoted_list(&step.expected(model)),
            quoted_list(&state_names(model, step.before.states())),
            cited.join("\n  ")
        )
    }

    /// The end of the run, a step a line beside the machine's lines. `label` numbers the steps.
    pub(crate) fn table(&self, label: impl Fn(usize) -> u64) -> String {
        let (model, lines) = (self.source.model(), TransitionLines::new(self.source));
        let skipped = self.exchanges.len().saturating_sub(MAX_SHOWN_STEPS);
        let exchange = |step: &Step<'_>| {
            format!("{} / {}", fsm::quote(model.input_name(step.input)), fsm::quote(step.answer))
        };
        let steps: Vec<(usize, Step<'_>)> = self.steps().enumerate().skip(skipped).collect();
        let widths = steps.iter().map(|(_, step)| exchange(step).width());
        let width = widths.filter(|&width| width <= MAX_COLUMN_WIDTH).max().unwrap_or(0);
        let digits = steps.last().map_or(0, |(index, _)| label(*index).to_string().len());
        let mut table = if skipped > 0 { "  ...\n".to_owned() } else { String::new() };
        for (index, step) in &steps {
            let (exchange, mut notes) = (exchange(step), step.citations(&lines));
            if step.is_mismatch {
                notes.insert(0, "cannot come here, where the machine has:".to_owned());
            }
            let padding = " ".repeat(width.saturating_sub(exchange.width()));
            let notes = notes.join(&format!("\n{}", " ".repeat(digits + width + 6)));
            let _ = writeln!(table, "  {:>digits$}  {exchange}{padding}  {notes}", label(*index));
        }
        table
    }

    fn mismatch(&self) -> Option<Step<'_>> {
        self.steps().last().filter(|step| step.is_mismatch)
    }

    fn steps(&self) -> impl Iterator<Item = Step<'_>> {
        self.steps_from(&self.starts)
    }

    fn steps_from<'s>(&'s self, starts: &[StateId]) -> impl Iterator<Item = Step<'s>> + use<'s> {
        let model = self.source.model();
        let mut possible = PossibleStates::new(&model.machine, starts.iter().copied())
            .expect("the starts are the machine's");
        let exchanges: &'s [(InputId, String)] = &self.exchanges;
        exchanges.iter().map(move |(input, answer)| {
            let (input, output, before) = (*input, model.classify_output(answer), possible.clone());
            let is_mismatch = !output.is_some_and(|output| possible.observe(input, output));
            let transitions = before.transitions(input);
            let transitions = transitions.filter(|it| is_mismatch || Some(it.output) == output);
            Step { input, answer, transitions: transitions.collect(), before, is_mismatch }
        })
    }
}

impl Step<'_> {
    fn expected<'m>(&self, model: &'m Model) -> Vec<&'m str> {
        self.before.expected(self.input).into_iter().map(|it| model.output_name(it)).collect()
    }

    fn lines(&self, lines: &TransitionLines<'_>) -> Vec<usize> {
        let mut found: Vec<usize> =
            self.transitions.iter().filter_map(|&it| lines.line(it)).collect();
        found.sort_unstable();
        found.dedup();
        found
    }

    fn citations(&self, lines: &TransitionLines<'_>) -> Vec<String> {
        let shown = self.transitions.iter().take(MAX_SHOWN_TRANSITIONS);
        let rest = self.transitions.len().saturating_sub(MAX_SHOWN_TRANSITIONS);
        let more = (rest > 0).then(|| format!("and {}", count(rest, "more transition")));
        shown.map(|&transition| lines.cite(transition)).chain(more).collect()
    }
}

pub(crate) fn state_names<'a>(model: &'a Model, states: &[StateId]) -> Vec<&'a str> {
    states.iter().map(|&state| model.state_name(state)).collect()
}

/// `a, "b c"`
pub(crate) fn quoted_list(names: &[&str]) -> String {
    names.iter().map(|name| fsm::quote(name)).collect::<Vec<_>>().join(", ")
}
