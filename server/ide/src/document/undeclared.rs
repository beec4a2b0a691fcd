//! Keeps the non-homing pairs in view while a name is half typed, and so still undeclared.
//!
//! Such a text parses, so its diagnostics must not depend on the edits that led to it. They come
//! from the same text without the offending statements, which is usually the last readable one.

use std::sync::Arc;

use homing_core::Cancel;
use homing_report::diagnostics::{Diagnostic, Subject};
use homing_report::findings::Findings;
use homing_report::{Cancelled, Parsed, Snapshot};
use homing_syntax::{Model, ProblemCode, Span, TextEdit, apply_edits, fsm, line_at};

pub(super) fn pairs_of_the_rest(
    parsed: &Parsed,
    latest: &mut Option<Arc<Findings>>,
    cancel: &Cancel,
) -> Result<Vec<Diagnostic>, Cancelled> {
    let Some(text) = parsed.model().and_then(|model| without_undeclared(parsed.text(), model))
    else {
        return Ok(Vec::new());
    };
    let model = fsm::read(&text, &parsed.settings.read_options(false));
    let rest = Parsed::new(Arc::new(text), Ok(model), parsed.settings.clone());
    let rest = Snapshot::new(Arc::new(rest), latest, cancel)?;
    let Some(analysed) = rest.analysed() else { return Ok(Vec::new()) };
    // A missing statement leaves an input undefined, and that gap must not be blamed.
    let sure = rest.diagnostics().iter().filter(|diagnostic| {
        matches!(diagnostic.subject, Subject::Pair(pair) if !analysed.findings.otherwise_mends_pair(pair))
    });
    Ok(sure.map(Diagnostic::without_fixes).collect())
}

/// Blanks those statements, so that the others keep their offsets. `None` if there are other errors.
fn without_undeclared(text: &str, model: &Model) -> Option<String> {
    let errors = model.problems.iter().filter(|problem| problem.is_fatal());
    let only_undeclared = errors.clone().all(|error| error.code == ProblemCode::UndeclaredName);
    if !model.format.is_writable() || model.is_readable() || !only_undeclared {
        return None;
    }
    let statement =
        |offset| model.test_at(offset).map_or(line_at(text, offset), |it| model.tests[it].span);
    let mut statements: Vec<Span> = errors.map(|error| statement(error.span.start())).collect();
    statements.dedup();
    let blank = |span: Span| TextEdit::new(span, " ".repeat(span.range().len()));
    Some(apply_edits(text, &statements.into_iter().map(blank).collect::<Vec<_>>()))
}
