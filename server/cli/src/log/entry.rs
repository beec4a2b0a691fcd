//! What the readers of a log are given, and what they pass on.

use std::ops::ControlFlow;

use homing_syntax::{Model, Pattern};

/// The names that a log is expected to have. They tell its steps from its titles.
#[derive(Clone, Copy)]
pub(crate) struct Vocabulary<'a> {
    pub(crate) model: &'a Model,
    /// The inputs whose steps are not followed, and so need no output.
    pub(crate) skipped: &'a [Pattern],
}

impl Vocabulary<'_> {
    pub(crate) fn skips(self, input: &str) -> bool {
        self.skipped.iter().any(|pattern| pattern.matches(input))
    }
}

/// One exchange of a log.
pub(crate) struct Entry<'a> {
    pub(crate) line: u64,
    /// Which of several interleaved runs it belongs to, if the log says.
    pub(crate) session: Option<&'a str>,
    pub(crate) input: &'a str,
    pub(crate) output: &'a str,
}

/// Takes each entry of a log, and says whether to read on.
pub(crate) type Visit<'a> = &'a mut dyn FnMut(Entry<'_>) -> ControlFlow<()>;
