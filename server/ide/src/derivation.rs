//! Asking for a test by names, and the words for what comes back.

use homing_core::{Derivation, Derived, Goal, StateId};
use homing_syntax::{Kind, Model, fsm};
use serde::{Deserialize, Serialize};

use crate::diagnostics::{BUDGET_REMEDY, why_not_homing};
use crate::failure::Failure;
use crate::findings::answers_of;
use crate::words::{Words, count};

/// What a test is to achieve, by name. The default is to home all states.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct GoalRequest {
    /// The states that the machine may start in. `None` or empty means all.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub states: Option<Vec<String>>,
    /// The state to end in.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub goto: Option<String>,
    /// Whether the test must be one fixed sequence of inputs.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub preset: bool,
}

impl GoalRequest {
    /// The same by ids. It fails on a name that is no state, and suggests the nearest.
    pub fn resolve(&self, model: &Model) -> Result<Goal, Failure> {
        let states = find_states(model, self.states.as_deref())?;
        let goto = self.goto.as_ref().map(|name| find_state(model, name)).transpose()?;
        Ok(Goal::home(states).goto(goto).preset(self.preset))
    }

    pub(crate) fn for_states(model: &Model, states: &[StateId]) -> Self {
        let names = states.iter().map(|&state| model.state_name(state).to_owned());
        GoalRequest { states: Some(names.collect()), ..GoalRequest::default() }
    }
}

/// Why a derivation has no test, in a sentence or two. `None` if it has one.
pub fn why_no_test(model: &Model, goal: &Goal, derivation: &Derivation) -> Option<String> {
    let words = Words::plain(model);
    let target = goal.goto.map(|state| words.state(state)).unwrap_or_default();
    Some(match derivation {
        Derivation::Test(_) => return None,
        Derivation::NotHoming(witness) => {
            why_not_homing(words, &witness.nodes[0].states, &answers_of(witness, 0))
        }
        Derivation::Unforceable(states) => format!(
            "no test is sure to end in {target} when the machine may start in {}: whatever the \
             inputs, it can answer so that the test never gets there for certain",
            words.any_of(states)
        ),
        Derivation::OnlyAdaptive => "no fixed sequence of inputs will do: only an adaptive test \
                                     exists, which picks each input by the outputs so far"
            .to_owned(),
        Derivation::Undecided => {
            format!(
                "the search ran out of budget before it found a test or proved that there is none. {BUDGET_REMEDY}"
            )
        }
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
pub(crate) fn inputs_needed(height: usize) -> String {
    match height {
        0 => "no input".to_owned(),
        1 => "1 input".to_owned(),
        _ => format!("at most {}", count(height, "input")),
    }
}

/// The test, or a refusal that says why there is none.
pub(crate) fn require_test<'a>(
    model: &Model,
    goal: &Goal,
    derivation: &'a Derivation,
) -> Result<&'a Derived, Failure> {
    match derivation {
        Derivation::Test(derived) => Ok(derived),
        _ => Err(Failure::Refused(why_no_test(model, goal, derivation).unwrap_or_default())),
    }
}

pub(crate) fn find_states(
    model: &Model,
    names: Option<&[String]>,
) -> Result<Vec<StateId>, Failure> {
    match names {
        None | Some([]) => Ok(model.machine.states().collect()),
        Some(names) => names.iter().map(|name| find_state(model, name)).collect(),
    }
}

fn find_state(model: &Model, name: &str) -> Result<StateId, Failure> {
    find_name(model, Kind::State, name).map(StateId::new)
}

/// The number of a name. It fails on one that the model lacks, and suggests the nearest.
pub fn find_name(model: &Model, kind: Kind, name: &str) -> Result<usize, Failure> {
    let names = model.names(kind);
    names.find(name).ok_or_else(|| {
        let nearest = homing_syntax::nearest(name, names.iter());
        let hint =
            nearest.map(|it| format!("; did you mean {}?", fsm::show(it))).unwrap_or_default();
        Failure::Refused(format!("the machine has no {} {}{hint}", kind.noun(), fsm::show(name)))
    })
}
