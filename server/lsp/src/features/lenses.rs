//! Code lenses and inlay hints.
//!
//! A client keeps showing what it last got, and does not ask again when a request fails. So a lens
//! is resolved for the newest text, and whatever an edit still cuts short is followed by a refresh.

use homing_ide::{Click, Lens, LensId, LensLabel};
use homing_report::Snapshot;
use serde_json::json;
use tower_lsp::jsonrpc::{Error, ErrorCode, Result};
use tower_lsp::lsp_types::*;

use super::actions::OBSERVE_COMMAND;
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
                    command: Some(label(context, snapshot, &lens)?.0),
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
            same.map(|lens| label(context, snapshot, &lens)).transpose()
        };
        match session.until_superseded(handle, compute).await {
            Err(error) if error.code == ErrorCode::ContentModified => {}
            Err(error) => return Err(error),
            Ok(None) => break,
            Ok(Some((command, tooltip))) => {
                // A command of LSP 3.17 has no tooltip, so the lens's data carries it.
                let mut data = lens.data;
                if let Some((data, tooltip)) = data.as_mut().zip(tooltip) {
                    data["tooltip"] = tooltip.into();
                }
                return Ok(CodeLens { range: lens.range, command: Some(command), data });
            }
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

/// The lens's command, and the text for its hover. A lens whose command is empty is only text.
fn label(context: &Context, snapshot: &Snapshot, lens: &Lens) -> Result<(Command, Option<String>)> {
    let LensLabel { title, click, tooltip } =
        homing_ide::resolve_lens(snapshot, &lens.id, context.cancel)
            .map_err(errors::from_failure)?;
    let support = &context.peer.support;
    let (name, mut argument) = match click {
        Some(Click::Show(view)) if support.homing => ("homing.showDiagram", json!(view)),
        Some(Click::Ask) if support.homing => ("homing.checkFile", json!({})),
        Some(Click::ObserveStates) if support.apply_edit && support.lens_resolve => {
            (OBSERVE_COMMAND, json!({}))
        }
        _ => return Ok((Command::new(title, String::new(), None), tooltip)),
    };
    argument["uri"] = json!(context.revision.uri);
    if snapshot.parsed().is_page() {
        argument["position"] = json!(context.range(lens.span).start);
    }
    Ok((Command::new(title, name.into(), Some(vec![argument])), tooltip))
}
