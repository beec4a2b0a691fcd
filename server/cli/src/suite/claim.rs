//! Says in words what a suite proves, or why there is none.

use homing_core::StateId;
use homing_core::suite::{Gap, Suite, SuiteError};
use homing_report::words::{Words, count};
use homing_syntax::{Message, Model};

use crate::error::Error;
use crate::output::printable_message;
use crate::proof::{agreement, why_incomplete};
use crate::source::Source;

pub(super) struct Claim<'a> {
    pub(super) model: &'a Model,
    pub(super) suite: &'a Suite,
    pub(super) start: StateId,
    pub(super) extra: usize,
}

impl Claim<'_> {
    /// Sentences for the head of a file. None has a control character.
    pub(super) fn lines(&self) -> Vec<String> {
        let Claim { model, suite, .. } = self;
        let mut lines = vec![format!(
            "{} with {}, from the state {}.",
            count(suite.sequences().len(), "sequence"),
            count(suite.input_count(), "input"),
            Words::plain(model).state(self.start),
        )];
        if let Some(why) = self.why_not_complete() {
            lines.push(format!("Not proved complete: {why}."));
            if matches!(suite.gap(), Some(Gap::NotStronglyConnected | Gap::NoDistinguishingTest)) {
                lines.push("This is a tour of as many transitions as one run can take.".into());
            }
            return lines;
        }
        let verdict = agreement(model);
        let states = count(suite.state_count() + self.extra, "state");
        lines.push(format!(
            "Complete: a deterministic system with at most {states} that passes {verdict}."
        ));
        if suite.state_count() < model.machine.state_count() {
            lines.push(format!(
                "The machine's {} count as {}, since some are unreachable or equivalent.",
                count(model.machine.state_count(), "state"),
                suite.state_count(),
            ));
        }
        if model.has_open_bits() {
            lines.push(
                "The proof takes different patterns of output bits as different outputs.".into(),
            );
        }
        lines
    }

    pub(super) fn why_not_complete(&self) -> Option<String> {
        let gap = self.suite.gap()?;
        let is_curable = matches!(gap, Gap::CompatibleStates(..));
        Some(
            why_incomplete(self.model, gap)
                + if is_curable { "; try `--otherwise OUTPUT`" } else { "" },
        )
    }
}

pub(super) fn refusal(source: &Source, extra: usize, error: SuiteError) -> Error {
    let words = Words::plain(source.model());
    match error {
        SuiteError::Core(error) => error.into(),
        SuiteError::Nondeterministic { state, input } => {
            let answers = source.model().machine.answers(state, input);
            let [first, second] = [0, 1].map(|index| words.transition(answers[index].from(state)));
            let message =
                Message::from(format!("{}: a suite needs a deterministic machine", source.name))
                    .with_note(format!("it has both {first} and {second}"))
                    .with_help("`homing test` tests a running system against any machine");
            Error::explained(&message)
        }
        _ => {
            let mut message = Message::from(format!("{}: {error}", source.name));
            if error == SuiteError::TooManyPaths && extra > 0 {
                message = message
                    .with_note("each extra state multiplies the paths by the number of inputs");
            }
            if error != SuiteError::TooManyStates && extra > 0 {
                message = message.with_help("lower `--extra`");
            }
            let message = message.with_help("`homing test --steps N` tests as far as N inputs go");
            Error::limit(printable_message(&message, "\n"))
        }
    }
}
