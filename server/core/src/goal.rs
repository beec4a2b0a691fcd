//! What a test must achieve, and what it must not do on the way.

use crate::ids::{InputId, StateId};
use crate::limits::Error;
use crate::lists::sorted_set;
use crate::machine::{Edge, Machine};

/// What a test must achieve. It is the one description of a goal, for searches and checkers alike.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Goal {
    /// What the test must find out.
    pub kind: GoalKind,
    /// The states that the machine may start in: sorted, each once.
    pub states: Vec<StateId>,
    /// The state that every run must end in, if it matters.
    pub goto: Option<StateId>,
    /// Whether every run must apply the same inputs.
    pub preset: bool,
    /// The inputs that no run may apply: sorted, each once.
    pub avoided_inputs: Vec<InputId>,
    /// The states that no run may enter from another state: sorted, each once.
    pub avoided_states: Vec<StateId>,
}

/// What a test must find out.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum GoalKind {
    /// The state that the machine is in when the test ends.
    #[default]
    Home,
    /// The state that the machine started in: see [`identification`](crate::identification).
    Identify,
}

impl Goal {
    /// Find out the current state, having started in any of `states`.
    pub fn home(states: impl IntoIterator<Item = StateId>) -> Self {
        Goal::new(GoalKind::Home, states)
    }

    /// Find out what `kind` says, having started in any of `states`.
    pub fn new(kind: GoalKind, states: impl IntoIterator<Item = StateId>) -> Self {
        Goal {
            kind,
            states: sorted_set(states),
            goto: None,
            preset: false,
            avoided_inputs: Vec::new(),
            avoided_states: Vec::new(),
        }
    }

    /// Also end in this state.
    pub fn goto(self, goto: Option<StateId>) -> Self {
        Goal { goto, ..self }
    }

    /// Also apply one fixed sequence of inputs.
    pub fn preset(self, preset: bool) -> Self {
        Goal { preset, ..self }
    }

    /// Also never apply these inputs.
    pub fn avoid_inputs(self, inputs: impl IntoIterator<Item = InputId>) -> Self {
        Goal { avoided_inputs: sorted_set(self.avoided_inputs.into_iter().chain(inputs)), ..self }
    }

    /// Also never enter these states from another one. A run may start in one, and stay there.
    pub fn avoid_states(self, states: impl IntoIterator<Item = StateId>) -> Self {
        Goal { avoided_states: sorted_set(self.avoided_states.into_iter().chain(states)), ..self }
    }

    /// Whether any input or state is avoided.
    pub fn avoids_anything(&self) -> bool {
        !self.avoided_inputs.is_empty() || !self.avoided_states.is_empty()
    }

    /// The machine in which an input is undefined wherever applying it could do what is avoided.
    ///
    /// It has the same ids, and its tests are exactly the machine's tests that avoid those things.
    pub fn allowed_part(&self, machine: &Machine) -> Machine {
        machine.keep_answers(|source, answers| {
            let enters_avoided = |edge: &Edge| {
                edge.target != source && self.avoided_states.binary_search(&edge.target).is_ok()
            };
            self.avoided_inputs.binary_search(&answers[0].input).is_err()
                && !answers.iter().any(enters_avoided)
        })
    }

    /// Fails unless the goal is of this kind, its ids are the machine's, its lists are sorted, and
    /// it has only options that its kind takes.
    pub(crate) fn validate(&self, kind: GoalKind, machine: &Machine) -> Result<(), Error> {
        let is_sorted = self.states.is_sorted_by(|a, b| a < b)
            && self.avoided_states.is_sorted()
            && self.avoided_inputs.is_sorted();
        match kind {
            _ if self.kind != kind => Err(Error::UnsupportedGoal),
            _ if !is_sorted || !self.has_ids_of(machine) => Err(Error::UnknownId),
            GoalKind::Identify if self.goto.is_some() || self.preset => Err(Error::UnsupportedGoal),
            _ => Ok(()),
        }
    }

    pub(crate) fn has_ids_of(&self, machine: &Machine) -> bool {
        machine.has_states(self.states.iter().chain(&self.goto).chain(&self.avoided_states))
            && self.avoided_inputs.iter().all(|input| input.index() < machine.input_count())
    }
}
