//! `no-initial-state`: a composite is entered by its border, and nothing says where it starts.
//!
//! SCXML has no such mistake, since its standard says that the first child starts.

use super::mistake::{Mend, Mistake, Readings};
use crate::problem::{Problem, ProblemCode, Severity};
use crate::statechart::chart::{Chart, Dialect, Links, NodeId, NodeKind};
use crate::text::show_text;

pub(super) fn find(chart: &Chart, links: &[Links], readings: Readings) -> Vec<Mistake> {
    let lacks_start = |&node: &NodeId| {
        let inside = chart.subtree(node);
        // A block with no arrow between its states may be only a list of its parts.
        let has_arrows = || {
            let outgoing = inside.clone().skip(1).flat_map(|it| &links[it].outgoing);
            outgoing.flat_map(|&it| &chart.arrows[it].targets).any(|it| inside.contains(it))
        };
        chart.nodes[node].kind != NodeKind::Parallel
            && chart.substates(node).nth(1).is_some()
            && chart.initial(node).is_none()
            && (readings == Readings::Ours || has_arrows())
    };
    let mistake = |state: NodeId| {
        let way_in = &chart.arrows[*links[state].incoming.first()?];
        let is_parallel = chart.nodes[state].kind == NodeKind::Parallel;
        let regions = chart.substates(state).filter(|_| is_parallel);
        let startless = std::iter::once(state).chain(regions).find(lacks_start)?;
        let first = &chart.nodes[chart.substates(startless).next()?].name;
        let (name, span) = (show_text(&chart.nodes[state].name), chart.nodes[state].span);
        let region = if is_parallel { "a region of " } else { "" };
        let message = format!("nothing says in which state {region}{name} starts");
        let problem =
            Problem::new(ProblemCode::NoInitialState, Severity::Warning, span, message.into())
                .with_note(format!("{} is taken, since it is written first", show_text(first)))
                .with_help("give it an initial arrow")
                .with_related(way_in.span, "it is entered here");
        Some(Mistake { problem, mend: (!is_parallel).then(|| Mend::StartIn(first.clone())) })
    };
    (0..chart.nodes.len()).filter(|_| chart.dialect == Dialect::Uml).filter_map(mistake).collect()
}
