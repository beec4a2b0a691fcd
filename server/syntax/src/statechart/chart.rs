//! A statechart as it is written, whatever its notation.

use std::ops::Range;

use serde::Serialize;
use ts_rs::TS;

use crate::span::Span;

/// An index into [`Chart::nodes`].
pub type NodeId = usize;
/// An index into [`Chart::arrows`].
pub type ArrowId = usize;

/// The states of a statechart, their nesting, and the arrows between them.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Chart {
    /// In written order, each just before all that it holds. The first is the root, with no name.
    pub nodes: Vec<Node>,
    /// In order of priority. Internal transitions and the arrows from initial nodes are among them.
    pub arrows: Vec<Arrow>,
    /// Each place that names a node, sorted.
    pub mentions: Vec<(Span, NodeId)>,
    /// Whose rules hold where the notations differ.
    pub dialect: Dialect,
}

/// The two families of notation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialect {
    /// An arrow with no event waits until its source has reached the final states that it has.
    Uml,
    /// An arrow on `a` also takes `a.b`, and one on `*` any event. Final states raise `done.state`.
    Scxml,
}

/// A state or a pseudo-state.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Node {
    /// Its name. Initial nodes have none, nor have the regions that a separator makes.
    pub name: String,
    /// The text that a drawing shows for it, if that is not its name.
    pub label: Option<String>,
    /// What it is.
    pub kind: NodeKind,
    /// What holds it. Only the root has no parent.
    pub parent: Option<NodeId>,
    /// What it holds, in written order. A state that holds no state is a leaf.
    pub children: Vec<NodeId>,
    /// Where it is declared, or else first named.
    pub span: Span,
    /// What is done on entering it.
    pub entry: Vec<Action>,
    /// What is done on leaving it.
    pub exit: Vec<Action>,
}

/// The kinds of node. The first four can be active, and the others are only passed through.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, TS)]
#[serde(rename_all = "camelCase")]
pub enum NodeKind {
    /// A leaf, or a state in which one child is active.
    State,
    /// A state in which all children are active.
    Parallel,
    /// A nameless child of a parallel state. One of its own children is active.
    Region,
    /// A leaf that completes its parent.
    Final,
    /// Its arrows say where its parent starts.
    Initial,
    /// A choice, a junction, or an entry or exit point. One of its arrows is taken.
    Choice,
    /// All of its arrows are taken.
    Fork,
    /// Its arrow is taken when the sources of all the arrows into it are active.
    Join,
    /// It returns to the child of its parent that was last active. Its arrow is the default.
    History,
    /// It returns to the leaves of its parent that were last active. Its arrow is the default.
    DeepHistory,
}

/// A transition as it is written.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Arrow {
    /// Where it starts.
    pub source: NodeId,
    /// Where it ends. An internal transition has no target, and SCXML allows several.
    pub targets: Vec<NodeId>,
    /// Any of these sets it off. With none, it is taken within the step that makes it possible.
    pub events: Vec<Phrase>,
    /// What must hold, without brackets.
    pub guard: Option<Phrase>,
    /// What it does.
    pub actions: Vec<Action>,
    /// Whether it stays inside its source when its targets do: SCXML's `type="internal"`.
    pub is_local: bool,
    /// Its statement.
    pub span: Span,
}

/// An event, a guard or an action: its text with escapes resolved, and where it is written.
#[derive(Clone, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub struct Phrase {
    pub text: String,
    pub span: Span,
}

/// Something that a chart does on an arrow, or on entering or leaving a state.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Action {
    /// A part of the step's output.
    Emit(Phrase),
    /// An event that the chart handles within the same step.
    Raise(Phrase),
    /// An event that the chart sends to itself. It is handled after all raised ones.
    Send(Phrase),
    /// A statement that changes a declared variable. It is in no output.
    Assign(Phrase),
    /// Something that nobody sees, but that may change a condition, such as SCXML's `script`. It has its
    /// code, if that might be an assignment.
    Unseen(Option<Phrase>),
    /// The actions of the first branch whose guard holds or is absent.
    If(Vec<(Option<Phrase>, Vec<Action>)>),
}

/// The arrows into a node, and out of it.
#[derive(Clone, Default)]
pub(crate) struct Links {
    pub(crate) incoming: Vec<ArrowId>,
    pub(crate) outgoing: Vec<ArrowId>,
}

impl Links {
    /// Those of each node.
    pub(crate) fn of(nodes: &[Node], arrows: &[Arrow]) -> Vec<Links> {
        let mut links = vec![Links::default(); nodes.len()];
        for (index, arrow) in arrows.iter().enumerate() {
            links[arrow.source].outgoing.push(index);
            arrow.targets.iter().for_each(|&target| links[target].incoming.push(index));
        }
        links
    }
}

