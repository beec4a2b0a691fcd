//! A witness, with the machine's transitions that make it up.

use homing_core::{Cancel, Derivation, Goal, Transition, Witness};
use homing_report::derivation::find_states;
use homing_report::findings::witness_transitions;
use homing_report::{Analysed, Failure, Snapshot};
use homing_syntax::Symbol;
use serde::Deserialize;
use serde_json::{Value, json};

use super::{Locate, View};

/// The parameters of `homing/witness`.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub struct WitnessRequest {
    states: Option<Vec<String>>,
    max_nodes: Option<usize>,
}

/// `{witness, totalNodes, transitions}`. The witness is null unless the states are not homing.
pub fn witness(
    snapshot: &Snapshot,
    request: &WitnessRequest,
    locate: Locate<'_>,
    cancel: &Cancel,
) -> View {
    let Some(analysed) = snapshot.analysed_or_limit()? else { return Ok(None) };
    let goal = goal_in_doubt(analysed, request.states.as_deref())?;
    Ok(Some(match witness_for(analysed, &goal, cancel)? {
        Some(witness) => {
            witness_json(analysed, &witness, request.max_nodes.unwrap_or(usize::MAX), locate)
        }
        None => json!({ "witness": null, "totalNodes": 0, "transitions": [] }),
    }))
}

/// The named states, else the first reported pair, else all.
pub(super) fn goal_in_doubt(
    analysed: Analysed<'_>,
    states: Option<&[String]>,
) -> Result<Goal, Failure> {
    Ok(match (states, analysed.findings.pairs.first()) {
        (None | Some([]), Some(pair)) => Goal::home(pair.states),
        _ => Goal::home(find_states(analysed.model, states)?),
    })
}

/// Asking for a strategy proves the verdict without the cost of writing out a test.
fn witness_for(
    analysed: Analysed<'_>,
    goal: &Goal,
    cancel: &Cancel,
) -> Result<Option<Witness>, Failure> {
    Ok(match analysed.analysis.strategy(goal, cancel)? {
        Err(Derivation::NotHoming(witness)) => Some(witness),
        _ => None,
    })
}

pub(super) fn witness_json(
    analysed: Analysed<'_>,
    witness: &Witness,
    most_nodes: usize,
    locate: Locate<'_>,
) -> Value {
    let Analysed { snapshot, model, .. } = analysed;
    let mut transitions: Vec<Transition> =
        witness_transitions(&model.machine, witness, most_nodes).collect();
    transitions.sort_unstable();
    transitions.dedup();
    let transition_json = |transition: Transition| {
        let span = snapshot.parsed().places().span(transition);
        json!({
            "source": model.state_name(transition.source),
            "input": model.input_name(transition.input),
            "output": model.output_name(transition.output),
            "target": model.state_name(transition.target),
            "range": locate(span.unwrap_or(model.home(Symbol::State(transition.source)))),
        })
    };
    json!({
        "witness": homing_report::json::first_nodes(model, witness, most_nodes),
        "totalNodes": witness.nodes.len(),
        "transitions": transitions.into_iter().map(transition_json).collect::<Value>(),
    })
}
