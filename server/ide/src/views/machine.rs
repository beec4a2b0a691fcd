//! The machine as a graph with parallel edges merged, or one state's neighbourhood in a large one.

use std::collections::BTreeMap;

use homing_core::{Machine, StateId, Transition};
use homing_report::{Parsed, Snapshot};
use homing_syntax::{Model, Symbol};
use rustc_hash::FxHashSet;
use serde::Deserialize;
use serde_json::{Value, json};

use super::{Locate, View};

/// The parameters of `homing/machine`.
#[derive(Clone, Debug, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub struct MachineRequest {
    focus: Option<String>,
    max_states: usize,
    max_edges: usize,
}

impl Default for MachineRequest {
    fn default() -> Self {
        MachineRequest { focus: None, max_states: 100, max_edges: 400 }
    }
}

/// How far a neighbourhood goes. Each ring of it costs a pass over the machine.
const MAX_RINGS: usize = 8;

type Ends = (StateId, StateId);

/// `{states, edges, totalStates, tests, neighbourhoodOf}`
pub fn machine(snapshot: &Snapshot, request: &MachineRequest, locate: Locate<'_>) -> View {
    let parsed = snapshot.parsed();
    let Some(model) = parsed.readable_model() else { return Ok(None) };
    let machine = &model.machine;
    let focus = request.focus.as_deref().and_then(|name| model.find_state(name));
    let focus = focus.or(model.initial).or(machine.states().next());
    let (states, edges, focus) = match (whole(machine, request), focus) {
        (None, Some(focus)) => {
            let (states, edges) = neighbourhood(machine, focus, request);
            (states, edges, Some(focus))
        }
        (edges, _) => (machine.states().collect(), edges.unwrap_or_default(), None),
    };
    let state_json = |&state: &StateId| {
        let mut json = json!({
            "name": model.state_name(state),
            "initial": model.initial == Some(state),
            "range": locate(model.home(Symbol::State(state))),
        });
        if let Some(label) = model.label(state) {
            json["label"] = label.into();
        }
        json
    };
    Ok(Some(json!({
        "states": states.iter().map(state_json).collect::<Value>(),
        "edges": edges_json(parsed, model, &states, &edges, locate),
        "totalStates": machine.state_count(),
        "tests": model.tests.iter().map(|block| block.name.as_str()).collect::<Value>(),
        "neighbourhoodOf": focus.map(|state| model.state_name(state)),
    })))
}

/// Every edge, if the machine fits.
fn whole(machine: &Machine, request: &MachineRequest) -> Option<Vec<Ends>> {
    if machine.state_count() > request.max_states {
        return None;
    }
    let all = different(machine.transitions().map(ends), request.max_edges.saturating_add(1));
    (all.len() <= request.max_edges).then_some(all)
}

/// The states nearest to `focus` either way, and their edges: those that found them come first.
fn neighbourhood(
    machine: &Machine,
    focus: StateId,
    request: &MachineRequest,
) -> (Vec<StateId>, Vec<Ends>) {
    let (mut states, mut is_shown) = (vec![focus], FxHashSet::from_iter([focus]));
    let mut found_by = Vec::new();
    let mut ring = 0..1;
    for _ in 0..MAX_RINGS {
        let last: FxHashSet<StateId> = states[ring.clone()].iter().copied().collect();
        let outgoing = machine.transitions().map(ends).filter(|edge| last.contains(&edge.0));
        let incoming = machine.transitions().map(ends).filter(|edge| last.contains(&edge.1));
        for edge @ (source, target) in outgoing.chain(incoming) {
            if states.len() >= request.max_states || found_by.len() == request.max_edges {
                break;
            }
            if let Some(new) = [source, target].into_iter().find(|&state| is_shown.insert(state)) {
                states.push(new);
                found_by.push(edge);
            }
        }
        ring = ring.end..states.len();
        if ring.is_empty() {
            break;
        }
    }
    let among = states.iter().flat_map(|&source| {
        let targets = machine.edges(source).iter().map(|edge| edge.target);
        targets.filter(|target| is_shown.contains(target)).map(move |target| (source, target))
    });
    let own = among.clone().filter(|edge| edge.0 == focus);
    let entering = among.clone().filter(|edge| edge.1 == focus);
    let edges = different(own.chain(entering).chain(found_by).chain(among), request.max_edges);
    (states, edges)
}

fn edges_json(
    parsed: &Parsed,
    model: &Model,
    states: &[StateId],
    edges: &[Ends],
    locate: Locate<'_>,
) -> Value {
    let mut labels: BTreeMap<Ends, Vec<Value>> =
        edges.iter().map(|&edge| (edge, Vec::new())).collect();
    for &source in states {
        for edge in model.machine.edges(source) {
            let Some(labels) = labels.get_mut(&(source, edge.target)) else { continue };
            // What `otherwise` adds has no statement of its own.
            let span = parsed.places().span(edge.from(source));
            labels.push(json!({
                "input": model.input_name(edge.input),
                "output": model.output_name(edge.output),
                "range": locate(span.unwrap_or(model.home(Symbol::State(source)))),
            }));
        }
    }
    let edge_json = |((source, target), labels): (Ends, Vec<Value>)| {
        let (source, target) = (model.state_name(source), model.state_name(target));
        json!({ "source": source, "target": target, "labels": labels })
    };
    labels.into_iter().map(edge_json).collect()
}

fn ends(transition: Transition) -> Ends {
    (transition.source, transition.target)
}

fn different(edges: impl Iterator<Item = Ends>, most: usize) -> Vec<Ends> {
    let mut seen = FxHashSet::default();
    edges.filter(|&edge| seen.insert(edge)).take(most).collect()
}
