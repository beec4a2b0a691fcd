//! A diagnostic by line and column, which needs the text no more.

use std::borrow::Borrow;

use homing_report::diagnostics::Diagnostic;
use homing_syntax::{Message, NotAMachine, Problem, Remedy, Severity};

use super::location::{Location, Locator};
use crate::advice::flag_advice;

pub(crate) struct Located {
    pub(crate) code: &'static str,
    pub(crate) severity: Severity,
    pub(crate) message: Message,
    /// `None` if it is about the file as a whole.
    pub(crate) location: Option<Location>,
    pub(crate) related: Vec<(Location, String)>,
    pub(crate) states: Option<[String; 2]>,
}

impl Located {
    pub(crate) fn of_file(code: &'static str, message: impl Into<Message>) -> Self {
        let (severity, message) = (Severity::Error, message.into());
        Located { code, severity, message, location: None, related: Vec::new(), states: None }
    }

    pub(crate) fn of_other_kind(text: &str, why: &NotAMachine) -> Self {
        Located {
            location: Some(Locator::new(text, [why.span]).get(why.span)),
            ..Located::of_file("syntax", why.reason.clone())
        }
    }

    pub(crate) fn with_help(self, remedy: Remedy) -> Self {
        Located { message: self.message.with_help(remedy), ..self }
    }

    pub(crate) fn of_problems<'a>(
        text: &str,
        problems: impl Iterator<Item = &'a Problem>,
    ) -> Vec<Self> {
        Located::of_diagnostics(text, &problems.map(Diagnostic::from).collect::<Vec<_>>())
    }

    pub(crate) fn of_diagnostics(text: &str, diagnostics: &[impl Borrow<Diagnostic>]) -> Vec<Self> {
        let diagnostics = diagnostics.iter().map(Borrow::borrow);
        let spans = diagnostics.clone().flat_map(|diagnostic: &Diagnostic| {
            diagnostic.related.iter().map(|related| related.span).chain([diagnostic.span])
        });
        let locator = Locator::new(text, spans);
        let locate = |diagnostic: &Diagnostic| Located {
            code: diagnostic.code,
            severity: diagnostic.severity,
            message: diagnostic.message.clone(),
            location: Some(locator.get(diagnostic.span)),
            related: diagnostic
                .related
                .iter()
                .map(|related| (locator.get(related.span), related.message.clone()))
                .collect(),
            states: diagnostic.data.as_ref().map(|data| data.states().map(str::to_owned)),
        };
        diagnostics.map(locate).collect()
    }

    /// The whole message: the headline, then a line for each note and each help.
    pub(crate) fn text(&self) -> String {
        self.message.text(flag_advice)
    }

    /// The line and column where it starts.
    pub(crate) fn start(&self) -> (usize, usize) {
        self.location
            .as_ref()
            .map_or((1, 1), |location| (location.start.line, location.start.column))
    }
}
