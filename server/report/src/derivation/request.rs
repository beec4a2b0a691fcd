//! Asking for a test by names.

use homing_core::{Goal, StateId};
use homing_syntax::{Kind, Model, fsm};
use serde::{Deserialize, Serialize};

use crate::failure::Failure;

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

    pub fn for_states(model: &Model, states: &[StateId]) -> Self {
        let names = states.iter().map(|&state| model.state_name(state).to_owned());
        GoalRequest { states: Some(names.collect()), ..GoalRequest::default() }
    }
}

pub fn find_states(model: &Model, names: Option<&[String]>) -> Result<Vec<StateId>, Failure> {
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
        Failure::refused(format!("the machine has no {} {}{hint}", kind.noun(), fsm::show(name)))
    })
}
