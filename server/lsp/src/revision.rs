//! One state of a document, and the results for it as they come in.

use std::ops::Deref;
use std::sync::{Arc, OnceLock, mpsc};
use std::time::Duration;

use futures::FutureExt;
use futures::future::{BoxFuture, Shared};
use homing_core::Cancel;
use homing_report::{Parsed, Snapshot};
use tokio::sync::watch;
use tokio::time::{Instant, sleep_until};
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::Url;

use crate::background::CancelOnDrop;
use crate::text::Text;

/// A request keeps the analysis of a superseded revision going until the revision is this old.
/// Quick analyses thus answer every request, and slow ones give way to the next edit.
const STALE_ANALYSIS_GRACE: Duration = Duration::from_millis(200);

/// A document's text under one set of settings.
pub(crate) struct Revision {
    pub(crate) uri: Url,
    /// The client's number for this text.
    pub(crate) version: i32,
    /// Unlike `version`, this never repeats, even when a document is closed and opened again.
    pub(crate) generation: u64,
    pub(crate) text: Text,
    pub(crate) created: Instant,
    /// Raised by the next edit, change of settings or close.
    pub(crate) stale: Cancel,
    /// Raised once the revision is stale and no request waits for it.
    pub(crate) unwanted: Cancel,
    results: watch::Sender<Results>,
    /// Wakes the worker if it is waiting for a pause in the typing.
    skip_pause: mpsc::SyncSender<()>,
    pair_table: OnceLock<Shared<BoxFuture<'static, ()>>>,
}

#[derive(Default)]
struct Results {
    parsed: Option<Result<Arc<Parsed>>>,
    analysed: Option<Result<Arc<Snapshot>>>,
    mistakes: Option<Arc<Snapshot>>,
}

/// Keeps a revision's analysis going: that is cancelled when the last handle is dropped. The open
/// document holds one until its next edit, and so does each request that waits.
#[derive(Clone)]
pub(crate) struct RevisionHandle {
    pub(crate) revision: Arc<Revision>,
    _wanted: Arc<CancelOnDrop>,
}

impl RevisionHandle {
    /// The receiver is signalled when there is no more point in putting the analysis off.
    pub(crate) fn new(
        uri: Url,
        version: i32,
        generation: u64,
        text: Text,
    ) -> (Self, mpsc::Receiver<()>) {
        let (skip_pause, pause_skipped) = mpsc::sync_channel(1);
        let wanted = CancelOnDrop::default();
        let revision = Revision {
            uri,
            version,
            generation,
            text,
            stale: Cancel::default(),
            unwanted: wanted.0.clone(),
            created: Instant::now(),
            results: watch::Sender::default(),
            skip_pause,
            pair_table: OnceLock::new(),
        };
        (RevisionHandle { revision: Arc::new(revision), _wanted: Arc::new(wanted) }, pause_skipped)
    }

    pub(crate) async fn parsed(&self) -> Result<Arc<Parsed>> {
        self.wait_for(|results| results.parsed.clone()).await
    }

    /// Fails with `ContentModified` if a newer edit cuts the analysis short.
    pub(crate) async fn analysed(&self) -> Result<Arc<Snapshot>> {
        self.skip_pause.try_send(()).ok();
        let given_up = async {
            self.superseded().await;
            sleep_until(self.created + STALE_ANALYSIS_GRACE).await;
        };
        tokio::select! {
            biased;
            snapshot = self.wait_for(|results| results.analysed.clone()) => snapshot,
            () = given_up => Err(Error::content_modified()),
        }
    }
}

impl Deref for RevisionHandle {
    type Target = Revision;

    fn deref(&self) -> &Revision {
        &self.revision
    }
}

impl Revision {
    /// Waits until the revision is stale.
    pub(crate) async fn superseded(&self) {
        self.wait_for(|_| self.stale.check().err()).await;
    }

    /// Waits for the snapshot's pair table. It is made once however many ask, and the work goes on
    /// when they stop waiting, so that the next one finds it ready.
    pub(crate) async fn pair_table(&self, snapshot: Arc<Snapshot>) {
        let start = || {
            let stale = self.stale.clone();
            let work = tokio::task::spawn_blocking(move || snapshot.prepare_pair_table(&stale));
            work.map(drop).boxed().shared()
        };
        self.pair_table.get_or_init(start).clone().await;
    }

    pub(crate) fn supersede(&self) {
        self.stale.cancel();
        self.skip_pause.try_send(()).ok();
        // No result has changed, but those who wait in `superseded` must look again.
        self.results.send_modify(|_| ());
    }

    pub(crate) fn set_parsed(&self, parsed: Arc<Parsed>) {
        self.results.send_modify(|results| results.parsed = Some(Ok(parsed)));
    }

    /// `publish` runs under the same lock. So no answer that needs the analysis overtakes its
    /// diagnostics, and no request that follows them misses it.
    pub(crate) fn set_analysed(&self, snapshot: Arc<Snapshot>, publish: impl FnOnce()) {
        self.results.send_modify(|results| {
            publish();
            (results.analysed, results.mistakes) = (Some(Ok(snapshot)), None);
        });
    }

    /// Whether its analysis is still to come.
    pub(crate) fn is_pending(&self) -> bool {
        self.results.borrow().analysed.is_none() && self.stale.check().is_ok()
    }

    /// Keeps the mistakes and runs `publish`, unless the whole analysis has come first.
    pub(crate) fn set_mistakes(&self, mistakes: Arc<Snapshot>, publish: impl FnOnce()) {
        self.results.send_modify(|results| {
            if results.analysed.is_none() {
                publish();
                results.mistakes = Some(mistakes);
            }
        });
    }

    /// The mistakes that stand in for the analysis, while that is still to come.
    pub(crate) fn early_mistakes(&self) -> Option<Arc<Snapshot>> {
        self.results.borrow().mistakes.clone()
    }

    /// Gives `error` in place of every result that has not come.
    pub(crate) fn fail(&self, error: Error) {
        self.results.send_modify(|results| {
            results.parsed.get_or_insert(Err(error.clone()));
            results.analysed.get_or_insert(Err(error));
        });
    }

    async fn wait_for<T>(&self, result: impl Fn(&Results) -> Option<T>) -> T {
        let mut results = self.results.subscribe();
        loop {
            if let Some(result) = result(&results.borrow_and_update()) {
                return result;
            }
            results.changed().await.expect("the revision holds the sender");
        }
    }
}
