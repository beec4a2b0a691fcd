//! A statechart as it is written, and the parts of it that states of the machine stand for.
//!
//! The root is not sent, so a node's number here is one less than in the model.

use homing_core::{StateId, Transition};
use homing_report::Places;
use homing_syntax::{self as syntax, Action, Arrow, Assumption, NodeId, NodeKind, Statechart};
use serde::Serialize;
use ts_rs::TS;

use super::request::{Context, Range};

/// A chart with more nodes or arrows than this cannot be read in one picture, and is not sent.
const MAX_NODES: usize = 200;
const MAX_ARROWS: usize = 2000;

#[derive(Debug, Serialize, TS)]
pub(super) struct Chart {
    /// Each before its children.
    nodes: Vec<ChartNode>,
    arrows: Vec<ChartArrow>,
}

#[derive(Debug, Serialize, TS)]
struct ChartNode {
    /// Empty for one that has none.
    name: String,
    #[ts(inline)]
    kind: NodeKind,
    #[serde(skip_serializing_if = "Option::is_none")]
    #[ts(optional)]
    parent: Option<usize>,
    /// Its entry and exit actions and its internal transitions, a line for each.
    notes: Vec<String>,
    range: Range,
}

#[derive(Debug, Serialize, TS)]
struct ChartArrow {
    source: usize,
    /// An internal transition has none.
    targets: Vec<usize>,
    /// Its events and its guard. This and `actions` may be empty.
    trigger: String,
    actions: String,
    range: Range,
}

/// Where a run stands in the chart.
#[derive(Debug, Serialize, TS)]
pub(super) struct InChart {
    /// The nodes that may be active.
    active: Vec<usize>,
    /// The arrows that the last step may have taken.
    arrows: Vec<usize>,
}

/// A guard, and the value that some transition needs it to have.
#[derive(Debug, Serialize, TS)]
pub(super) struct Guard {
    text: String,
    holds: bool,
    range: Range,
}

impl Chart {
    pub(super) fn new(context: Context<'_>, Statechart { chart, .. }: &Statechart) -> Option<Self> {
        if !is_drawable(chart) {
            return None;
        }
        let nodes = chart.nodes.iter().enumerate().skip(1).map(|(id, node)| ChartNode {
            name: node.label.as_ref().unwrap_or(&node.name).clone(),
            kind: node.kind,
            parent: node.parent.and_then(number),
            notes: notes(chart, id),
            range: (context.range)(node.span),
        });
        let arrows = drawn_arrows(chart).map(|(_, source, arrow)| ChartArrow {
            source,
            targets: arrow.targets.iter().copied().filter_map(number).collect(),
            trigger: trigger(arrow),
            actions: Action::text_of(&arrow.actions),
            range: (context.range)(arrow.span),
        });
        Some(Chart { nodes: nodes.collect(), arrows: arrows.collect() })
    }
}

impl InChart {
    pub(super) fn new(
        statechart: &Statechart,
        places: &Places,
        possible: &[StateId],
        taken: &[Transition],
    ) -> Option<Self> {
        let chart = Some(&statechart.chart).filter(|chart| is_drawable(chart))?;
        let mut is_active = vec![false; chart.nodes.len()];
        for leaf in possible.iter().flat_map(|&state| statechart.leaves(state)) {
            chart.ancestry(leaf).for_each(|node| is_active[node] = true);
        }
        let mut is_taken = vec![false; chart.arrows.len()];
        for written in taken.iter().filter_map(|&transition| places.first(transition)) {
            statechart.origin(written).arrows.iter().for_each(|&arrow| is_taken[arrow] = true);
        }
        let arrows = drawn_arrows(chart).enumerate().filter(|(_, (id, ..))| is_taken[*id]);
        Some(InChart {
            active: (0..chart.nodes.len()).filter(|&id| is_active[id]).filter_map(number).collect(),
            arrows: arrows.map(|(index, _)| index).collect(),
        })
    }
}

/// The guards that these transitions rest on, each once and in written order.
pub(super) fn guards(
    context: Context<'_>,
    statechart: &Statechart,
    transitions: &[Transition],
) -> Vec<Guard> {
    let mut assumed: Vec<_> =
        transitions.iter().flat_map(|&it| statechart.assumptions(it)).collect();
    assumed.sort_by_key(|it| (it.span.start(), it.holds));
    assumed.dedup();
    let guard = |it: &Assumption| Guard {
        text: it.guard.to_string(),
        holds: it.holds,
        range: (context.range)(it.span),
    };
    assumed.into_iter().map(guard).collect()
}

/// The node that is named at an offset, or else the source of the arrow that is written there.
pub(super) fn node_at(Statechart { chart, .. }: &Statechart, offset: usize) -> Option<usize> {
    let arrow = || chart.arrows.iter().find(|arrow| arrow.span.touches(offset));
    number(chart.node_at(offset).map(|(_, node)| node).or_else(|| Some(arrow()?.source))?)
}

fn is_drawable(chart: &syntax::Chart) -> bool {
    chart.nodes.len() <= MAX_NODES + 1 && chart.arrows.len() <= MAX_ARROWS
}

fn number(node: NodeId) -> Option<usize> {
    node.checked_sub(1)
}

/// Each with its index in the model and its source's number. An arrow from the root has no place.
fn drawn_arrows(chart: &syntax::Chart) -> impl Iterator<Item = (usize, usize, &Arrow)> {
    let arrows = chart.arrows.iter().enumerate();
    arrows.filter_map(|(id, arrow)| Some((id, number(arrow.source)?, arrow)))
}

fn notes(chart: &syntax::Chart, id: NodeId) -> Vec<String> {
    let node = &chart.nodes[id];
    let own = [("entry", &node.entry), ("exit", &node.exit)].into_iter();
    let own = own.map(|(when, actions)| (when.to_owned(), Action::text_of(actions)));
    let internal = chart.arrows.iter().filter(|it| it.source == id && it.targets.is_empty());
    let internal = internal.map(|arrow| (trigger(arrow), Action::text_of(&arrow.actions)));
    let lines = own.filter(|(_, actions)| !actions.is_empty()).chain(internal);
    let line = |(when, actions): (String, String)| match actions.is_empty() {
        true => when,
        false => format!("{when} / {actions}"),
    };
    lines.map(line).collect()
}

fn trigger(arrow: &Arrow) -> String {
    let events =
        arrow.events.iter().map(|event| event.text.as_str()).collect::<Vec<_>>().join(", ");
    match &arrow.guard {
        Some(guard) => format!("{events} [{}]", guard.text).trim_start().into(),
        None => events,
    }
}
