//! Completion, rename and formatting.

use homing_ide::editing;
use homing_syntax::Span;
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::*;

use super::kinds::kinds;
use crate::errors;
use crate::session::Source;

pub(crate) fn completions(source: &Source, position: Position) -> CompletionList {
    let found = editing::completions(source.text, source.model, source.offset(position));
    let range = source.range(found.span);
    let items = found.items.into_iter().enumerate().map(|(rank, item)| CompletionItem {
        label: item.text.clone(),
        kind: Some(kinds(item.kind).completion),
        detail: Some(item.detail),
        sort_text: Some(format!("{rank:06}")),
        text_edit: Some(TextEdit::new(range, item.text).into()),
        ..Default::default()
    });
    CompletionList { is_incomplete: found.is_incomplete, items: items.collect() }
}

pub(crate) fn prepare_rename(
    source: &Source,
    position: Position,
) -> Result<Option<PrepareRenameResponse>> {
    let name = editing::prepare_rename(source.text, source.model, source.offset(position));
    Ok(name.map_err(errors::failed)?.map(|(span, placeholder)| {
        PrepareRenameResponse::RangeWithPlaceholder { range: source.range(span), placeholder }
    }))
}

pub(crate) fn rename(source: &Source, position: Position, new_name: &str) -> Result<WorkspaceEdit> {
    let edits = editing::rename(source.text, source.model, source.offset(position), new_name);
    Ok(source.workspace_edit(edits.map_err(errors::failed)?))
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
