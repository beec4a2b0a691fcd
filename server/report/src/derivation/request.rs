//! The states, or the test, that a request names.

use homing_core::StateId;
use homing_syntax::{Kind, Model, fsm, nearest};

use crate::failure::Failure;

/// The states with these names. Without any it is all states.
pub fn find_states(model: &Model, names: Option<&[String]>) -> Result<Vec<StateId>, Failure> {
    let find = |name: &String| Ok(StateId::new(model.find_name(Kind::State, name)?));
    match names {
        None | Some([]) => Ok(model.machine.states().collect()),
        Some(names) => names.iter().map(find).collect(),
    }
}

/// The position of the file's test with this name.
pub fn find_test(model: &Model, name: &str) -> Result<usize, Failure> {
    let names = model.tests.iter().map(|block| block.name.as_str());
    names.clone().position(|it| it == name).ok_or_else(|| {
        let hint = nearest(name, names).map(|it| format!("; did you mean {}?", fsm::show(it)));
        let name = fsm::show(name);
        Failure::refused(format!("the file has no test {name}{}", hint.unwrap_or_default()))
    })
}
