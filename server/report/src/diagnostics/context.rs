//! What each code's check and fixes read.

use homing_core::StateId;
use homing_syntax::{Model, Span, Symbol};

use crate::findings::Findings;
use crate::parsed::Parsed;
use crate::test_checks::Checked;
use crate::words::Words;

#[derive(Clone, Copy)]
pub(crate) struct Context<'a> {
    pub(crate) parsed: &'a Parsed,
    pub(crate) model: &'a Model,
    pub(crate) words: Words<'a>,
    /// `None` if the model is not readable, or is over a limit.
    pub(crate) findings: Option<&'a Findings>,
    pub(crate) checks: &'a [Option<Checked>],
}

impl<'a> Context<'a> {
    pub(super) fn text(self) -> &'a str {
        self.parsed.text()
    }

    pub(super) fn home(self, state: StateId) -> Span {
        self.model.home(Symbol::State(state))
    }

    /// Where to say something about the whole machine.
    pub(super) fn machine_span(self) -> Span {
        self.model.machine.states().next().map_or(Span::at(0), |state| self.home(state))
    }
}
