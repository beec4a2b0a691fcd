//! Forks and joins as diagrams draw them, brought into the form that UML asks for.
//!
//! UML forks into the regions of a parallel state, and joins from them. The manuals of both
//! notations draw no regions, only bars between states that lie side by side:
//!
//! ```text
//! fork --> A     A --> join : done
//! fork --> B     B --> join : done
//! ```
//!
//! So the regions are added here, one for each branch of the fork. And since a join takes no event,
//! `A` gets a state `A.join` to wait in.

use rustc_hash::FxHashMap;

use crate::problem::{Problem, Result};
use crate::statechart::{Arrow, ArrowId, Chart, Draft, Links, NodeId, NodeKind};

/// Each fork takes a pass over all arrows.
const MAX_FORKS: usize = 500;

/// Which branch of a fork a state lies on.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Branch {
    Only(usize),
    /// It can be reached from two branches, or without the fork.
    Shared,
}

pub(super) fn normalize(draft: &mut Draft) -> Result<()> {
    let links = Links::of(&draft.nodes, &draft.arrows);
    let of_kind = |draft: &Draft, kind| -> Vec<NodeId> {
        (0..links.len()).filter(|&node| draft.nodes[node].kind == kind).collect()
    };
    let forks = of_kind(draft, NodeKind::Fork);
    if let Some(&excess) = forks.get(MAX_FORKS) {
        return Err(Problem::over_limit(draft.nodes[excess].span, MAX_FORKS, "forks").into());
    }
    for bar in forks {
        let Links { incoming, outgoing } = &links[bar];
        if outgoing.len() == 1 && incoming.len() > 1 {
            // Both are drawn as the same bar, and PlantUML's `==bar==` stands for either.
            draft.nodes[bar].kind = NodeKind::Join;
        } else {
            let targets = outgoing.iter().flat_map(|&it| draft.arrows[it].targets.clone());
            imply_regions(draft, bar, &targets.collect::<Vec<_>>());
        }
    }
    for join in of_kind(draft, NodeKind::Join) {
        let Links { incoming, outgoing } = &links[join];
        let sources: Vec<NodeId> = incoming.iter().map(|&it| draft.arrows[it].source).collect();
        let is_concurrent = |&other: &NodeId| {
            draft.nodes[holder(draft, &[sources[0], other])].kind == NodeKind::Parallel
                && other != sources[0]
        };
        if sources.iter().any(is_concurrent) {
            add_waiting_states(draft, join, incoming);
        } else {
            // It only merges alternatives. It is passed through, unless an event leads on from it.
            let waits = outgoing.iter().any(|&it| !draft.arrows[it].events.is_empty());
            draft.nodes[join].kind = if waits { NodeKind::State } else { NodeKind::Choice };
        }
    }
    Ok(())
}

/// Makes each branch of a fork a region of a new parallel state, unless they are regions already.
fn imply_regions(draft: &mut Draft, fork: NodeId, targets: &[NodeId]) {
    let around = holder(draft, targets);
    if targets.len() < 2 || draft.nodes[around].kind == NodeKind::Parallel {
        return;
    }
    let Some(branches) = branches(draft, fork, targets, around) else { return };
    let span = draft.nodes[fork].span;
    let parallel = draft.add("", NodeKind::Parallel, around, span);
    let regions: Vec<NodeId> =
        targets.iter().map(|_| draft.add("", NodeKind::Region, parallel, span)).collect();
    for (node, branch) in branches {
        if let Branch::Only(number) = branch {
            draft.nodes[node].parent = Some(regions[number]);
        }
    }
}

/// The branch of each child of `around` that can be reached, if each target has one to itself.
///
/// Each branch floods along the arrows from its target, and `Shared` from wherever the chart can be
/// without the fork. A node that two floods reach is shared, and so is all that follows it.
fn branches(
    draft: &Draft,
    fork: NodeId,
    targets: &[NodeId],
    around: NodeId,
) -> Option<FxHashMap<NodeId, Branch>> {
    // An arrow to or from something deeper counts for the child that holds it.
    let child =
        |node: NodeId| draft.ancestry(node).find(|&it| draft.nodes[it].parent == Some(around));
    let mut successors: FxHashMap<NodeId, Vec<NodeId>> = FxHashMap::default();
    let mut waiting: Vec<(NodeId, Branch)> = Vec::new();
    for arrow in draft.arrows.iter().filter(|arrow| arrow.source != fork) {
        let source = child(arrow.source);
        let comes_before =
            |&it: &NodeId| draft.nodes[it].kind == NodeKind::Initial || arrow.targets == [fork];
        waiting.extend(source.filter(comes_before).map(|it| (it, Branch::Shared)));
        for target in arrow.targets.iter().filter_map(|&it| child(it)).filter(|&it| it != fork) {
            match source {
                Some(source) => successors.entry(source).or_default().push(target),
                // The arrow comes from outside.
                None => waiting.push((target, Branch::Shared)),
            }
        }
    }
    let firsts: Vec<NodeId> = targets.iter().map(|&target| child(target)).collect::<Option<_>>()?;
    waiting.extend(firsts.iter().enumerate().map(|(number, &first)| (first, Branch::Only(number))));
    let mut branches: FxHashMap<NodeId, Branch> = FxHashMap::default();
    while let Some((node, branch)) = waiting.pop() {
        let (old, kind) = (branches.get(&node).copied(), draft.nodes[node].kind);
        // An end or history belongs to the state around the fork, whoever reaches it.
        let is_shared =
            old.is_some_and(|old| old != branch) || kind == NodeKind::Final || kind.is_history();
        let new = if is_shared { Branch::Shared } else { branch };
        if branches.insert(node, new) != Some(new) {
            waiting.extend(successors.get(&node).into_iter().flatten().map(|&next| (next, new)));
        }
    }
    firsts.iter().all(|first| branches[first] != Branch::Shared).then_some(branches)
}

/// A region that reaches a join on an event or under a guard waits there for the others.
fn add_waiting_states(draft: &mut Draft, join: NodeId, incoming: &[ArrowId]) {
    // The waiting state of each region.
    let mut waiting: FxHashMap<NodeId, NodeId> = FxHashMap::default();
    for &index in incoming {
        let Arrow { source, span, ref events, ref guard, .. } = draft.arrows[index];
        if events.is_empty() && guard.is_none() && draft.nodes[source].kind.is_state() {
            continue;
        }
        let parent = draft.parent(source);
        let state = *waiting.entry(parent).or_insert_with(|| {
            let name = format!("{}.{}", draft.nodes[source].name, draft.nodes[join].name);
            let state = draft.add(&name, NodeKind::State, parent, span);
            draft.arrows.push(Arrow::new(state, vec![join], span));
            state
        });
        draft.arrows[index].targets = vec![state];
    }
}

/// The innermost node that has all of these inside it.
fn holder(draft: &Draft, nodes: &[NodeId]) -> NodeId {
    let widen = |around: NodeId, parent: NodeId| {
        draft.ancestry(around).find(|&it| draft.is_within(parent, it)).unwrap_or(Chart::ROOT)
    };
    nodes.iter().map(|&node| draft.parent(node)).reduce(widen).unwrap_or(Chart::ROOT)
}
