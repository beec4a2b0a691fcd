//! Says in words what a suite proves, or why there is none.

use homing_core::StateId;
use homing_core::suite::{Gap, Suite, SuiteError};
use homing_report::derivation::remark_on_hiding;
use homing_report::words::{Words, count};
use homing_syntax::{Message, Model};

use crate::error::Error;
use crate::output::printable_message;
use crate::proof::{agreement, caveats, cure_for_silence, is_silent_from, why_incomplete};
use crate::source::Source;

pub(super) struct Claim<'a> {
    pub(super) model: &'a Model,
    pub(super) suite: &'a Suite,
    /// The states that each sequence may start in.
    pub(super) starts: &'a [StateId],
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
            Words::plain(model).any_of(self.starts),
        )];
        lines.extend(remark_on_hiding(model));
        if let Some(why) = self.why_not_complete() {
            lines.push(format!("Not proved complete: {why}."));
            let is_tour =
                matches!(suite.gap(), Some(Gap::NotStronglyConnected | Gap::NoDistinguishingTest));
            if is_tour && self.starts.len() == 1 {
                lines.push("This is a tour of as many transitions as one run can take.".into());
            }
            return lines;
        }
        let verdict = agreement(model);
        let states = count(suite.state_count() + self.extra, "state");
        lines.push(format!(
            "Complete: a deterministic system with at most {states} that passes {verdict}."
        ));
        lines.extend(caveats(model, suite.state_count()));
        lines
    }

    pub(super) fn why_not_complete(&self) -> Option<String> {
        if is_silent_from(self.model, self.starts.iter().copied()) {
            let cure = cure_for_silence(self.model);
            return Some(format!(
                "the machine gives no output but `-`, so a system that does nothing passes; {cure}"
            ));
        }
        if self.starts.len() > 1 {
            let starts = Words::plain(self.model).any_of(self.starts);
            return Some(format!(
                "the machine may start in {starts}, so only runs that all of them answer alike are \
                 tested; name one with `--start STATE`, or use `homing test`"
            ));
        }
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
