//! Definition, references, highlights, the outline and folding.

use homing_ide::editing::{self, OutlineItem};
use homing_syntax::Span;
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::*;

use super::kinds::kinds;
use crate::session::Source;

pub(crate) fn definition(source: &Source, offset: usize) -> Result<Option<GotoDefinitionResponse>> {
    let span = editing::definition(source.text, source.model, offset);
    Ok(span.map(|span| location(source, span).into()))
}

pub(crate) fn references(
    source: &Source,
    offset: usize,
    wanted: ReferenceContext,
) -> Result<Option<Vec<Location>>> {
    let found = editing::references(source.text, source.model, offset);
    let found = found.into_iter().filter(|it| wanted.include_declaration || !it.is_definition);
    Ok(Some(found.map(|it| location(source, it.span)).collect()))
}

pub(crate) fn highlights(source: &Source, offset: usize) -> Result<Option<Vec<DocumentHighlight>>> {
    let highlight = |it: editing::Reference| DocumentHighlight {
        range: source.range(it.span),
        kind: Some(if it.is_write {
            DocumentHighlightKind::WRITE
        } else {
            DocumentHighlightKind::READ
        }),
    };
    let found = editing::references(source.text, source.model, offset);
    Ok(Some(found.into_iter().map(highlight).collect()))
}

pub(crate) fn outline(source: &Source) -> DocumentSymbolResponse {
    let items = editing::outline(source.text, source.model);
    if source.peer.support.nested_symbols {
        return DocumentSymbolResponse::Nested(
            items.into_iter().map(|it| nested(source, it)).collect(),
        );
    }
    let with_children = items.iter().flat_map(|item| {
        let children = item.children.iter().map(|child| flat(source, child, Some(&item.name)));
        std::iter::once(flat(source, item, None)).chain(children)
    });
    DocumentSymbolResponse::Flat(with_children.collect())
}

pub(crate) fn folds(source: &Source) -> Vec<FoldingRange> {
    let fold = |fold: editing::Fold| {
        let Range { start, end } = source.range(fold.span);
        let kind = fold.is_comment.then_some(FoldingRangeKind::Comment);
        FoldingRange { start_line: start.line, end_line: end.line, kind, ..Default::default() }
    };
    let folds = editing::folds(source.text, source.model).into_iter();
    folds.take(source.peer.support.folding_limit).map(fold).collect()
}

fn location(source: &Source, span: Span) -> Location {
    Location::new(source.revision.uri.clone(), source.range(span))
}

#[expect(deprecated, reason = "the struct cannot be built without the field")]
fn nested(source: &Source, item: OutlineItem) -> DocumentSymbol {
    let children: Vec<_> = item.children.into_iter().map(|child| nested(source, child)).collect();
    DocumentSymbol {
        name: item.name,
        detail: Some(item.detail).filter(|it| !it.is_empty()),
        kind: kinds(item.kind).symbol,
        range: source.range(item.span),
        selection_range: source.range(item.name_span),
        children: Some(children).filter(|it| !it.is_empty()),
        tags: None,
        deprecated: None,
    }
}

#[expect(deprecated, reason = "the struct cannot be built without the field")]
fn flat(source: &Source, item: &OutlineItem, container: Option<&String>) -> SymbolInformation {
    SymbolInformation {
        name: item.name.clone(),
        kind: kinds(item.kind).symbol,
        location: location(source, item.span),
        container_name: container.cloned(),
        tags: None,
        deprecated: None,
    }
}
