//! Code lenses and inlay hints.

use homing_ide::LensId;
use homing_report::Snapshot;
use serde_json::json;
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::*;

use crate::errors;
use crate::session::{Context, Session};

pub(crate) async fn list(
    session: &Session,
    params: CodeLensParams,
) -> Result<Option<Vec<CodeLens>>> {
    let list = |context: &Context, snapshot: &Snapshot| {
        let lenses = homing_ide::lenses(snapshot).into_iter().map(|lens| {
            let range = context.range(lens.span);
            Ok(match context.peer.support.lens_resolve {
                true => CodeLens { range, command: None, data: Some(context.ticket(lens.id)) },
                false => CodeLens {
                    range,
                    command: Some(label(context, snapshot, lens.id)?),
                    data: None,
                },
            })
        });
        lenses.collect::<Result<_>>().map(Some)
    };
    session.with_snapshot(&params.text_document.uri, list).await
}

pub(crate) async fn resolve(session: &Session, mut lens: CodeLens) -> Result<CodeLens> {
    if let Some(ticket) = lens.data.clone() {
        lens.command = Some(session.redeem(ticket, label).await?);
    }
    Ok(lens)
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
    session.with_snapshot(&params.text_document.uri, list).await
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
