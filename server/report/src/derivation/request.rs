//! The ids of the names in a request.

use homing_core::StateId;
use homing_syntax::{Kind, Model};

use crate::failure::Failure;

/// The states with these names. Without any it is all states.
pub fn find_states(model: &Model, names: Option<&[String]>) -> Result<Vec<StateId>, Failure> {
    let find = |name: &String| find_name(model, Kind::State, name).map(StateId::new);
    match names {
        None | Some([]) => Ok(model.machine.states().collect()),
        Some(names) => names.iter().map(find).collect(),
    }
}

/// The number of a name. It fails on one that the model lacks, and suggests the nearest.
pub fn find_name(model: &Model, kind: Kind, name: &str) -> Result<usize, Failure> {
    Ok(model.find_name(kind, name)?)
}
