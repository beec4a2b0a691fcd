//! What `check` found in one file.

use homing_report::{FileVerdict, Snapshot, Summary};

use super::finding::{Finding, Unread};
use crate::outcome::Outcome;

/// Holds nothing of the text but excerpts, so that a folder's reports fit in memory.
pub(crate) struct Report {
    pub(crate) path: String,
    /// Which machine of a Markdown file it is, from 1.
    pub(crate) diagram: Option<usize>,
    /// `None` if the file gave no machine at all.
    pub(super) summary: Option<Summary>,
    pub(super) tests: usize,
    pub(crate) outcome: Outcome,
    pub(crate) findings: Vec<Finding>,
}

impl Report {
    pub(crate) fn new(path: String, snapshot: &Snapshot) -> Self {
        let parsed = snapshot.parsed();
        let listed: Vec<_> = snapshot.diagnostics().iter().filter(|it| !it.summed_up).collect();
        Report {
            path,
            diagram: None,
            summary: snapshot.summary(),
            tests: parsed.model().map_or(0, |model| model.tests.len()),
            outcome: Outcome::of(snapshot),
            findings: Finding::of_diagnostics(parsed.text(), &listed),
        }
    }

    pub(crate) fn of_unread(unread: Unread) -> Self {
        Report {
            path: unread.name,
            diagram: None,
            summary: None,
            tests: 0,
            outcome: Outcome::Unreadable,
            findings: vec![*unread.finding],
        }
    }

    pub(super) fn verdict(&self) -> FileVerdict {
        self.summary.map_or(FileVerdict::Invalid, |summary| summary.verdict)
    }
}
