//! What the server offers, given what the client can take.

use homing_ide::editing::COMPLETION_TRIGGERS;
use serde_json::json;
use tower_lsp::lsp_types::*;

use crate::features::{actions, tokens};
use crate::support::ClientSupport;
use crate::text::Encoding;

pub(crate) fn offered(support: &ClientSupport) -> ServerCapabilities {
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
    let commands = [
        (!support.action_literals).then_some(actions::APPLY_COMMAND),
        (support.apply_edit && support.lens_resolve).then_some(actions::OBSERVE_COMMAND),
    ];
    let commands: Vec<String> = commands.into_iter().flatten().map(Into::into).collect();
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
        execute_command_provider: (!commands.is_empty())
            .then(|| ExecuteCommandOptions { commands, ..Default::default() }),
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
