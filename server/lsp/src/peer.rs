//! The client as the server knows it after `initialize`, and what is asked of it.
//!
//! Requests to the client are made from detached tasks: tower-lsp panics if an answer comes after
//! the asker is gone, as it is when a handler is cancelled.

use std::sync::atomic::{AtomicU64, Ordering};
use std::time::Duration;

use tokio::sync::oneshot;
use tokio::task::JoinHandle;
use tower_lsp::Client;
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::request::{
    CodeLensRefresh, InlayHintRefreshRequest, Request, WorkDoneProgressCreate,
};
use tower_lsp::lsp_types::*;

use crate::outbox::Outbox;
use crate::support::ClientSupport;

/// Work that ends sooner shows no progress.
const PROGRESS_DELAY: Duration = Duration::from_millis(400);

pub(crate) struct Peer {
    pub(crate) support: ClientSupport,
    /// The page that explains the diagnostics' codes.
    pub(crate) documentation: Option<Url>,
    pub(crate) outbox: Outbox,
    pub(crate) client: Client,
}

/// Progress is shown until this is dropped.
pub(crate) struct Progress {
    _end: oneshot::Sender<()>,
}

impl Peer {
    /// Sends a request to the client. The handle may be dropped if the answer does not matter.
    pub(crate) fn ask<R>(&self, params: R::Params) -> JoinHandle<Result<R::Result>>
    where
        R: Request<Params: Send + 'static, Result: Send + 'static> + 'static,
    {
        let client = self.client.clone();
        tokio::spawn(async move { client.send_request::<R>(params).await })
    }

    /// Asks the client to fetch its lenses and hints again. An edit alone makes it do so only once.
    pub(crate) fn refresh_annotations(&self) {
        if self.support.lens_refresh {
            self.ask::<CodeLensRefresh>(());
        }
        if self.support.hint_refresh {
            self.ask::<InlayHintRefreshRequest>(());
        }
    }

    /// Shows progress under this title, once the work has lasted a moment.
    pub(crate) fn progress(&self, title: impl FnOnce() -> String) -> Option<Progress> {
        self.support.progress.then(|| {
            let (_end, ended) = oneshot::channel();
            tokio::spawn(report_progress(self.client.clone(), title(), ended));
            Progress { _end }
        })
    }
}

async fn report_progress(client: Client, title: String, mut ended: oneshot::Receiver<()>) {
    static TOKENS: AtomicU64 = AtomicU64::new(0);
    if tokio::time::timeout(PROGRESS_DELAY, &mut ended).await.is_ok() {
        return;
    }
    let token = ProgressToken::String(format!("homing/{}", TOKENS.fetch_add(1, Ordering::Relaxed)));
    let create = WorkDoneProgressCreateParams { token: token.clone() };
    if client.send_request::<WorkDoneProgressCreate>(create).await.is_err() {
        return;
    }
    let send = |stage| {
        let value = ProgressParamsValue::WorkDone(stage);
        client.send_notification::<notification::Progress>(ProgressParams {
            token: token.clone(),
            value,
        })
    };
    send(WorkDoneProgress::Begin(WorkDoneProgressBegin { title, ..Default::default() })).await;
    ended.await.ok();
    send(WorkDoneProgress::End(WorkDoneProgressEnd::default())).await;
}
