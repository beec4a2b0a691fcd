//! What a live test found, with the machine's text beside it. Every format is written from this.

use homing_core::conformance::{EarlyEnd, Report};
use homing_report::replay::Exchange;

use super::live_system::Record;
use crate::conformance::Conformance;
use crate::source::Source;
use crate::transcript::Transcript;

pub(super) struct LiveResult<'a> {
    pub(super) source: &'a Source,
    pub(super) report: Report,
    /// The run of the report's mismatch.
    pub(super) failure: Option<Transcript<'a>>,
    pub(super) has_reset: bool,
    pub(super) resets: u64,
}

impl<'a> LiveResult<'a> {
    pub(super) fn new(
        source: &'a Source,
        report: Report,
        record: &Record,
        has_reset: bool,
    ) -> Self {
        let model = source.model();
        let failure = report.mismatch.as_ref().map(|mismatch| {
            let exchanges = mismatch.trace.iter().map(|&(input, output)| Exchange {
                input: model.input_name(input).into(),
                output: record.answer_name(model, output).into(),
            });
            Transcript::new(source, mismatch.starts.clone(), exchanges.collect())
        });
        LiveResult { source, report, failure, has_reset, resets: record.resets }
    }

    pub(super) fn is_interrupted(&self) -> bool {
        self.report.early_end == Some(EarlyEnd::Cancelled)
    }

    /// A test that was interrupted does not pass, so that a cancelled job in CI is not green.
    pub(super) fn conformance(&self) -> Conformance {
        if self.failure.is_some() {
            Conformance::Fail
        } else if self.report.covered.is_empty() || self.is_interrupted() {
            Conformance::Inconclusive
        } else {
            Conformance::Pass
        }
    }

    pub(super) fn is_complete(&self) -> bool {
        self.conformance() == Conformance::Pass && self.report.complete_up_to.is_ok()
    }
}
