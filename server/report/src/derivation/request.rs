//! The states that a request names.

use homing_core::StateId;
use homing_syntax::{Kind, Model};

use crate::failure::Failure;

/// The states with these names. Without any it is all states.
pub fn find_states(model: &Model, names: Option<&[String]>) -> Result<Vec<StateId>, Failure> {
    let find = |name: &String| Ok(StateId::new(model.find_name(Kind::State, name)?));
    match names {
        None | Some([]) => Ok(model.machine.states().collect()),
        Some(names) => names.iter().map(find).collect(),
    }
}
