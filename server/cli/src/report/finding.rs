//! A diagnostic by line and column, which needs the text no more.

use std::borrow::Borrow;

use homing_report::diagnostics::Diagnostic;
use homing_syntax::{Message, NotAMachine, Problem, Remedy, Severity};

use super::place::{Place, Places};
use crate::advice::flag_advice;

pub(crate) struct Finding {
    pub(crate) code: &'static str,
    pub(super) severity: Severity,
    pub(super) message: Message,
    /// `None` if it is about the file as a whole.
    pub(super) place: Option<Place>,
    pub(super) related: Vec<(Place, String)>,
    pub(super) states: Option<[String; 2]>,
}

/// A file that gave no machine at all.
pub(crate) struct Unread {
    pub(crate) name: String,
    pub(crate) finding: Box<Finding>,
    /// It is something else, which a walk through a folder passes by.
    pub(crate) is_other_kind: bool,
}

impl Finding {
    pub(crate) fn of_file(code: &'static str, message: impl Into<Message>) -> Self {
        let (severity, message) = (Severity::Error, message.into());
        Finding { code, severity, message, place: None, related: Vec::new(), states: None }
    }

    pub(crate) fn of_other_kind(text: &str, why: &NotAMachine) -> Self {
        Finding {
            place: Some(Places::new(text, [why.span]).get(why.span)),
            ..Finding::of_file("syntax", why.reason.clone())
        }
    }

    pub(crate) fn with_help(self, remedy: Remedy) -> Self {
        Finding { message: self.message.with_help(remedy), ..self }
    }

    pub(crate) fn of_problems<'a>(
        text: &str,
        problems: impl Iterator<Item = &'a Problem>,
    ) -> Vec<Self> {
        Finding::of_diagnostics(text, &problems.map(Diagnostic::from).collect::<Vec<_>>())
    }

    pub(crate) fn of_diagnostics(text: &str, diagnostics: &[impl Borrow<Diagnostic>]) -> Vec<Self> {
        let diagnostics = diagnostics.iter().map(Borrow::borrow);
        let spans = diagnostics.clone().flat_map(|diagnostic: &Diagnostic| {
            diagnostic.related.iter().map(|related| related.span).chain([diagnostic.span])
        });
        let places = Places::new(text, spans);
        let finding = |diagnostic: &Diagnostic| Finding {
            code: diagnostic.code,
            severity: diagnostic.severity,
            message: diagnostic.message.clone(),
            place: Some(places.get(diagnostic.span)),
            related: diagnostic
                .related
                .iter()
                .map(|related| (places.get(related.span), related.message.clone()))
                .collect(),
            states: diagnostic.data.as_ref().map(|data| data.states().map(str::to_owned)),
        };
        diagnostics.map(finding).collect()
    }

    /// The whole message: the headline, then a line for each note and each help.
    pub(super) fn text(&self) -> String {
        self.message.text(flag_advice)
    }

    /// The line and column where it starts.
    pub(super) fn start(&self) -> (usize, usize) {
        self.place.as_ref().map_or((1, 1), |place| (place.start.line, place.start.column))
    }
}
