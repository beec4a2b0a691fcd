//! Replays a recorded run on the machine, and says where it stands after a chosen step.
//!
//! It keeps no state, so each request costs the whole run.

use homing_core::StateId;
use homing_report::Failure;
use homing_report::derivation::find_states;
use homing_report::replay::{Exchange, Replay};
use homing_syntax::Model;
use serde::{Deserialize, Serialize};
use ts_rs::TS;

use super::parts::{NamedTransition, Situation, Stimulus};
use super::request::{Context, Request};

/// The most transitions that are sent as what the machine would have allowed.
const MAX_ALLOWED: usize = 200;

/// What a system was seen to do.
#[derive(Debug, Serialize, Deserialize, TS)]
pub(super) struct Run {
    pub(super) start: Start,
    pub(super) trace: Vec<Exchange>,
}

/// Where a run may have begun.
#[derive(Debug, Serialize, Deserialize, TS)]
#[serde(rename_all = "lowercase")]
pub(super) enum Start {
    /// Any initial state. It is the first state if none is marked.
    Initial,
    Any,
    States(Vec<String>),
}

#[derive(Debug, Deserialize, TS)]
pub(super) struct FollowRequest {
    #[serde(flatten)]
    run: Run,
    /// The number of steps to take. Without it, as many as the machine can.
    #[ts(optional)]
    steps: Option<usize>,
}

#[derive(Debug, Serialize, TS)]
pub(super) struct Followed {
    /// The number of steps taken.
    steps: usize,
    #[serde(flatten)]
    situation: Situation,
    /// The first step of the whole run that the machine cannot take.
    departure: Option<Departure>,
    /// What the last input stands for, or the one that departs here, if it has controlled conditions.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[ts(optional)]
    stimulus: Option<Stimulus>,
}

#[derive(Debug, Serialize, TS)]
struct Departure {
    index: usize,
    /// Whether every state that was possible defines the input. If not, the run proves no fault.
    defined: bool,
    /// The first of the transitions that the input could have taken.
    allowed: Vec<NamedTransition>,
}

impl Request for FollowRequest {
    const METHOD: &'static str = "homing/follow";
    const ACTIVITY: &'static str = "Following the run";
    type Response = Followed;

    fn answer(&self, context: Context<'_>) -> Result<Option<Followed>, Failure> {
        let Some(model) = context.snapshot.parsed().readable_model() else { return Ok(None) };
        let mut replay = Replay::new(model, &self.run.start.resolve(model)?)?;
        let (mut steps, mut shown, mut departure) = (0, None, None);
        // The replay goes on past the step to show, since a later departure is reported too.
        for Exchange { input, output } in &self.run.trace {
            context.cancel.check()?;
            if self.steps == Some(steps) {
                shown = Some((steps, Situation::new(context, model, &replay)));
            }
            if let Err(found) = replay.follow(input, output) {
                let allowed = found.allowed.into_iter().take(MAX_ALLOWED);
                departure = Some(Departure {
                    index: steps,
                    defined: found.is_defined_everywhere,
                    allowed: allowed.map(|it| NamedTransition::new(context, model, it)).collect(),
                });
                break;
            }
            steps += 1;
        }
        let (steps, situation) =
            shown.unwrap_or_else(|| (steps, Situation::new(context, model, &replay)));
        let departs_here = departure.as_ref().is_some_and(|it| it.index == steps);
        let told = if departs_here { Some(steps) } else { steps.checked_sub(1) };
        let input = told.and_then(|index| model.find_input(&self.run.trace[index].input));
        let stimulus = input.and_then(|input| Stimulus::of(model, input));
        Ok(Some(Followed { steps, situation, departure, stimulus }))
    }
}

impl Start {
    fn resolve(&self, model: &Model) -> Result<Vec<StateId>, Failure> {
        match self {
            Start::Initial => Ok(model.reset_states().to_vec()),
            Start::Any => find_states(model, None),
            Start::States(names) => find_states(model, Some(names)),
        }
    }
}
