//! The flags that say where a test is to end and what it is to avoid, for `derive`, `run` and
//! `test`.

use clap::Args;
use homing_syntax::NamedGoal;

// The clap group `GoalArguments` stands for any of them. Clap leaves it empty where a part is
// flattened, so its members are listed.
#[derive(Args)]
#[group(args = ["goto", "avoid_input", "avoid_state"])]
pub(crate) struct GoalArguments {
    /// End in this state, whatever the start
    #[arg(long, value_name = "STATE")]
    goto: Option<String>,
    #[command(flatten)]
    avoided: AvoidArguments,
}

#[derive(Args)]
pub(crate) struct AvoidArguments {
    /// Never apply this input; may be repeated
    #[arg(long, value_name = "INPUT")]
    avoid_input: Vec<String>,
    /// Never enter this state from another; may be repeated
    #[arg(long, value_name = "STATE")]
    avoid_state: Vec<String>,
}

impl GoalArguments {
    pub(crate) fn named(&self) -> NamedGoal {
        self.avoided.added_to(NamedGoal { goto: self.goto.clone(), ..NamedGoal::default() })
    }
}

impl AvoidArguments {
    pub(crate) fn added_to(&self, goal: NamedGoal) -> NamedGoal {
        NamedGoal {
            avoid_inputs: self.avoid_input.clone(),
            avoid_states: self.avoid_state.clone(),
            ..goal
        }
    }
}
