//! Finds the arrows and nodes that give a chart no meaning, and arrows that can never be taken.

use rustc_hash::FxHashMap;

use super::chart::{Arrow, Chart, Dialect, Links, NodeId, NodeKind};
use crate::problem::Problem;
use crate::span::Span;
use crate::text::show_text;

/// The errors. A chart that has none can be run.
pub(crate) fn errors(chart: &Chart) -> Vec<Problem> {
    let mut errors = Vec::new();
    if chart.substates(Chart::ROOT).next().is_none() {
        errors.push(Problem::syntax(chart.header(), "this chart has no states"));
    }
    for arrow in &chart.arrows {
        errors.extend(arrow_error(chart, arrow).map(|cause| Problem::syntax(arrow.span, cause)));
    }
    let links = Links::of(&chart.nodes, &chart.arrows);
    for (node, Links { incoming, outgoing }) in chart.nodes.iter().zip(links) {
        let sources = incoming.iter().map(|&arrow| chart.arrows[arrow].source);
        let targets = outgoing.iter().flat_map(|&arrow| &chart.arrows[arrow].targets).copied();
        let cause = match node.kind {
            NodeKind::Choice | NodeKind::Fork | NodeKind::Join
                if outgoing.is_empty() && !incoming.is_empty() =>
            {
                "is only passed through, so it needs an arrow out of it"
            }
            NodeKind::Fork if !are_concurrent(chart, targets.collect()) => {
                "forks into states that cannot be active together"
            }
            NodeKind::Join if !are_concurrent(chart, sources.collect()) => {
                "joins states that cannot be active together"
            }
            _ => continue,
        };
        errors.push(Problem::syntax(node.span, format!("{} {cause}", show_text(&node.name))));
    }
    errors
}

/// Warns of each arrow of a diagram that an earlier one always beats.
///
/// A drawing does not show the order of its lines, so its author may have meant "either".
pub(crate) fn warnings(chart: &Chart) -> Vec<Problem> {
    // For each state and event, the first arrow that is sure to be taken. No event is `""`.
    let mut winners: FxHashMap<(NodeId, &str), Span> = FxHashMap::default();
    let mut warnings = Vec::new();
    let kind = |node: NodeId| chart.nodes[node].kind;
    let arrows = if chart.dialect == Dialect::Uml { &chart.arrows[..] } else { &[] };
    for arrow in arrows.iter().filter(|arrow| kind(arrow.source).is_state()) {
        // An arrow into a choice is not taken if all the guards there fail.
        let is_sure =
            arrow.guard.is_none() && arrow.targets.iter().all(|&it| kind(it) != NodeKind::Choice);
        let events = arrow.events.iter().map(|event| event.text.as_str());
        for event in events.chain(arrow.events.is_empty().then_some("")) {
            match winners.get(&(arrow.source, event)) {
                Some(&winner) if winner != arrow.span => {
                    warnings.push(never_taken(arrow, event, winner))
                }
                None if is_sure => _ = winners.insert((arrow.source, event), arrow.span),
                _ => {}
            }
        }
    }
    warnings
}

fn never_taken(arrow: &Arrow, event: &str, winner: Span) -> Problem {
    let on = if event.is_empty() { String::new() } else { format!(" on {}", show_text(event)) };
    Problem::doubt(arrow.span, format!("this is never taken{on}, since the first one written wins"))
        .with_help("if either may be taken, give the first a guard")
        .with_related(winner, "this one has no guard")
}

fn arrow_error(chart: &Chart, arrow: &Arrow) -> Option<&'static str> {
    let source = &chart.nodes[arrow.source];
    let leaves = |parent: NodeId| {
        let is_inside = |&target: &NodeId| chart.ancestry(target).skip(1).any(|it| it == parent);
        !arrow.targets.iter().all(is_inside)
    };
    let is_default = source.kind == NodeKind::Initial || source.kind.is_history();
    let cause = if arrow.targets.iter().any(|&it| chart.nodes[it].kind == NodeKind::Initial) {
        "no arrow can lead into a start"
    } else if !source.kind.is_state() && arrow.targets.is_empty() {
        "only a state can have a transition without a target"
    } else if is_default && source.parent.is_some_and(leaves) {
        "this says where a state starts, so it must lead to something inside that state"
    } else if source.kind == NodeKind::Fork && (arrow.guard.is_some() || !arrow.events.is_empty()) {
        "all arrows out of a fork are taken at once, so they can have no event and no guard"
    } else if !are_concurrent(chart, arrow.targets.clone()) {
        "these targets cannot be active together"
    } else {
        return None;
    };
    Some(cause)
}

/// Whether all the nodes can be active at once.
fn are_concurrent(chart: &Chart, mut nodes: Vec<NodeId>) -> bool {
    // In this order, every common ancestor of two nodes is that of two neighbours.
    nodes.sort_unstable();
    nodes.array_windows().all(|&[a, b]| {
        chart.around([a, b]).is_some_and(|it| it == a || chart.nodes[it].kind == NodeKind::Parallel)
    })
}
