//! `unreachable-state`: no run from the initial state gets here.

use homing_syntax::{Kind, Message, ProblemCode, Severity, Symbol};

use super::context::Context;
use super::diagnostic::{Code, Diagnostic, capped};
use super::unused_name::remove_name;
use super::usage::Usage;

const CODE: Code = Code::new(ProblemCode::UnreachableState.as_str(), Severity::Information).faded();

pub(super) fn check(context: Context<'_>, usage: &Usage) -> Vec<Diagnostic> {
    let Context { model, words, .. } = context;
    let (machine, starts) = (&model.machine, model.starts());
    // A statechart's flat machine holds only what can be reached.
    if starts.is_empty() || model.statechart.is_some() {
        return Vec::new();
    }
    let mut reached = vec![false; machine.state_count()];
    machine
        .reachable_from(starts.iter().copied())
        .iter()
        .for_each(|state| reached[state.index()] = true);
    // A state without any transition is reported as unused.
    let is_used = |index: usize| usage.of(Kind::State)[index] > 0;
    let unreached = machine.states().filter(|it| !reached[it.index()] && is_used(it.index()));
    capped(unreached, "unreachable states", |state| {
        let message = Message::from(format!(
            "{} cannot be reached from the initial state {}",
            words.state(state),
            words.any_of(starts)
        ))
        .with_note("a homing test must still allow for it");
        Diagnostic::new(CODE, context.home(state), message)
            .with_fsm_fixes(move |it| remove_name(it, Symbol::State(state)))
    })
}

#[cfg(test)]
mod tests {
    use insta::assert_snapshot;

    use crate::testing::{after, diagnostics, draw, snapshot_with};

    #[test]
    fn in_a_statechart_only_the_outermost_is_reported() {
        let text =
            "stateDiagram\n[*] --> Boot\nBoot --> Idle : / beep\nstate Lost {\nA --> Idle2 : e\n}";
        assert_snapshot!(draw(&snapshot_with("a.mmd", text, serde_json::json!({})), "unreachable-state"), @"
        4  | state Lost {
           |       ^^^^ `Lost` is never entered
        ");
    }

    #[test]
    fn needs_an_initial_state() {
        assert_snapshot!(diagnostics("unreachable-state", "initial a\na, b -- x / 0 -> a\n"), @"
        2  | a, b -- x / 0 -> a
           |    ^ `b` cannot be reached from the initial state `a`
           = note: a homing test must still allow for it
        ");
        assert_eq!(diagnostics("unreachable-state", "a, b -- x / 0 -> a\n"), "");
    }

    #[test]
    fn the_fix_removes_the_state_wherever_it_is_named() {
        let fixture = "states a, $0b, c\ninitial a\nb, a, c -- x / 0 -> a\nb -- y / 0 -> c # old\nc -- y / 1 -> b\n";
        assert_snapshot!(after("Remove `b` and its transitions", fixture), @"
        states a, c
        initial a
        a, c -- x / 0 -> a
        # old
        ");
    }
}
