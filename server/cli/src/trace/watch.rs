//! Follows a log on the machine, each session by itself.

use std::collections::HashMap;
use std::ops::ControlFlow;
use std::rc::Rc;

use homing_core::StateId;
use homing_report::replay::{Departure, Exchange, Replay};
use serde::Serialize;

use super::session::Session;
use crate::conformance::Conformance;
use crate::error::Result;
use crate::log::{Entry, Vocabulary};
use crate::proof::is_silent_from;
use crate::source::Source;
use crate::transcript::Transcript;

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

pub(super) struct Watch<'a> {
    names: Vocabulary<'a>,
    starts: Rc<[StateId]>,
    /// In the order of their first steps. It is never empty.
    sessions: Vec<Session>,
    index_by_name: HashMap<Option<String>, usize>,
    /// The index of the latest step's session.
    current: usize,
    /// Follows that session. One for each would take several times the memory.
    replay: Replay<'a>,
    pub(super) steps: u64,
    pub(super) skipped: u64,
    /// The first line whose input some possible states defined, and others did not.
    pub(super) partly_defined_line: Option<u64>,
    pub(super) has_seen_output: bool,
    pub(super) stop: Option<Stop>,
}

impl<'a> Watch<'a> {
    pub(super) fn new(names: Vocabulary<'a>, starts: Rc<[StateId]>) -> Result<Self> {
        Ok(Watch {
            names,
            sessions: vec![Session::new(None, &starts)],
            index_by_name: HashMap::new(),
            current: 0,
            replay: Replay::new(names.model, &starts)?,
            starts,
            steps: 0,
            skipped: 0,
            partly_defined_line: None,
            has_seen_output: false,
            stop: None,
        })
    }

    /// The session of the last step that was read.
    pub(super) fn session(&self) -> &Session {
        &self.sessions[self.current]
    }

    /// All sessions, unless the log names none.
    pub(super) fn named_sessions(&self) -> Option<&[Session]> {
        self.sessions.iter().any(|session| session.name.is_some()).then_some(&self.sessions)
    }

    pub(super) fn possible(&self) -> &[StateId] {
        &self.session().possible
    }

    pub(super) fn observe(&mut self, entry: Entry<'_>) -> ControlFlow<()> {
        let (Entry { line, session, input, output }, model) = (entry, self.names.model);
        if self.names.skips(input) {
            self.skipped += 1;
            return ControlFlow::Continue(());
        }
        if self.steps == 0 || self.session().name.as_deref() != session {
            self.turn_to(session);
        }
        let is_partly_defined = |input| !self.replay.possible().allows(input);
        // Only several states can disagree on an input, and a long log soon leaves just one.
        if self.partly_defined_line.is_none()
            && self.possible().len() > 1
            && model.find_input(input).is_some_and(is_partly_defined)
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
        self.has_seen_output = self.has_seen_output || !model.is_silent(output);
        self.sessions[self.current].record((line, input, output), self.replay.possible().states());
        ControlFlow::Continue(())
    }

    fn turn_to(&mut self, name: Option<&str>) {
        // The session that stood for a log without steps gives way to the first real one.
        if self.steps == 0 {
            self.sessions.clear();
        }
        self.current = *self.index_by_name.entry(name.map(str::to_owned)).or_insert_with(|| {
            self.sessions.push(Session::new(name, &self.starts));
            self.sessions.len() - 1
        });
        self.replay =
            Replay::new(self.names.model, self.possible()).expect("the states are the machine's");
    }

    /// Unlike a live test, a log may have an input that only some of the possible states define.
    /// The system is then taken to have been in one of those. If none defines it, there is nothing
    /// to hold the answer against.
    pub(super) fn inconclusive(&self) -> Option<Inconclusive> {
        let model = self.names.model;
        let is_machine_silent = || is_silent_from(model, model.machine.states());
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
        let (starts, steps) = self.session().last_steps();
        let (lines, exchanges) = steps
            .map(|(line, input, output)| (line, Exchange::new(source.model(), input, output)))
            .chain([(stop.line, stop.exchange.clone())])
            .unzip();
        Some((Transcript::new(source, starts.to_vec(), exchanges), lines))
    }
}
