//! Finds the input that makes an adapter print a surplus line.
//!
//! Such a line is mostly taken for the next input's answer, and noticed only some inputs later. To
//! wait for one after every answer would slow all tests. So only a test that has met one is run
//! again, and waits from a little before the point where the trouble began.

use std::time::Duration;

use super::live_system::Listening;
use super::record::Record;
use crate::adapter::{Adapter, AdapterError, Fault};

/// Shifted answers may look right for some steps.
const INPUTS_BEFORE_TROUBLE: u64 = 30;
/// Enough for a busy computer to get from one `print` to the next.
const MIN_PATIENCE: Duration = Duration::from_millis(50);

/// How to listen in the second test.
pub(super) fn listening_after(first: &Record) -> Listening {
    let trouble = first.inputs_before_trouble.unwrap_or_default();
    // However late the line was, the first test waited for it as for an answer.
    let patience = MIN_PATIENCE + first.longest_wait * 3 / 2;
    Listening { after_inputs: trouble.saturating_sub(INPUTS_BEFORE_TROUBLE), patience }
}

/// The error of a new adapter that prints a surplus line with no input, as a greeting is.
pub(super) fn without_any_input(mut adapter: Adapter<'_>) -> Option<AdapterError> {
    let error = adapter.reset().and_then(|_| adapter.finish()).err();
    error.filter(|error| matches!(error.fault, Fault::ExtraLines))
}
