//! A goal as users say it: in a test's header, in flags or in a protocol request.

use serde::{Deserialize, Serialize};
use ts_rs::TS;

use super::clause::Clause;

/// What a test is to achieve, by name. The default is to home all states.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize, TS)]
#[serde(default, rename_all = "camelCase")]
#[ts(rename = "Goal", optional_fields)]
pub struct NamedGoal {
    /// Whether to find out the state that the machine started in, not the one that it ends in.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    #[ts(as = "Option<bool>", optional)]
    pub identify: bool,
    /// The states that the machine may start in. Without any, it may start in all.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub states: Option<Vec<String>>,
    /// The state to end in.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub goto: Option<String>,
    /// Whether the test must be one fixed sequence of inputs.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    #[ts(as = "Option<bool>", optional)]
    pub preset: bool,
    /// The inputs never to apply.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    #[ts(as = "Option<Vec<String>>", optional)]
    pub avoid_inputs: Vec<String>,
    /// The states never to enter from another one.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    #[ts(as = "Option<Vec<String>>", optional)]
    pub avoid_states: Vec<String>,
}

impl NamedGoal {
    /// Adds a clause, with the names that follow its keywords.
    pub fn with(mut self, clause: Clause, names: impl IntoIterator<Item: Into<String>>) -> Self {
        let mut names = names.into_iter().map(Into::into);
        match clause {
            Clause::Identify => self.identify = true,
            Clause::For => self.states.get_or_insert_default().extend(names),
            Clause::Goto => self.goto = names.next(),
            Clause::Preset => self.preset = true,
            Clause::AvoidInput => self.avoid_inputs.extend(names),
            Clause::AvoidState => self.avoid_states.extend(names),
        }
        self
    }

    /// The clauses that it has, in order, each with its names.
    pub fn clauses(&self) -> impl Iterator<Item = (Clause, &[String])> + Clone {
        Clause::ALL.into_iter().filter_map(|clause| {
            let names = match clause {
                Clause::Identify => return self.identify.then_some((clause, &[][..])),
                Clause::Preset => return self.preset.then_some((clause, &[][..])),
                Clause::For => self.states.as_deref().unwrap_or_default(),
                Clause::Goto => self.goto.as_slice(),
                Clause::AvoidInput => &self.avoid_inputs,
                Clause::AvoidState => &self.avoid_states,
            };
            (!names.is_empty()).then_some((clause, names))
        })
    }
}
