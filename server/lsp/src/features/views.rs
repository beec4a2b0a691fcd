//! The `homing/*` requests, which docs/protocol.md describes.

use homing_ide::views;
use homing_report::{Failure, Snapshot};
use homing_syntax::Span;
use serde::Deserialize;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};
use tower_lsp::LspServiceBuilder;
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::{Position, TextDocumentIdentifier};

use crate::errors;
use crate::server::Server;
use crate::session::Context;

type View = std::result::Result<Option<Value>, Failure>;

pub(crate) fn register(builder: LspServiceBuilder<Server>) -> LspServiceBuilder<Server> {
    builder
        .custom_method("homing/machine", machine)
        .custom_method("homing/stateAt", state_at)
        .custom_method("homing/witness", witness)
        .custom_method("homing/test", test)
        .custom_method("homing/pairs", pairs)
        .custom_method("homing/play", play)
        .custom_method("homing/convert", convert)
}

async fn machine(server: &Server, params: Value) -> Result<Option<Value>> {
    answer(server, params, "Drawing the machine", |context, snapshot, request| {
        views::machine(snapshot, request, &locator(context))
    })
    .await
}

async fn state_at(server: &Server, params: Value) -> Result<Option<Value>> {
    #[derive(Deserialize)]
    struct At {
        position: Position,
    }
    answer(server, params, "Finding the state", |context, snapshot, at: &At| {
        views::state_at(snapshot, context.offset(at.position))
    })
    .await
}

async fn witness(server: &Server, params: Value) -> Result<Option<Value>> {
    answer(server, params, "Finding a witness", |context, snapshot, request| {
        views::witness(snapshot, request, &locator(context), context.cancel)
    })
    .await
}

async fn test(server: &Server, params: Value) -> Result<Option<Value>> {
    answer(server, params, "Deriving a test", |context, snapshot, request| {
        views::test(snapshot, request, &locator(context), context.cancel)
    })
    .await
}

async fn pairs(server: &Server, params: Value) -> Result<Option<Value>> {
    answer(server, params, "Measuring every pair", |context, snapshot, request| {
        views::pairs(snapshot, request, context.cancel)
    })
    .await
}

async fn play(server: &Server, params: Value) -> Result<Option<Value>> {
    answer(server, params, "Choosing the next move", |context, snapshot, request| {
        views::play(snapshot, request, context.cancel)
    })
    .await
}

async fn convert(server: &Server, params: Value) -> Result<Option<Value>> {
    answer(server, params, "Converting to .fsm", |context, snapshot, request| {
        views::convert(snapshot, request, context.cancel)
    })
    .await
}

async fn answer<Request: DeserializeOwned + Send + 'static>(
    server: &Server,
    params: Value,
    progress_title: &str,
    view: fn(&Context, &Snapshot, &Request) -> View,
) -> Result<Option<Value>> {
    #[derive(Deserialize)]
    #[serde(rename_all = "camelCase")]
    struct Target {
        text_document: TextDocumentIdentifier,
    }
    let (target, request) = (read::<Target>(&params)?, read::<Request>(&params)?);
    let compute = move |context: &Context, snapshot: &Snapshot| {
        let mut result = view(context, snapshot, &request).map_err(errors::from_failure)?;
        if let Some(result) = &mut result {
            result["version"] = context.revision.version.into();
        }
        Ok(result)
    };
    let session = server.session();
    let _progress = session.peer.progress(|| progress_title.into());
    session.with_snapshot(&target.text_document.uri, compute).await
}

fn read<T: DeserializeOwned>(params: &Value) -> Result<T> {
    serde_path_to_error::deserialize(params)
        .map_err(|fault| Error::invalid_params(fault.to_string()))
}

fn locator(context: &Context) -> impl Fn(Span) -> Value {
    let text = context.revision.text.clone();
    move |span| json!(text.range(span))
}
