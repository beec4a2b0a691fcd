//! Everything that exists once the client has initialised the server.

use std::ops::Deref;
use std::sync::Arc;

use homing_core::Cancel;
use homing_report::{Parsed, Snapshot};
use homing_syntax::{Model, Span};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::{Position, Range, Url};

use crate::documents::Documents;
use crate::peer::Peer;
use crate::revision::{Revision, RevisionHandle};
use crate::{background, uri};

pub(crate) struct Session {
    pub(crate) peer: Arc<Peer>,
    pub(crate) documents: Documents,
}

/// Lets a feature register its own methods without naming the server that routes to it.
pub(crate) trait HasSession: Send + Sync + 'static {
    fn session(&self) -> &Arc<Session>;
}

/// What a feature's computation works with.
pub(crate) struct Context<'a> {
    pub(crate) peer: &'a Peer,
    pub(crate) revision: &'a Revision,
    /// Raised if the request is cancelled.
    pub(crate) cancel: &'a Cancel,
}

/// The same, with the text and what it says.
pub(crate) struct Source<'a> {
    context: &'a Context<'a>,
    pub(crate) text: &'a str,
    pub(crate) model: &'a Model,
    pub(crate) parsed: &'a Parsed,
}

/// The `data` of a code action or a lens, which the client hands back to have it resolved.
#[derive(Serialize, Deserialize)]
pub(crate) struct ResolveData<Id> {
    document: String,
    /// That of the revision for which it was listed.
    pub(crate) generation: u64,
    pub(crate) id: Id,
}

impl<Id: DeserializeOwned> ResolveData<Id> {
    pub(crate) fn read(data: Value) -> Result<Self> {
        serde_json::from_value(data)
            .map_err(|fault| Error::invalid_params(format!("not data from this server: {fault}")))
    }

    pub(crate) fn uri(&self) -> Url {
        uri::to_url(&self.document)
    }
}

impl<'a> Deref for Source<'a> {
    type Target = Context<'a>;

    fn deref(&self) -> &Context<'a> {
        self.context
    }
}

impl Context<'_> {
    pub(crate) fn offset(&self, position: Position) -> usize {
        self.revision.text.offset(position)
    }

    pub(crate) fn span(&self, range: Range) -> Span {
        self.revision.text.span(range)
    }

    pub(crate) fn range(&self, span: Span) -> Range {
        self.revision.text.range(span)
    }

    pub(crate) fn resolve_data(&self, id: impl Serialize) -> Value {
        let document = uri::as_received(&self.revision.uri).into();
        json!(ResolveData { document, generation: self.revision.generation, id })
    }
}

impl Session {
    /// Answers from the document as it is now, without waiting for its analysis.
    /// A document that is not open, or not a machine, gives `None`.
    pub(crate) async fn with_source<T: Send + 'static>(
        &self,
        uri: &Url,
        compute: impl FnOnce(&Source) -> Result<Option<T>> + Send + 'static,
    ) -> Result<Option<T>> {
        let Some(handle) = self.documents.current(uri) else { return Ok(None) };
        let parsed = handle.parsed().await?;
        self.compute(handle, move |context| match parsed.model() {
            Some(model) => {
                compute(&Source { context, text: parsed.text(), model, parsed: &parsed })
            }
            None => Ok(None),
        })
        .await
    }

    /// Answers from the document as it is now, once it is analysed.
    pub(crate) async fn with_snapshot<T: Send + 'static>(
        &self,
        uri: &Url,
        compute: impl FnOnce(&Context, &Snapshot) -> Result<Option<T>> + Send + 'static,
    ) -> Result<Option<T>> {
        let Some(handle) = self.documents.current(uri) else { return Ok(None) };
        let snapshot = handle.analysed().await?;
        self.compute(handle, move |context| compute(context, &snapshot)).await
    }

    /// Answers from the mistakes that were published ahead of a slow analysis. `None` if none were.
    pub(crate) async fn with_early_mistakes<T: Send + 'static>(
        &self,
        uri: &Url,
        compute: impl FnOnce(&Context, &Snapshot) -> Result<Option<T>> + Send + 'static,
    ) -> Result<Option<T>> {
        let Some(handle) = self.documents.current(uri) else { return Ok(None) };
        let Some(mistakes) = handle.early_mistakes() else { return Ok(None) };
        self.compute(handle, move |context| compute(context, &mistakes)).await
    }

    /// Answers from one revision, and gives up with `ContentModified` as soon as there is a newer.
    pub(crate) async fn until_superseded<T: Send + 'static>(
        &self,
        handle: RevisionHandle,
        compute: impl FnOnce(&Context, &Snapshot) -> Result<T> + Send + 'static,
    ) -> Result<T> {
        let snapshot = handle.analysed().await?;
        let revision = handle.revision.clone();
        tokio::select! {
            biased;
            () = revision.superseded() => Err(Error::content_modified()),
            result = self.compute(handle, move |context| compute(context, &snapshot)) => result,
        }
    }

    async fn compute<T: Send + 'static>(
        &self,
        handle: RevisionHandle,
        compute: impl FnOnce(&Context) -> Result<T> + Send + 'static,
    ) -> Result<T> {
        let (peer, revision) = (self.peer.clone(), handle.revision.clone());
        // The analysis is no longer waited for, so this request must not keep a stale one going.
        drop(handle);
        background::run(move |cancel| {
            compute(&Context { peer: &peer, revision: &revision, cancel })
        })
        .await
    }
}
