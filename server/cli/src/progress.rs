//! Shows on a terminal that long work is going on.

use std::io::{self, IsTerminal};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};

/// Quicker work would only flicker.
const DELAY: Duration = Duration::from_millis(300);
const TICK: Duration = Duration::from_millis(100);

/// Runs `work` under a spinner on standard error.
pub(crate) fn with_spinner<T>(doing: &str, work: impl FnOnce() -> T) -> T {
    with_progress(|| doing.to_owned(), work)
}

/// The same, with a message that may change.
pub(crate) fn with_progress<T>(message: impl Fn() -> String + Send, work: impl FnOnce() -> T) -> T {
    if !io::stderr().is_terminal() {
        return work();
    }
    let (working, done) = mpsc::channel::<()>();
    thread::scope(|scope| {
        scope.spawn(move || {
            let style = ProgressStyle::with_template("{spinner} {wide_msg} {elapsed}")
                .expect("the template is valid");
            let spinner = ProgressBar::new_spinner().with_style(style);
            let mut wait = DELAY;
            while done.recv_timeout(wait) == Err(RecvTimeoutError::Timeout) {
                spinner.set_message(message());
                spinner.tick();
                wait = TICK;
            }
            if wait == TICK {
                spinner.finish_and_clear();
            }
        });
        // Moved in here, the sender is dropped before the scope waits for the spinner, even on a panic.
        let _working = working;
        work()
    })
}
