//! Wraps tower-lsp's service, so that every request gets a span in the log and an answer, even if
//! tower-lsp would ignore it or its handler panics.

use std::convert::Infallible;
use std::panic::AssertUnwindSafe;
use std::task::{Context, Poll};

use futures::FutureExt;
use futures::future::BoxFuture;
use serde::Deserialize;
use serde_json::Value;
use tower_lsp::jsonrpc::{Error, Request, Response};
use tower_lsp::lsp_types::{DidChangeTextDocumentParams, DidOpenTextDocumentParams, MessageType};
use tower_lsp::{LanguageServer, LspService};
use tower_service::Service;
use tracing::Instrument;

use crate::outbox::Outbox;
use crate::{errors, params, uri};

/// Where `textDocument/codeAction` is routed, because lsp-types cannot express all of its answers.
pub(crate) const CODE_ACTION_ROUTE: &str = "$/homing/codeAction";

pub(crate) struct Middleware<S> {
    service: LspService<S>,
    outbox: Outbox,
}

impl<S> Middleware<S> {
    pub(crate) fn new(service: LspService<S>, outbox: Outbox) -> Self {
        Middleware { service, outbox }
    }

    /// tower-lsp drops a malformed notification without a word, and the user would be left with
    /// results for a text that is not theirs.
    fn report_lost_text(&self, method: &str, params: &Value) {
        let fault = match method {
            "textDocument/didOpen" => DidOpenTextDocumentParams::deserialize(params).err(),
            "textDocument/didChange" => DidChangeTextDocumentParams::deserialize(params).err(),
            _ => None,
        };
        let Some(fault) = fault else { return };
        let message = format!("Homing could not read a {method} ({fault}). Open the file again.");
        self.outbox.show(MessageType::ERROR, message);
    }
}

impl<S: LanguageServer> Service<Request> for Middleware<S> {
    type Response = Option<Response>;
    type Error = Infallible;
    type Future = BoxFuture<'static, Result<Self::Response, Infallible>>;

    fn poll_ready(&mut self, _: &mut Context<'_>) -> Poll<Result<(), Infallible>> {
        Poll::Ready(Ok(()))
    }

    fn call(&mut self, request: Request) -> Self::Future {
        let (method, id, params) = request.into_parts();
        let span = match &id {
            Some(id) => tracing::info_span!("request", method = &*method, %id),
            None => tracing::debug_span!("notification", method = &*method),
        };
        let mut params = params.unwrap_or_default();
        params::normalize(&method, &mut params);
        // What is resolved names its document only inside its data.
        let may_have_stand_in = uri::substitute(&mut params) || method.ends_with("/resolve");
        self.report_lost_text(&method, &params);

        let is_code_action = method == "textDocument/codeAction";
        let mut request =
            Request::build(if is_code_action { CODE_ACTION_ROUTE.into() } else { method });
        if let Some(id) = id.clone() {
            request = request.id(id);
        }
        if !params.is_null() {
            request = request.params(params);
        }
        let handler = AssertUnwindSafe(self.service.call(request.finish())).catch_unwind();
        let answer = async move {
            let mut result = match handler.await {
                Ok(Ok(Some(response))) => response.into_parts().1,
                // tower-lsp ignores unknown `$/` requests, which the protocol wants refused.
                Ok(Ok(None)) => Err(Error::method_not_found()),
                Ok(Err(_exited)) => Err(Error::invalid_request()),
                Err(panic) => Err(errors::panicked(&*panic)),
            };
            if let (Some(_), Err(error)) = (&id, &result) {
                tracing::info!(code = error.code.code(), "failed");
            }
            if may_have_stand_in && let Ok(result) = &mut result {
                uri::restore(result);
            }
            Ok(id.map(|id| Response::from_parts(id, result)))
        };
        Box::pin(answer.instrument(span))
    }
}

#[cfg(test)]
mod tests {
    use serde_json::json;
    use tower_lsp::jsonrpc::{self, ErrorCode};
    use tower_lsp::lsp_types::{InitializeParams, InitializeResult};

    use super::*;
    use crate::background;

    struct Faulty;

    #[tower_lsp::async_trait]
    impl LanguageServer for Faulty {
        async fn initialize(&self, _: InitializeParams) -> jsonrpc::Result<InitializeResult> {
            Ok(InitializeResult::default())
        }

        async fn shutdown(&self) -> jsonrpc::Result<()> {
            Ok(())
        }
    }

    impl Faulty {
        async fn in_handler(&self) -> jsonrpc::Result<()> {
            panic!("in the handler")
        }

        async fn in_thread(&self) -> jsonrpc::Result<()> {
            background::run(|_| panic!("in a thread")).await
        }
    }

    #[tokio::test]
    async fn a_panic_is_an_internal_error_and_the_service_lives_on() {
        let (service, _socket) = LspService::build(|_| Faulty)
            .custom_method("the handler", Faulty::in_handler)
            .custom_method("a thread", Faulty::in_thread)
            .finish();
        let mut service = Middleware::new(service, Outbox::new(std::io::sink()));
        let mut answer = async |request: jsonrpc::RequestBuilder| {
            service.call(request.finish()).await.unwrap().unwrap().into_parts().1
        };
        let initialize = Request::build("initialize").id(0).params(json!({"capabilities": {}}));
        answer(initialize).await.unwrap();
        for place in ["the handler", "a thread"] {
            let error = answer(Request::build(place).id(place)).await.unwrap_err();
            assert_eq!(error.code, ErrorCode::InternalError);
            assert!(error.message.ends_with(place), "{error}");
        }
        assert_eq!(answer(Request::build("shutdown").id(1)).await, Ok(Value::Null));
    }
}
