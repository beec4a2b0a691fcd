//! `dead-end`: a state that is entered, has no way out, and is not final.
//!
//! One that still takes events, by a loop or within itself, is where its system is meant to go on.

use super::mistake::{Mend, Mistake, Readings};
use crate::problem::{Problem, ProblemCode, Severity};
use crate::statechart::chart::{Chart, Dialect, Links, NodeId, NodeKind};
use crate::text::{is_among, show_text};

/// Many a drawing marks an end only by such a name.
const END_NAMES: &str = "end ended done final finish finished complete completed terminated exit";

pub(super) fn find(
    chart: &Chart,
    links: &[Links],
    entered: &[bool],
    readings: Readings,
) -> Vec<Mistake> {
    let is_left = left_states(chart);
    let is_dead_end = |&state: &NodeId| {
        let node = &chart.nodes[state];
        // A state that is alone in its chart or region is not meant to be left.
        let has_alternative = node.parent.is_some_and(|parent| {
            chart.nodes[parent].kind != NodeKind::Parallel
                && chart.substates(parent).nth(1).is_some()
        });
        node.kind == NodeKind::State
            && entered[state]
            && has_alternative
            && !links[state].incoming.is_empty()
            && links[state].outgoing.is_empty()
            && chart.substates(state).next().is_none()
            && !chart.ancestry(state).any(|it| is_left[it])
            && !(readings == Readings::Any && is_among(&node.name.to_lowercase(), END_NAMES))
    };
    (0..chart.nodes.len()).filter(is_dead_end).map(|state| report(chart, state)).collect()
}

/// By node, whether some arrow leaves it whichever of its states are active.
fn left_states(chart: &Chart) -> Vec<bool> {
    let mut is_left = vec![false; chart.nodes.len()];
    for arrow in &chart.arrows {
        for &target in &arrow.targets {
            is_left[arrow.source] = true;
            // To leave one region is to leave those beside it.
            let around = chart.around([arrow.source, target]);
            for outer in chart.ancestry(arrow.source).take_while(|&it| Some(it) != around) {
                is_left[outer] |= chart.nodes[outer].kind == NodeKind::Parallel;
            }
        }
    }
    is_left
}

fn report(chart: &Chart, state: NodeId) -> Mistake {
    let node = &chart.nodes[state];
    let message = format!("{} has no way out", show_text(&node.name));
    let help = match chart.dialect {
        Dialect::Uml => "if it is an end, mark it as final",
        Dialect::Scxml => "if it is an end, write it as `<final>`",
    };
    let problem =
        Problem::new(ProblemCode::DeadEnd, Severity::Information, node.span, message.into());
    let mend = (node.parent == Some(Chart::ROOT)).then(|| Mend::MakeFinal(node.name.clone()));
    Mistake { problem: problem.with_help(help), mend }
}
