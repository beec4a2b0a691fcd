//! How a run ended, as text and as JSON.

use std::io::{self, Write};

use homing_core::StateId;
use homing_report::FileVerdict;
use homing_report::words::Words;
use homing_syntax::Model;
use serde::Serialize;

use crate::notation::{quoted_list, state_names};
use crate::output::Output;
use crate::transcript::{Transcript, TranscriptJson};

/// What a run has shown of the system.
pub(super) enum Ending {
    Mismatch,
    /// The states that it may be in now, and for a test that identifies, those that it started in.
    Known {
        now: Vec<StateId>,
        starts: Option<Vec<StateId>>,
        /// Whether no answer showed anything.
        is_silent: bool,
    },
}

#[derive(Serialize)]
pub(super) struct RunJson<'a> {
    verdict: FileVerdict,
    state: Option<&'a str>,
    #[serde(flatten)]
    transcript: TranscriptJson<'a>,
    #[serde(skip_serializing_if = "Option::is_none")]
    identified: Option<Vec<&'a str>>,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    dead_end: bool,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    silent: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    summary: Option<String>,
}

impl Ending {
    pub(super) fn json<'a>(
        &self,
        model: &'a Model,
        transcript: &'a Transcript<'a>,
        details: bool,
    ) -> RunJson<'a> {
        let (verdict, now, starts) = match self {
            Ending::Mismatch => (FileVerdict::Invalid, [].as_slice(), None),
            Ending::Known { now, starts, .. } => {
                (FileVerdict::Homing, now.as_slice(), starts.as_ref())
            }
        };
        RunJson {
            verdict,
            state: if let &[state] = now { Some(model.state_name(state)) } else { None },
            transcript: transcript.json(details),
            identified: starts.map(|starts| state_names(model, starts)),
            dead_end: self.dead_end_note(model).is_some(),
            silent: self.is_silent(),
            summary: details.then(|| self.summary(model, transcript)),
        }
    }

    pub(super) fn write_text(
        &self,
        model: &Model,
        transcript: &Transcript<'_>,
        output: &mut Output,
    ) {
        match self {
            Ending::Mismatch => write!(
                output,
                "The system does not match the machine: no possible state gives the last output.\n{}",
                transcript.expectation_lines()
            ),
            Ending::Known { now, starts, .. } => {
                if starts.is_some() {
                    writeln!(output, "# The system started in:");
                }
                let states = state_names(model, starts.as_ref().unwrap_or(now));
                writeln!(output, "=> {}", quoted_list(&states));
            }
        }
        for note in self.notes(model) {
            output.flush();
            // Scripts read the state from the last line of standard output.
            let _ = writeln!(io::stderr(), "note: {note}");
        }
    }

    /// The summary, and the run beside the machine's lines.
    pub(super) fn report(&self, model: &Model, transcript: &Transcript<'_>) -> String {
        let table = transcript.table(|index| index as u64 + 1);
        format!("{}\n{table}", self.summary(model, transcript))
    }

    fn summary(&self, model: &Model, transcript: &Transcript<'_>) -> String {
        let words = Words::plain(model);
        let finding = match self {
            Ending::Mismatch => transcript.mismatch_sentence(),
            Ending::Known { starts: Some(starts), .. } => {
                format!("The system started in {}.", words.any_of(starts))
            }
            Ending::Known { now, .. } => format!("The system is in {}.", words.any_of(now)),
        };
        self.notes(model).fold(finding, |text, note| format!("{text}\nnote: {note}"))
    }

    fn is_silent(&self) -> bool {
        matches!(self, Ending::Known { is_silent: true, .. })
    }

    fn notes(&self, model: &Model) -> impl Iterator<Item = String> {
        let silence = "the system gave no output, so this follows from the machine alone";
        self.is_silent().then(|| silence.to_owned()).into_iter().chain(self.dead_end_note(model))
    }

    fn dead_end_note(&self, model: &Model) -> Option<String> {
        let Ending::Known { now, .. } = self else { return None };
        now.iter().all(|&state| model.machine.is_dead_end(state)).then(|| {
            let states = Words::plain(model).any_of(now);
            format!("the system is left in {states}, a state with no way out")
        })
    }
}
