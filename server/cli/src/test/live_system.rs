//! An adapter, as the system that a live test drives.
//!
//! An adapter that breaks down at an input is ended, and the next reset starts it again. So the
//! core can shrink and repeat a crash as it does a wrong answer.

use std::sync::Mutex;
use std::time::{Duration, Instant};

use homing_core::conformance::{Progress, System};
use homing_core::{InputId, OutputId};
use homing_report::words::count;
use homing_syntax::Model;
use serde_json::json;

use super::record::Record;
use crate::adapter::{Adapter, AdapterError, Fault};
use crate::output::Output;

/// Progress is passed on no more often than a person can read it.
const PROGRESS_INTERVAL: Duration = Duration::from_millis(100);

/// The latest progress, for the spinner's thread to read.
pub(super) struct Meter {
    transitions: usize,
    latest: Mutex<Progress>,
}

/// A wait after each answer, so that a surplus line is heard before the next input is sent.
#[derive(Clone, Copy)]
pub(super) struct Listening {
    /// How many inputs go by without it.
    pub(super) after_inputs: u64,
    pub(super) patience: Duration,
}

pub(super) struct LiveSystem<'a> {
    model: &'a Model,
    adapter: Adapter<'a>,
    listening: Option<Listening>,
    record: Record,
    /// How many inputs were sent.
    sent: u64,
    /// How many of those inputs got an answer that the machine allows.
    allowed: u64,
    has_answered: bool,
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

impl<'a> LiveSystem<'a> {
    pub(super) fn new(
        model: &'a Model,
        adapter: Adapter<'a>,
        listening: Option<Listening>,
        meter: &'a Meter,
        events: Option<&'a mut Output>,
    ) -> Self {
        LiveSystem {
            model,
            adapter,
            listening,
            record: Record::default(),
            sent: 0,
            allowed: 0,
            has_answered: false,
            meter,
            events,
            last_told: Instant::now(),
        }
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

    /// Ends the adapter. An interruption is no fault of it.
    pub(super) fn finish(self) -> Record {
        let (mut record, start) = (self.record, Instant::now());
        record.resets = self.adapter.resets();
        record.inputs_before_trouble.get_or_insert(self.allowed);
        if record.loss.is_none() {
            record.loss = self.adapter.finish().err().map(|error| (error, None));
            record.longest_wait = record.longest_wait.max(start.elapsed());
        }
        record.loss.take_if(|(error, _)| matches!(error.fault, Fault::Interrupted));
        record
    }

    /// Has the adapter do something, and then listens for a surplus line if that is due.
    fn exchange<T>(
        &mut self,
        talk: impl FnOnce(&mut Adapter<'a>) -> Result<T, AdapterError>,
    ) -> Result<T, AdapterError> {
        if self.allowed < self.sent {
            self.record.inputs_before_trouble.get_or_insert(self.allowed);
        }
        let (is_starting, start) = (self.adapter.is_fresh(), Instant::now());
        let answer = talk(&mut self.adapter);
        if !is_starting {
            self.record.longest_wait = self.record.longest_wait.max(start.elapsed());
        }
        let answer = answer?;
        self.patience().map_or(Ok(()), |patience| self.adapter.listen(patience))?;
        Ok(answer)
    }

    fn patience(&self) -> Option<Duration> {
        self.listening.filter(|it| self.sent >= it.after_inputs).map(|it| it.patience)
    }

    /// Whether the input that was just sent caused this, so that its run is worth trying again.
    fn is_caused_by_input(&self, fault: &Fault) -> bool {
        match fault {
            Fault::Ended(_) | Fault::Raised(_) | Fault::Closed | Fault::EndlessLine => true,
            // One that has never answered most likely does not flush, and each try takes long.
            Fault::Silent(_) => self.has_answered,
            Fault::ExtraLines => self.patience().is_some(),
            Fault::Unstartable(..) | Fault::Unreadable(_) | Fault::Interrupted => false,
        }
    }
}

impl System for LiveSystem<'_> {
    fn apply(&mut self, input: InputId) -> Option<OutputId> {
        let model = self.model;
        let output = match self.exchange(|adapter| adapter.ask(model.input_name(input))) {
            Ok(answer) => {
                let output = self.record.answer_id(model, answer);
                let is_known = output.index() < model.machine.output_count();
                self.record.has_seen_output |= !(is_known && model.is_silent(output));
                self.record.run.push((input, output));
                self.has_answered = true;
                Some(output)
            }
            Err(error) if self.is_caused_by_input(&error.fault) => {
                self.adapter.abandon();
                Some(self.record.breakdown_id(model, error.fault))
            }
            Err(error) => {
                self.record.loss = Some((error, Some(input)));
                None
            }
        };
        self.sent += 1;
        output
    }

    fn reset(&mut self) -> bool {
        match self.exchange(Adapter::reset) {
            Ok(answer) => {
                self.record.run.clear();
                if let Some(answer) = answer {
                    self.has_answered = true;
                    self.record.note_reset_answer(answer);
                }
            }
            Err(error) => self.record.loss = Some((error, None)),
        }
        self.record.loss.is_none()
    }

    fn is_breakdown(&self, output: OutputId) -> bool {
        self.record.breakdown(self.model, output).is_some()
    }

    fn progress(&mut self, progress: Progress) {
        self.allowed += 1;
        if self.last_told.elapsed() >= PROGRESS_INTERVAL {
            self.tell(progress);
        }
    }
}
