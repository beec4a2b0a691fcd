//! Ctrl-C and requests to terminate.
//!
//! An adapter has its own process group, which the terminal's Ctrl-C does not reach, so we end it.

use std::sync::{Once, OnceLock};

use homing_core::Cancel;

use super::process::end_current_and_exit;

/// What a shell reports for a program that Ctrl-C ended.
const INTERRUPTED_STATUS: i32 = 130;

static DEFERRED: OnceLock<Cancel> = OnceLock::new();

/// From now on the first signal only raises this flag, so that the command can still report.
pub(crate) fn defer() -> Cancel {
    let cancel = DEFERRED.get_or_init(Cancel::default).clone();
    watch();
    cancel
}

/// Whether a signal has come and was deferred.
pub(super) fn is_pending() -> bool {
    DEFERRED.get().is_some_and(|cancel| cancel.check().is_err())
}

/// From now on a signal that is not deferred ends the adapter, and then this program.
pub(super) fn watch() {
    static HANDLER: Once = Once::new();
    HANDLER.call_once(|| {
        // Without a handler a signal still ends this program, and the adapter sees its input close.
        let _ = ctrlc::set_handler(|| match DEFERRED.get() {
            Some(cancel) if !is_pending() => cancel.cancel(),
            _ => end_current_and_exit(INTERRUPTED_STATUS),
        });
    });
}
