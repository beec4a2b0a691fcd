//! What a live test found, with the machine's text beside it. Every format is written from this.

use homing_core::conformance::{EarlyEnd, Report};
use homing_report::replay::Exchange;
use serde::Serialize;

use super::live_system::Record;
use crate::conformance::Conformance;
use crate::source::Source;
use crate::transcript::Transcript;

pub(super) struct LiveResult<'a> {
    pub(super) source: &'a Source,
    pub(super) report: Report,
    /// The run of the report's mismatch.
    pub(super) failure: Option<Transcript<'a>>,
    pub(super) terms: Terms,
    pub(super) resets: u64,
    has_seen_output: bool,
}

/// What the test was asked to do.
#[derive(Clone, Copy)]
pub(super) struct Terms {
    pub(super) has_reset: bool,
    pub(super) extra_states: usize,
    /// In percent of the transitions.
    pub(super) min_coverage: f64,
}

/// Why a test that saw no mismatch is no pass.
#[derive(Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub(super) enum Inconclusive {
    /// It does not pass, so that a cancelled job in CI is not green.
    Interrupted,
    NoTransitions,
    /// The states that were possible at the start have no input in common.
    NoInput,
    /// A system that does nothing would have given the same answers.
    NoOutput,
    NothingConfirmed,
    LowCoverage,
}

impl<'a> LiveResult<'a> {
    pub(super) fn new(source: &'a Source, report: Report, record: &Record, terms: Terms) -> Self {
        let model = source.model();
        let failure = report.mismatch.as_ref().map(|mismatch| {
            let exchanges = mismatch.trace.iter().map(|&(input, output)| Exchange {
                input: model.input_name(input).into(),
                output: record.answer_name(model, output).into(),
            });
            Transcript::new(source, mismatch.starts.clone(), exchanges.collect())
        });
        let Record { resets, has_seen_output, .. } = *record;
        LiveResult { source, report, failure, terms, resets, has_seen_output }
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
        let causes = [
            (self.is_interrupted(), Inconclusive::Interrupted),
            (total == 0, Inconclusive::NoTransitions),
            (report.inputs == 0 && self.is_stuck(), Inconclusive::NoInput),
            (report.inputs > 0 && !self.has_seen_output, Inconclusive::NoOutput),
            (report.covered.is_empty(), Inconclusive::NothingConfirmed),
            ((report.covered.len() as f64) < wanted, Inconclusive::LowCoverage),
        ];
        causes
            .into_iter()
            .find_map(|(holds, cause)| (holds && self.failure.is_none()).then_some(cause))
    }

    pub(super) fn conformance(&self) -> Conformance {
        match (&self.failure, self.inconclusive()) {
            (Some(_), _) => Conformance::Fail,
            (None, Some(_)) => Conformance::Inconclusive,
            (None, None) => Conformance::Pass,
        }
    }

    pub(super) fn is_complete(&self) -> bool {
        self.conformance() == Conformance::Pass && self.report.complete_up_to.is_ok()
    }
}
