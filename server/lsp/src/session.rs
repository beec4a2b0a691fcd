//! Everything that exists once the client has initialised the server.

use std::ops::Deref;
use std::sync::Arc;

use homing_core::Cancel;
use homing_report::Snapshot;
use homing_syntax::{Model, Span};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::{Position, Range, Url};

use crate::documents::{Claim, Documents, Revision};
use crate::peer::Peer;
use crate::{uri, work};

pub(crate) struct Session {
    pub(crate) peer: Arc<Peer>,
    pub(crate) documents: Documents,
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
}

/// Names something to be worked out later, for one revision only. The client hands it back unread.
#[derive(Serialize, Deserialize)]
struct Ticket<Id> {
    document: String,
    generation: u64,
    id: Id,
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

    pub(crate) fn ticket(&self, id: impl Serialize) -> Value {
        let document = uri::as_received(&self.revision.uri).into();
        json!(Ticket { document, generation: self.revision.generation, id })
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
        let Some(claim) = self.documents.current(uri) else { return Ok(None) };
        let parsed = claim.parsed().await?;
        self.compute(claim, move |context| match parsed.model() {
            Some(model) => compute(&Source { context, text: parsed.text(), model }),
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
        let Some(claim) = self.documents.current(uri) else { return Ok(None) };
        let snapshot = claim.analysed().await?;
        self.compute(claim, move |context| compute(context, &snapshot)).await
    }

    /// Works out what a ticket stands for, unless its document has changed since or does meanwhile:
    /// an edit for another text would corrupt this one.
    pub(crate) async fn redeem<Id: DeserializeOwned + Send + 'static, T: Send + 'static>(
        &self,
        ticket: Value,
        compute: impl FnOnce(&Context, &Snapshot, Id) -> Result<T> + Send + 'static,
    ) -> Result<T> {
        let ticket: Ticket<Id> = serde_json::from_value(ticket).map_err(|fault| {
            Error::invalid_params(format!("not data from this server: {fault}"))
        })?;
        let claim = self.documents.current(&uri::carrier(&ticket.document));
        let claim = claim.filter(|claim| claim.generation == ticket.generation);
        let claim = claim.ok_or_else(Error::content_modified)?;
        let snapshot = claim.analysed().await?;
        let revision = claim.revision.clone();
        tokio::select! {
            biased;
            () = revision.superseded() => Err(Error::content_modified()),
            result = self.compute(claim, move |context| compute(context, &snapshot, ticket.id)) => result,
        }
    }

    async fn compute<T: Send + 'static>(
        &self,
        claim: Claim,
        compute: impl FnOnce(&Context) -> Result<T> + Send + 'static,
    ) -> Result<T> {
        let (peer, revision) = (self.peer.clone(), claim.revision.clone());
        drop(claim);
        work::off_the_loop(move |cancel| {
            compute(&Context { peer: &peer, revision: &revision, cancel })
        })
        .await
    }
}
