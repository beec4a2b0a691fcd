//! `unreachable-state`. A composite stands for all that is in it, and a state for all after it.

use super::mistake::Mistake;
use crate::problem::{Problem, ProblemCode, Severity};
use crate::statechart::chart::{Chart, Links, NodeId};
use crate::text::show_text;

/// `lost` says of each node whether it is never entered.
pub(super) fn find(chart: &Chart, links: &[Links], lost: &[bool]) -> Vec<Mistake> {
    let is_named = |&node: &NodeId| !chart.nodes[node].name.is_empty();
    let is_outermost = |node: NodeId| {
        lost[node]
            && chart.nodes[node].kind.is_state()
            && is_named(&node)
            && chart.ancestry(node).skip(1).find(is_named).is_none_or(|around| !lost[around])
    };
    let follows_another = |&node: &NodeId| {
        let inside = chart.subtree(node);
        let incoming = inside.clone().flat_map(|it| &links[it].incoming);
        incoming.map(|&it| chart.arrows[it].source).any(|it| lost[it] && !inside.contains(&it))
    };
    let mut outermost = Vec::from_iter((0..lost.len()).filter(|&node| is_outermost(node)));
    outermost.sort_by_cached_key(follows_another);

    let (mut is_covered, mut mistakes) = (vec![false; lost.len()], Vec::new());
    for first in outermost {
        let (mut waiting, mut covered) = (vec![first], Vec::new());
        while let Some(node) = waiting.pop() {
            let is_passed = lost[node] || !chart.nodes[node].kind.is_state();
            if !is_passed || std::mem::replace(&mut is_covered[node], true) {
                continue;
            }
            covered.extend(is_outermost(node).then_some(node));
            waiting.extend(chart.nodes[node].children.iter().chain(&chart.nodes[node].parent));
            waiting.extend(links[node].outgoing.iter().flat_map(|&it| &chart.arrows[it].targets));
        }
        if let [state, followers @ ..] = &covered[..] {
            mistakes.push(report(chart, *state, followers).into());
        }
    }
    mistakes
}

fn report(chart: &Chart, state: NodeId, followers: &[NodeId]) -> Problem {
    let name = |node: NodeId| show_text(&chart.nodes[node].name);
    let (message, span) = (format!("{} is never entered", name(state)), chart.nodes[state].span);
    let problem =
        Problem::new(ProblemCode::UnreachableState, Severity::Information, span, message.into());
    match *followers {
        [] => problem,
        [only] => problem.with_note(format!("nor is {}, which comes after it", name(only))),
        [first, ..] => problem.with_note(format!(
            "nor are {} and {} more, which come after it",
            name(first),
            followers.len() - 1
        )),
    }
}
