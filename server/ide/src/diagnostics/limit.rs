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
        let message = format!("test {} is not checked: it is {error}", context.words.name(test));
        Diagnostic::new(CODE, context.model.home(test), message, Subject::Nothing)
    })
}

#[cfg(test)]
mod tests {
    use crate::testing::{codes, snapshot};
    use crate::{FileVerdict, Outcome};

    #[test]
    fn many_tests_of_many_states_are_not_all_checked() {
        let states = (0..50_000).map(|state| format!("states s{state}\n"));
        let tests = (0..1002).map(|test| format!("test t{test} {{\n}}\n"));
        let snapshot = snapshot(&(states.chain(tests).collect::<String>() + "* -- x / 0 -> s0"));
        let limits = snapshot.diagnostics().iter().filter(|it| it.code == "limit");
        insta::assert_snapshot!(limits.map(|it| it.message.as_str()).collect::<String>(), @"test `t1001` is not checked: it is over the limit of 50000000 possible states in the steps of a file's tests");
    }

    #[test]
    fn a_machine_too_large_to_analyse_is_undecided() {
        let mut text = "* -- x / 0, 1 -> s0\n".to_owned();
        text.extend((0..400_000).map(|state| format!("states s{state}\n")));
        let snapshot = snapshot(&text);
        assert_eq!(codes(&snapshot), ["limit"]);
        insta::assert_snapshot!(snapshot.diagnostics()[0].message, @"there is no verdict: with 400000 states, the analysis is over the limit of 2147483648 bytes for the pair table");
        assert_eq!(snapshot.summary().unwrap().verdict, FileVerdict::Undecided);
        assert_eq!(snapshot.outcome(), Outcome::Undecided);
    }
}
