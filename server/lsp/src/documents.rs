//! The open documents, by their URIs as received.
//!
//! Every method is synchronous, so no guard of the map can be held over an await.

mod job;
mod worker;

use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, RwLock, mpsc};

use dashmap::DashMap;
use homing_core::Cancel;
use homing_report::Settings;
use homing_syntax::{TextEdit, diagrams};
use tower_lsp::lsp_types::{DidChangeTextDocumentParams, Position, TextDocumentItem, Url};

use self::job::Job;
use crate::peer::Peer;
use crate::revision::RevisionHandle;
use crate::text::Text;
use crate::{diagnostics, uri};

pub(crate) struct Documents {
    peer: Arc<Peer>,
    open: DashMap<Url, Open>,
    settings: RwLock<Settings>,
    generations: AtomicU64,
}

struct Open {
    current: RevisionHandle,
    worker: mpsc::Sender<Job>,
    choice: Choice,
}

/// What the user has said about one document, beside the settings for all.
#[derive(Clone, Copy, PartialEq)]
struct Choice {
    is_asked_for: bool,
    /// The machine of a Markdown text, from 1.
    diagram: usize,
}

impl Documents {
    pub(crate) fn new(peer: Arc<Peer>) -> Self {
        Documents { peer, open: DashMap::new(), settings: RwLock::default(), generations: 0.into() }
    }

    pub(crate) fn current(&self, uri: &Url) -> Option<RevisionHandle> {
        self.open.get(uri).map(|open| open.current.clone())
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.open.is_empty()
    }

    pub(crate) fn open(&self, item: TextDocumentItem) {
        let text = Text::new(&item.text, self.peer.support.encoding);
        let worker = worker::spawn(self.peer.clone(), item.language_id);
        let choice = Choice { is_asked_for: false, diagram: 1 };
        let (current, job) = self.revise(&item.uri, item.version, text, Vec::new(), choice);
        self.remove(&item.uri);
        worker.send(job).ok();
        self.open.insert(item.uri, Open { current, worker, choice });
    }

    pub(crate) fn change(&self, params: DidChangeTextDocumentParams) {
        let Some(mut open) = self.open.get_mut(&params.text_document.uri) else { return };
        let mut text = open.current.text.clone();
        let edits = params.content_changes.into_iter().map(|change| text.apply(change)).collect();
        self.advance(&mut open, params.text_document.version, text, edits);
    }

    pub(crate) fn close(&self, uri: &Url) {
        if self.remove(uri) {
            diagnostics::clear(&self.peer, uri, Cancel::default());
        }
    }

    fn settings(&self) -> Settings {
        self.settings.read().expect("no holder of the lock can panic").clone()
    }

    /// Checks every document again if the settings differ, and tells whether they did.
    pub(crate) fn configure(&self, settings: Settings) -> bool {
        if self.settings() == settings {
            return false;
        }
        *self.settings.write().expect("no holder of the lock can panic") = settings;
        for mut open in self.open.iter_mut() {
            self.check_again(&mut open);
        }
        true
    }

    /// Reads a document as a machine even if it would otherwise be left alone, or stops doing so.
    /// Either way, in Markdown a cursor chooses the diagram, and one outside them all keeps the last
    /// choice. Tells whether anything changed.
    pub(crate) fn ask_for(&self, uri: &Url, is_asked_for: bool, cursor: Option<Position>) -> bool {
        let Some(mut open) = self.open.get_mut(uri) else { return false };
        let text = &open.current.text;
        let blocks = diagrams(&text.contents());
        let at_cursor =
            cursor.and_then(|at| blocks.iter().position(|it| it.touches(text.offset(at))));
        // An edit may have removed the diagram that was chosen last.
        let kept = open.choice.diagram.min(blocks.len()).max(1);
        let choice = Choice { is_asked_for, diagram: at_cursor.map_or(kept, |index| index + 1) };
        let has_changed = std::mem::replace(&mut open.choice, choice) != choice;
        if has_changed {
            self.check_again(&mut open);
        }
        has_changed
    }

    fn check_again(&self, open: &mut Open) {
        let (version, text) = (open.current.version, open.current.text.clone());
        self.advance(open, version, text, Vec::new());
    }

    fn remove(&self, uri: &Url) -> bool {
        self.open.remove(uri).inspect(|(_, open)| open.current.supersede()).is_some()
    }

    /// Makes a new revision the current one, and hands it to the document's worker.
    fn advance(&self, open: &mut Open, version: i32, text: Text, edits: Vec<TextEdit>) {
        let (next, job) = self.revise(&open.current.uri, version, text, edits, open.choice);
        // Letting go of the old snapshot first lets the worker reuse its memory.
        std::mem::replace(&mut open.current, next).supersede();
        open.worker.send(job).ok();
    }

    fn revise(
        &self,
        uri: &Url,
        version: i32,
        text: Text,
        edits: Vec<TextEdit>,
        Choice { is_asked_for, diagram }: Choice,
    ) -> (RevisionHandle, Job) {
        let generation = self.generations.fetch_add(1, Ordering::Relaxed);
        let (handle, pause_skipped) = RevisionHandle::new(uri.clone(), version, generation, text);
        let job = Job {
            edits,
            settings: Settings { is_asked_for, diagram: Some(diagram), ..self.settings() },
            revision: handle.revision.clone(),
            pause_skipped,
            _progress: self.peer.progress(|| format!("Checking {}", uri::file_name(uri))),
        };
        (handle, job)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The expectation fails the lint run if clippy.toml stops covering the map's guards.
    #[tokio::test]
    #[expect(clippy::await_holding_invalid_type)]
    async fn a_guard_held_over_an_await_locks_writers_out() {
        let map = DashMap::<u8, u8>::from_iter([(0, 0)]);
        let _guard = map.get(&0).unwrap();
        tokio::task::yield_now().await;
        assert!(map.try_get_mut(&0).is_locked());
    }
}
