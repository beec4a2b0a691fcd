//! What is proved so far of any system that passes the sequences so far.
//!
//! The facts form a graph, each of whose nodes stands for a state of the system. Every path in it
//! is a fact: from that state, the system answers these inputs as the machine does.
//!
//! - The *basis* has one node for each state of the machine.
//! - An edge between basis nodes is a *verified* transition. When all are, the proof is done.
//! - The other nodes are *pending*. They hang in trees below the basis, and stand for whichever
//!   state of the system their path leads to. A node's *twin* is the basis node that it should be.
//! - Two nodes are *apart* if some word is a path from both, and gets different outputs. They are
//!   then different states of the system.
//! - A sequence's *end* is kept at the node that it leads to, since it can go on from there.
//!
//! Say that `a` leads from the start `S` to `T`, and the suite has the sequence `a b`. Once `x` is
//! proved to behave like its twin, it is *merged* into it. Then `a` is verified, and `b` is a fact
//! about `T`, by whatever way the system comes there. This is what keeps suites small.
//!
//! ```text
//! before:  S --a--> x --b--> y        after:  S --a--> T --b--> y
//! ```

mod apartness;
mod ends;
mod merge;

use std::cell::{Cell, RefCell};

use super::table::{NONE, State, Table, Word};
use crate::ids::InputId;

/// A basis node has the number of its state, so a [`State`] is also a node.
pub(super) type Node = u32;

/// The number of a sequence of the suite.
pub(super) type Sequence = u32;

/// Where ends have come and gone. It spares the choice of the next transition a look at them all.
#[derive(Default)]
pub(super) struct News {
    /// The transitions, as source and input, below which the number of ends may have changed.
    pub(super) below: Vec<(State, InputId)>,
    /// The basis nodes to which a merge has brought ends.
    pub(super) at_basis: Vec<State>,
}

/// The two nodes that a common path leads to, in the search of `apartness`.
#[derive(Clone, Copy)]
struct Comparison {
    a: Node,
    b: Node,
    /// The path's length, its last input if it has one, and its returns to the basis.
    length: u32,
    input: InputId,
    returns: u32,
}

#[derive(Default)]
struct NodeData {
    /// Where the machine is after the node's path.
    state: State,
    parent: Node,
    /// The input from the parent.
    input: InputId,
    /// Sorted. Those of a basis node are in `Facts::basis_edges` instead.
    children: Vec<(InputId, Node)>,
    /// The first of a list that goes on in `Facts::next_ends`.
    first_end: Sequence,
    /// The number of ends at this node and, if it is pending, below it.
    end_count: u32,
    /// It is known to be apart from the basis nodes of all other states.
    is_identified: bool,
    /// It is known to be its twin, and waits to be merged.
    is_proved: bool,
}

pub(super) struct Facts<'a> {
    table: &'a Table,
    basis_size: u32,
    nodes: Vec<NodeData>,
    /// The nodes that merges have freed.
    unused: Vec<Node>,
    /// Each basis node's child on each input, laid out like the table.
    basis_edges: Vec<Node>,
    /// For each sequence, the next one that ends at the same node.
    next_ends: Vec<Sequence>,
    successors: Vec<Vec<(InputId, State)>>,
    predecessors: Vec<Vec<(InputId, State)>>,
    unverified_counts: Vec<u32>,
    verified_count: usize,
    basis_is_apart: bool,
    news: News,
    /// Transitions followed so far, by this graph and by the searches on it.
    work: Cell<u64>,
    /// Space for comparing nodes, kept since most comparisons are over in a few steps.
    comparisons: RefCell<Vec<Comparison>>,
}

impl<'a> Facts<'a> {
    /// A basis with no edge.
    pub(super) fn new(table: &'a Table) -> Self {
        let node = |state| NodeData { state, first_end: NONE, parent: NONE, ..NodeData::default() };
        let states = table.state_count();
        Facts {
            table,
            basis_size: states as u32,
            nodes: table.states().map(node).collect(),
            unused: Vec::new(),
            basis_edges: vec![NONE; states * table.input_count()],
            next_ends: Vec::new(),
            successors: vec![Vec::new(); states],
            predecessors: vec![Vec::new(); states],
            unverified_counts: table.states().map(|it| table.edges(it).count() as u32).collect(),
            verified_count: 0,
            basis_is_apart: false,
            news: News::default(),
            work: Cell::new((states * table.input_count()) as u64),
            comparisons: RefCell::default(),
        }
    }

    /// The most nodes that it has had at once.
    pub(super) fn node_count(&self) -> usize {
        self.nodes.len()
    }

    pub(super) fn work(&self) -> u64 {
        self.work.get()
    }

    /// Counts work, in transitions followed. Searches that only read the facts count theirs too, and
    /// charge 2 or 3 for a step that takes about as long as that many.
    #[inline]
    pub(super) fn spend(&self, amount: usize) {
        self.work.set(self.work.get() + amount as u64);
    }

    #[inline]
    pub(super) fn is_basis(&self, node: Node) -> bool {
        node < self.basis_size
    }

    /// The machine's state at the node, which is also the node's twin.
    #[inline]
    pub(super) fn state(&self, node: Node) -> State {
        self.nodes[node as usize].state
    }

