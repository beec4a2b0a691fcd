//! What a hover says of whether a state can be told from the rest.

use homing_core::identification::{Distinction, single_out};
use homing_core::{Budget, Cancel, StateId};
use homing_report::derivation::inputs_needed;
use homing_report::words::Words;

/// A hover cannot be cancelled, so its search gets some milliseconds' work.
const BUDGET: Budget = Budget(500_000);
/// Past this, finding the equivalent states would itself take long enough to notice.
const MAX_TRANSITIONS: usize = 300_000;

/// `None` for a machine with one state, or with too many transitions.
pub(super) fn distinction(words: Words<'_>, state: StateId) -> Option<String> {
    let machine = &words.model.machine;
    if machine.state_count() < 2 || machine.transition_count() > MAX_TRANSITIONS {
        return None;
    }
    let cannot = words.markup.strong("Cannot be told from the rest");
    Some(match single_out(machine, state, BUDGET, &Cancel::default()).ok()? {
        Distinction::Possible(height) => format!(
            "{}: a test of {} finds out whether the machine started here.",
            words.markup.strong("Can be told from the rest"),
            inputs_needed(height)
        ),
        Distinction::Equivalent(others) => {
            format!("{cannot}: it is equivalent to {}.", words.all_of(&others))
        }
        Distinction::NotFrom(other) => {
            format!("{cannot}: no test is sure to tell it from {}.", words.state(other))
        }
        Distinction::Impossible => {
            format!("{cannot}: no one test is sure to tell it from all other states at once.")
        }
        _ => "A short search left open whether it can be told from the rest.".to_owned(),
    })
}

#[cfg(test)]
mod tests {
    use homing_report::words::Words;
    use insta::assert_snapshot;

    use crate::testing::{BLIND_LAMP, LAMP, snapshot};

    #[test]
    fn each_answer_has_its_words() {
        let either = "a -- x / 0 -> a\nb -- x / 0, 1 -> b";
        let merged = "a, b -- x / 0 -> a\nc -- x / 1 -> a\na, c -- y / 0 -> a\nb -- y / 1 -> a";
        let say = |text| {
            let snapshot = snapshot(text);
            let model = snapshot.parsed().model().unwrap();
            super::distinction(Words::plain(model), homing_core::StateId::new(0)).unwrap()
        };
        assert_snapshot!([LAMP, BLIND_LAMP, either, merged].map(say).join("\n"), @"
        Can be told from the rest: a test of 1 input finds out whether the machine started here.
        Cannot be told from the rest: it is equivalent to `on`.
        Cannot be told from the rest: no test is sure to tell it from `b`.
        Cannot be told from the rest: no one test is sure to tell it from all other states at once.
        ");
    }
}
