//! `undecided`: the search over sets of states ran out of budget.

use homing_core::Verdict;
use homing_syntax::{Message, Remedy, Severity};

use super::context::Context;
use super::diagnostic::{Code, Diagnostic, Subject};
use super::otherwise;
use crate::explanation::blame_undefined_inputs;
use crate::findings::Findings;
use crate::words::count;

pub(super) const CODE: Code = Code::new("undecided", Severity::Warning);

pub(super) fn check(context: Context<'_>, findings: &Findings) -> Option<Diagnostic> {
    let Findings { analysis, budget, .. } = findings;
    let open_pairs = analysis.undecided_pair_count();
    let question = match analysis.verdict() {
        Verdict::Undecided => "the machine is".to_owned(),
        Verdict::NotHoming if open_pairs > 0 => {
            format!(
                "{} {}",
                count(open_pairs, "more pair"),
                if open_pairs == 1 { "is" } else { "are" }
            )
        }
        _ => return None,
    };
    let machine = &context.model.machine;
    let cause =
        if machine.is_observable() { "leaves inputs undefined" } else { "is not observable" };
    let message = Message::from(format!("it is undecided whether {question} homing"))
        .with_note(format!(
            "the machine {cause}, so sets of states must be searched, and the budget of {} ran out",
            budget.0
        ))
        .with_help(Remedy::RaiseBudget);
    let mut diagnostic =
        Diagnostic::new(CODE, context.machine_span(), message).about(Subject::Machine);
    if findings.otherwise_mends_machine() {
        if machine.is_observable() {
            diagnostic.message = blame_undefined_inputs(diagnostic.message, context.words, &[]);
        }
        diagnostic = diagnostic.with_fixes(otherwise::fixes);
    }
    Some(diagnostic)
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use crate::testing::{PARTIAL_TRAP, draw, snapshot_with};

    #[test]
    fn names_the_budget_and_how_to_raise_it() {
        let snapshot = snapshot_with("a.fsm", PARTIAL_TRAP, json!({"budget": 1}));
        insta::assert_snapshot!(draw(&snapshot, "undecided"), @"
        2  | a -- x / o -> b
           | ^ it is undecided whether the machine is homing
           = note: the machine leaves inputs undefined, so sets of states must be searched, and the budget of 1 ran out
           = note: undefined inputs are the cause
           = help: <RaiseBudget>
           = help: define the missing inputs, or add the line `otherwise ignored`
        ");
        assert_eq!(draw(&snapshot, "not-homing"), "");
    }
}
