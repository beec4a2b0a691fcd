//! What the client can take, and what the server offers in return.

use homing_ide::editing::COMPLETION_TRIGGERS;
use homing_report::Markup;
use serde_json::{Value, json};
use tower_lsp::lsp_types::*;

use crate::features::{actions, tokens};
use crate::text::Encoding;

/// The client's optional capabilities, as far as they change what it is sent.
#[derive(Debug)]
pub(crate) struct Support {
    pub(crate) encoding: Encoding,
    /// `homing/status`, and commands that only Homing's own client has.
    pub(crate) homing: bool,
    pub(crate) progress: bool,

    pub(crate) related_information: bool,
    pub(crate) unnecessary_tag: bool,
    pub(crate) code_description: bool,
    pub(crate) hover_markup: Markup,

    pub(crate) action_literals: bool,
    pub(crate) action_resolve: bool,
    pub(crate) action_preferred: bool,
    pub(crate) lens_resolve: bool,
    pub(crate) apply_edit: bool,
    pub(crate) versioned_edits: bool,
    pub(crate) create_file: bool,

    pub(crate) prepare_rename: bool,
    pub(crate) nested_symbols: bool,
    pub(crate) folding_limit: usize,

    pub(crate) pull_settings: bool,
    pub(crate) lens_refresh: bool,
    pub(crate) hint_refresh: bool,
}

impl Support {
    pub(crate) fn of(capabilities: &ClientCapabilities) -> Self {
        // Paths read better than chains of options.
        let all = json!(capabilities);
        let (document, workspace) = (&all["textDocument"], &all["workspace"]);
        let diagnostics = &document["publishDiagnostics"];
        let (actions, edits) = (&document["codeAction"], &workspace["workspaceEdit"]);
        let lists =
            |list: &Value, item: Value| list.as_array().is_some_and(|it| it.contains(&item));
        let offers_utf8 = lists(&all["general"]["positionEncodings"], json!("utf-8"));
        let prefers_markdown = document["hover"]["contentFormat"][0] == "markdown";
        Support {
            encoding: if offers_utf8 { Encoding::Utf8 } else { Encoding::Utf16 },
            homing: all["experimental"]["homing"] == true,
            progress: all["window"]["workDoneProgress"] == true,

            // A client that does not know the field ignores it, and witnesses depend on it.
            related_information: diagnostics["relatedInformation"] != false,
            unnecessary_tag: lists(
                &diagnostics["tagSupport"]["valueSet"],
                json!(DiagnosticTag::UNNECESSARY),
            ),
            code_description: diagnostics["codeDescriptionSupport"] == true,
            hover_markup: if prefers_markdown { Markup::Markdown } else { Markup::Plain },

            action_literals: actions["codeActionLiteralSupport"].is_object(),
            action_resolve: actions["dataSupport"] == true
                && lists(&actions["resolveSupport"]["properties"], json!("edit")),
            action_preferred: actions["isPreferredSupport"] == true,
            lens_resolve: document["codeLens"].is_object(),
            apply_edit: workspace["applyEdit"] == true,
            versioned_edits: edits["documentChanges"] == true,
            create_file: lists(&edits["resourceOperations"], json!("create")),

            prepare_rename: document["rename"]["prepareSupport"] == true,
            nested_symbols: document["documentSymbol"]["hierarchicalDocumentSymbolSupport"] == true,
            folding_limit: (document["foldingRange"]["rangeLimit"].as_u64())
                .map_or(usize::MAX, |limit| limit as usize),

            pull_settings: workspace["configuration"] == true,
            lens_refresh: workspace["codeLens"]["refreshSupport"] == true,
            hint_refresh: workspace["inlayHint"]["refreshSupport"] == true,
        }
    }
}

pub(crate) fn offered(support: &Support) -> ServerCapabilities {
    let sync = TextDocumentSyncOptions {
        open_close: Some(true),
        change: Some(TextDocumentSyncKind::INCREMENTAL),
        ..Default::default()
    };
    let action_options = CodeActionOptions {
        code_action_kinds: Some(vec![CodeActionKind::QUICKFIX, CodeActionKind::REFACTOR]),
        resolve_provider: Some(support.action_resolve),
        ..Default::default()
    };
    let rename_options = RenameOptions {
        prepare_provider: Some(true),
        work_done_progress_options: Default::default(),
    };
    let token_options = SemanticTokensOptions {
        legend: tokens::legend(),
        range: Some(true),
        full: Some(SemanticTokensFullOptions::Bool(true)),
        ..Default::default()
    };
    ServerCapabilities {
        position_encoding: Some(match support.encoding {
            Encoding::Utf8 => PositionEncodingKind::UTF8,
            Encoding::Utf16 => PositionEncodingKind::UTF16,
        }),
        text_document_sync: Some(sync.into()),
        hover_provider: Some(true.into()),
        // The protocol allows options here only to a client that has announced their use.
        code_action_provider: Some(match support.action_literals {
            true => action_options.into(),
            false => true.into(),
        }),
        rename_provider: Some(match support.prepare_rename {
            true => OneOf::Right(rename_options),
            false => OneOf::Left(true),
        }),
        execute_command_provider: (!support.action_literals).then(|| ExecuteCommandOptions {
            commands: vec![actions::APPLY_COMMAND.into()],
            ..Default::default()
        }),
        code_lens_provider: Some(CodeLensOptions { resolve_provider: Some(true) }),
        inlay_hint_provider: Some(OneOf::Left(true)),
        completion_provider: Some(CompletionOptions {
            trigger_characters: Some(COMPLETION_TRIGGERS.iter().map(|&it| it.into()).collect()),
            ..Default::default()
        }),
        definition_provider: Some(OneOf::Left(true)),
        references_provider: Some(OneOf::Left(true)),
        document_highlight_provider: Some(OneOf::Left(true)),
        document_symbol_provider: Some(OneOf::Left(true)),
        folding_range_provider: Some(true.into()),
        document_formatting_provider: Some(OneOf::Left(true)),
        document_range_formatting_provider: Some(OneOf::Left(true)),
        semantic_tokens_provider: Some(token_options.into()),
        experimental: Some(json!({ "homing": true })),
        ..Default::default()
    }
}
