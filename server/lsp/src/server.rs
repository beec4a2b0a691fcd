//! Routes each method to its feature.

use std::sync::{Arc, OnceLock};

use serde::Deserialize;
use serde_json::Value;
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::*;
use tower_lsp::{Client, ClientSocket, LanguageServer, LspService};

use crate::documents::Documents;
use crate::features::{
    actions, compare, hover, lenses, navigation, runnables, tokens, views, writing,
};
use crate::middleware::{CODE_ACTION_ROUTE, Middleware};
use crate::outbox::Outbox;
use crate::peer::Peer;
use crate::session::{HasSession, Session, Source};
use crate::support::ClientSupport;
use crate::{capabilities, documentation, settings};

pub(crate) struct Server {
    client: Client,
    outbox: Outbox,
    session: OnceLock<Arc<Session>>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct ReadAsMachineParams {
    text_document: TextDocumentIdentifier,
    enable: bool,
    position: Option<Position>,
}

impl Server {
    pub(crate) fn service(outbox: &Outbox) -> (Middleware<Server>, ClientSocket) {
        let server = |client| Server { client, outbox: outbox.clone(), session: OnceLock::new() };
        let builder = LspService::build(server)
            .custom_method(CODE_ACTION_ROUTE, Server::code_actions)
            .custom_method("homing/readAsMachine", Server::read_as_machine)
            .custom_method("homing/runnables", runnables::answer::<Server>)
            .custom_method("homing/compare", compare::answer::<Server>);
        let (service, socket) = views::register(builder).finish();
        (Middleware::new(service, outbox.clone()), socket)
    }

    async fn read_as_machine(&self, params: ReadAsMachineParams) {
        let Session { documents, peer } = &**self.session();
        if documents.ask_for(&params.text_document.uri, params.enable, params.position) {
            peer.refresh_annotations();
        }
    }

    /// Answers a request that needs only the text and its model.
    async fn for_text<T: Send + 'static>(
        &self,
        document: TextDocumentIdentifier,
        compute: impl FnOnce(&Source) -> Option<T> + Send + 'static,
    ) -> Result<Option<T>> {
        self.session().with_source(&document.uri, |source| Ok(compute(source))).await
    }

    /// The same at a cursor, which `compute` gets as a byte offset.
    async fn at_cursor<T: Send + 'static>(
        &self,
        at: TextDocumentPositionParams,
        compute: impl FnOnce(&Source, usize) -> Result<Option<T>> + Send + 'static,
    ) -> Result<Option<T>> {
        let compute = move |source: &Source| compute(source, source.offset(at.position));
        self.session().with_source(&at.text_document.uri, compute).await
    }

    async fn code_actions(&self, params: CodeActionParams) -> Result<Option<Vec<Value>>> {
        actions::list(self.session(), params).await
    }
}

impl HasSession for Server {
    fn session(&self) -> &Arc<Session> {
        self.session.get().expect("tower-lsp lets nothing through before `initialize`")
    }
}

/// No notification's handler awaits, so they all take effect in the order in which they were sent.
#[tower_lsp::async_trait]
impl LanguageServer for Server {
    async fn initialize(&self, params: InitializeParams) -> Result<InitializeResult> {
        // `params::normalize` has put all of the client's capabilities here.
        let support = ClientSupport::of(&params.capabilities.experimental.unwrap_or_default());
        let capabilities = capabilities::offered(&support);
        let options = params.initialization_options.unwrap_or_default();
        let documentation = support.code_description.then(|| {
            let given = options["documentation"].as_str().and_then(|it| Url::parse(it).ok());
            given.or_else(documentation::cached_page)
        });
        let peer = Arc::new(Peer {
            support,
            documentation: documentation.flatten(),
            outbox: self.outbox.clone(),
            client: self.client.clone(),
        });
        let session = Session { documents: Documents::new(peer.clone()), peer };
        session.apply_settings(settings::section(&options));
        self.session.set(Arc::new(session)).ok();

        let version = Some(env!("CARGO_PKG_VERSION").into());
        Ok(InitializeResult {
            capabilities,
            server_info: Some(ServerInfo { name: "homing".into(), version }),
        })
    }

    async fn initialized(&self, _: InitializedParams) {
        self.session().pull_settings(settings::Pull::AtStart);
    }

