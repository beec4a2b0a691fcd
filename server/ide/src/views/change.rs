//! The edits that give one transition another output or target, such as a failed test suggests.

use homing_core::{OutputId, Transition};
use homing_report::Failure;
use homing_report::words::Words;
use homing_syntax::{Model, fsm};
use serde::{Deserialize, Serialize};
use ts_rs::TS;

use super::request::{Context, Range, Request};

/// It has the form of a suspect in the JSON of `homing test`.
#[derive(Debug, Deserialize, TS)]
pub(super) struct ChangeRequest {
    source: String,
    input: String,
    #[serde(flatten)]
    now: Effect,
    instead: Effect,
}

/// What a transition answers, and where it leads.
#[derive(Debug, Deserialize, TS)]
struct Effect {
    output: String,
    target: String,
}

#[derive(Debug, Serialize, TS)]
pub(super) struct Changed {
    title: String,
    edits: Vec<TextEdit>,
}

#[derive(Debug, Serialize, TS)]
#[serde(rename_all = "camelCase")]
struct TextEdit {
    range: Range,
    new_text: String,
}

impl Request for ChangeRequest {
    const METHOD: &'static str = "homing/change";
    const ACTIVITY: &'static str = "Changing a transition";
    type Response = Changed;

    fn answer(&self, context: Context<'_>) -> Result<Option<Changed>, Failure> {
        let model = context.snapshot.parsed().readable_model();
        Ok(model.and_then(|model| self.changed(context, model)))
    }
}

impl ChangeRequest {
    /// `None` if the machine lacks the transition or the new target, or its text cannot be edited.
    fn changed(&self, context: Context<'_>, model: &Model) -> Option<Changed> {
        let old = self.find(model)?;
        let (output, new_outputs) = match model.find_output(&self.instead.output) {
            Some(output) => (output, Vec::new()),
            None => {
                (OutputId::new(model.machine.output_count()), vec![self.instead.output.clone()])
            }
        };
        let new = Transition { output, target: model.find_state(&self.instead.target)?, ..old };
        let change =
            fsm::Change { remove: vec![old], add: vec![new], new_outputs, ..Default::default() };
        let edits = fsm::change_transitions(context.snapshot.parsed().text(), model, &change)?;
        let edits = edits
            .into_iter()
            .map(|edit| TextEdit { range: (context.range)(edit.span), new_text: edit.text });

        let words = Words::plain(model);
        let answer = format!("answer {}", fsm::show(&self.instead.output));
        let lead = format!("lead to {}", words.state(new.target));
        let effect = match (new.output != old.output, new.target != old.target) {
            (true, true) => format!("{answer} and {lead}"),
            (true, false) => answer,
            (false, true) => lead,
            (false, false) => return None,
        };
        let (input, source) = (words.input(old.input), words.state(old.source));
        Some(Changed { title: format!("Let {input} in {source} {effect}"), edits: edits.collect() })
    }

    fn find(&self, model: &Model) -> Option<Transition> {
        let (source, input) = (model.find_state(&self.source)?, model.find_input(&self.input)?);
        let effect = (model.find_output(&self.now.output)?, model.find_state(&self.now.target)?);
        let mut answers = model.machine.answers(source, input).iter().map(|edge| edge.from(source));
        answers.find(|it| (it.output, it.target) == effect)
    }
}
