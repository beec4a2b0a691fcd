//! Completion, rename and formatting.

use homing_ide::editing;
use homing_syntax::Span;
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::*;

use super::kinds::kinds;
use crate::errors;
use crate::session::Source;

pub(crate) fn completions(source: &Source, offset: usize) -> Result<Option<CompletionResponse>> {
    let found = editing::completions(source.text, source.model, offset);
    let range = source.range(found.span);
    let items = found.items.into_iter().enumerate().map(|(rank, item)| CompletionItem {
        label: item.text.clone(),
        kind: Some(kinds(item.kind).completion),
        detail: Some(item.detail),
        // Clients sort by this text, and would otherwise go by the alphabet.
        sort_text: Some(format!("{rank:06}")),
        text_edit: Some(TextEdit::new(range, item.text).into()),
        ..Default::default()
    });
    Ok(Some(CompletionList { is_incomplete: found.is_incomplete, items: items.collect() }.into()))
}

pub(crate) fn prepare_rename(
    source: &Source,
    offset: usize,
) -> Result<Option<PrepareRenameResponse>> {
    let name = editing::prepare_rename(source.text, source.model, offset);
    Ok(name.map_err(errors::failed)?.map(|(span, placeholder)| {
        PrepareRenameResponse::RangeWithPlaceholder { range: source.range(span), placeholder }
    }))
}

pub(crate) fn rename(
    source: &Source,
    offset: usize,
    new_name: &str,
) -> Result<Option<WorkspaceEdit>> {
    let edits = editing::rename(source.text, source.model, offset, new_name);
    Ok(Some(source.workspace_edit(edits.map_err(errors::failed)?)))
}

/// Formats the lines that `range` reaches into, or all of them.
pub(crate) fn format(source: &Source, range: Option<Range>) -> Vec<TextEdit> {
    let mut edits = editing::format(source.text, source.model);
    if let Some(span) = range.map(|range| source.span(range)) {
        // A selection of whole lines ends at the start of the next.
        let last = span.end() - usize::from(!span.is_empty());
        let line = |offset| homing_syntax::line_at(source.text, offset);
        let lines = Span::cover(line(span.start()), line(last));
        edits.retain(|edit| lines.touches(edit.span.start()));
    }
    source.text_edits(edits)
}
