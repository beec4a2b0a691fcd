//! Why a live test is inconclusive, and the cure, in words.

use homing_core::StateId;
use homing_report::words::{Words, count};

use super::live_result::{Inconclusive, LiveResult};
use crate::proof::{cure_for_silence, is_silent_from};

/// `effort` is the inputs and resets that the test took.
pub(super) fn cause(result: &LiveResult<'_>, why: Inconclusive, effort: &str) -> String {
    match why {
        Inconclusive::Interrupted => {
            format!("Interrupted after {effort}, with no mismatch so far.")
        }
        Inconclusive::NoTransitions => "The machine has no transitions.".to_owned(),
        Inconclusive::UndefinedInput => {
            let words = Words::plain(result.source.model());
            format!(
                "The replay had to stop at {}, which is undefined or avoided in a state that the system may then be in.",
                words.inputs(result.undefined_input.into_iter(), 1)
            )
        }
        Inconclusive::NoSteps => "The log has no step to replay.".to_owned(),
        Inconclusive::NoInput => format!("No input could be sent: {}.", why_stuck(result)),
        Inconclusive::NoOutput if is_machine_silent(result) => {
            "The machine gives no output but `-`, so a system that does nothing would match it too."
                .to_owned()
        }
        Inconclusive::NoOutput => {
            format!(
                "The system gave no output but `-`, as one that does nothing would, over {effort}."
            )
        }
        Inconclusive::NothingConfirmed => {
            format!("No transition could be confirmed, over {effort}.")
        }
        Inconclusive::LowCoverage => format!(
            "Only {} of {} could be confirmed, which is under the {} % that was asked for.",
            result.report.covered.len(),
            count(result.source.model().machine.transition_count(), "transition"),
            result.terms.min_coverage
        ),
    }
}

/// Why no input is safe in all of the states that are possible at the end.
pub(super) fn why_stuck(result: &LiveResult<'_>) -> String {
    let (model, possible) = (result.source.model(), &result.report.possible);
    let dead_ends: Vec<StateId> =
        possible.iter().copied().filter(|&state| model.machine.is_dead_end(state)).collect();
    let (words, is) = (Words::plain(model), if possible.len() == 1 { "is" } else { "may be" });
    match dead_ends.len() {
        0 => format!("the system may be in {}, which share no input", words.any_of(possible)),
        1 => format!("the system {is} in {}, which takes no input", words.any_of(&dead_ends)),
        _ => format!("the system may be in {}, which take no input", words.any_of(&dead_ends)),
    }
}

/// What to do if no output was seen. It names no flag, so it suits an editor too.
pub(super) fn cure_for_no_output(result: &LiveResult<'_>) -> String {
    match is_machine_silent(result) {
        true => cure_for_silence(result.source.model()),
        false if result.terms.is_replay => "add a step to the log that has an output".to_owned(),
        false => "check that the adapter passes on the system's outputs, and that the system is \
                  set up to give some"
            .to_owned(),
    }
}

pub(super) fn is_machine_silent(result: &LiveResult<'_>) -> bool {
    let model = result.source.model();
    match result.terms.has_reset() {
        true => is_silent_from(model, model.reset_states().iter().copied()),
        false => is_silent_from(model, model.machine.states()),
    }
}
