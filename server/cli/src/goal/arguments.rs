//! The flags that say where a test is to end and what it is to avoid, for `derive` and `run`.

use clap::Args;
use homing_syntax::NamedGoal;

// The clap group `GoalArguments` stands for any of them.
#[derive(Args)]
pub(crate) struct GoalArguments {
    /// End in this state, whatever the start
    #[arg(long, value_name = "STATE")]
    goto: Option<String>,
    /// Never apply this input; may be repeated
    #[arg(long, value_name = "INPUT")]
    avoid_input: Vec<String>,
    /// Never enter this state from another; may be repeated
    #[arg(long, value_name = "STATE")]
    avoid_state: Vec<String>,
}

impl GoalArguments {
    pub(crate) fn named(&self) -> NamedGoal {
        NamedGoal {
            goto: self.goto.clone(),
            avoid_inputs: self.avoid_input.clone(),
            avoid_states: self.avoid_state.clone(),
            ..NamedGoal::default()
        }
    }
}
