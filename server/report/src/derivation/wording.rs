//! Why a goal has no test, or only a partial one.

use homing_core::{Derivation, Goal};
use homing_syntax::{Message, Model, Remedy};

use super::partial::why_partial;
use super::solution::{Found, Solution};
use crate::explanation::why_not_homing;
use crate::findings::witness_transitions;
use crate::guards::reliance;
use crate::words::Words;

impl Solution {
    /// Why no test meets the goal in full. `None` if one does.
    pub fn why_not(&self, model: &Model) -> Option<Message> {
        match &self.found {
            Found::Homing(derivation) => why_no_test(model, &self.goal, derivation),
            Found::Identifying(found) => {
                let message = why_partial(Words::plain(model), &self.goal, found)?;
                Some(with_avoidance(message, model, &self.goal))
            }
        }
    }
}

/// Why a homing goal has no test. `None` if it has one.
fn why_no_test(model: &Model, goal: &Goal, derivation: &Derivation) -> Option<Message> {
    let words = Words::plain(model);
    let target = goal.goto.map(|state| words.state(state)).unwrap_or_default();
    let message = match derivation {
        Derivation::Test(_) => return None,
        Derivation::NotHoming(witness) if goal.avoids_anything() => {
            let root = &witness.nodes[0];
            let reason = match root.answers.is_empty() {
                true => "no input may be applied in all of them",
                false => "every input that is allowed has an answer that leaves doubt",
            };
            format!("{} cannot be homed: {reason}", words.all_of(&root.states)).into()
        }
        Derivation::NotHoming(witness) => {
            let mut message = why_not_homing(words, &witness.nodes[0].states, &witness.answers(0));
            let guards = reliance(words, witness_transitions(&model.machine, witness, usize::MAX));
            message.notes.extend(guards.map(|guards| format!("this witness {guards}")));
            message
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
    };
    Some(with_avoidance(message, model, goal))
}

/// "never apply input `x` or enter `a`". `None` if the goal avoids nothing.
pub fn what_is_avoided(words: Words<'_>, goal: &Goal) -> Option<String> {
    let Goal { avoided_inputs: inputs, avoided_states: states, .. } = goal;
    let apply = (!inputs.is_empty())
        .then(|| format!("apply {}", words.the_inputs(inputs.iter().copied(), inputs.len())));
    let enter = (!states.is_empty()).then(|| format!("enter {}", words.any_of(states)));
    let deeds: Vec<String> = apply.into_iter().chain(enter).collect();
    (!deeds.is_empty()).then(|| format!("never {}", deeds.join(" or ")))
}

fn with_avoidance(mut message: Message, model: &Model, goal: &Goal) -> Message {
    let avoided = what_is_avoided(Words::plain(model), goal);
    message.notes.extend(avoided.map(|it| format!("this holds for tests that {it}")));
    message
}
