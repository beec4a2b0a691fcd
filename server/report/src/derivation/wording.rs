//! The words for what a derivation gives.

use homing_core::{Derivation, Derived, Goal};
use homing_syntax::{Message, Model, Remedy};

use crate::explanation::why_not_homing;
use crate::words::{Words, count};

/// Why a derivation has no test. `None` if it has one.
pub fn why_no_test(model: &Model, goal: &Goal, derivation: &Derivation) -> Option<Message> {
    let words = Words::plain(model);
    let target = goal.goto.map(|state| words.state(state)).unwrap_or_default();
    Some(match derivation {
        Derivation::Test(_) => return None,
        Derivation::NotHoming(witness) => {
            why_not_homing(words, &witness.nodes[0].states, &witness.answers(0))
        }
        Derivation::Unforceable(states) => Message::from(format!(
            "no test is sure to end in {target} when the machine may start in {}",
            words.any_of(states)
        ))
        .with_note(
            "whatever the inputs, it can answer so that the test never gets there for certain",
        ),
        Derivation::OnlyAdaptive => Message::from("no fixed sequence of inputs will do").with_note(
            "only an adaptive test exists, which picks each input by the outputs so far",
        ),
        Derivation::Undecided => Message::from(
            "the search ran out of budget before it found a test or proved that there is none",
        )
        .with_help(Remedy::RaiseBudget),
    })
}

/// `at most 3 inputs (the shortest possible)`
pub fn test_length(derived: &Derived) -> String {
    let inputs = inputs_needed(derived.height);
    if derived.is_shortest() {
        format!("{inputs} (the shortest possible)")
    } else {
        format!("{inputs} (no test does with fewer than {})", derived.lower_bound)
    }
}

/// A test's height in plain words.
pub fn inputs_needed(height: usize) -> String {
    match height {
        0 => "no input".to_owned(),
        1 => "1 input".to_owned(),
        _ => format!("at most {}", count(height, "input")),
    }
}
