//! What a live test found, with the machine's text beside it. Every format is written from this.

use std::collections::HashSet;

use homing_core::conformance::{EarlyEnd, Failure, Findings, Report};
use homing_core::{InputId, StateId};
use serde::Serialize;

use super::failed_run::FailedRun;
use super::record::Record;
use crate::adapter::{AdapterError, Reset};
use crate::conformance::Conformance;
use crate::source::Source;

pub(super) struct LiveResult<'a> {
    pub(super) source: &'a Source,
    pub(super) record: &'a Record,
    pub(super) terms: Terms,
    pub(super) report: Report,
    /// The breakdowns come first, since they decide the exit status.
    pub(super) failures: Vec<FailedRun<'a>>,
    pub(super) has_conflicting_runs: bool,
    pub(super) soaked: u64,
    /// The input at which a replayed run had to stop.
    pub(super) undefined_input: Option<InputId>,
}

/// What the test was asked to do.
pub(super) struct Terms {
    pub(super) reset: Option<Reset>,
    pub(super) start: Option<StateId>,
    pub(super) extra_states: usize,
    /// In percent of the transitions.
    pub(super) min_coverage: f64,
    pub(super) max_inputs: Option<u64>,
    pub(super) soak: u64,
    pub(super) keeps_going: bool,
    pub(super) is_replay: bool,
}

/// Why a test that saw no mismatch is no pass.
#[derive(Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub(super) enum Inconclusive {
    /// It does not pass, so that a cancelled job in CI is not green.
    Interrupted,
    NoTransitions,
    /// A replayed run came to an input that cannot be applied there.
    UndefinedInput,
    /// Or it had none.
    NoSteps,
    /// The states that were possible at the start have no input in common.
    NoInput,
    /// A system that does nothing would have given the same answers.
    NoOutput,
    NothingConfirmed,
    LowCoverage,
}

impl Terms {
    pub(super) fn has_reset(&self) -> bool {
        self.reset.is_some()
    }
}

impl<'a> LiveResult<'a> {
    pub(super) fn new(
        source: &'a Source,
        findings: Findings,
        record: &'a Record,
        terms: Terms,
    ) -> Self {
        let Findings { report, failures, has_conflicting_runs, soaked, undefined_input, .. } =
            findings;
        let failures = match lost_run(source, record, &terms, &failures) {
            Some(run) => vec![run],
            None => different_failures(source, record, &failures),
        };
        // Answers that a surplus line has shifted say nothing of the reset.
        let has_conflicting_runs = has_conflicting_runs && !record.has_stray_line();
        LiveResult {
            source,
            record,
            terms,
            report,
            failures,
            has_conflicting_runs,
            soaked,
            undefined_input,
        }
    }

    /// A fault of the adapter that came after a failure, and only cut its study short.
    pub(super) fn later_loss(&self) -> Option<&AdapterError> {
        let is_later = self.report.mismatch.is_some() && !self.record.has_stray_line();
        self.record.loss.as_ref().filter(|_| is_later).map(|(error, _)| error)
    }

    pub(super) fn is_interrupted(&self) -> bool {
        self.report.early_end == Some(EarlyEnd::Cancelled)
    }

    /// Whether the test ended where no input is defined in all of the possible states.
    pub(super) fn is_stuck(&self) -> bool {
        let (machine, possible) = (&self.source.model().machine, &self.report.possible);
        let is_allowed = |input| possible.iter().all(|&it| !machine.answers(it, input).is_empty());
        !machine.inputs().any(is_allowed)
    }

    /// The first cause that holds, since curing a later one would not help.
    pub(super) fn inconclusive(&self) -> Option<Inconclusive> {
        let (report, total) = (&self.report, self.source.model().machine.transition_count());
        // The margin makes 33.3 % of 1,000 be 333, whatever the rounding.
        let wanted = self.terms.min_coverage / 100.0 * total as f64 - 1e-6;
        let is_replay = self.terms.is_replay;
        let causes = [
            (self.is_interrupted(), Inconclusive::Interrupted),
            (total == 0, Inconclusive::NoTransitions),
            (self.undefined_input.is_some(), Inconclusive::UndefinedInput),
            (is_replay && report.inputs == 0 && report.early_end.is_none(), Inconclusive::NoSteps),
            (report.inputs == 0 && self.is_stuck(), Inconclusive::NoInput),
            (report.inputs > 0 && !self.record.has_seen_output, Inconclusive::NoOutput),
            // A replay is asked only about its own answers, from whatever state they came.
            (
                report.covered.is_empty() && !(is_replay && report.inputs > 0),
                Inconclusive::NothingConfirmed,
            ),
            ((report.covered.len() as f64) < wanted, Inconclusive::LowCoverage),
        ];
        causes
            .into_iter()
            .find_map(|(holds, cause)| (holds && self.failures.is_empty()).then_some(cause))
    }

    pub(super) fn conformance(&self) -> Conformance {
        match (self.failures.first(), self.inconclusive()) {
            (Some(run), _) => run.conformance(),
            (None, Some(_)) => Conformance::Inconclusive,
            (None, None) => Conformance::Pass,
        }
    }

    pub(super) fn is_complete(&self) -> bool {
        self.conformance() == Conformance::Pass && self.report.complete_up_to.is_ok()
    }
}

/// The run in which the adapter was lost, unless a failure came before that and can be trusted.
fn lost_run<'a>(
    source: &'a Source,
    record: &'a Record,
    terms: &Terms,
    failures: &[Failure],
) -> Option<FailedRun<'a>> {
    let (model, (error, input)) = (source.model(), record.loss.as_ref()?);
    let Some(Failure { mismatch, .. }) = failures.first() else {
        let starts = match terms.start {
            Some(start) => vec![start],
            None if terms.has_reset() => model.reset_states().to_vec(),
            None => model.machine.states().collect(),
        };
        return Some(FailedRun::of_loss(source, record, &starts, &record.run, (error, *input)));
    };
    // An answer that is no output at all is most likely the surplus line itself.
    let (steps, input) = match mismatch.trace.split_last() {
        Some((&(input, output), before)) if output.index() >= model.machine.output_count() => {
            (before, Some(input))
        }
        _ => (&mismatch.trace[..], None),
    };
    let run = || FailedRun::of_loss(source, record, &mismatch.starts, steps, (error, input));
    record.has_stray_line().then(run)
}

fn different_failures<'a>(
    source: &'a Source,
    record: &'a Record,
    failures: &[Failure],
) -> Vec<FailedRun<'a>> {
    let mut runs = Vec::from_iter(failures.iter().map(|it| FailedRun::new(source, record, it)));
    // A wrong arrow of a statechart fails in each configuration that has it.
    if source.model().statechart.is_some() {
        let mut seen = HashSet::new();
        runs.retain(|run| {
            let mistake = run.mistake().map(|(line, instead)| (line, instead.map(str::to_owned)));
            mistake.is_none_or(|mistake| seen.insert(mistake))
        });
    }
    runs.sort_by_key(|run| run.breakdown.is_none());
    runs
}
