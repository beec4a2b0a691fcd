//! Follows a log on the machine, and keeps only its last steps.

use std::ops::ControlFlow;

use homing_core::{InputId, OutputId, StateId};
use homing_report::replay::{Departure, Exchange, Replay};
use homing_syntax::Model;
use serde::Serialize;

use super::entry::Entry;
use crate::conformance::Conformance;
use crate::error::Result;
use crate::proof::is_silent_from;
use crate::source::Source;
use crate::transcript::Transcript;

/// A report can show at least this many steps before a failure, and at most twice as many.
const KEPT_STEPS: usize = 100;

/// The entry that could not be followed.
pub(super) struct Stop {
    pub(super) line: u64,
    pub(super) exchange: Exchange,
    pub(super) departure: Departure,
}

/// Why a log neither passes nor fails.
#[derive(Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub(super) enum Inconclusive {
    /// No possible state defines an entry's input.
    UndefinedInput,
    NoSteps,
    /// The machine is silent, so the log of a system that does nothing always fits it.
    NoOutput,
}

/// Steps in a row, each with its line, and the states that were possible before the first.
struct Stretch {
    starts: Vec<StateId>,
    steps: Vec<(u64, InputId, OutputId)>,
}

pub(super) struct Watch<'a> {
    model: &'a Model,
    replay: Replay<'a>,
    pub(super) steps: u64,
    /// The number of steps after which one state was first left.
    pub(super) known_after: Option<u64>,
    /// The first line whose input some possible states defined, and others did not.
    pub(super) partly_defined_line: Option<u64>,
    pub(super) has_seen_output: bool,
    pub(super) stop: Option<Stop>,
    /// The stretch before the current one, and the current one. A report replays them, so only
    /// two sets of states are kept, and not one for each step.
    stretches: [Stretch; 2],
}

impl<'a> Watch<'a> {
    pub(super) fn new(model: &'a Model, starts: Vec<StateId>) -> Result<Self> {
        Ok(Watch {
            model,
            replay: Replay::new(model, &starts)?,
            steps: 0,
            known_after: (starts.len() == 1).then_some(0),
            partly_defined_line: None,
            has_seen_output: false,
            stop: None,
            stretches: [starts.clone(), starts].map(|starts| Stretch { starts, steps: Vec::new() }),
        })
    }

    pub(super) fn possible(&self) -> &[StateId] {
        self.replay.possible().states()
    }

    pub(super) fn observe(&mut self, Entry { line, input, output }: Entry<'_>) -> ControlFlow<()> {
        let is_partly_defined = |input| !self.replay.possible().allows(input);
        // Only several states can disagree on an input, and a long log soon leaves just one.
        if self.partly_defined_line.is_none()
            && self.possible().len() > 1
            && self.model.find_input(input).is_some_and(is_partly_defined)
        {
            self.partly_defined_line = Some(line);
        }
        let (input, output) = match self.replay.follow(input, output) {
            Ok(step) => step,
            Err(departure) => {
                let exchange = Exchange { input: input.into(), output: output.into() };
                self.stop = Some(Stop { line, exchange, departure });
                return ControlFlow::Break(());
            }
        };
        self.steps += 1;
        self.has_seen_output = self.has_seen_output || !self.model.is_silent(output);
        if self.possible().len() == 1 {
            self.known_after.get_or_insert(self.steps);
        }
        self.stretches[1].steps.push((line, input, output));
        if self.stretches[1].steps.len() == KEPT_STEPS {
            self.stretches.swap(0, 1);
            self.stretches[1] = Stretch { starts: self.possible().to_vec(), steps: Vec::new() };
        }
        ControlFlow::Continue(())
    }

    /// Unlike a live test, a log may have an input that only some of the possible states define.
    /// The system is then taken to have been in one of those. If none defines it, there is nothing
    /// to hold the answer against.
    pub(super) fn inconclusive(&self) -> Option<Inconclusive> {
        let is_machine_silent = || is_silent_from(self.model, self.model.machine.states());
        match &self.stop {
            Some(stop) => stop.departure.allowed.is_empty().then_some(Inconclusive::UndefinedInput),
            None if self.steps == 0 => Some(Inconclusive::NoSteps),
            None => {
                (!self.has_seen_output && is_machine_silent()).then_some(Inconclusive::NoOutput)
            }
        }
    }

    pub(super) fn conformance(&self) -> Conformance {
        match (self.inconclusive(), &self.stop) {
            (Some(_), _) => Conformance::Inconclusive,
            (None, Some(_)) => Conformance::Fail,
            (None, None) => Conformance::Pass,
        }
    }

    /// The last steps up to a wrong output, and the line of each.
    pub(super) fn failure<'s>(&self, source: &'s Source) -> Option<(Transcript<'s>, Vec<u64>)> {
        let stop = self.stop.as_ref().filter(|_| self.conformance() == Conformance::Fail)?;
        let steps = self.stretches.iter().flat_map(|stretch| &stretch.steps);
        let (lines, exchanges) = steps
            .map(|&(line, input, output)| (line, Exchange::new(self.model, input, output)))
            .chain([(stop.line, stop.exchange.clone())])
            .unzip();
        Some((Transcript::new(source, self.stretches[0].starts.clone(), exchanges), lines))
    }
}
