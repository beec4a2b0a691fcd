//! A document's own thread: takes its changes in order, and analyses the revisions that are wanted.

mod early_mistakes;

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, mpsc};
use std::time::{Duration, Instant};

use homing_ide::Document;
use tower_lsp::jsonrpc::Error;
use tower_lsp::lsp_types::MessageType;

use self::early_mistakes::EarlyMistakes;
use super::job::Job;
use crate::peer::Peer;
use crate::{diagnostics, errors, uri};

/// After an analysis that took longer, the next one waits for a pause in the typing.
const SLOW_ANALYSIS: Duration = Duration::from_millis(100);
/// The pause is a quarter of the last analysis, so that it adds little to the wait. This much is
/// longer than the gap between a typist's keys.
const MAX_PAUSE: Duration = Duration::from_millis(250);

/// The threads end when the sender is dropped.
pub(super) fn spawn(peer: Arc<Peer>, language_id: String) -> mpsc::Sender<Job> {
    let [(sender, incoming), (passed_on, jobs)] = [(); 2].map(|()| mpsc::channel());
    let are_shown = Arc::<AtomicBool>::default();
    let early = EarlyMistakes {
        peer: peer.clone(),
        language_id: language_id.clone(),
        are_shown: are_shown.clone(),
    };
    std::thread::spawn(move || early.pass_on(incoming, passed_on));
    std::thread::spawn(move || take_jobs(peer, language_id, are_shown, jobs, Worker::run));
    sender
}

/// A panic in `run` fails only that job's revision.
fn take_jobs(
    peer: Arc<Peer>,
    language_id: String,
    shows_mistakes: Arc<AtomicBool>,
    jobs: impl IntoIterator<Item = Job>,
    run: impl Fn(&mut Worker, &Job),
) {
    let mut worker =
        Worker { peer, language_id, shows_mistakes, document: None, last_analysis: Duration::ZERO };
    let mut reported_fault = false;
    for job in jobs {
        let Err(panic) = catch_unwind(AssertUnwindSafe(|| run(&mut worker, &job))) else {
            continue;
        };
        let error = errors::panicked(&*panic);
        if !std::mem::replace(&mut reported_fault, true) {
            let name = uri::file_name(&job.revision.uri);
            let message = format!("{name} was not checked: {}", error.message);
            worker.peer.outbox.show(MessageType::ERROR, message);
        }
        // The panic may have left it half edited.
        worker.document = None;
        diagnostics::clear(&worker.peer, &job.revision.uri, job.revision.stale.clone());
        job.revision.fail(error);
    }
}

struct Worker {
    peer: Arc<Peer>,
    language_id: String,
    shows_mistakes: Arc<AtomicBool>,
    /// Made from the whole text at the first job, and again after a panic.
    document: Option<Document>,
    last_analysis: Duration,
}

impl Worker {
    fn run(&mut self, job: &Job) {
        let revision = &*job.revision;
        if let Some(document) = &mut self.document {
            job.edits.iter().for_each(|edit| document.edit(edit.span.range(), &edit.text));
        }
        let document = self.document.get_or_insert_with(|| {
            let (name, text) = (uri::file_name(&revision.uri), revision.text.contents());
            Document::new(&name, &self.language_id, text, job.settings.clone())
        });
        document.set_settings(job.settings.clone());
        // Even a revision that nobody wants has made its edits, since the next one builds on them.
        if revision.unwanted.check().is_err() {
            return;
        }
        let file = uri::file_name(&revision.uri);
        let _span = tracing::info_span!("analysis", file, version = revision.version).entered();
        revision.set_parsed(document.parse());

        if self.last_analysis > SLOW_ANALYSIS {
            job.pause_skipped.recv_timeout(MAX_PAUSE.min(self.last_analysis / 4)).ok();
            if revision.stale.check().is_err() {
                return revision.fail(Error::content_modified());
            }
        }
        let start = Instant::now();
        let Ok(snapshot) = document.analyse(&revision.unwanted) else {
            // It was cut short, so the whole would have taken at least this long.
            self.last_analysis = self.last_analysis.max(start.elapsed());
            return;
        };
        self.last_analysis = start.elapsed();
        let frames = diagnostics::report(&self.peer, revision, &snapshot);
        let has_mistakes = snapshot.has_mistakes();
        revision.set_analysed(snapshot, || {
            if !frames.is_empty() {
                self.shows_mistakes.store(has_mistakes, Ordering::Relaxed);
            }
            self.peer.outbox.publish(frames, revision.stale.clone());
        });
    }
}

