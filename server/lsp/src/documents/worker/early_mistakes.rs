//! Publishes a revision's mistakes while the worker is still flattening or analysing.
//!
//! It is a thread of its own, since the worker may be busy with an older revision for long. Every
//! job passes through it on the way there.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, mpsc};
use std::time::Duration;

use homing_ide::Document;
use homing_report::Settings;

use crate::documents::job::Job;
use crate::peer::Peer;
use crate::revision::Revision;
use crate::{diagnostics, uri};

/// A quicker analysis publishes only once, so that its warnings do not flicker.
const PATIENCE: Duration = Duration::from_millis(150);
/// Nobody types a longer text by hand, and reading it would hold up the next job.
const MAX_TEXT_BYTES: usize = 1 << 20;

pub(super) struct EarlyMistakes {
    pub(super) peer: Arc<Peer>,
    pub(super) language_id: String,
    /// Whether the client shows mistakes, which must go as early as they came.
    pub(super) are_shown: Arc<AtomicBool>,
}

impl EarlyMistakes {
    pub(super) fn pass_on(&self, jobs: mpsc::Receiver<Job>, worker: mpsc::Sender<Job>) {
        let mut next = jobs.recv().ok();
        while let Some(job) = next {
            // A strong reference would keep the worker from reusing a stale snapshot's memory.
            let (revision, settings) = (Arc::downgrade(&job.revision), job.settings.clone());
            worker.send(job).ok();
            next = jobs.recv_timeout(PATIENCE).ok().or_else(|| {
                if let Some(revision) = revision.upgrade().filter(|it| it.is_pending()) {
                    // The worker meets the same fault, and reports it.
                    catch_unwind(AssertUnwindSafe(|| self.publish(&revision, settings))).ok();
                }
                jobs.recv().ok()
            });
        }
    }

    fn publish(&self, revision: &Revision, settings: Settings) {
        if revision.text.byte_count() > MAX_TEXT_BYTES {
            return;
        }
        let (name, text) = (uri::file_name(&revision.uri), revision.text.contents());
        let mistakes = Document::new(&name, &self.language_id, text, settings).mistakes();
        let has_mistakes = mistakes.has_mistakes();
        if has_mistakes || self.are_shown.load(Ordering::Relaxed) {
            let frame = diagnostics::published(&self.peer, revision, &mistakes);
            revision.set_mistakes(Arc::new(mistakes), || {
                self.are_shown.store(has_mistakes, Ordering::Relaxed);
                self.peer.outbox.publish(vec![frame], revision.stale.clone());
            });
        }
    }
}
