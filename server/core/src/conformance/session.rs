//! The one way to the system: every answer is held against the machine here, and counted.
//!
//! Whatever chooses the inputs may be as clever or as wrong as it likes. A mismatch is reported only
//! for an input that every possible state defines and an answer that none of them gives, so a system
//! that conforms can never fail.

use super::coverage::Coverage;
use super::possible::PossibleStates;
use super::report::{EarlyEnd, Mismatch};
use super::system::{Progress, System};
use crate::ids::{InputId, OutputId, StateId};
use crate::limits::Cancel;
use crate::machine::Machine;

/// Why no further input follows.
pub(super) enum Stop {
    Mismatch(Mismatch),
    Early(EarlyEnd),
}

impl From<EarlyEnd> for Stop {
    fn from(end: EarlyEnd) -> Self {
        Stop::Early(end)
    }
}

pub(super) struct Session<'a> {
    cancel: &'a Cancel,
    coverage: Coverage<'a>,
    system: &'a mut dyn System,
    /// Where a reset leads, if the system has one.
    after_reset: Option<PossibleStates<'a>>,
    possible: PossibleStates<'a>,
    /// The states that are possible if the system began in its initial state, until it is clear
    /// whether it did. Most systems do, so a risky input is chosen with these in mind.
    if_fresh: Option<PossibleStates<'a>>,
    /// The states that were possible as `trace` began.
    starts: Vec<StateId>,
    trace: Vec<(InputId, OutputId)>,
    inputs: u64,
    max_inputs: u64,
}

impl<'a> Session<'a> {
    pub(super) fn new(
        system: &'a mut dyn System,
        start: PossibleStates<'a>,
        initial: PossibleStates<'a>,
        has_reset: bool,
        max_inputs: u64,
        cancel: &'a Cancel,
    ) -> Self {
        Session {
            cancel,
            coverage: Coverage::new(start.machine()),
            system,
            after_reset: has_reset.then(|| initial.clone()),
            if_fresh: Some(initial),
            starts: start.states().to_vec(),
            possible: start,
            trace: Vec::new(),
            inputs: 0,
            max_inputs,
        }
    }

    pub(super) fn machine(&self) -> &'a Machine {
        self.possible.machine()
    }

    pub(super) fn cancel(&self) -> &'a Cancel {
        self.cancel
    }

    pub(super) fn coverage(&self) -> &Coverage<'a> {
        &self.coverage
    }

    pub(super) fn possible(&self) -> &PossibleStates<'a> {
        &self.possible
    }

    /// The possible states that a system which began in its initial state would be in.
    pub(super) fn likeliest(&self) -> &[StateId] {
        self.if_fresh.as_ref().map_or(&[], PossibleStates::states)
    }

    /// The states that a reset may lead to, if the system has a reset.
    pub(super) fn after_reset(&self) -> Option<&[StateId]> {
        self.after_reset.as_ref().map(PossibleStates::states)
    }

    pub(super) fn inputs(&self) -> u64 {
        self.inputs
    }

    pub(super) fn inputs_left(&self) -> u64 {
        self.max_inputs - self.inputs
    }

    /// Applies an input that every possible state defines, and returns the answer.
    pub(super) fn apply(&mut self, input: InputId) -> Result<OutputId, Stop> {
        assert!(self.possible.allows(input), "only inputs that are defined are chosen");
        self.check_may_go_on()?;
        let output = self.system.apply(input).ok_or_else(|| self.lost())?;
        self.inputs += 1;
        self.trace.push((input, output));
        let sources = self.possible.states().to_vec();
        if !self.possible.observe(input, output) {
            let (starts, trace) = (self.starts.clone(), std::mem::take(&mut self.trace));
            let (first_length, is_breakdown) = (trace.len(), self.system.is_breakdown(output));
            return Err(Stop::Mismatch(Mismatch { starts, trace, first_length, is_breakdown }));
        }
        // The guess is dropped once the state is known, or once an answer contradicts it.
        let is_in_doubt = sources.len() > 1;
        self.if_fresh.take_if(|fresh| !(is_in_doubt && fresh.observe(input, output)));
        self.coverage.record(&sources, (input, output), self.possible.states());
        self.system
            .progress(Progress { inputs: self.inputs, covered: self.coverage.taken_count() });
        Ok(output)
    }

    /// Resets the system, which must have a reset.
    pub(super) fn reset(&mut self) -> Result<(), Stop> {
        self.check_may_go_on()?;
        self.settle_coverage();
        if !self.system.reset() {
            return Err(self.lost().into());
        }
        self.possible = self.after_reset.clone().expect("the caller has checked for a reset");
        self.starts = self.possible.states().to_vec();
        self.trace.clear();
        Ok(())
    }

    /// Applies the inputs, after a reset if there is one. It stops at one that is undefined where
    /// the system may then be, and returns that.
    pub(super) fn play(&mut self, inputs: &[InputId]) -> Result<Option<InputId>, Stop> {
        if self.after_reset.is_some() {
            self.reset()?;
        }
        for &input in inputs {
            if !self.possible.allows(input) {
                return Ok(Some(input));
            }
            self.apply(input)?;
        }
        Ok(None)
    }

    /// Counts what can be said of the latest steps, since no later answer will say more.
    pub(super) fn settle_coverage(&mut self) {
        self.coverage.settle(self.possible.states());
    }

    fn check_may_go_on(&self) -> Result<(), EarlyEnd> {
        self.cancel.check().map_err(|_| EarlyEnd::Cancelled)?;
        if self.inputs_left() == 0 { Err(EarlyEnd::InputLimit) } else { Ok(()) }
    }

    /// A system may well stop waiting for its answer because the test was cancelled.
    fn lost(&self) -> EarlyEnd {
        self.cancel.check().map_or(EarlyEnd::Cancelled, |()| EarlyEnd::SystemLost)
    }
}
