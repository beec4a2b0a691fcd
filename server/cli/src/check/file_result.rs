//! What `check` found in one file.

use homing_report::diagnostics::Subject;
use homing_report::{FileVerdict, Snapshot, Summary};
use homing_syntax::Severity;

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
    /// Whether it was checked only for mistakes, so that its verdict does not count.
    pub(super) is_guest: bool,
    /// Those of the diagnostics that are mistakes.
    pub(super) mistakes: Vec<Located>,
    /// Whether a mistake has made it fail.
    pub(super) fails_on_mistakes: bool,
}

impl FileResult {
    pub(super) fn new(path: String, snapshot: &Snapshot) -> Self {
        let parsed = snapshot.parsed();
        let listed: Vec<_> = snapshot.diagnostics().iter().filter(|it| !it.summed_up).collect();
        let mistakes: Vec<_> =
            listed.iter().copied().filter(|it| it.subject == Subject::Mistake).collect();
        FileResult {
            path,
            diagram: None,
            summary: snapshot.summary(),
            caveat: snapshot.caveat(),
            tests: parsed.model().map_or(0, |model| model.tests.len()),
            outcome: if parsed.is_guest() { Outcome::Passed } else { Outcome::of(snapshot) },
            is_guest: parsed.is_guest(),
            mistakes: Located::of_diagnostics(parsed.text(), &mistakes),
            fails_on_mistakes: false,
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
            is_guest: false,
            mistakes: Vec::new(),
            fails_on_mistakes: false,
            diagnostics: vec![*unread.diagnostic],
        }
    }

    /// A mistake that is only information does not count, since some of those are meant.
    pub(super) fn fail_on_mistakes(&mut self) {
        self.fails_on_mistakes = self.mistakes.iter().any(|it| it.severity <= Severity::Warning);
    }

    /// How the command ends, as far as this file goes.
    pub(super) fn final_outcome(&self) -> Outcome {
        self.outcome.max(if self.fails_on_mistakes { Outcome::Failed } else { Outcome::Passed })
    }

    pub(super) fn verdict(&self) -> FileVerdict {
        self.summary.unwrap_or_default().verdict
    }
}
