//! The parts that several results share.

use homing_core::{InputId, StateId, Transition};
use homing_report::replay::Replay;
use homing_syntax::{Model, Statechart};
use serde::{Serialize, Serializer};
use ts_rs::TS;

use super::chart::InChart;
use super::request::{Context, Range};

/// A list of possible states is cut here: more are of no use to a reader.
const MAX_POSSIBLE: usize = 200;
/// Enough for every transition of one step among the states that are listed.
const MAX_TAKEN: usize = 1000;

#[derive(Debug, Serialize, TS)]
#[ts(rename = "Transition")]
pub(super) struct NamedTransition {
    source: String,
    input: String,
    output: String,
    target: String,
    range: Range,
}

impl NamedTransition {
    pub(super) fn new(context: Context<'_>, model: &Model, transition: Transition) -> Self {
        NamedTransition {
            source: model.state_name(transition.source).into(),
            input: model.input_name(transition.input).into(),
            output: model.output_name(transition.output).into(),
            target: model.state_name(transition.target).into(),
            range: range_of(context, model, transition),
        }
    }
}

/// Where a run stands.
#[derive(Debug, Serialize, TS)]
#[serde(rename_all = "camelCase")]
pub(super) struct Situation {
    /// The first of the states that the system may be in.
    possible: Vec<String>,
    possible_count: usize,
    /// The first of the transitions that the last step may have taken.
    taken: Vec<NamedTransition>,
    #[serde(skip_serializing_if = "Option::is_none")]
    #[ts(optional)]
    in_chart: Option<InChart>,
    /// For each variable of a statechart, its values in the states that are listed, as `tries=1`.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[ts(optional)]
    variables: Option<Vec<Vec<String>>>,
}

/// What a test does for an input that has controlled conditions.
#[derive(Debug, Serialize, TS)]
pub(super) struct Stimulus {
    event: String,
    /// Each with whether the test makes it hold, before it sends the event.
    conditions: Vec<(String, bool)>,
}

impl Stimulus {
    pub(super) fn of(model: &Model, input: InputId) -> Option<Self> {
        let homing_syntax::Stimulus { event, conditions } =
            model.statechart.as_ref()?.stimulus(input).clone();
        (!conditions.is_empty()).then_some(Stimulus { event, conditions })
    }
}

impl Situation {
    pub(super) fn new(context: Context<'_>, model: &Model, replay: &Replay<'_>) -> Self {
        let (possible, taken) = (replay.possible().states(), replay.taken());
        let places = context.snapshot.parsed().places();
        let statechart = model.statechart.as_deref();
        let in_chart = statechart.and_then(|chart| InChart::new(chart, places, possible, &taken));
        let taken = taken.iter().take(MAX_TAKEN);
        Situation {
            in_chart,
            variables: statechart.and_then(|chart| variables(chart, possible)),
            possible: state_names(model, possible, MAX_POSSIBLE),
            possible_count: possible.len(),
            taken: taken.map(|&it| NamedTransition::new(context, model, it)).collect(),
        }
    }
}

fn variables(statechart: &Statechart, states: &[StateId]) -> Option<Vec<Vec<String>>> {
    let mut all = vec![Vec::new(); statechart.values(*states.first()?).count()];
    for &state in states.iter().take(MAX_POSSIBLE) {
        for (known, value) in all.iter_mut().zip(statechart.values(state)) {
            if !known.contains(&value) {
                known.push(value);
            }
        }
    }
    (!all.is_empty()).then_some(all)
}

pub(super) fn range_of(context: Context<'_>, model: &Model, transition: Transition) -> Range {
    (context.range)(context.snapshot.parsed().places().span_or_source(model, transition))
}

pub(super) fn state_names(model: &Model, states: &[StateId], most: usize) -> Vec<String> {
    states.iter().take(most).map(|&state| model.state_name(state).into()).collect()
}

/// Writes pairs as an object, in their order.
pub(super) fn as_object<S: Serializer, V: Serialize>(
    entries: &[(String, V)],
    serializer: S,
) -> Result<S::Ok, S::Error> {
    serializer.collect_map(entries.iter().map(|(name, value)| (name, value)))
}
