//! What `check` found in a file, and the ways of writing it.

pub(crate) mod github;
pub(crate) mod json;
mod place;
pub(crate) mod sarif;
mod snippet;
pub(crate) mod text;

use homing_ide::{Diagnostic, FileVerdict, Outcome, Snapshot, Summary};
use homing_syntax::{NotAMachine, Problem, Severity, Span};

use self::place::{Place, Places};
use crate::source::Unread;

/// Holds nothing of the text but excerpts, so that a folder's reports fit in memory.
pub(crate) struct Report {
    pub(crate) path: String,
    /// `None` if the file gave no machine at all.
    summary: Option<Summary>,
    tests: usize,
    pub(crate) outcome: Outcome,
    pub(crate) findings: Vec<Finding>,
}

/// A diagnostic, by line and column.
pub(crate) struct Finding {
    pub(crate) code: &'static str,
    severity: Severity,
    message: String,
    /// `None` if it is about the file as a whole.
    place: Option<Place>,
    related: Vec<(Place, String)>,
    states: Option<[String; 2]>,
}

impl Report {
    pub(crate) fn new(path: String, snapshot: &Snapshot) -> Self {
        let parsed = snapshot.parsed();
        Report {
            path,
            summary: snapshot.summary(),
            tests: parsed.model().map_or(0, |model| model.tests.len()),
            outcome: snapshot.outcome(),
            findings: Finding::of_diagnostics(parsed.text(), snapshot.diagnostics().iter()),
        }
    }

    pub(crate) fn of_unread(unread: Unread) -> Self {
        Report {
            path: unread.name,
            summary: None,
            tests: 0,
            outcome: Outcome::Unreadable,
            findings: vec![*unread.finding],
        }
    }

    fn verdict(&self) -> FileVerdict {
        self.summary.map_or(FileVerdict::Invalid, |summary| summary.verdict)
    }
}

impl Finding {
    pub(crate) fn of_file(code: &'static str, message: String) -> Self {
        Finding {
            code,
            severity: Severity::Error,
            message,
            place: None,
            related: Vec::new(),
            states: None,
        }
    }

    pub(crate) fn of_other_kind(text: &str, why: &NotAMachine) -> Self {
        Finding {
            place: Some(Places::new(text, [why.span]).get(why.span)),
            ..Finding::of_file("syntax", why.reason.clone())
        }
    }

    pub(crate) fn of_problems<'a>(
        text: &str,
        problems: impl Iterator<Item = &'a Problem> + Clone,
    ) -> Vec<Self> {
        let places = Places::new(
            text,
            problems.clone().flat_map(|problem| {
                problem.related.iter().map(|related| related.0).chain([problem.span])
            }),
        );
        let finding = |problem: &Problem| Finding {
            severity: problem.severity,
            place: Some(places.get(problem.span)),
            related: problem
                .related
                .iter()
                .map(|(span, message)| (places.get(*span), message.clone()))
                .collect(),
            ..Finding::of_file(problem.code.as_str(), problem.message.clone())
        };
        problems.map(finding).collect()
    }

    pub(crate) fn of_diagnostics<'a>(
        text: &str,
        diagnostics: impl Iterator<Item = &'a Diagnostic> + Clone,
    ) -> Vec<Self> {
        let spans = |diagnostic: &'a Diagnostic| {
            diagnostic.related.iter().map(|related| related.span).chain([diagnostic.span])
        };
        let places = Places::new(text, diagnostics.clone().flat_map(spans).collect::<Vec<Span>>());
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

    /// The line and column where it starts.
    fn start(&self) -> (usize, usize) {
        self.place.as_ref().map_or((1, 1), |place| (place.start.line, place.start.column))
    }
}
