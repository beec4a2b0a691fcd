//! What a complete suite proves, and why one is not complete, as `suite` and `test` both say it.

use homing_core::StateId;
use homing_core::suite::Gap;
use homing_report::words::{Words, count};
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

/// What a proof leaves open, a sentence each. `state_count` is the minimized machine's.
pub(crate) fn caveats(model: &Model, state_count: usize) -> Vec<String> {
    let written = model.machine.state_count();
    let merged = (state_count < written).then(|| {
        let written = count(written, "state");
        format!("The machine's {written} count as {state_count}, since some are unreachable or equivalent.")
    });
    let others = [
        (
            model.has_open_input_bits(),
            "The proof sends one vector of each class of inputs, and takes the others to act alike.",
        ),
        (
            model.has_open_bits(),
            "The proof takes different patterns of output bits as different outputs.",
        ),
        (
            !model.initial_outputs().is_empty(),
            "The proof leaves out the output that comes before any input.",
        ),
    ];
    let others =
        others.into_iter().filter(|(holds, _)| *holds).map(|(_, sentence)| sentence.into());
    merged.into_iter().chain(others).collect()
}

/// Whether every run from these states is silent, so that a system that does nothing matches it.
pub(crate) fn is_silent_from(model: &Model, starts: impl IntoIterator<Item = StateId>) -> bool {
    let reached = model.machine.reachable_from(starts);
    reached.iter().flat_map(|&it| model.machine.edges(it)).all(|edge| model.is_silent(edge.output))
}

/// What to do about a machine that gives no output.
pub(crate) fn cure_for_silence(model: &Model) -> String {
    let cure = match model.statechart {
        Some(_) => {
            "add the comment `homing: observe states` if the system shows its state, or else give \
             the arrows actions, as in `pay / receipt`"
        }
        None => "give the transitions outputs that the system shows",
    };
    format!("{cure}{}", if model.hidden().is_empty() { "" } else { ", or hide fewer" })
}
