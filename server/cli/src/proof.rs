//! What a complete suite proves, and why one is not complete, as `suite` and `test` both say it.

use homing_core::suite::Gap;
use homing_report::words::Words;
use homing_syntax::Model;

/// What holds of a system that passes, as the rest of a sentence about it.
pub(crate) fn agreement(model: &Model) -> &'static str {
    match model.machine.is_complete() {
        true => "is equivalent to the machine",
        false => "answers as the machine does, wherever that is defined",
    }
}

pub(crate) fn why_incomplete(model: &Model, gap: Gap) -> String {
    match gap {
        Gap::CompatibleStates(a, b) => {
            let states = Words::plain(model).all_of(&[a, b]);
            format!("no inputs that both define tell {states} apart")
        }
        Gap::NotStronglyConnected => {
            "without a reset, all states must be able to reach each other".into()
        }
        Gap::NoDistinguishingTest => {
            "without a reset, one test must tell all states apart, and none was found".into()
        }
        Gap::ExtraStates => "without a reset, the proof holds only for no extra states".into(),
        _ => "the machine does not meet the conditions of the proof".into(),
    }
}
