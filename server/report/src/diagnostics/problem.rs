//! The problems that the reader found, under the reader's own codes.

use homing_syntax::Problem;

use super::context::Context;
use super::diagnostic::{Code, Diagnostic, Subject};
use super::fix::Fix;

pub(super) fn check(context: Context<'_>) -> Vec<Diagnostic> {
    let report = |(index, problem): (usize, &Problem)| {
        Diagnostic::from(problem).with_fixes(move |it| fixes(&it.model.problems[index]))
    };
    context.model.problems.iter().enumerate().map(report).collect()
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
