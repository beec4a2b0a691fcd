//! `undefined-input`: a state that does not answer every input.

use homing_core::{OutputId, StateId, Transition};
use homing_syntax::{Message, Model, Severity, fsm};

use super::context::Context;
use super::diagnostic::{Code, Diagnostic, capped};
use super::fix::Fix;
use super::more_pairs::summed_up_pairs;
use super::otherwise;
use crate::explanation::how_to_define_inputs;
use crate::findings::{undefined_input_count, undefined_inputs};
use crate::words::count;

pub(super) const CODE: Code = Code::new("undefined-input", Severity::Information);

pub(super) fn check(context: Context<'_>) -> Vec<Diagnostic> {
    let Context { model, words, .. } = context;
    let machine = &model.machine;
    if machine.is_complete() {
        return Vec::new();
    }
    let (help, is_summed_up) = (how_to_define_inputs(model), summed_up_pairs(context).is_some());
    let states = machine.states().map(|state| (state, undefined_input_count(machine, state)));
    let report = |(state, total)| {
        let inputs = words.the_inputs(undefined_inputs(machine, state), total);
        let message = Message::from(format!("{} does not define {inputs}", words.state(state)))
            .with_note(format!(
                "no test can apply {} while this state is possible",
                if total == 1 { "it" } else { "them" }
            ))
            .with_help(help.clone());
        let diagnostic = Diagnostic::new(CODE, context.home(state), message)
            .with_fsm_fixes(move |it| vec![define(it, state, total)])
            .with_fixes(otherwise::fixes);
        if is_summed_up { diagnostic.summed_up() } else { diagnostic }
    };
    capped(states.filter(|&(_, total)| total > 0), "states with undefined inputs", report)
}

fn define(context: Context<'_>, state: StateId, total: usize) -> Fix<'_> {
    let Context { model, words, .. } = context;
    let title = format!("Add {} for {}", count(total, "missing transition"), words.state(state));
    Fix::new(title, move || fsm::change_transitions(context.text(), model, &staying(model, state)))
}

/// Lets the state stay where it is, in a line for each input, ready to be edited.
fn staying(model: &Model, state: StateId) -> fsm::Change {
    const OUTPUT: &str = "ignored";
    let known = model.find_output(OUTPUT);
    let output = known.unwrap_or(OutputId::new(model.machine.output_count()));
    let stay = |input| Transition { source: state, input, output, target: state };
    fsm::Change {
        add: undefined_inputs(&model.machine, state).map(stay).collect(),
        new_outputs: known.is_none().then(|| OUTPUT.to_owned()).into_iter().collect(),
        ..fsm::Change::default()
    }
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
           | ^ `b` does not define inputs `y` and `z`
           = note: no test can apply them while this state is possible
           = help: define the missing inputs, or add the line `otherwise ignored`
        ");
    }

    #[test]
    fn past_a_hundred_one_more_counts_them() {
        let text: String = (0..150).map(|it| format!("s{it} -- i{it} / 0 -> s0\n")).collect();
        let snapshot = snapshot(&text);
        let listed: Vec<_> = snapshot.diagnostics().iter().filter(|it| it.code == CODE).collect();
        assert_eq!(listed.len(), 101);
        assert_snapshot!(listed[100].message.headline, @"there are 150 states with undefined inputs; only the first 100 are shown");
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
