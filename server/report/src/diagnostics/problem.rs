//! The problems that the reader found, under the reader's own codes.

use homing_syntax::{Message, Problem, ProblemCode, Severity, Span};

use super::context::Context;
use super::diagnostic::{Code, Diagnostic, Subject};
use super::fix::Fix;

pub(super) fn check(context: Context<'_>) -> Vec<Diagnostic> {
    let report = |(index, problem): (usize, &Problem)| {
        Diagnostic::from(problem).with_fixes(move |it| fixes(&it.model.problems[index]))
    };
    let Context { model, parsed, .. } = context;
    // An editor has the note on a statechart in a hover.
    let note = model.statechart_note.as_ref().filter(|_| parsed.is_in_editor);
    let problems = model.problems.iter().enumerate().filter(|(_, it)| Some(&it.message) != note);
    // Markdown has much other text, and each of its machines would say this again.
    let lost = lost_character(context.text())
        .filter(|_| !model.format.embeds_machines() || parsed.settings.is_asked_for);
    problems.map(report).chain(lost.as_ref().map(Diagnostic::from)).collect()
}

/// An editor decodes a file itself, and sends U+FFFD for each byte that it could not. Names that
/// differ only there have become one.
fn lost_character(text: &str) -> Option<Problem> {
    let lost = char::REPLACEMENT_CHARACTER;
    let at = text.find(lost)?;
    let message = Message::from("a character was lost here, so different names may be read as one")
        .with_note("the file was opened or saved in an encoding that is not its own")
        .with_help("reopen it in its own encoding, and then save it as UTF-8");
    let span = Span::new(at, at + lost.len_utf8());
    Some(Problem::new(ProblemCode::Interpretation, Severity::Warning, span, message))
}

impl From<&Problem> for Diagnostic {
    fn from(problem: &Problem) -> Self {
        let code = Code::new(problem.code.as_str(), problem.severity);
        let message = problem.message.clone();
        let diagnostic = Diagnostic::new(code, problem.span, message).about(Subject::Problem);
        problem.related.iter().fold(diagnostic, |it, (span, text)| it.with_related(*span, text))
    }
}

fn fixes(problem: &Problem) -> Vec<Fix<'_>> {
    let fixes = problem.fixes.iter().enumerate();
    fixes
        .map(|(at, fix)| Fix::new(&fix.title, || Some(fix.edits.clone())).preferred(at == 0))
        .collect()
}
