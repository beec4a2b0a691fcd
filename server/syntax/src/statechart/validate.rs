//! Finds the arrows, nodes and assignments that give a chart no meaning.

use super::chart::{Action, Arrow, Chart, Links, NodeId, NodeKind};
use crate::problem::Problem;
use crate::text::show_text;
use crate::variables::{Assignment, Variables};

/// The errors. A chart that has none can be run.
pub(crate) fn errors(chart: &Chart, variables: &Variables) -> Vec<Problem> {
    let mut errors =
        Vec::from_iter(chart.actions().filter_map(|it| assignment_error(it, variables)));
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

fn assignment_error(action: &Action, variables: &Variables) -> Option<Problem> {
    let Action::Assign(statement) = action else { return None };
    let cause = Assignment::parse(&statement.text, variables).err()?;
    Some(Problem::syntax(statement.span, format!("this assignment cannot be computed: {cause}")).with_note(
        "an expression may have declared variables, integers, `true`, `false`, `+`, `-`, `*`, `%` and comparisons",
    ))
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
