//! What only the adapter's side knows of a test.

use std::collections::HashMap;
use std::time::Duration;

use homing_core::{InputId, OutputId};
use homing_syntax::Model;

use crate::adapter::{AdapterError, Fault};

#[derive(Default)]
pub(super) struct Record {
    pub(super) resets: u64,
    /// Whether any answer was more than the silent output.
    pub(super) has_seen_output: bool,
    /// The first answer to the reset line, and the first that was different.
    pub(super) reset_answers: Vec<String>,
    /// The steps that were answered since the last reset.
    pub(super) run: Vec<(InputId, OutputId)>,
    /// The fault that ended the test, with the input at which it came.
    pub(super) loss: Option<(AdapterError, Option<InputId>)>,
    /// How many inputs were sent before the first that did not get an allowed answer.
    pub(super) inputs_before_trouble: Option<u64>,
    /// The longest wait for the adapter, apart from its start.
    pub(super) longest_wait: Duration,
    /// The core takes only ids, so these get the ones after the machine's outputs. Such an id fits
    /// no state, and so fails the test.
    surprises: Vec<Surprise>,
    answer_ids: HashMap<String, OutputId>,
}

/// What came in place of an output of the machine.
enum Surprise {
    Answer(String),
    Breakdown(Fault),
}

impl Record {
    /// The same answer always gets the same id, so that runs can be compared.
    pub(super) fn answer_id(&mut self, model: &Model, answer: String) -> OutputId {
        let known =
            model.classify_output(&answer).or_else(|| self.answer_ids.get(&answer).copied());
        known.unwrap_or_else(|| {
            let id = self.add(model, Surprise::Answer(answer.clone()));
            self.answer_ids.insert(answer, id);
            id
        })
    }

    pub(super) fn breakdown_id(&mut self, model: &Model, fault: Fault) -> OutputId {
        self.add(model, Surprise::Breakdown(fault))
    }

    /// Empty for a breakdown.
    pub(super) fn answer_name<'a>(&'a self, model: &'a Model, output: OutputId) -> &'a str {
        match self.surprise(model, output) {
            Some(Surprise::Answer(answer)) => answer,
            Some(Surprise::Breakdown(_)) => "",
            None => model.output_name(output),
        }
    }

    pub(super) fn breakdown(&self, model: &Model, output: OutputId) -> Option<&Fault> {
        match self.surprise(model, output)? {
            Surprise::Breakdown(fault) => Some(fault),
            Surprise::Answer(_) => None,
        }
    }

    pub(super) fn has_breakdown(&self) -> bool {
        self.surprises.iter().any(|it| matches!(it, Surprise::Breakdown(_)))
    }

    pub(super) fn note_reset_answer(&mut self, answer: String) {
        if self.reset_answers.len() < 2 && !self.reset_answers.contains(&answer) {
            self.reset_answers.push(answer);
        }
    }

    /// Whether a surplus line came that no input is known to have caused. It may have shifted any
    /// answer, so nothing else that the test found can be trusted.
    pub(super) fn has_stray_line(&self) -> bool {
        self.loss.as_ref().is_some_and(|(error, _)| matches!(error.fault, Fault::ExtraLines))
    }

    fn add(&mut self, model: &Model, surprise: Surprise) -> OutputId {
        self.surprises.push(surprise);
        OutputId::new(model.machine.output_count() + self.surprises.len() - 1)
    }

    fn surprise(&self, model: &Model, output: OutputId) -> Option<&Surprise> {
        self.surprises.get(output.index().checked_sub(model.machine.output_count())?)
    }
}
