//! What `check` found in one file.

use homing_report::{FileVerdict, Snapshot, Summary};

use crate::diagnostic::Located;
use crate::outcome::Outcome;
use crate::source::Unread;

/// Holds nothing of the text but excerpts, so that a folder's results fit in memory.
pub(super) struct FileResult {
    pub(super) path: String,
    /// Which machine of a Markdown file it is, from 1.
    pub(super) diagram: Option<usize>,
    /// `None` if the file gave no machine at all.
    pub(super) summary: Option<Summary>,
    /// Why the verdict says little.
    pub(super) caveat: Option<String>,
    pub(super) tests: usize,
    pub(super) outcome: Outcome,
    pub(super) diagnostics: Vec<Located>,
}

impl FileResult {
    pub(super) fn new(path: String, snapshot: &Snapshot) -> Self {
        let parsed = snapshot.parsed();
        let listed: Vec<_> = snapshot.diagnostics().iter().filter(|it| !it.summed_up).collect();
        FileResult {
            path,
            diagram: None,
            summary: snapshot.summary(),
            caveat: snapshot.caveat(),
            tests: parsed.model().map_or(0, |model| model.tests.len()),
            outcome: Outcome::of(snapshot),
            diagnostics: Located::of_diagnostics(parsed.text(), &listed),
        }
    }

    pub(super) fn of_unread(unread: Unread) -> Self {
        FileResult {
            path: unread.name,
            diagram: None,
            summary: None,
            caveat: None,
            tests: 0,
            outcome: Outcome::Unreadable,
            diagnostics: vec![*unread.diagnostic],
        }
    }

    pub(super) fn verdict(&self) -> FileVerdict {
        self.summary.unwrap_or_default().verdict
    }
}
