//! A run of a real system, shown beside the machine's lines. `run`, `test` and `trace` share it.

use std::collections::BTreeSet;
use std::fmt::Write;

use homing_core::{InputId, StateId, Transition};
use homing_report::replay::{Departure, Exchange, Replay};
use homing_report::words::{Words, count, list};
use homing_syntax::fsm;
use serde::Serialize;
use unicode_width::UnicodeWidthStr;

use crate::notation::{exchange, padded, quoted_list, state_names};
use crate::source::Source;

/// The table shows this many of the last steps, which is about a screen.
pub(crate) const MAX_SHOWN_STEPS: usize = 15;
/// How many transitions the table shows for a step that may be several.
const MAX_SHOWN_TRANSITIONS: usize = 4;
/// A longer exchange pushes only its own line to the right.
const MAX_COLUMN_WIDTH: usize = 40;

/// Inputs with their answers as they came. Only the last answer may be one that cannot come.
pub(crate) struct Transcript<'a> {
    source: &'a Source,
    starts: Vec<StateId>,
    exchanges: Vec<Exchange>,
}

/// An exchange, and what the machine says of it.
struct Step<'a> {
    exchange: &'a Exchange,
    /// The states that were possible before it.
    before: Vec<StateId>,
    /// The transitions that it may be, or what was allowed if it cannot come.
    outcome: Result<Vec<Transition>, Departure>,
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
    line: Option<usize>,
}

#[derive(Serialize)]
struct StepJson<'a> {
    input: &'a str,
    output: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    possible: Option<Vec<&'a str>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    lines: Option<BTreeSet<usize>>,
}

impl<'a> Transcript<'a> {
    pub(crate) fn new(source: &'a Source, starts: Vec<StateId>, exchanges: Vec<Exchange>) -> Self {
        Transcript { source, starts, exchanges }
    }

