//! Runs a test against its adapter: once, or twice to find where a surplus line comes from.

use homing_core::Cancel;
use homing_core::conformance::{Findings, Inquiry, Progress};
use homing_syntax::Model;

use super::live_system::{Listening, LiveSystem, Meter};
use super::record::Record;
use super::surplus;
use crate::adapter::Adapter;
use crate::error::{Error, Result};
use crate::output::Output;
use crate::progress::with_progress;

pub(super) struct Driver<'a> {
    pub(super) model: &'a Model,
    /// Makes the inquiry, given its limit on inputs.
    pub(super) inquiry: &'a dyn Fn(Option<u64>) -> Inquiry<'a>,
    pub(super) start_adapter: &'a dyn Fn() -> Result<Adapter<'a>>,
    pub(super) has_reset: bool,
    pub(super) max_inputs: Option<u64>,
    pub(super) cancel: &'a Cancel,
    /// Where progress goes as JSON, if it was asked for.
    pub(super) events: Option<&'a mut Output>,
}

impl Driver<'_> {
    pub(super) fn run(mut self) -> Result<(Findings, Record)> {
        let (mut findings, mut record) = self.run_once(self.max_inputs, None)?;
        if !(record.has_stray_line() && self.has_reset) || self.cancel.check().is_err() {
            return Ok((findings, record));
        }
        if let Some(error) = surplus::without_any_input((self.start_adapter)()?) {
            (record.loss, record.run, findings.failures) = (Some((error, None)), vec![], vec![]);
            return Ok((findings, record));
        }
        let inputs_left = self.max_inputs.map(|max| max.saturating_sub(findings.report.inputs + 1));
        let (mut second, mut second_record) =
            self.run_once(inputs_left, Some(surplus::listening_after(&record)))?;
        // If the line has not come again, the first test's error stands.
        let has_broken_down = second.failures.iter().any(|it| it.mismatch.is_breakdown);
        if second_record.has_stray_line() || !has_broken_down {
            return Ok((findings, record));
        }
        second.report.inputs += findings.report.inputs;
        second_record.resets += record.resets;
        Ok((second, second_record))
    }

    fn run_once(
        &mut self,
        max_inputs: Option<u64>,
        listening: Option<Listening>,
    ) -> Result<(Findings, Record)> {
        let (inquiry, adapter) = ((self.inquiry)(max_inputs), (self.start_adapter)()?);
        let meter = Meter::new(self.model.machine.transition_count());
        let events = self.events.as_deref_mut();
        let mut system = LiveSystem::new(self.model, adapter, listening, &meter, events);
        system.tell(Progress::default());
        let findings = with_progress(|| meter.message(), || inquiry.run(&mut system, self.cancel));
        let findings = findings.map_err(|error| {
            Error::limit(format_args!(
                "{error}\nhelp: lower `--extra`, or set a limit with `--steps N`"
            ))
        })?;
        Ok((findings, system.finish()))
    }
}
