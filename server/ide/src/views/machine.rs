//! The machine as a graph with parallel edges merged, or one state's neighbourhood in a large one.

use std::collections::BTreeMap;

use homing_core::{Machine, StateId, Transition};
use homing_report::Failure;
use homing_syntax::{Model, Symbol};
use rustc_hash::FxHashSet;
use serde::{Deserialize, Serialize};
use ts_rs::TS;

use super::chart::Chart;
use super::fold::Folding;
use super::parts::{range_of, state_names};
use super::request::{Context, Range, Request};

/// How far a neighbourhood goes. Each ring of it costs a pass over the machine.
const MAX_RINGS: usize = 8;

type Ends = (StateId, StateId);

#[derive(Debug, Deserialize, TS)]
#[serde(rename_all = "camelCase")]
#[ts(optional_fields)]
pub(super) struct MachineRequest {
    focus: Option<String>,
    max_states: Option<usize>,
    max_edges: Option<usize>,
    /// Whether to mark the transitions that a drawing does better without.
    fold: Option<bool>,
    /// Whether to send the statechart that the machine comes from.
    chart: Option<bool>,
}

#[derive(Debug, Serialize, TS)]
#[serde(rename_all = "camelCase")]
#[ts(rename = "Machine")]
pub(super) struct Graph {
    states: Vec<State>,
    edges: Vec<Edge>,
    total_states: usize,
    tests: Vec<String>,
    /// The centre of what is sent, if that is not the whole machine.
    neighbourhood_of: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    #[ts(optional)]
    folds: Option<Folds>,
    #[serde(skip_serializing_if = "Option::is_none")]
    #[ts(optional)]
    chart: Option<Chart>,
}

#[derive(Debug, Serialize, TS)]
struct State {
    name: String,
    initial: bool,
    range: Range,
    #[serde(skip_serializing_if = "Option::is_none")]
    #[ts(optional)]
    label: Option<String>,
}

#[derive(Debug, Serialize, TS)]
struct Edge {
    source: String,
    target: String,
    labels: Vec<Label>,
}

#[derive(Debug, Serialize, TS)]
struct Label {
    input: String,
    output: String,
    range: Range,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    #[ts(as = "Option<bool>", optional)]
    folded: bool,
}

/// What is folded in the whole machine, with the numbers of transitions.
#[derive(Debug, Serialize, TS)]
#[serde(rename_all = "camelCase")]
struct Folds {
    dead_ends: Vec<String>,
    into_dead_ends: usize,
    loop_output: Option<String>,
    loops: usize,
}

impl Request for MachineRequest {
    const METHOD: &'static str = "homing/machine";
    const ACTIVITY: &'static str = "Drawing the machine";
    type Response = Graph;

    fn answer(&self, context: Context<'_>) -> Result<Option<Graph>, Failure> {
        let Some(model) = context.snapshot.parsed().readable_model() else { return Ok(None) };
        let machine = &model.machine;
        let focus = self.focus.as_deref().and_then(|name| model.find_state(name));
        let focus = focus.or(model.initial).or(machine.states().next());
        let (states, edges, focus) = match (whole(machine, self), focus) {
            (None, Some(focus)) => {
                let (states, edges) = neighbourhood(machine, focus, self);
                (states, edges, Some(focus))
            }
            (edges, _) => (machine.states().collect(), edges.unwrap_or_default(), None),
        };
        let folding =
            if self.fold == Some(true) { Folding::of(machine) } else { Folding::default() };
        let statechart = model.statechart.as_deref().filter(|_| self.chart == Some(true));
        let named = |&state: &StateId| State {
            name: model.state_name(state).into(),
            initial: model.starts().contains(&state),
            range: (context.range)(model.home(Symbol::State(state))),
            label: model.label(state).map(Into::into),
        };
        Ok(Some(Graph {
            states: states.iter().map(named).collect(),
            edges: labelled(context, model, &states, &edges, &folding),
            total_states: machine.state_count(),
            tests: model.tests.iter().map(|block| block.name.to_string()).collect(),
            neighbourhood_of: focus.map(|state| model.state_name(state).into()),
            folds: folds(model, &folding),
            chart: statechart.and_then(|statechart| Chart::new(context, statechart)),
        }))
    }
}

impl MachineRequest {
    fn max_states(&self) -> usize {
        self.max_states.unwrap_or(100)
    }

    fn max_edges(&self) -> usize {
        self.max_edges.unwrap_or(400)
    }
}

/// Every edge, if the machine fits.
fn whole(machine: &Machine, request: &MachineRequest) -> Option<Vec<Ends>> {
    if machine.state_count() > request.max_states() {
        return None;
    }
    let all = different(machine.transitions().map(ends), request.max_edges().saturating_add(1));
    (all.len() <= request.max_edges()).then_some(all)
}

/// The states nearest to `focus` either way, and their edges: its own first, then those that
/// found the others, then the rest.
fn neighbourhood(
    machine: &Machine,
    focus: StateId,
    request: &MachineRequest,
) -> (Vec<StateId>, Vec<Ends>) {
    let (mut states, mut is_shown) = (vec![focus], FxHashSet::from_iter([focus]));
    // The edge by which each state was found. With those, no state is drawn without a link.
    let mut found_by = Vec::new();
    let mut ring = 0..1;
    for _ in 0..MAX_RINGS {
        let last: FxHashSet<StateId> = states[ring.clone()].iter().copied().collect();
        let outgoing = machine.transitions().map(ends).filter(|edge| last.contains(&edge.0));
        let incoming = machine.transitions().map(ends).filter(|edge| last.contains(&edge.1));
        for edge @ (source, target) in outgoing.chain(incoming) {
            if states.len() >= request.max_states() || found_by.len() == request.max_edges() {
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
    let edges = different(own.chain(entering).chain(found_by).chain(among), request.max_edges());
    (states, edges)
}

fn labelled(
    context: Context<'_>,
    model: &Model,
    states: &[StateId],
    edges: &[Ends],
    folding: &Folding,
) -> Vec<Edge> {
    let mut labels: BTreeMap<Ends, Vec<Label>> =
        edges.iter().map(|&edge| (edge, Vec::new())).collect();
    for &source in states {
        for transition in model.machine.edges(source).iter().map(|edge| edge.from(source)) {
            let Some(labels) = labels.get_mut(&ends(transition)) else { continue };
            labels.push(Label {
                input: model.input_name(transition.input).into(),
                output: model.output_name(transition.output).into(),
                range: range_of(context, model, transition),
                folded: folding.hides(transition),
            });
        }
    }
    let name = |state| model.state_name(state).into();
    let edge =
        |((source, target), labels)| Edge { source: name(source), target: name(target), labels };
    labels.into_iter().map(edge).collect()
}

fn folds(model: &Model, folding: &Folding) -> Option<Folds> {
    if folding.dead_ends.is_empty() && folding.loop_output.is_none() {
        return None;
    }
    let hidden = model.machine.transitions().filter(|&transition| folding.hides(transition));
    let loops = hidden.clone().filter(|it| it.source == it.target).count();
    Some(Folds {
        dead_ends: state_names(model, &folding.dead_ends, usize::MAX),
        into_dead_ends: hidden.count() - loops,
        loop_output: folding.loop_output.map(|output| model.output_name(output).into()),
        loops,
    })
}

fn ends(transition: Transition) -> Ends {
    (transition.source, transition.target)
}

fn different(edges: impl Iterator<Item = Ends>, most: usize) -> Vec<Ends> {
    let mut seen = FxHashSet::default();
    edges.filter(|&edge| seen.insert(edge)).take(most).collect()
}
