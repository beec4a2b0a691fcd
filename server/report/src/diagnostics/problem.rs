//! The problems that the reader found, under the reader's own codes.

use homing_syntax::{Message, Problem, ProblemCode, Severity, Span};

use super::context::Context;
use super::diagnostic::{Code, Diagnostic, Subject};
use super::fix::Fix;

pub(super) fn check(context: Context<'_>) -> Vec<Diagnostic> {
    let Context { model, parsed, .. } = context;
    let report = |(index, problem): (usize, &Problem)| {
        let diagnostic =
            Diagnostic::from(problem).with_fixes(move |it| fixes(&it.model.problems[index]));
        if problem.is_minor && parsed.is_in_editor { diagnostic.summed_up() } else { diagnostic }
    };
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

#[cfg(test)]
mod tests {
    use std::sync::Arc;

    use homing_core::Cancel;
    use homing_syntax::{Format, Severity, read};

    use crate::{Parsed, Settings, Snapshot};

    /// How many of the diagnostics whose headline has `part` are more than hints: on the command
    /// line, and in an editor.
    fn listed(format: Format, text: &str, part: &str) -> [usize; 2] {
        [false, true].map(|is_in_editor| {
            let settings = Settings { is_asked_for: true, ..Settings::default() };
            let options = settings.read_options(true);
            let model = read(text, format, &options);
            let parsed = Parsed::new(Arc::new(text.to_owned()), model, Arc::new(settings));
            let parsed = if is_in_editor { parsed.in_editor(format, &options) } else { parsed };
            let snapshot = Snapshot::once(parsed, &Cancel::default()).unwrap();
            let shown = snapshot.diagnostics().iter().filter(|it| it.severity != Severity::Hint);
            shown.filter(|it| it.message.headline.contains(part)).count()
        })
    }

    fn scxml(content: &str) -> String {
        format!("<scxml><state id='a'><transition event='e'>{content}</transition></state></scxml>")
    }

    #[test]
    fn an_editor_lists_one_problem_for_the_sends_that_one_option_cures() {
        let text = scxml("<send event='late' delay='1s'/><send event='lit'/><send event='dark'/>");
        assert_eq!(listed(Format::Scxml, &text, "is no output"), [3, 2]);
        assert_eq!(listed(Format::Scxml, &text, "can see nothing"), [1, 0]);
        assert_eq!(listed(Format::Scxml, &scxml(""), "can see nothing"), [1, 1]);
    }

    #[test]
    fn an_editor_only_hints_at_a_harmless_reading() {
        let text = scxml("<log expr='f()'/><log expr='_event.data.x'/>");
        assert_eq!(listed(Format::Scxml, &text, "taken not to fail"), [2, 1]);
        for (start, expected) in [("", [1, 0]), ("[*] --> A\n", [1, 1])] {
            let text = format!(
                "stateDiagram\n[*] --> On\nstate On {{\n{start}[H] --> A\nA --> A : e\n}}\n"
            );
            assert_eq!(listed(Format::Mermaid, &text, "leads to this history"), expected);
        }
    }
}