    /// With `details`, each step also has its possible states and lines.
    pub(crate) fn json(&self, details: bool) -> TranscriptJson<'_> {
        let model = self.source.model();
        let trace = self.steps().map(|step| StepJson {
            input: &step.exchange.input,
            output: &step.exchange.output,
            possible: details.then(|| state_names(model, &step.before)),
            lines: details.then(|| self.lines(&step)),
        });
        let (mismatch, expected) = self.mismatch().unzip();
        TranscriptJson {
            trace: trace.collect(),
            expected: expected.unwrap_or_default(),
            possible: mismatch.iter().flat_map(|it| state_names(model, &it.before)).collect(),
            starts: details.then(|| state_names(model, &self.starts)),
            line: mismatch.filter(|_| details).and_then(|it| self.lines(&it).first().copied()),
        }
    }

    /// What came, and what should have. Empty if the run is one of the machine's.
    pub(crate) fn mismatch_sentence(&self) -> String {
        let Some((step, expected)) = self.mismatch() else { return String::new() };
        format!(
            "In {}, the answer to {} must be {}, but it was {}.",
            Words::plain(self.source.model()).any_of(&step.before),
            fsm::show(&step.exchange.input),
            list(expected.iter().map(|name| fsm::show(name)), expected.len(), "or"),
            fsm::show(&step.exchange.output)
        )
    }

    /// The outputs that were expected, the states that were possible, and their lines.
    pub(crate) fn expectation_lines(&self) -> String {
        let Some((step, expected)) = self.mismatch() else { return String::new() };
        format!(
            "expected: {}\npossible: {}\n  {}\n",
            quoted_list(&expected),
            quoted_list(&state_names(self.source.model(), &step.before)),
            self.citations(step.transitions()).join("\n  ")
        )
    }

    /// The states that are possible after the last answer that can come.
    pub(crate) fn possible_at_end(&self) -> Vec<StateId> {
        self.replay_to_end().possible().states().to_vec()
    }

    /// The end of the run, a step a line beside the machine's lines. `label` numbers the steps.
    pub(crate) fn table(&self, label: impl Fn(usize) -> u64) -> String {
        self.table_with(MAX_SHOWN_STEPS, None, label)
    }

    /// The same with at most `shown` steps, and then an input that got no proper answer.
    pub(crate) fn table_with(
        &self,
        shown: usize,
        unanswered: Option<InputId>,
        label: impl Fn(usize) -> u64,
    ) -> String {
        let skipped = self.exchanges.len().saturating_sub(shown);
        let answered = self.steps().skip(skipped).map(|step| {
            let remark =
                step.outcome.is_err().then_some("cannot come here, where the machine has:");
            let seen = exchange(&step.exchange.input, &step.exchange.output);
            (seen, remark, self.citations(step.transitions()))
        });
        let unanswered = unanswered.map(|input| {
            let allowed = Vec::from_iter(self.replay_to_end().possible().transitions(input));
            let seen = fsm::quote(self.source.model().input_name(input)).to_string();
            (seen, Some("broke the adapter, where the machine has:"), self.citations(&allowed))
        });
        let rows: Vec<_> = answered.chain(unanswered).collect();
        let widths = rows.iter().map(|(seen, ..)| seen.width());
        let width = widths.filter(|&width| width <= MAX_COLUMN_WIDTH).max().unwrap_or(0);
        let last = (skipped + rows.len()).checked_sub(1);
        let digits = last.map_or(0, |index| label(index).to_string().len());
        let mut table = if skipped > 0 { "  ...\n".to_owned() } else { String::new() };
        for (index, (seen, remark, citations)) in (skipped..).zip(rows) {
            let notes = Vec::from_iter(remark.map(str::to_owned).into_iter().chain(citations));
            // Further notes go under the first: past two columns, and three gaps of two spaces.
            let notes = notes.join(&format!("\n{}", " ".repeat(digits + width + 6)));
            let seen = padded(&seen, width);
            let _ = writeln!(table, "  {:>digits$}  {seen}  {notes}", label(index));
        }
        table
    }

    /// The last step and the outputs that it expected, if its answer cannot come.
    fn mismatch(&self) -> Option<(Step<'_>, Vec<&str>)> {
        let step = self.steps().last()?;
        let expected = step.outcome.as_ref().err()?.expected(self.source.model());
        Some((step, expected))
    }

    /// Replays the run for each use, since a long run's sets of states would be too many to keep.
    fn steps(&self) -> impl Iterator<Item = Step<'_>> {
        let mut replay = self.replay();
        self.exchanges.iter().map(move |exchange| Step {
            exchange,
            before: replay.possible().states().to_vec(),
            outcome: replay.follow(&exchange.input, &exchange.output).map(|_| replay.taken()),
        })
    }

    fn replay(&self) -> Replay<'a> {
        Replay::new(self.source.model(), &self.starts).expect("the starts are the machine's")
    }

    fn replay_to_end(&self) -> Replay<'a> {
        let mut replay = self.replay();
        for Exchange { input, output } in &self.exchanges {
            // An answer that cannot come changes nothing.
            let _ = replay.follow(input, output);
        }
        replay
    }

    fn lines(&self, step: &Step<'_>) -> BTreeSet<usize> {
        step.transitions().iter().filter_map(|&it| self.source.parsed.line_of(it)).collect()
    }

    fn citations(&self, transitions: &[Transition]) -> Vec<String> {
        let shown = transitions.iter().take(MAX_SHOWN_TRANSITIONS);
        let rest = transitions.len().saturating_sub(MAX_SHOWN_TRANSITIONS);
        let more = (rest > 0).then(|| format!("and {}", count(rest, "more transition")));
        shown.map(|&transition| self.source.cite(transition)).chain(more).collect()
    }
}

impl Step<'_> {
    fn transitions(&self) -> &[Transition] {
        self.outcome.as_ref().unwrap_or_else(|departure| &departure.allowed)
    }
}
