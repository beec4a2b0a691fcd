//! `limit`: an analysis, or the check of a test, is larger than a stated limit.

use homing_core::Error;
use homing_syntax::{Message, ProblemCode, Severity, Symbol};

use super::context::Context;
use super::diagnostic::{Code, Diagnostic, capped};
use crate::words::count;

const CODE: Code = Code::new(ProblemCode::Limit.as_str(), Severity::Error);

pub(super) fn of_analysis(context: Context<'_>, error: &Error) -> Diagnostic {
    let states = count(context.model.machine.state_count(), "state");
    let message = Message::from("there is no verdict, for the machine is too large")
        .with_note(format!("with {states}, the analysis is {error}"));
    Diagnostic::new(CODE, context.machine_span(), message)
}

pub(super) fn of_tests(context: Context<'_>) -> Vec<Diagnostic> {
    let checks = context.checks.iter().enumerate();
    let refused = checks.filter_map(|(test, check)| Some((test, check.as_ref()?.as_ref().err()?)));
    capped(refused, "tests that are too large to check", |(test, error)| {
        let test = Symbol::Test(test);
        let message =
            Message::from(format!("test {} is too large to check", context.words.name(test)))
                .with_note(format!("it is {error}"));
        Diagnostic::new(CODE, context.model.home(test), message)
    })
}

#[cfg(test)]
mod tests {
    use crate::testing::{codes, snapshot};
    use crate::{FileVerdict, TestsVerdict};

    #[test]
    fn many_tests_of_many_states_are_not_all_checked() {
        let states = (0..50_000).map(|state| format!("states s{state}\n"));
        let tests = (0..1002).map(|test| format!("test t{test} {{\n}}\n"));
        let snapshot = snapshot(&(states.chain(tests).collect::<String>() + "* -- x / 0 -> s0"));
        let limits = snapshot.diagnostics().iter().filter(|it| it.code == "limit");
        insta::assert_snapshot!(limits.map(|it| it.message.text(|_| None)).collect::<String>(), @"
        test `t1001` is too large to check
        note: it is over the limit of 50000000 possible states in the steps of a file's tests
        ");
        assert_eq!(snapshot.tests_verdict(), TestsVerdict::Wrong);
    }

    #[test]
    fn a_machine_too_large_to_analyse_is_undecided() {
        let mut text = "s0 -- x / 0, 1 -> s0\notherwise 0\n".to_owned();
        text.extend((0..400_000).map(|state| format!("states s{state}\n")));
        let snapshot = snapshot(&text);
        assert_eq!(codes(&snapshot)[0], "limit");
        insta::assert_snapshot!(snapshot.diagnostics()[0].message.text(|_| None), @"
        there is no verdict, for the machine is too large
        note: with 400000 states, the analysis is over the limit of 2147483648 bytes for the pair table
        ");
        assert_eq!(snapshot.summary().unwrap().verdict, FileVerdict::Undecided);
    }
}
