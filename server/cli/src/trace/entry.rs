//! What the readers of a log pass on.

use std::ops::ControlFlow;

/// One exchange of a log.
pub(super) struct Entry<'a> {
    pub(super) line: u64,
    pub(super) input: &'a str,
    pub(super) output: &'a str,
}

/// Takes each entry of a log, and says whether to read on.
pub(super) type Visit<'a> = &'a mut dyn FnMut(Entry<'_>) -> ControlFlow<()>;
