//! When a composite state is complete. An arrow with no event waits for that in a diagram, and SCXML
//! then raises `done.state`.
//!
//! A state is complete when its active child is one of its *ends*, and a parallel state when its
//! regions are complete. An end is a final state. But diagrams often draw the end one level down:
//!
//! ```text
//! state Job { state Wash { Wet --> [*] } }
//! ```
//!
//! So where a state has no final one, a child that no arrow leaves is an end once it is complete.

use super::chart::{Arrow, Chart, Dialect, NodeId, NodeKind};

#[derive(Default)]
pub(super) struct Completion {
    can_complete: Vec<bool>,
    is_end: Vec<bool>,
}

impl Completion {
    pub(super) fn of(chart: &Chart) -> Self {
        let mut is_left = vec![false; chart.nodes.len()];
        for arrow in &chart.arrows {
            let leaves = |&target: &NodeId| chart.ancestry(target).all(|it| it != arrow.source);
            is_left[arrow.source] |= arrow.targets.iter().any(leaves);
        }
        let mut is_end: Vec<bool> =
            chart.nodes.iter().map(|it| it.kind == NodeKind::Final).collect();
        let mut can_complete = vec![false; chart.nodes.len()];
        // Backwards, a state comes after all that it holds.
        for state in (0..chart.nodes.len()).rev() {
            let mut children = chart.substates(state);
            if chart.nodes[state].kind == NodeKind::Parallel {
                can_complete[state] = children.any(|region| can_complete[region]);
                continue;
            }
            if chart.dialect == Dialect::Uml && !children.clone().any(|child| is_end[child]) {
                children.clone().for_each(|it| is_end[it] = can_complete[it] && !is_left[it]);
            }
            can_complete[state] = children.any(|child| is_end[child]);
        }
        Completion { can_complete, is_end }
    }

    /// Whether a state has an end, or if it is parallel, one of its regions has.
    pub(super) fn can_complete(&self, state: NodeId) -> bool {
        self.can_complete[state]
    }

    pub(super) fn is_end(&self, state: NodeId) -> bool {
        self.is_end[state]
    }

    /// Whether the arrow waits for a composite state that has no end.
    ///
    /// One with a guard does not: its author means "whenever this holds".
    pub(super) fn waits_for_ever(&self, arrow: &Arrow, chart: &Chart) -> bool {
        let is_bare = |arrow: &Arrow| arrow.events.is_empty() && arrow.guard.is_none();
        // An arrow into a join has the event and the guard of the arrow out of it.
        let goes_on_bare = |&target: &NodeId| {
            chart.nodes[target].kind != NodeKind::Join
                || chart.arrows.iter().filter(|it| it.source == target).all(is_bare)
        };
        chart.dialect == Dialect::Uml
            && is_bare(arrow)
            && chart.substates(arrow.source).next().is_some()
            && !self.can_complete(arrow.source)
            && arrow.targets.iter().all(goes_on_bare)
    }
}
