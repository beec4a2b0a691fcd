//! `limit`: an analysis, or the check of a test, is larger than a stated limit.

use homing_core::Error;
use homing_syntax::{ProblemCode, Severity, Symbol};

use super::{Code, Context, Diagnostic, Subject, capped};
use crate::snapshot::Snapshot;
use crate::words::count;

const CODE: Code = Code::new(ProblemCode::Limit.as_str(), Severity::Error);

pub(super) fn of_analysis(context: Context<'_>, error: &Error) -> Diagnostic {
    let states = count(context.model.machine.state_count(), "state");
    let message = format!("there is no verdict: with {states}, the analysis is {error}");
    Diagnostic::new(CODE, context.machine_span(), message, Subject::Nothing)
}

pub(super) fn of_tests(context: Context<'_>, snapshot: &Snapshot) -> Vec<Diagnostic> {
    let checks = snapshot.checks.iter().enumerate();
    let refused = checks.filter_map(|(test, check)| Some((test, check.as_ref()?.as_ref().err()?)));
    capped(refused, "tests that are too large to check", |(test, error)| {
        let test = Symbol::Test(test);
        let message = format!("test {} is not checked: that is {error}", context.words.name(test));
        Diagnostic::new(CODE, context.model.home(test), message, Subject::Nothing)
    })
}
