//! Which nodes the arrows lead to from the start, if every guard may hold and every event may come.

use crate::statechart::chart::{ArrowId, Chart, Dialect, Links, NodeId, NodeKind};
use crate::text::is_among;

/// Many a drawing has a box with such a name, which stands for every state or explains the rest.
const NAMES_OF_NO_STATE: &str = "any anystate any_state allstates all_states legend";

/// Where a diagram's state with no initial arrow may start. In SCXML it is always the first child.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Starts {
    /// In its first child, as in a run.
    First,
    /// In any child, but the chart itself starts in its first state.
    AnyInComposites,
    /// In any child. Each initial arrow counts too, even if nothing leads to its state, and so does
    /// each box whose name says that it is no state.
    Any,
}

enum Visit {
    /// The node is active or passed through, and so is all around it.
    Enter(NodeId),
    /// Nothing says which of the node's children is meant.
    StartWithin(NodeId),
}

/// By node. No run that takes only open arrows enters any other.
pub(super) fn entered(
    chart: &Chart,
    links: &[Links],
    starts: Starts,
    is_open: impl Fn(ArrowId) -> bool,
) -> Vec<bool> {
    // A state `resumes` once its shallow history is entered, which starts its last child afresh.
    let [mut entered, mut started, mut resumes] = [(); 3].map(|()| vec![false; chart.nodes.len()]);
    let by_border = |node| [Visit::Enter(node), Visit::StartWithin(node)];
    let mut waiting = Vec::from(by_border(Chart::ROOT));
    if starts == Starts::Any && chart.dialect == Dialect::Uml {
        waiting.extend((0..chart.nodes.len()).filter_map(|it| chart.initial(it)).map(Visit::Enter));
        let is_no_state =
            |&node: &NodeId| is_among(&chart.nodes[node].name.to_lowercase(), NAMES_OF_NO_STATE);
        waiting.extend((0..chart.nodes.len()).filter(is_no_state).flat_map(by_border));
    }
    while let Some(visit) = waiting.pop() {
        match visit {
            Visit::Enter(node) if !std::mem::replace(&mut entered[node], true) => {
                let (kind, parent) = (chart.nodes[node].kind, chart.nodes[node].parent);
                waiting.extend(parent.map(Visit::Enter));
                let open = links[node].outgoing.iter().filter(|&&arrow| is_open(arrow));
                waiting.extend(
                    open.flat_map(|&it| &chart.arrows[it].targets).flat_map(|&it| by_border(it)),
                );
                if kind == NodeKind::Parallel {
                    waiting.extend(chart.substates(node).flat_map(by_border));
                }
                // The reader warns of a history that nothing leads to, which is cause enough.
                let is_unused_history = |&it: &NodeId| {
                    chart.nodes[it].kind.is_history() && links[it].incoming.is_empty()
                };
                if starts != Starts::First && chart.dialect == Dialect::Uml {
                    let children = chart.nodes[node].children.iter().copied();
                    waiting.extend(children.filter(is_unused_history).map(Visit::Enter));
                }
                let Some(parent) = parent else { continue };
                if kind.is_history() && links[node].outgoing.is_empty() {
                    waiting.push(Visit::StartWithin(parent));
                }
                if kind == NodeKind::History && !std::mem::replace(&mut resumes[parent], true) {
                    waiting.extend(
                        chart.substates(parent).filter(|&it| entered[it]).map(Visit::StartWithin),
                    );
                } else if resumes[parent] {
                    waiting.push(Visit::StartWithin(node));
                }
            }
            Visit::StartWithin(node) if !std::mem::replace(&mut started[node], true) => {
                let is_any = chart.dialect == Dialect::Uml
                    && (starts == Starts::Any || starts != Starts::First && node != Chart::ROOT);
                let children = chart.substates(node).take(if is_any { usize::MAX } else { 1 });
                match chart.initial(node) {
                    Some(initial) => waiting.push(Visit::Enter(initial)),
                    None => waiting.extend(children.flat_map(by_border)),
                }
            }
            _ => {}
        }
    }
    entered
}
