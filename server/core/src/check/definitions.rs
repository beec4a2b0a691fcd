//! What a goal lets a test do, as every checker reads it.

use super::fault::Avoided;
use crate::goal::Goal;
use crate::ids::{InputId, StateId};
use crate::machine::Machine;

/// What applying `input` in `state` can do that the goal avoids.
#[inline]
pub(super) fn avoided(
    machine: &Machine,
    goal: &Goal,
    state: StateId,
    input: InputId,
) -> Option<Avoided> {
    if !goal.avoids_anything() {
        return None;
    } else if goal.avoided_inputs.contains(&input) {
        return Some(Avoided::Input(input));
    }
    let mut leaving = machine.answers(state, input).iter().filter(|edge| edge.target != state);
    let entering = leaving.find(|edge| goal.avoided_states.contains(&edge.target))?;
    Some(Avoided::State(entering.from(state)))
}

/// Whether `state` defines the input, and the goal lets a test apply it there.
#[inline]
pub(crate) fn may_apply(machine: &Machine, goal: &Goal, state: StateId, input: InputId) -> bool {
    !machine.answers(state, input).is_empty() && avoided(machine, goal, state, input).is_none()
}

/// Whether a homing test may end when these states are possible.
pub(crate) fn may_end_in(goal: &Goal, states: &[StateId]) -> bool {
    states.len() < 2 && states.iter().all(|&state| goal.goto.is_none_or(|goto| goto == state))
}
