//! An adapter, as the system that a live test drives.

use std::sync::Mutex;
use std::time::{Duration, Instant};

use homing_core::conformance::{Progress, System};
use homing_core::{InputId, OutputId};
use homing_report::words::count;
use homing_syntax::Model;
use serde_json::json;

use crate::adapter::{Adapter, AdapterError, Fault};
use crate::output::Output;

/// Progress is passed on no more often than a person can read it.
const PROGRESS_INTERVAL: Duration = Duration::from_millis(100);

/// The latest progress, for the spinner's thread to read.
pub(super) struct Meter {
    transitions: usize,
    latest: Mutex<Progress>,
}

/// What only the adapter's side knows of a test.
#[derive(Default)]
pub(super) struct Record {
    pub(super) resets: u64,
    /// Whether any answer was more than the silent output.
    pub(super) has_seen_output: bool,
    /// The answers that are no output of the machine. Their ids follow the machine's own.
    unknown_answers: Vec<String>,
}

pub(super) struct LiveSystem<'a> {
    model: &'a Model,
    adapter: Adapter<'a>,
    record: Record,
    fault: Option<AdapterError>,
    meter: &'a Meter,
    /// Where progress goes as JSON, if it was asked for.
    events: Option<&'a mut Output>,
    last_told: Instant,
}

impl Meter {
    pub(super) fn new(transitions: usize) -> Self {
        Meter { transitions, latest: Mutex::default() }
    }

    pub(super) fn message(&self) -> String {
        let Progress { inputs, covered, .. } = self.latest.lock().map(|it| *it).unwrap_or_default();
        format!(
            "Testing: {}, {covered} of {} covered",
            count(inputs, "input"),
            count(self.transitions, "transition")
        )
    }
}

impl Record {
    pub(super) fn answer_name<'a>(&'a self, model: &'a Model, output: OutputId) -> &'a str {
        match output.index().checked_sub(model.machine.output_count()) {
            Some(unknown) => &self.unknown_answers[unknown],
            None => model.output_name(output),
        }
    }
}

impl<'a> LiveSystem<'a> {
    pub(super) fn new(
        model: &'a Model,
        adapter: Adapter<'a>,
        meter: &'a Meter,
        events: Option<&'a mut Output>,
    ) -> Self {
        let (record, last_told) = (Record::default(), Instant::now());
        LiveSystem { model, adapter, record, fault: None, meter, events, last_told }
    }

    pub(super) fn tell(&mut self, progress: Progress) {
        self.last_told = Instant::now();
        if let Ok(mut latest) = self.meter.latest.lock() {
            *latest = progress;
        }
        if let Some(events) = &mut self.events {
            events.json_line(&json!({
                "event": "progress",
                "inputs": progress.inputs,
                "resets": self.adapter.resets(),
                "covered": progress.covered,
                "transitions": self.meter.transitions,
            }));
            events.flush();
        }
    }

    /// Ends the adapter, and gives its fault if it had one. An interruption is none.
    pub(super) fn finish(self) -> (Record, Option<AdapterError>) {
        let record = Record { resets: self.adapter.resets(), ..self.record };
        let fault = self.fault.or_else(|| self.adapter.finish().err());
        (record, fault.filter(|error| !matches!(error.fault, Fault::Interrupted)))
    }
}

impl System for LiveSystem<'_> {
    fn apply(&mut self, input: InputId) -> Option<OutputId> {
        let answer = self.adapter.ask(self.model.input_name(input));
        let answer = answer.map_err(|error| self.fault = Some(error)).ok()?;
        let output = self.model.classify_output(&answer);
        self.record.has_seen_output |= !output.is_some_and(|it| self.model.is_silent(it));
        // The core takes only ids. One past the machine's own fits no state, so it fails the test.
        output.or_else(|| {
            let id = self.model.machine.output_count() + self.record.unknown_answers.len();
            self.record.unknown_answers.push(answer);
            Some(OutputId::new(id))
        })
    }

    fn reset(&mut self) -> bool {
        self.adapter.reset().map_err(|error| self.fault = Some(error)).is_ok()
    }

    fn progress(&mut self, progress: Progress) {
        if self.last_told.elapsed() >= PROGRESS_INTERVAL {
            self.tell(progress);
        }
    }
}
