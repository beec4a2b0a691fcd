//! `homing/runnables`: what an editor can run for a machine, and how the command line must read it.

use homing_syntax::Symbol;
use serde::{Deserialize, Serialize};
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::{Range, TextDocumentIdentifier};
use ts_rs::TS;

use crate::session::{HasSession, Source};

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct Params {
    text_document: TextDocumentIdentifier,
}

/// A machine's tests.
#[derive(Serialize, TS)]
pub(crate) struct Runnables {
    version: i32,
    /// The value of `--input-format`.
    format: &'static str,
    /// The value of `--diagram`, for a file that may hold several.
    diagram: Option<usize>,
    /// A place for the conformance test: where the first state is written.
    #[ts(type = "Range")]
    range: Range,
    tests: Vec<RunnableTest>,
}

/// A test block.
#[derive(Serialize, TS)]
pub(crate) struct RunnableTest {
    name: String,
    #[ts(type = "Range")]
    range: Range,
    /// One of the states that the test is for, unless it is for all.
    start: Option<String>,
}

pub(crate) async fn answer<S: HasSession>(server: &S, params: Params) -> Result<Option<Runnables>> {
    server.session().with_source(&params.text_document.uri, |source| Ok(runnables(source))).await
}

fn runnables(source: &Source) -> Option<Runnables> {
    let model = source.model;
    let first_state = model.machine.states().next()?;
    let tests = model.tests.iter().map(|block| {
        let start = block.goal.as_ref().and_then(|goal| goal.states.as_ref()?.first());
        RunnableTest {
            name: block.name.clone(),
            range: source.range(block.span),
            start: start.cloned(),
        }
    });
    Some(Runnables {
        version: source.revision.version,
        format: model.format.name(),
        diagram: source.parsed.settings.diagram.filter(|_| model.format.embeds_machines()),
        range: source.range(model.home(Symbol::State(first_state))),
        tests: tests.collect(),
    })
}
