//! `undefined-input`: a state that does not answer every input.

use homing_syntax::Severity;

use super::not_homing::how_to_give_otherwise;
use super::{Code, Context, Diagnostic, Subject, capped};
use crate::findings::{undefined_input_count, undefined_inputs};

pub(super) const CODE: Code = Code::new("undefined-input", Severity::Information);

pub(super) fn check(context: Context<'_>) -> Vec<Diagnostic> {
    let Context { model, words, .. } = context;
    let machine = &model.machine;
    if machine.is_complete() {
        return Vec::new();
    }
    let remedy = how_to_give_otherwise(words);
    let states = machine.states().map(|state| (state, undefined_input_count(machine, state)));
    capped(
        states.filter(|&(_, total)| total > 0),
        "states with undefined inputs",
        |(state, total)| {
            let message = format!(
                "{} does not define {}, so no test can apply {} while this state is possible. \
             Define such inputs, or {remedy}",
                words.state(state),
                words.the_inputs(undefined_inputs(machine, state), total),
                if total == 1 { "it" } else { "them" },
            );
            Diagnostic::new(CODE, context.home(state), message, Subject::UndefinedInputs(state))
        },
    )
}

#[cfg(test)]
mod tests {
    use insta::assert_snapshot;

    use crate::testing::{after, codes, diagnostics, snapshot};

    const CODE: &str = super::CODE.name;

    #[test]
    fn there_is_one_for_each_state() {
        assert_snapshot!(diagnostics(CODE, "a -- x, y, z / 0 -> b\nb -- x / 1 -> a\n"), @"
        2  | b -- x / 1 -> a
           | ^ `b` does not define inputs `y` and `z`, so no test can apply them while this state is possible. Define such inputs, or add the line `otherwise ignored` (or pass `--otherwise ignored`)
        ");
    }

    #[test]
    fn past_a_hundred_one_more_counts_them() {
        let text: String = (0..150).map(|it| format!("s{it} -- i{it} / 0 -> s0\n")).collect();
        let snapshot = snapshot(&text);
        let listed: Vec<_> = snapshot.diagnostics().iter().filter(|it| it.code == CODE).collect();
        assert_eq!(listed.len(), 101);
        assert_snapshot!(listed[100].message, @"there are 150 states with undefined inputs; only the first 100 are shown");
    }

    #[test]
    fn the_missing_transitions_join_the_state_s_own() {
        let fixture = "outputs 0, 1\r\n$0b -- x / 1 -> a # b's\r\na -- x, y, \"z z\" / 0 -> b";
        let fixed = after("2 missing transitions", fixture);
        assert_eq!(codes(&snapshot(&fixed)), [""; 0]);
        assert_snapshot!(fixed.replace("\r\n", "␍\n"), @r#"
        outputs 0, 1, ignored␍
        b -- x / 1 -> a # b's␍
        b -- y / ignored -> b␍
        b -- "z z" / ignored -> b␍
        a -- x, y, "z z" / 0 -> b
        "#);
    }

    #[test]
    fn a_state_without_lines_gets_them_after_the_last() {
        let fixed = after("1 missing transition ", "a -- x / 0 -> $0b");
        assert_eq!(fixed, "a -- x / 0 -> b\nb -- x / ignored -> b");
    }

    #[test]
    fn otherwise_goes_with_the_headers_and_gets_a_new_output() {
        assert_snapshot!(after("otherwise", "outputs ignored\n\n# One\na -- x / ignored -> $0b\n"), @"
        outputs ignored, undefined
        otherwise undefined

        # One
        a -- x / ignored -> b
        ");
        assert_eq!(
            after("otherwise", "\u{feff}a -- x / 0 -> $0b"),
            "\u{feff}otherwise ignored\n\na -- x / 0 -> b"
        );
    }
}