impl Node {
    /// A node with no children and no actions.
    pub(crate) fn new(name: &str, kind: NodeKind, parent: Option<NodeId>, span: Span) -> Self {
        let (children, entry, exit) = Default::default();
        Node { name: name.to_owned(), label: None, kind, parent, children, span, entry, exit }
    }
}

impl Arrow {
    /// An arrow with no label.
    pub(crate) fn new(source: NodeId, targets: Vec<NodeId>, span: Span) -> Self {
        let (events, guard, actions, is_local) = Default::default();
        Arrow { source, targets, events, guard, actions, is_local, span }
    }

    /// `[else]` is no guard, but puts the arrow after the others.
    pub(crate) fn is_else(&self) -> bool {
        self.guard.as_ref().is_some_and(|guard| guard.text.eq_ignore_ascii_case("else"))
    }
}

impl NodeKind {
    /// Whether a node of this kind can be active between two events.
    pub const fn is_state(self) -> bool {
        matches!(self, Self::State | Self::Parallel | Self::Region | Self::Final)
    }

    /// Whether it is shallow or deep history.
    pub const fn is_history(self) -> bool {
        matches!(self, Self::History | Self::DeepHistory)
    }
}

impl Action {
    /// The actions as a drawing would show them, on one line.
    pub fn text_of(actions: &[Action]) -> String {
        let branch = |(guard, actions): &(Option<Phrase>, Vec<Action>)| {
            let guard = guard.as_ref().map_or("else", |guard| &guard.text);
            format!("[{guard}] {}", Action::text_of(actions))
        };
        let text = |action: &Action| match action {
            Action::Emit(phrase) | Action::Assign(phrase) => Some(phrase.text.clone()),
            Action::Raise(phrase) | Action::Send(phrase) => Some(format!("raise {}", phrase.text)),
            Action::Unseen(_) => None,
            Action::If(branches) => Some(branches.iter().map(branch).collect::<Vec<_>>().join(" ")),
        };
        actions.iter().filter_map(text).collect::<Vec<_>>().join("; ")
    }
}

impl Chart {
    /// The node that holds all others.
    pub const ROOT: NodeId = 0;
    /// How deep states may nest, and SCXML's `if`s. It bounds every recursion over a chart.
    pub(crate) const MAX_DEPTH: usize = 200;

    /// Where to say what concerns the whole chart.
    pub(crate) fn header(&self) -> Span {
        self.nodes[Chart::ROOT].span
    }

    /// The node itself, its parent, and so on up to the root.
    pub fn ancestry(&self, node: NodeId) -> impl Iterator<Item = NodeId> + Clone {
        std::iter::successors(Some(node), |&node| self.nodes[node].parent)
    }

    /// The children that can be active.
    pub fn substates(&self, node: NodeId) -> impl Iterator<Item = NodeId> + Clone {
        let children = self.nodes[node].children.iter().copied();
        children.filter(|&child| self.nodes[child].kind.is_state())
    }

    /// The child whose arrows say where the node starts.
    pub(crate) fn initial(&self, node: NodeId) -> Option<NodeId> {
        let mut children = self.nodes[node].children.iter().copied();
        children.find(|&child| self.nodes[child].kind == NodeKind::Initial)
    }

    /// The numbers of the node and of everything inside it.
    pub fn subtree(&self, node: NodeId) -> Range<NodeId> {
        let last_child = |&node: &NodeId| self.nodes[node].children.last().copied();
        node..std::iter::successors(Some(node), last_child).last().unwrap_or(node) + 1
    }

    /// The innermost node that is or holds each of these, if there are any.
    pub(crate) fn around(&self, nodes: impl IntoIterator<Item = NodeId>) -> Option<NodeId> {
        nodes.into_iter().reduce(|mut a, mut b| {
            // A node comes before all that it holds, so the later of two never holds the other.
            while a != b {
                let later = if a > b { &mut a } else { &mut b };
                *later = self.nodes[*later].parent.unwrap_or(Chart::ROOT);
            }
            a
        })
    }

    /// Every action of its states and arrows, those in the branches of an `if` too, in no order.
    pub fn actions(&self) -> impl Iterator<Item = &Action> {
        let of_states = self.nodes.iter().flat_map(|node| node.entry.iter().chain(&node.exit));
        let mut waiting: Vec<&Action> =
            of_states.chain(self.arrows.iter().flat_map(|arrow| &arrow.actions)).collect();
        std::iter::from_fn(move || {
            let action = waiting.pop()?;
            if let Action::If(branches) = action {
                waiting.extend(branches.iter().flat_map(|(_, actions)| actions));
            }
            Some(action)
        })
    }

    /// The node whose name a cursor at `offset` touches, and the place of that name.
    pub fn node_at(&self, offset: usize) -> Option<(Span, NodeId)> {
        let after = self.mentions.partition_point(|(span, _)| span.start() <= offset);
        self.mentions[..after].last().copied().filter(|(span, _)| span.touches(offset))
    }
}
