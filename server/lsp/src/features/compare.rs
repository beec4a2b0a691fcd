//! `homing/compare`: the open machine against another text, and where the two first part.

use homing_ide::Document;
use homing_report::comparison::{Comparison, ComparisonResult};
use homing_report::{Parsed, Settings, caveat};
use homing_syntax::Model;
use serde::{Deserialize, Serialize};
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::{Range, TextDocumentIdentifier};
use ts_rs::TS;

use crate::errors;
use crate::session::{HasSession, Source};
use crate::text::Text;

#[derive(Deserialize, TS)]
#[serde(rename_all = "camelCase")]
pub(crate) struct CompareParams {
    #[ts(skip)]
    text_document: TextDocumentIdentifier,
    /// The other machine's text, which need not be open.
    text: String,
    /// The other file's name. It hints at the format, as does `languageId`.
    file_name: String,
    #[ts(optional)]
    language_id: Option<String>,
    /// What messages call the other machine, if not by its file's name.
    #[ts(optional)]
    title: Option<String>,
}

#[derive(Serialize, TS)]
pub(crate) struct Compared {
    version: i32,
    result: ComparisonResult,
    /// The result in words, with a line for each note.
    summary: String,
    difference: Option<ShortestDifference>,
}

/// A shortest run that only one of the machines has. They part at its last step.
#[derive(Serialize, TS)]
pub(crate) struct ShortestDifference {
    message: String,
    steps: Vec<ComparedStep>,
}

/// A step, and the transition by which each machine takes it, or else its state.
#[derive(Serialize, TS)]
#[serde(rename_all = "camelCase")]
pub(crate) struct ComparedStep {
    input: String,
    output: String,
    #[ts(type = "Range")]
    range: Range,
    #[ts(type = "Range")]
    other_range: Range,
}

pub(crate) async fn answer<S: HasSession>(
    server: &S,
    params: CompareParams,
) -> Result<Option<Compared>> {
    let (session, uri) = (server.session(), params.text_document.uri.clone());
    let _progress = session.peer.progress(|| "Comparing".into());
    session.with_source(&uri, |source| compare(source, params).map(Some)).await
}

fn compare(source: &Source, params: CompareParams) -> Result<Compared> {
    let CompareParams { text, file_name, language_id, title, .. } = params;
    let names = ["this machine", title.as_deref().unwrap_or(&file_name)];
    let other_text = Text::new(&text, source.peer.support.encoding);
    // Of a Markdown file's diagrams, the one with the same number is compared.
    let settings = Settings { is_asked_for: true, ..(*source.parsed.settings).clone() };
    let budget = settings.search_budget();
    let other = Document::new(&file_name, &language_id.unwrap_or_default(), text, settings).parse();
    let models = [
        readable(source.parsed, &source.revision.text, names[0])?,
        readable(&other, &other_text, names[1])?,
    ];
    let comparison =
        Comparison::new(models, budget, source.cancel).map_err(errors::from_failure)?;

    // A difference before any input has no run to show, and the summary tells it.
    let difference = comparison.shortest().filter(|it| !it.steps.is_empty()).map(|difference| {
        let steps = difference.steps.iter().map(|step| ComparedStep {
            input: step.exchange.input.clone(),
            output: step.exchange.output.clone(),
            range: source.range(step.sides[0].span(source.parsed, models[0])),
            other_range: other_text.range(step.sides[1].span(&other, models[1])),
        });
        ShortestDifference { message: difference.parting(names), steps: steps.collect() }
    });
    let mut summary = comparison.summary(names);
    for (model, name) in models.into_iter().zip(names) {
        summary.notes.extend(caveat(model).map(|caveat| format!("{name}: {caveat}")));
    }
    Ok(Compared {
        version: source.revision.version,
        result: comparison.result,
        summary: summary.text(homing_ide::settings_advice),
        difference,
    })
}

/// The other text has no diagnostics in the editor, so the refusal names its first error.
fn readable<'a>(parsed: &'a Parsed, text: &Text, name: &str) -> Result<&'a Model> {
    let model = parsed.model().ok_or_else(|| errors::failed(format!("{name} holds no machine")))?;
    if let Some(problem) = model.problems.iter().find(|problem| problem.is_fatal()) {
        let (line, cause) =
            (text.position(problem.span.start()).line + 1, &problem.message.headline);
        return Err(errors::failed(format!("{name} has an error on line {line}: {cause}")));
    }
    match model.machine.state_count() {
        0 => Err(errors::failed(format!("{name} has no states"))),
        _ => Ok(model),
    }
}