#[cfg(test)]
mod tests {
    use std::io::{self, BufReader};

    use homing_syntax::Span;
    use serde_json::Value;
    use tower_lsp::LspService;
    use tower_lsp::jsonrpc::{ErrorCode, Result};
    use tower_lsp::lsp_types::{InitializeParams, InitializeResult, Url};

    use super::*;
    use crate::outbox::Outbox;
    use crate::revision::RevisionHandle;
    use crate::support::ClientSupport;
    use crate::text::{Encoding, Text};
    use crate::transport::frames::read_frame;
    use homing_report::Settings;
    use homing_syntax::TextEdit;

    /// tower-lsp gives a client only to a server.
    struct Idle(tower_lsp::Client);

    #[tower_lsp::async_trait]
    impl tower_lsp::LanguageServer for Idle {
        async fn initialize(&self, _: InitializeParams) -> Result<InitializeResult> {
            unreachable!()
        }

        async fn shutdown(&self) -> Result<()> {
            unreachable!()
        }
    }

    /// A revision for each line, with the lines before it.
    fn appending(lines: &[&str]) -> (Vec<RevisionHandle>, Vec<Job>) {
        let (uri, settings) = (Url::parse("file:///m.fsm").unwrap(), Settings::default());
        let mut whole = String::new();
        let revise = |(version, line): (i32, &&str)| {
            let span = Span::new(whole.len(), whole.len());
            whole += line;
            let text = Text::new(&whole, Encoding::Utf8);
            let (handle, pause_skipped) =
                RevisionHandle::new(uri.clone(), version, version as u64, text);
            let edits = vec![TextEdit { span, text: line.to_string() }];
            let (settings, revision) = (settings.clone(), handle.revision.clone());
            (handle, Job { edits, settings, revision, pause_skipped, _progress: None })
        };
        (0..).zip(lines).map(revise).unzip()
    }

    #[tokio::test]
    async fn a_panic_is_shown_once_and_the_next_revision_is_read_afresh() {
        let (written, output) = io::pipe().unwrap();
        let peer = Arc::new(Peer {
            support: ClientSupport::of(&Default::default()),
            documentation: None,
            outbox: Outbox::new(output),
            client: LspService::new(Idle).0.inner().0.clone(),
        });
        let lines = ["a -- x / 0 -> a\n", "b -- x / 1 -> b\n", "c -- x / 2 -> c\n", "# end\n"];
        let (handles, jobs) = appending(&lines);
        take_jobs(peer, "fsm".into(), Arc::default(), jobs, |worker, job| {
            match job.revision.version {
                1 | 2 => panic!("on purpose"),
                _ => worker.run(job),
            }
        });

        assert_eq!(handles[1].parsed().await.err().unwrap().code, ErrorCode::InternalError);
        assert_eq!(handles[2].analysed().await.err().unwrap().code, ErrorCode::InternalError);
        assert_eq!(handles[3].analysed().await.unwrap().parsed().text(), lines.concat());
        let mut written = BufReader::new(written);
        let shown: Vec<Value> = std::iter::from_fn(|| read_frame(&mut written).ok())
            .map(|body| serde_json::from_slice::<Value>(&body.unwrap()).unwrap())
            .filter(|message| message["method"] == "window/showMessage")
            .map(|mut message| message["params"]["message"].take())
            .collect();
        assert_eq!(shown, ["m.fsm was not checked: a fault in Homing itself: on purpose"]);
    }
}