    async fn shutdown(&self) -> Result<()> {
        Ok(())
    }

    async fn did_change_configuration(&self, params: DidChangeConfigurationParams) {
        self.session().settings_changed(&params.settings);
    }

    async fn did_open(&self, params: DidOpenTextDocumentParams) {
        self.session().documents.open(params.text_document);
    }

    async fn did_change(&self, params: DidChangeTextDocumentParams) {
        self.session().documents.change(params);
    }

    async fn did_close(&self, params: DidCloseTextDocumentParams) {
        self.session().documents.close(&params.text_document.uri);
    }

    async fn hover(&self, params: HoverParams) -> Result<Option<Hover>> {
        hover::hover(self.session(), params.text_document_position_params).await
    }

    async fn code_action_resolve(&self, action: CodeAction) -> Result<CodeAction> {
        actions::resolve(self.session(), action).await
    }

    async fn execute_command(&self, params: ExecuteCommandParams) -> Result<Option<Value>> {
        actions::execute(self.session(), params).await
    }

    async fn code_lens(&self, params: CodeLensParams) -> Result<Option<Vec<CodeLens>>> {
        lenses::list(self.session(), params).await
    }

    async fn code_lens_resolve(&self, lens: CodeLens) -> Result<CodeLens> {
        lenses::resolve(self.session(), lens).await
    }

    async fn inlay_hint(&self, params: InlayHintParams) -> Result<Option<Vec<InlayHint>>> {
        lenses::hints(self.session(), params).await
    }

    async fn completion(&self, params: CompletionParams) -> Result<Option<CompletionResponse>> {
        self.at_cursor(params.text_document_position, writing::completions).await
    }

    async fn prepare_rename(
        &self,
        at: TextDocumentPositionParams,
    ) -> Result<Option<PrepareRenameResponse>> {
        self.at_cursor(at, writing::prepare_rename).await
    }

    async fn rename(&self, params: RenameParams) -> Result<Option<WorkspaceEdit>> {
        let rename = move |source: &Source, at| writing::rename(source, at, &params.new_name);
        self.at_cursor(params.text_document_position, rename).await
    }

    async fn formatting(&self, params: DocumentFormattingParams) -> Result<Option<Vec<TextEdit>>> {
        self.for_text(params.text_document, |source| Some(writing::format(source, None))).await
    }

    async fn range_formatting(
        &self,
        params: DocumentRangeFormattingParams,
    ) -> Result<Option<Vec<TextEdit>>> {
        let format = move |source: &Source| Some(writing::format(source, Some(params.range)));
        self.for_text(params.text_document, format).await
    }

    async fn goto_definition(
        &self,
        params: GotoDefinitionParams,
    ) -> Result<Option<GotoDefinitionResponse>> {
        self.at_cursor(params.text_document_position_params, navigation::definition).await
    }

    async fn references(&self, params: ReferenceParams) -> Result<Option<Vec<Location>>> {
        let find = move |source: &Source, at| navigation::references(source, at, params.context);
        self.at_cursor(params.text_document_position, find).await
    }

    async fn document_highlight(
        &self,
        params: DocumentHighlightParams,
    ) -> Result<Option<Vec<DocumentHighlight>>> {
        self.at_cursor(params.text_document_position_params, navigation::highlights).await
    }

    async fn document_symbol(
        &self,
        params: DocumentSymbolParams,
    ) -> Result<Option<DocumentSymbolResponse>> {
        self.for_text(params.text_document, |source| Some(navigation::outline(source))).await
    }

    async fn folding_range(&self, params: FoldingRangeParams) -> Result<Option<Vec<FoldingRange>>> {
        self.for_text(params.text_document, |source| Some(navigation::folds(source))).await
    }

    async fn semantic_tokens_full(
        &self,
        params: SemanticTokensParams,
    ) -> Result<Option<SemanticTokensResult>> {
        let all = |source: &Source| tokens::tokens(source, None).map(Into::into);
        self.for_text(params.text_document, all).await
    }

    async fn semantic_tokens_range(
        &self,
        params: SemanticTokensRangeParams,
    ) -> Result<Option<SemanticTokensRangeResult>> {
        let some =
            move |source: &Source| tokens::tokens(source, Some(params.range)).map(Into::into);
        self.for_text(params.text_document, some).await
    }
}
