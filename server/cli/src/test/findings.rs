//! What a live test found, with the machine's text beside it. Every format is written from this.

use homing_core::conformance::{EarlyEnd, Report};

use super::live_system::Record;
use crate::run::transcript::Transcript;
use crate::run::transition_lines::TransitionLines;
use crate::run::verdict::Verdict;
use crate::source::Source;

pub(super) struct Findings<'a> {
    pub(super) source: &'a Source,
    pub(super) lines: TransitionLines<'a>,
    pub(super) report: Report,
    /// The run of the report's mismatch.
    pub(super) failure: Option<Transcript<'a>>,
    pub(super) has_reset: bool,
    pub(super) resets: u64,
}

impl<'a> Findings<'a> {
    pub(super) fn new(
        source: &'a Source,
        report: Report,
        record: &Record,
        has_reset: bool,
    ) -> Self {
        let failure = report.mismatch.as_ref().map(|mismatch| {
            let mut transcript = Transcript::new(source, mismatch.starts.clone());
            for &(input, output) in &mismatch.trace {
                transcript.push(input, record.answer_name(source.model(), output).to_owned());
            }
            transcript
        });
        let lines = TransitionLines::new(source);
        Findings { source, lines, report, failure, has_reset, resets: record.resets }
    }

    pub(super) fn is_interrupted(&self) -> bool {
        self.report.early_end == Some(EarlyEnd::Cancelled)
    }

    /// A test that was interrupted does not pass, so that a cancelled job in CI is not green.
    pub(super) fn verdict(&self) -> Verdict {
        if self.failure.is_some() {
            Verdict::Fail
        } else if self.report.covered.is_empty() || self.is_interrupted() {
            Verdict::Inconclusive
        } else {
            Verdict::Pass
        }
    }

    pub(super) fn is_complete(&self) -> bool {
        self.verdict() == Verdict::Pass && self.report.complete_up_to.is_ok()
    }
}
