//! A document's own thread: takes its changes in order, and analyses the revisions that are wanted.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, mpsc};
use std::time::{Duration, Instant};

use homing_ide::{Document, Settings};
use homing_syntax::TextEdit;
use tower_lsp::jsonrpc::Error;
use tower_lsp::lsp_types::MessageType;

use super::revision::Revision;
use crate::diagnostics;
use crate::peer::{Peer, Progress};
use crate::{errors, uri};

/// After an analysis that took longer, the next one waits for a pause in the typing.
const SLOW_ANALYSIS: Duration = Duration::from_millis(100);
const LONGEST_PAUSE: Duration = Duration::from_millis(250);

pub(super) struct Job {
    /// What leads from the last job's text to this one's.
    pub(super) edits: Vec<TextEdit>,
    pub(super) settings: Arc<Settings>,
    pub(super) revision: Arc<Revision>,
    pub(super) hurried: mpsc::Receiver<()>,
    pub(super) _progress: Option<Progress>,
}

/// The thread ends when the sender is dropped.
pub(super) fn spawn(peer: Arc<Peer>, language_id: String) -> mpsc::Sender<Job> {
    let (sender, jobs) = mpsc::channel();
    std::thread::spawn(move || {
        let mut worker =
            Worker { peer, language_id, document: None, last_analysis: Duration::ZERO };
        let mut reported_fault = false;
        for job in jobs {
            let Err(panic) = catch_unwind(AssertUnwindSafe(|| worker.run(&job))) else { continue };
            let error = errors::panicked(&*panic);
            if !std::mem::replace(&mut reported_fault, true) {
                let name = uri::file_name(&job.revision.uri);
                worker
                    .peer
                    .show(MessageType::ERROR, format!("{name} was not checked: {}", error.message));
            }
            worker.document = None;
            diagnostics::clear(&worker.peer, &job.revision.uri, job.revision.stale.clone());
            job.revision.fail(error);
        }
    });
    sender
}

struct Worker {
    peer: Arc<Peer>,
    language_id: String,
    /// Made from the whole text at the first job, and again after a panic.
    document: Option<(Document, Arc<Settings>)>,
    last_analysis: Duration,
}

impl Worker {
    fn run(&mut self, job: &Job) {
        let revision = &*job.revision;
        if let Some((document, _)) = &mut self.document {
            job.edits.iter().for_each(|edit| document.edit(edit.span.range(), &edit.text));
        }
        let (document, settings) = self.document.get_or_insert_with(|| {
            let (name, text) = (uri::file_name(&revision.uri), revision.text.contents());
            let document = Document::new(&name, &self.language_id, text, (*job.settings).clone());
            (document, job.settings.clone())
        });
        if !Arc::ptr_eq(settings, &job.settings) {
            *settings = job.settings.clone();
            document.set_settings((*job.settings).clone());
        }
        if revision.unwanted.check().is_err() {
            return;
        }
        revision.set_parsed(document.parse());

        if self.last_analysis > SLOW_ANALYSIS {
            job.hurried.recv_timeout(LONGEST_PAUSE.min(self.last_analysis / 4)).ok();
            if revision.stale.check().is_err() {
                return revision.fail(Error::content_modified());
            }
        }
        let start = Instant::now();
        let Ok(snapshot) = document.analyse(&revision.unwanted) else {
            self.last_analysis = self.last_analysis.max(start.elapsed());
            return;
        };
        self.last_analysis = start.elapsed();
        let frames = diagnostics::report(&self.peer, revision, &snapshot);
        revision
            .set_analysed(snapshot, || self.peer.outbox.publish(frames, revision.stale.clone()));
    }
}
