//! A witness, with the machine's transitions that make it up.

use std::collections::BTreeMap;

use homing_core::{Derivation, Goal, Transition, WitnessNode};
use homing_report::Failure;
use homing_report::derivation::find_states;
use homing_report::findings::witness_transitions;
use homing_syntax::Model;
use serde::{Deserialize, Serialize};
use ts_rs::TS;

use super::chart::{Guard, guards};
use super::parts::{NamedTransition, as_object, state_names};
use super::request::{Context, Request};

#[derive(Debug, Deserialize, TS)]
#[serde(rename_all = "camelCase")]
#[ts(optional_fields)]
pub(super) struct WitnessRequest {
    /// Without them it is for the first reported pair, or else for all states.
    states: Option<Vec<String>>,
    max_nodes: Option<usize>,
}

#[derive(Debug, Default, Serialize, TS)]
#[serde(rename_all = "camelCase")]
pub(super) struct WitnessResult {
    /// Null unless the states are not homing.
    pub(super) witness: Option<Witness>,
    pub(super) total_nodes: usize,
    pub(super) transitions: Vec<NamedTransition>,
    /// A statechart's guards that those transitions rest on. Its variables may rule them out.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[ts(optional)]
    guards: Option<Vec<Guard>>,
}

#[derive(Debug, Serialize, TS)]
pub(super) struct Witness {
    nodes: Vec<Doubt>,
}

/// States that the system may be in, and for each input the answer that keeps a doubt alive.
#[derive(Debug, Serialize, TS)]
struct Doubt {
    states: Vec<String>,
    #[serde(serialize_with = "as_object")]
    #[ts(as = "BTreeMap<String, Answer>")]
    on: Vec<(String, Answer)>,
}

#[derive(Debug, Serialize, TS)]
struct Answer {
    output: String,
    /// It may lie past the nodes that are sent.
    node: usize,
}

impl Request for WitnessRequest {
    const METHOD: &'static str = "homing/witness";
    const ACTIVITY: &'static str = "Finding a witness";
    type Response = WitnessResult;

    fn answer(&self, context: Context<'_>) -> Result<Option<WitnessResult>, Failure> {
        let Some(analysed) = context.snapshot.analysed_or_limit()? else { return Ok(None) };
        let goal = match (self.states.as_deref(), analysed.findings.pairs.first()) {
            (None | Some([]), Some(pair)) => Goal::home(pair.states),
            (states, _) => Goal::home(find_states(analysed.model, states)?),
        };
        let most = self.max_nodes.unwrap_or(usize::MAX);
        // Asking for a strategy proves the verdict without the cost of writing out a test.
        Ok(Some(match analysed.analysis.strategy(&goal, context.cancel)? {
            Err(Derivation::NotHoming(witness)) => {
                WitnessResult::new(context, analysed.model, &witness, most)
            }
            _ => WitnessResult::default(),
        }))
    }
}

impl WitnessResult {
    pub(super) fn new(
        context: Context<'_>,
        model: &Model,
        witness: &homing_core::Witness,
        most_nodes: usize,
    ) -> Self {
        let mut transitions: Vec<Transition> =
            witness_transitions(&model.machine, witness, most_nodes).collect();
        transitions.sort_unstable();
        transitions.dedup();
        let nodes = witness.nodes.iter().take(most_nodes).map(|node| doubt(model, node));
        let named = |transition| NamedTransition::new(context, model, transition);
        WitnessResult {
            witness: Some(Witness { nodes: nodes.collect() }),
            total_nodes: witness.nodes.len(),
            guards: model.statechart.as_deref().map(|it| guards(context, it, &transitions)),
            transitions: transitions.into_iter().map(named).collect(),
        }
    }
}

fn doubt(model: &Model, node: &WitnessNode) -> Doubt {
    let answers = node.answers.iter().map(|&(input, output, node)| {
        (model.input_name(input).into(), Answer { output: model.output_name(output).into(), node })
    });
    Doubt { states: state_names(model, &node.states, usize::MAX), on: answers.collect() }
}
