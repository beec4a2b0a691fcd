//! The client's optional capabilities, as far as they change what it is sent.

use homing_report::Markup;
use serde_json::{Value, json};
use tower_lsp::lsp_types::DiagnosticTag;

use crate::text::Encoding;

#[derive(Debug)]
pub(crate) struct ClientSupport {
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

impl ClientSupport {
    /// Reads the capabilities as plain JSON, so that a value from a later protocol is passed over.
    pub(crate) fn of(all: &Value) -> Self {
        let (document, workspace) = (&all["textDocument"], &all["workspace"]);
        let diagnostics = &document["publishDiagnostics"];
        let (actions, edits) = (&document["codeAction"], &workspace["workspaceEdit"]);
        let lists =
            |list: &Value, item: Value| list.as_array().is_some_and(|it| it.contains(&item));
        let offers_utf8 = lists(&all["general"]["positionEncodings"], json!("utf-8"));
        let mut markups = document["hover"]["contentFormat"].as_array().into_iter().flatten();
        let markup = markups.find(|it| *it == "markdown" || *it == "plaintext");
        let prefers_markdown = markup.is_some_and(|it| it == "markdown");
        ClientSupport {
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
