//! Lowers a test without letting it tell less, by depth-bounded search with remembered bounds.
//!
//! It works on the parts of the test that reach their position's floor, which is all of a full
//! test. A failure at a depth is kept as a lower bound, so it also proves tests shortest. The cost
//! is exponential in the height, and the bounds that it starts from are weak: they only count ends.

use std::collections::VecDeque;

use rustc_hash::FxHashSet;

use super::graph::{Graph, NodeId};
use crate::limits::{Cancel, Error};
use crate::work::{Halt, Work, unless_exhausted};

/// The search recurses once for each input, so this bounds its stack.
const MAX_DEPTH: u32 = 400;

pub(super) fn shorten(
    graph: &mut Graph<'_>,
    root: NodeId,
    allowance: u64,
    cancel: &Cancel,
) -> Result<(), Error> {
    // Coming down finds lower tests and going up proves bounds. Either may be the one that ends.
    let halves: [fn(u32, u32) -> u32; 2] = [|_, height| height - 1, |least, _| least];
    for next_depth in halves {
        let work = &mut Work::new(allowance / 2, cancel);
        let mut narrow_all = || {
            while let Some(node) = highest_open_part(graph, root, work)? {
                let known = &graph.nodes[node];
                let depth = next_depth(known.least_height, known.score.height).min(MAX_DEPTH);
                fits(graph, node, depth, work)?;
            }
            Ok(())
        };
        unless_exhausted(narrow_all())?;
    }
    Ok(())
}

/// Tries every move that could tell apart as much as the best, in case it needs fewer inputs.
///
/// If it says yes, no test of a deterministic machine tells apart as much with a smaller height.
pub(super) fn try_every_tie(
    graph: &mut Graph<'_>,
    root: NodeId,
    work: &mut Work<'_>,
) -> Result<bool, Halt> {
    let (mut seen, mut pending) = (FxHashSet::from_iter([root]), VecDeque::from([root]));
    while let Some(node) = pending.pop_front() {
        if graph.nodes[node].is_at_floor() {
            while let Some(depth) = graph.nodes[node].score.height.checked_sub(1) {
                if depth > MAX_DEPTH {
                    return Ok(false);
                } else if !fits(graph, node, depth, work)? {
                    break;
                }
            }
            continue;
        }
        for candidate in graph.expand(node, work)? {
            if graph.moves[candidate].floor.measure() <= graph.nodes[node].score.doubt.measure() {
                pending.extend(graph.outcomes(candidate).filter(|&outcome| seen.insert(outcome)));
            }
        }
    }
    Ok(true)
}

/// Of the largest parts of the test that are at their floor, the highest that might be lowered.
fn highest_open_part(
    graph: &Graph<'_>,
    root: NodeId,
    work: &mut Work<'_>,
) -> Result<Option<NodeId>, Halt> {
    let (mut seen, mut pending, mut parts) = (FxHashSet::default(), vec![root], Vec::new());
    while let Some(number) = pending.pop() {
        work.spend(1)?;
        let node = &graph.nodes[number];
        if !node.is_at_floor() {
            let outcomes = node.best.into_iter().flat_map(|best| graph.outcomes(best));
            pending.extend(outcomes.filter(|&outcome| seen.insert(outcome)));
        } else if node.least_height < node.score.height.min(MAX_DEPTH) {
            parts.push((node.score.height, number));
        }
    }
    Ok(parts.into_iter().max().map(|(_, node)| node))
}

/// Whether a test of at most `depth` inputs gets the position's doubt down to its floor.
fn fits(
    graph: &mut Graph<'_>,
    node: NodeId,
    depth: u32,
    work: &mut Work<'_>,
) -> Result<bool, Halt> {
    let has_test = |graph: &Graph<'_>| {
        graph.nodes[node].is_at_floor() && graph.nodes[node].score.height <= depth
    };
    if has_test(graph) || graph.nodes[node].least_height > depth {
        return Ok(has_test(graph));
    }
    let mut least_height = u32::MAX;
    for candidate in graph.expand(node, work)? {
        if graph.moves[candidate].floor.measure() > graph.nodes[node].floor.measure() {
            continue;
        }
        let bound = |graph: &Graph<'_>| {
            let bounds = graph.outcomes(candidate).map(|it| graph.nodes[it].least_height);
            bounds.max().unwrap_or(0).saturating_add(1)
        };
        work.spend(graph.outcomes(candidate).len())?;
        if bound(graph) <= depth {
            let mut outcomes: Vec<NodeId> = graph.outcomes(candidate).collect();
            outcomes.sort_by_key(|&outcome| graph.nodes[outcome].starts);
            while let Some(hardest) = outcomes.pop()
                && !has_test(graph)
                && fits(graph, hardest, depth - 1, work)?
            {}
        }
        if has_test(graph) {
            return Ok(true);
        }
        least_height = least_height.min(bound(graph));
    }
    graph.nodes[node].least_height = least_height.max(depth + 1);
    Ok(false)
}
