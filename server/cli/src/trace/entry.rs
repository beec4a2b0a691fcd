//! What the readers of a log are given, and what they pass on.

use std::ops::ControlFlow;

use homing_syntax::{Model, Pattern};

/// The names that a log is expected to have. They tell its steps from its titles.
#[derive(Clone, Copy)]
pub(super) struct Vocabulary<'a> {
    pub(super) model: &'a Model,
    /// The inputs whose steps are not followed, and so need no output.
    pub(super) skipped: &'a [Pattern],
}

impl Vocabulary<'_> {
    pub(super) fn skips(self, input: &str) -> bool {
        self.skipped.iter().any(|pattern| pattern.matches(input))
    }
}

/// One exchange of a log.
pub(super) struct Entry<'a> {
    pub(super) line: u64,
    /// Which of several interleaved runs it belongs to, if the log says.
    pub(super) session: Option<&'a str>,
    pub(super) input: &'a str,
    pub(super) output: &'a str,
}

/// Takes each entry of a log, and says whether to read on.
pub(super) type Visit<'a> = &'a mut dyn FnMut(Entry<'_>) -> ControlFlow<()>;
