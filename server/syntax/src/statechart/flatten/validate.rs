//! Finds the arrows and nodes that give a chart no meaning, and arrows that can never be taken.

use rustc_hash::FxHashMap;

use crate::problem::Problem;
use crate::statechart::{Arrow, Chart, Dialect, NodeId, NodeKind};
use crate::text::show::show_text;

/// The errors. A chart that has none can be run.
pub(crate) fn errors(chart: &Chart) -> Vec<Problem> {
    let (mut incoming, mut outgoing) = (arrows_by_node(chart), arrows_by_node(chart));
    let mut errors = Vec::new();
    if chart.substates(Chart::ROOT).next().is_none() {
        errors.push(Problem::syntax(chart.nodes[Chart::ROOT].span, "this chart has no states"));
    }
    for arrow in &chart.arrows {
        outgoing[arrow.source].push(arrow);
        arrow.targets.iter().for_each(|&target| incoming[target].push(arrow));
        errors.extend(arrow_error(chart, arrow).map(|cause| Problem::syntax(arrow.span, cause)));
    }
    for (index, node) in chart.nodes.iter().enumerate() {
        let sources = incoming[index].iter().map(|arrow| arrow.source);
        let targets = outgoing[index].iter().flat_map(|arrow| arrow.targets.iter().copied());
        let cause = match node.kind {
            NodeKind::Choice | NodeKind::Fork | NodeKind::Join
                if outgoing[index].is_empty() && !incoming[index].is_empty() =>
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
    let mut unguarded = FxHashMap::default();
    let mut warnings = Vec::new();
    let is_open = |arrow: &&Arrow| chart.nodes[arrow.source].kind.is_state();
    for arrow in chart.arrows.iter().filter(|_| chart.dialect == Dialect::Uml).filter(is_open) {
        let is_sure = arrow.guard.is_none()
            && arrow.targets.iter().all(|&it| chart.nodes[it].kind != NodeKind::Choice);
        let events = arrow.events.iter().map(|event| event.text.as_str());
        for event in events.chain(arrow.events.is_empty().then_some("")) {
            match unguarded.get(&(arrow.source, event)) {
                Some(&first) if first != arrow.span => {
                    let on = if event.is_empty() {
                        "".into()
                    } else {
                        format!(" on {}", show_text(event))
                    };
                    let message =
                        format!("this is never taken{on}, since the first one written wins");
                    let problem = Problem::doubt(arrow.span, message)
                        .with_help("if either may be taken, give the first a guard");
                    warnings.push(problem.with_related(first, "this one has no guard"));
                }
                None if is_sure => _ = unguarded.insert((arrow.source, event), arrow.span),
                _ => {}
            }
        }
    }
    warnings
}

fn arrows_by_node(chart: &Chart) -> Vec<Vec<&Arrow>> {
    vec![Vec::new(); chart.nodes.len()]
}

fn arrow_error(chart: &Chart, arrow: &Arrow) -> Option<String> {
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
    Some(cause.to_owned())
}

/// Whether all the nodes can be active at once.
fn are_concurrent(chart: &Chart, mut nodes: Vec<NodeId>) -> bool {
    // In this order, every common ancestor of two nodes is that of two neighbours.
    nodes.sort_unstable();
    nodes.windows(2).all(|pair| {
        let ancestor = chart.common_ancestor(pair[0], pair[1]);
        ancestor == pair[0] || chart.nodes[ancestor].kind == NodeKind::Parallel
    })
}
