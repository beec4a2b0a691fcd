//! Says where interpreters disagree about an arrow to history.
//!
//! In `P { Q { A, B } }`, an arrow from `A` to a deep history of `P` that remembers `B` need not
//! leave `Q`, and here it does not. But the standard's pseudo-code then enters `Q` without having
//! left it, and SCION leaves it and enters it again.

use rustc_hash::FxHashSet;

use crate::problem::Problem;
use crate::statechart::{Arrow, Chart, NodeId, NodeKind};
use crate::text::show_text;

/// A warning on each such arrow, if `Q` has actions that would show the difference.
pub(super) fn warnings(chart: &Chart) -> Vec<Problem> {
    let parent = |node: NodeId| chart.nodes[node].parent;
    // A shallow history leads further down than its own level only by its default.
    let leads_down = |it: &&Arrow| it.targets.iter().any(|&to| parent(to) != parent(it.source));
    let leading_down: FxHashSet<NodeId> =
        chart.arrows.iter().filter(leads_down).map(|arrow| arrow.source).collect();
    let is_deep = |&&node: &&NodeId| match chart.nodes[node].kind {
        NodeKind::DeepHistory => true,
        kind => kind.is_history() && leading_down.contains(&node),
    };
    let warning = |arrow: &Arrow| {
        let mut owners = arrow.targets.iter().filter(is_deep).filter_map(|&it| parent(it));
        let state = owners.find_map(|owner| acting_state_that_may_stay(chart, arrow, owner))?;
        let name = show_text(&chart.nodes[state].name);
        let message = format!("this is taken to stay in {name} if the history leads into it");
        let cause = "some interpreters then do that state's entry actions, or its exit actions too";
        Some(Problem::doubt(arrow.span, message).with_note(cause))
    };
    chart.arrows.iter().filter_map(warning).collect()
}

/// A state with entry or exit actions, inside the history's `owner`, that the arrow need not leave.
fn acting_state_that_may_stay(chart: &Chart, arrow: &Arrow, owner: NodeId) -> Option<NodeId> {
    let stays_in_source = arrow.is_local && chart.substates(arrow.source).next().is_some();
    let around = chart.ancestry(arrow.source).skip(usize::from(!stays_in_source));
    let acts =
        |&it: &NodeId| !(chart.nodes[it].entry.is_empty() && chart.nodes[it].exit.is_empty());
    let starts_inside = around.clone().any(|state| state == owner);
    around.take_while(|&state| starts_inside && state != owner).find(acts)
}
