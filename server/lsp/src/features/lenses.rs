//! Code lenses and inlay hints.
//!
//! A client keeps showing what it last got, and does not ask again when a request fails. So a lens
//! is resolved for the newest text, and whatever an edit still cuts short is followed by a refresh.

use homing_ide::{Lens, LensId};
use homing_report::Snapshot;
use serde_json::json;
use tower_lsp::jsonrpc::{Error, ErrorCode, Result};
use tower_lsp::lsp_types::*;

use crate::errors;
use crate::session::{Context, ResolveData, Session};

pub(crate) async fn list(
    session: &Session,
    params: CodeLensParams,
) -> Result<Option<Vec<CodeLens>>> {
    let list = |context: &Context, snapshot: &Snapshot| {
        let lenses = homing_ide::lenses(snapshot).into_iter().map(|lens| {
            let range = context.range(lens.span);
            Ok(match context.peer.support.lens_resolve {
                true => {
                    let data = context.resolve_data((lens.id, header(snapshot, &lens)));
                    CodeLens { range, command: None, data: Some(data) }
                }
                false => CodeLens {
                    range,
                    command: Some(label(context, snapshot, lens.id)?),
                    data: None,
                },
            })
        });
        lenses.collect::<Result<_>>().map(Some)
    };
    refresh_if_outdated(session, session.with_snapshot(&params.text_document.uri, list).await)
}

pub(crate) async fn resolve(session: &Session, lens: CodeLens) -> Result<CodeLens> {
    let Some(data) = lens.data.clone() else { return Ok(lens) };
    let data = ResolveData::<(LensId, String)>::read(data)?;
    // Each turn is for a newer text than the last, so this ends when the typing does.
    while let Some(handle) = session.documents.current(&data.uri()) {
        let (id, listed_header) = data.id.clone();
        let compute = move |context: &Context, snapshot: &Snapshot| {
            // Edits may have moved the lens's test up or down the list.
            let lenses = homing_ide::lenses(snapshot).into_iter();
            let alike = lenses.filter(|lens| header(snapshot, lens) == listed_header);
            let same = alike.min_by_key(|lens| lens.id != id);
            same.map(|lens| label(context, snapshot, lens.id)).transpose()
        };
        match session.until_superseded(handle, compute).await {
            Err(error) if error.code == ErrorCode::ContentModified => {}
            Ok(None) => break,
            command => return Ok(CodeLens { command: command?, ..lens }),
        }
    }
    refresh_if_outdated(session, Err(Error::content_modified()))
}

pub(crate) async fn hints(
    session: &Session,
    params: InlayHintParams,
) -> Result<Option<Vec<InlayHint>>> {
    let list = move |context: &Context, snapshot: &Snapshot| {
        let text = &context.revision.text;
        let hints = homing_ide::inlay_hints(snapshot, text.span(params.range));
        let hints = hints.into_iter().map(|hint| InlayHint {
            position: text.position(hint.offset),
            label: hint.label.into(),
            kind: None,
            text_edits: None,
            tooltip: None,
            padding_left: Some(true),
            padding_right: None,
            data: None,
        });
        Ok(Some(hints.collect()))
    };
    refresh_if_outdated(session, session.with_snapshot(&params.text_document.uri, list).await)
}

fn refresh_if_outdated<T>(session: &Session, answer: Result<T>) -> Result<T> {
    if answer.as_ref().is_err_and(|error| error.code == ErrorCode::ContentModified) {
        session.peer.refresh_annotations();
    }
    answer
}

/// The text that a lens stands above: a test's header, or nothing for the machine's own lens.
fn header<'a>(snapshot: &'a Snapshot, lens: &Lens) -> &'a str {
    &snapshot.parsed().text()[lens.span.range()]
}

/// A lens whose command is empty is only text.
fn label(context: &Context, snapshot: &Snapshot, id: LensId) -> Result<Command> {
    let label =
        homing_ide::resolve_lens(snapshot, &id, context.cancel).map_err(errors::from_failure)?;
    let Some(view) = label.view.filter(|_| context.peer.support.homing) else {
        return Ok(Command::new(label.title, String::new(), None));
    };
    let mut argument = json!(view);
    argument["uri"] = json!(context.revision.uri);
    Ok(Command::new(label.title, "homing.showDiagram".into(), Some(vec![argument])))
}