    /// [`NONE`] if there is no such edge, or if `node` itself is [`NONE`].
    #[inline]
    pub(super) fn child(&self, node: Node, input: InputId) -> Node {
        if self.is_basis(node) {
            return self.basis_edges[self.table.index(node, input)];
        }
        let children = self.pending_children(node);
        let Ok(at) = children.binary_search_by_key(&input, |&(input, _)| input) else {
            return NONE;
        };
        let (_, child) = children[at];
        child
    }

    /// The edges from a pending node. Empty for a basis node and for [`NONE`].
    #[inline]
    pub(super) fn pending_children(&self, node: Node) -> &[(InputId, Node)] {
        self.nodes.get(node as usize).map_or(&[], |data| &data.children)
    }

    /// Goes up from the node until `stops` or the basis, and gives that node and the steps to it.
    #[inline]
    pub(super) fn climb(&self, mut node: Node, stops: impl Fn(Node) -> bool) -> (Node, u32) {
        let mut steps = 0;
        while !self.is_basis(node) && !stops(node) {
            (node, steps) = (self.nodes[node as usize].parent, steps + 1);
        }
        (node, steps)
    }

    /// The inputs from `top` down to a node in its tree.
    pub(super) fn path(&self, top: Node, mut node: Node) -> Word {
        let mut word = Word::new();
        while node != top {
            let data = &self.nodes[node as usize];
            word.push(data.input);
            node = data.parent;
        }
        word.reverse();
        word
    }

    /// The node, and then where each input of the word leads: [`NONE`] once it has left the facts.
    pub(super) fn trail(&self, start: Node, word: &[InputId]) -> impl Iterator<Item = Node> {
        let mut inputs = word.iter();
        std::iter::successors(Some(start), move |&node| Some(self.child(node, *inputs.next()?)))
    }

    /// The last node on the path of `word`, and the part of the word that the facts lack there.
    #[inline]
    pub(super) fn follow<'w>(&self, mut node: Node, word: &'w [InputId]) -> (Node, &'w [InputId]) {
        self.spend(word.len());
        for (position, &input) in word.iter().enumerate() {
            match self.child(node, input) {
                NONE => return (node, &word[position..]),
                child => node = child,
            }
        }
        (node, &[])
    }

    /// Whether the word is a path from the node.
    pub(super) fn has_path(&self, node: Node, word: &[InputId]) -> bool {
        let (_, lacking) = self.follow(node, word);
        lacking.is_empty()
    }

    /// Records that `word` is applied at `node`, and gives the node that it leads to.
    pub(super) fn record(&mut self, node: Node, word: &[InputId]) -> Node {
        let (mut node, lacking) = self.follow(node, word);
        for &input in lacking {
            let state = self.table.cell(self.state(node), input).target;
            let child = self.unused.pop().unwrap_or_else(|| {
                self.nodes.push(NodeData::default());
                self.nodes.len() as Node - 1
            });
            // A freed node keeps the memory of its list of children, which is empty.
            let data = &mut self.nodes[child as usize];
            (data.state, data.first_end, data.end_count) = (state, NONE, 0);
            data.is_identified = false;
            self.set_child(node, input, child);
            node = child;
        }
        node
    }

    /// Adds or replaces an edge. One between basis nodes verifies its transition.
    pub(super) fn set_child(&mut self, node: Node, input: InputId, child: Node) {
        if !self.is_basis(child) {
            let data = &mut self.nodes[child as usize];
            (data.parent, data.input) = (node, input);
        }
        if !self.is_basis(node) {
            let children = &mut self.nodes[node as usize].children;
            match children.binary_search_by_key(&input, |&(input, _)| input) {
                Ok(at) => children[at] = (input, child),
                Err(at) => children.insert(at, (input, child)),
            }
            return;
        }
        self.basis_edges[self.table.index(node, input)] = child;
        if self.is_basis(child) {
            self.unverified_counts[node as usize] -= 1;
            self.verified_count += 1;
            let successors = &mut self.successors[node as usize];
            if child != node && successors.iter().all(|&(_, known)| known != child) {
                successors.push((input, child));
                self.predecessors[child as usize].push((input, node));
            }
        }
    }

    /// One verified transition to each other state that has one from this state.
    pub(super) fn successors(&self, state: State) -> &[(InputId, State)] {
        &self.successors[state as usize]
    }

    /// The same transitions, listed at their targets and with their sources.
    pub(super) fn predecessors(&self, state: State) -> &[(InputId, State)] {
        &self.predecessors[state as usize]
    }

    pub(super) fn is_verified(&self, state: State, input: InputId) -> bool {
        self.is_basis(self.child(state, input))
    }

    pub(super) fn verified_count(&self) -> usize {
        self.verified_count
    }

    #[inline]
    pub(super) fn unverified_count(&self, state: State) -> u32 {
        self.unverified_counts[state as usize]
    }

    pub(super) fn is_identified(&self, node: Node) -> bool {
        self.is_basis(node) || self.nodes[node as usize].is_identified
    }

    pub(super) fn set_identified(&mut self, node: Node) {
        self.nodes[node as usize].is_identified = true;
    }

    /// From now on two basis nodes count as apart, with no look at their paths.
    pub(super) fn set_basis_apart(&mut self) {
        self.basis_is_apart = true;
    }
}
