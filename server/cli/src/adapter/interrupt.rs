//! Ctrl-C and other requests to terminate.
//!
//! An adapter has its own process group, which the terminal's signals do not reach, so we end it.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, LazyLock, Once, OnceLock};
use std::time::{Duration, Instant};

use homing_core::Cancel;

use super::process::end_current_and_exit;

/// What a shell reports for a program that Ctrl-C ended.
const INTERRUPTED_STATUS: i32 = 130;
/// Signals this close together are one request: `timeout` signals its command, and then its group.
const SAME_REQUEST: Duration = Duration::from_millis(500);

static DEFERRED: OnceLock<Cancel> = OnceLock::new();
/// Raised by the signal itself, so it does not wait for the listening thread to get its turn.
static HAS_COME: LazyLock<Arc<AtomicBool>> = LazyLock::new(Arc::default);

/// From now on the first request only raises this flag, so that the command can still report.
pub(crate) fn defer() -> Cancel {
    let cancel = DEFERRED.get_or_init(Cancel::default).clone();
    watch();
    cancel
}

/// Whether a request has come and was deferred. One that is not deferred ends the program here.
pub(super) fn is_pending() -> bool {
    let has_come = HAS_COME.load(Ordering::SeqCst);
    if has_come {
        obey();
    }
    has_come
}

/// From now on a request that is not deferred ends the adapter, and then this program.
pub(super) fn watch() {
    static LISTENER: Once = Once::new();
    LISTENER.call_once(|| {
        let mut first_request = None;
        // Without a listener a signal still ends this program, and the adapter sees its input close.
        let _ = listen(move || {
            if first_request.get_or_insert_with(Instant::now).elapsed() > SAME_REQUEST {
                end_current_and_exit(INTERRUPTED_STATUS);
            }
            obey();
        });
    });
}

fn obey() {
    match DEFERRED.get() {
        Some(cancel) => cancel.cancel(),
        None => end_current_and_exit(INTERRUPTED_STATUS),
    }
}

#[cfg(unix)]
fn listen(mut on_request: impl FnMut() + Send + 'static) -> std::io::Result<()> {
    use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM};

    let mut requests = vec![SIGINT, SIGTERM];
    if !is_hangup_ignored() {
        requests.push(SIGHUP);
    }
    let mut signals = signal_hook::iterator::Signals::new(requests.iter().chain(&[SIGQUIT]))?;
    std::thread::spawn(move || {
        for signal in &mut signals {
            match signal {
                // It asks for an end at once, with no report.
                SIGQUIT => end_current_and_exit(128 + SIGQUIT),
                _ => on_request(),
            }
        }
    });
    for signal in requests {
        signal_hook::flag::register(signal, Arc::clone(&HAS_COME))?;
    }
    Ok(())
}

/// Whether this program was started as by `nohup`, which a handler for hangups would undo.
///
/// Only unsafe code can ask that directly. But a child inherits an ignored signal, so a shell that
/// sends itself a hangup survives exactly then.
#[cfg(unix)]
fn is_hangup_ignored() -> bool {
    let probe = std::process::Command::new("/bin/sh").args(["-c", "kill -HUP $$"]).output();
    probe.is_ok_and(|probe| probe.status.success())
}

#[cfg(not(unix))]
fn listen(mut on_request: impl FnMut() + Send + 'static) -> Result<(), ctrlc::Error> {
    ctrlc::set_handler(move || {
        HAS_COME.store(true, Ordering::SeqCst);
        on_request();
    })
}
