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
                words.inputs(undefined_inputs(machine, state), total),
                if total == 1 { "it" } else { "them" },
            );
            Diagnostic::new(CODE, context.home(state), message, Subject::UndefinedInputs(state))
        },
    )
}
