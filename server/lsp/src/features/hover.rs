//! Hover says what is known within a moment, and never waits out a long analysis.

use std::time::Duration;

use homing_report::Markup;
use tokio::time::{timeout, timeout_at};
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::*;

use crate::background;
use crate::session::Session;

/// Counted from the edit: an analysis that has run longer is not waited for at all.
const WAIT_FOR_ANALYSIS: Duration = Duration::from_millis(100);
/// The two waits together stay under the 300 ms that VS Code itself lets pass before a hover.
const WAIT_FOR_PAIR_TABLE: Duration = Duration::from_millis(150);

pub(crate) async fn hover(
    session: &Session,
    at: TextDocumentPositionParams,
) -> Result<Option<Hover>> {
    let Some(handle) = session.documents.current(&at.text_document.uri) else { return Ok(None) };
    let (offset, markup) = (handle.text.offset(at.position), session.peer.support.hover_markup);
    let parsed = handle.parsed().await?;
    let snapshot = timeout_at(handle.created + WAIT_FOR_ANALYSIS, handle.analysed())
        .await
        .ok()
        .and_then(Result::ok);
    let describe = || {
        let (parsed, snapshot) = (parsed.clone(), snapshot.clone());
        background::run(move |_| {
            Ok(homing_ide::hover(&parsed, snapshot.as_deref(), offset, markup))
        })
    };

    let mut hover = describe().await?;
    if let Some(snapshot) = snapshot.clone()
        && hover.as_ref().is_some_and(|hover| hover.wants_pair_table)
        && timeout(WAIT_FOR_PAIR_TABLE, handle.pair_table(snapshot)).await.is_ok()
    {
        hover = describe().await?;
    }
    let kind = match markup {
        Markup::Markdown => MarkupKind::Markdown,
        Markup::Plain => MarkupKind::PlainText,
    };
    Ok(hover.map(|hover| Hover {
        range: Some(handle.text.range(hover.span)),
        contents: HoverContents::Markup(MarkupContent { kind, value: hover.text }),
    }))
}
