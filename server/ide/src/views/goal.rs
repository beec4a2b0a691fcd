//! A goal as the protocol writes it.

use homing_core::{Goal, InputId, StateId};
use homing_report::Failure;
use homing_report::derivation::{self, find_name};
use homing_syntax::{Kind, Model};
use serde::Deserialize;
use ts_rs::TS;

#[derive(Debug, Deserialize, TS)]
#[serde(rename_all = "camelCase")]
#[ts(rename = "Goal", optional_fields)]
pub(super) struct GoalRequest {
    states: Option<Vec<String>>,
    goto: Option<String>,
    preset: Option<bool>,
    identify: Option<bool>,
    avoid_inputs: Option<Vec<String>>,
    avoid_states: Option<Vec<String>>,
}

impl GoalRequest {
    pub(super) fn homing(&self) -> derivation::GoalRequest {
        let (states, goto) = (self.states.clone(), self.goto.clone());
        derivation::GoalRequest {
            states,
            goto,
            preset: self.preset == Some(true),
            ..Default::default()
        }
    }

    pub(super) fn resolve(&self, model: &Model) -> Result<Goal, Failure> {
        if self.identify == Some(true) {
            return Err(Failure::refused("identifying tests cannot be drawn"));
        }
        let find = |kind, names: &Option<Vec<String>>| -> Result<Vec<usize>, Failure> {
            names.iter().flatten().map(|name| find_name(model, kind, name)).collect()
        };
        let inputs = find(Kind::Input, &self.avoid_inputs)?.into_iter().map(InputId::new);
        let states = find(Kind::State, &self.avoid_states)?.into_iter().map(StateId::new);
        Ok(self.homing().resolve(model)?.avoid_inputs(inputs).avoid_states(states))
    }
}
