//! Between a goal's two forms: by name, as a header says it, and by id, as the core takes it.

use homing_core::{Goal, GoalKind, InputId, StateId};

use crate::message::Message;
use crate::model::{Clause, Kind, Model, NamedGoal};
use crate::text::quote;

impl NamedGoal {
    /// The same by ids. It fails on clauses that conflict, and on a name that the machine lacks.
    pub fn resolve(&self, model: &Model) -> Result<Goal, Message> {
        let clauses = self.clauses().map(|(clause, _)| clause);
        for first in clauses.clone() {
            if let Some(second) = clauses.clone().find(|&other| first.conflicts_with(other)) {
                return Err(conflict(first, second).into());
            }
        }
        let find = |kind, names: &[String]| -> Result<Vec<usize>, Message> {
            names.iter().map(|name| model.find_name(kind, name)).collect()
        };
        let states =
            |names| Ok::<_, Message>(find(Kind::State, names)?.into_iter().map(StateId::new));
        let kind = if self.identify { GoalKind::Identify } else { GoalKind::Home };
        let goal = match self.states.as_deref() {
            None | Some([]) => Goal::new(kind, model.machine.states()),
            Some(names) => Goal::new(kind, states(names)?),
        };
        Ok(goal
            .goto(states(self.goto.as_slice())?.next())
            .preset(self.preset)
            .avoid_inputs(find(Kind::Input, &self.avoid_inputs)?.into_iter().map(InputId::new))
            .avoid_states(states(&self.avoid_states)?))
    }

    /// The names of a goal's ids.
    pub fn of(model: &Model, goal: &Goal) -> Self {
        let state = |&state: &StateId| model.state_name(state).to_owned();
        let input = |&input: &InputId| model.input_name(input).to_owned();
        let is_for_all = goal.states.len() == model.machine.state_count();
        NamedGoal {
            identify: goal.kind == GoalKind::Identify,
            states: (!is_for_all).then(|| goal.states.iter().map(state).collect()),
            goto: goal.goto.as_ref().map(state),
            preset: goal.preset,
            avoid_inputs: goal.avoided_inputs.iter().map(input).collect(),
            avoid_states: goal.avoided_states.iter().map(state).collect(),
        }
    }

    /// Its clauses as a header has them, each after a space.
    pub(super) fn header_text(&self) -> String {
        let mut text = String::new();
        for (clause, names) in self.clauses() {
            text.extend([" ", clause.keywords()]);
            for (index, name) in names.iter().enumerate() {
                text.extend([if index == 0 { " " } else { ", " }, &quote(name)]);
            }
        }
        text
    }
}

pub(super) fn conflict(first: Clause, second: Clause) -> String {
    format!("a test cannot be both `{}` and `{}`", first.keywords(), second.keywords())
}
