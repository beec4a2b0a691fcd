//! A run that ended in a wrong answer or a broken adapter, in the machine's names.

use homing_core::conformance::{Failure, Suspect};
use homing_core::{InputId, OutputId, StateId, Transition};
use homing_report::replay::Exchange;
use serde::Serialize;

use super::record::Record;
use crate::adapter::{AdapterError, Fault};
use crate::conformance::Conformance;
use crate::source::Source;
use crate::transcript::Transcript;

pub(super) struct FailedRun<'a> {
    pub(super) source: &'a Source,
    /// The steps that were answered.
    pub(super) transcript: Transcript<'a>,
    /// Its inputs, an unanswered one included.
    pub(super) length: usize,
    /// The same before it was shrunk.
    pub(super) first_length: usize,
    pub(super) breakdown: Option<Breakdown>,
    pub(super) reproduced: Option<Reproduced>,
    /// Each with the name of its new output, which the machine may lack.
    pub(super) suspects: Option<Vec<(Suspect, &'a str)>>,
}

/// How an adapter failed to give one answer.
pub(super) struct Breakdown {
    pub(super) reason: Reason,
    /// In words, as part of a sentence.
    pub(super) cause: String,
    /// `None` at a reset, or at the test's end.
    pub(super) input: Option<InputId>,
    /// The states that were possible before that input.
    pub(super) possible: Vec<StateId>,
    /// Whether it is a surplus line that an earlier input may have caused.
    pub(super) is_stray: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash, Serialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum Reason {
    Ended,
    Silent,
    Surplus,
}

#[derive(Clone, Copy, Serialize)]
pub(super) struct Reproduced {
    pub(super) failed: usize,
    pub(super) runs: usize,
}

impl<'a> FailedRun<'a> {
    pub(super) fn new(source: &'a Source, record: &'a Record, failure: &Failure) -> Self {
        let (model, mismatch) = (source.model(), &failure.mismatch);
        let (&(input, output), answered) = mismatch.trace.split_last().expect("a step failed");
        let run =
            match record.breakdown(model, output) {
                Some(fault) => FailedRun::of_steps(source, record, &mismatch.starts, answered)
                    .broken(fault, fault.to_string(), Some(input)),
                None => FailedRun::of_steps(source, record, &mismatch.starts, &mismatch.trace),
            };
        let named = |&it: &Suspect| (it, record.answer_name(model, it.instead.output));
        let reproduced = Reproduced { failed: failure.failed_repeats, runs: failure.repeats };
        FailedRun {
            first_length: mismatch.first_length,
            reproduced: Some(reproduced).filter(|it| it.runs > 0),
            suspects: failure.suspects.as_ref().map(|it| it.iter().map(named).collect()),
            ..run
        }
    }

    /// The run that the adapter was lost in, after these steps from one of `starts`.
    pub(super) fn of_loss(
        source: &'a Source,
        record: &'a Record,
        starts: &[StateId],
        steps: &[(InputId, OutputId)],
        (error, input): (&AdapterError, Option<InputId>),
    ) -> Self {
        let cause = if input.is_some() { error.fault.to_string() } else { error.to_string() };
        let mut run =
            FailedRun::of_steps(source, record, starts, steps).broken(&error.fault, cause, input);
        if let Some(breakdown) = &mut run.breakdown {
            breakdown.is_stray = record.has_stray_line();
        }
        run
    }

    pub(super) fn conformance(&self) -> Conformance {
        if self.breakdown.is_some() { Conformance::Error } else { Conformance::Fail }
    }

    /// The transitions that the unanswered input could have taken.
    pub(super) fn unanswered(&self) -> Vec<Transition> {
        let Some(Breakdown { input: Some(input), possible, .. }) = &self.breakdown else {
            return Vec::new();
        };
        let machine = &self.source.model().machine;
        let from = |&state| machine.answers(state, *input).iter().map(move |edge| edge.from(state));
        possible.iter().flat_map(from).collect()
    }

    /// What is the same for failures that one line of the text causes in several states, if that
    /// line is known: the line, and what happens in place of its output.
    pub(super) fn mistake(&self) -> Option<(usize, Option<&str>)> {
        let line_of = |transition| self.source.parsed.line_of(transition);
        if let Some(breakdown) = &self.breakdown {
            return Some((line_of(*self.unanswered().first()?)?, Some(&breakdown.cause)));
        }
        let &(Suspect { transition, instead, .. }, output) = self.suspects.as_ref()?.first()?;
        Some((line_of(transition)?, (instead.output != transition.output).then_some(output)))
    }

    fn of_steps(
        source: &'a Source,
        record: &Record,
        starts: &[StateId],
        steps: &[(InputId, OutputId)],
    ) -> Self {
        let exchanges = steps.iter().map(|&(input, output)| Exchange {
            input: source.model().input_name(input).into(),
            output: record.answer_name(source.model(), output).into(),
        });
        FailedRun {
            source,
            transcript: Transcript::new(source, starts.to_vec(), exchanges.collect()),
            length: steps.len(),
            first_length: 0,
            breakdown: None,
            reproduced: None,
            suspects: None,
        }
    }

    fn broken(self, fault: &Fault, cause: String, input: Option<InputId>) -> Self {
        let reason = match fault {
            Fault::Silent(_) => Reason::Silent,
            Fault::ExtraLines | Fault::EndlessLine => Reason::Surplus,
            _ => Reason::Ended,
        };
        let possible = self.transcript.possible_at_end();
        FailedRun {
            length: self.length + usize::from(input.is_some()),
            breakdown: Some(Breakdown { reason, cause, input, possible, is_stray: false }),
            ..self
        }
    }
}
