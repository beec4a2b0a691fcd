//! What is proved so far of any system that passes the sequences so far.
//!
//! The facts form a graph. Its first nodes, the *basis*, stand for one state of the system for each
//! state of the machine. Every path from a basis node is a fact: from that state, the system answers
//! these inputs as the machine does. An edge between basis nodes is a *verified* transition. The
//! other nodes are *pending*: they hang in trees below the basis, and stand for whichever state of
//! the system their path leads to. Once a pending node is proved to behave like a basis node it is
//! merged into it, and its facts become that node's.
//!
//! Each sequence's *end* is kept at the node that it leads to, since it can go on from there.

use std::cell::{Cell, RefCell};

use super::table::{Input, NONE, State, Table};

/// A basis node has the number of its state.
pub(super) type Node = u32;

/// Two nodes to compare, the returns to the basis on the way, and their parents' depth and input.
type Pair = (Node, Node, u32, u32, Input);

#[derive(Default)]
struct Entry {
    state: State,
    parent: Node,
    /// The input from the parent.
    input: Input,
    /// Sorted. Those of a basis node are in `Facts::basis_edges` instead.
    children: Vec<(Input, Node)>,
    /// The first of a list that goes on in `Facts::next_ends`.
    first_end: u32,
    /// The number of ends at this node and, if it is pending, below it.
    end_count: u32,
    /// It is known to be apart from the basis nodes of all other states.
    is_identified: bool,
    /// It waits in the queue of a merge.
    is_queued: bool,
}

pub(super) struct Facts<'a> {
    pub(super) table: &'a Table,
    basis_size: u32,
    entries: Vec<Entry>,
    unused: Vec<Node>,
    basis_edges: Vec<Node>,
    next_ends: Vec<u32>,
    /// For each state, one verified transition to each neighbour, and one from each.
    successors: Vec<Vec<(Input, State)>>,
    predecessors: Vec<Vec<(Input, State)>>,
    unverified_counts: Vec<u32>,
    pub(super) verified_total: u32,
    /// Whether two basis nodes may be taken as apart without a look at their paths.
    pub(super) basis_is_apart: bool,
    /// The transitions, as source and input, below which a merge has put ends.
    pub(super) grown: Vec<(State, Input)>,
    /// The basis nodes to which a merge has brought ends.
    pub(super) reached: Vec<State>,
    /// Transitions followed so far, by this graph and by the searches on it.
    work: Cell<u64>,
    /// Space for comparing nodes, kept since most comparisons are over in a few steps.
    pub(super) pair_stack: RefCell<Vec<Pair>>,
}

impl<'a> Facts<'a> {
    pub(super) fn new(table: &'a Table) -> Self {
        let entry = |state| Entry { state, first_end: NONE, parent: NONE, ..Entry::default() };
        let states = table.state_count();
        Facts {
            table,
            basis_size: states as u32,
            entries: table.states().map(entry).collect(),
            unused: Vec::new(),
            basis_edges: vec![NONE; states * table.inputs],
            next_ends: Vec::new(),
            successors: vec![Vec::new(); states],
            predecessors: vec![Vec::new(); states],
            unverified_counts: table.states().map(|s| table.moves(s).count() as u32).collect(),
            verified_total: 0,
            basis_is_apart: false,
            grown: Vec::new(),
            reached: Vec::new(),
            work: Cell::new((states * table.inputs) as u64),
            pair_stack: RefCell::default(),
        }
    }

    pub(super) fn node_count(&self) -> usize {
        self.entries.len()
    }

    pub(super) fn work(&self) -> u64 {
        self.work.get()
    }

    #[inline]
    pub(super) fn spend(&self, amount: usize) {
        self.work.set(self.work.get() + amount as u64);
    }

    #[inline]
    pub(super) fn is_basis(&self, node: Node) -> bool {
        node < self.basis_size
    }

    #[inline]
    pub(super) fn state(&self, node: Node) -> State {
        self.entries[node as usize].state
    }

    /// A pending node's parent, and the input from there.
    pub(super) fn parent(&self, node: Node) -> (Node, Input) {
        let entry = &self.entries[node as usize];
        (entry.parent, entry.input)
    }

    /// [`NONE`] if there is no such edge, or if `node` itself is [`NONE`].
    #[inline]
    pub(super) fn child(&self, node: Node, input: Input) -> Node {
        if self.is_basis(node) {
            return self.basis_row(node)[input as usize];
        }
        let children = self.pending_children(node);
        children.binary_search_by_key(&input, |edge| edge.0).map_or(NONE, |at| children[at].1)
    }

    /// A basis node's child on each input.
    #[inline]
    pub(super) fn basis_row(&self, node: Node) -> &[Node] {
        &self.basis_edges[node as usize * self.table.inputs..][..self.table.inputs]
    }

    /// Empty for a basis node and for [`NONE`].
    #[inline]
    pub(super) fn pending_children(&self, node: Node) -> &[(Input, Node)] {
        self.entries.get(node as usize).map_or(&[], |entry| &entry.children)
    }

    /// The last node on the path of `word`, and the part of the word that is left there.
    #[inline]
    pub(super) fn follow<'w>(&self, mut node: Node, word: &'w [Input]) -> (Node, &'w [Input]) {
        self.spend(word.len());
        for (position, &input) in word.iter().enumerate() {
            match self.child(node, input) {
                NONE => return (node, &word[position..]),
                child => node = child,
            }
        }
        (node, &[])
    }

    /// Records that `word` is applied at `node`, and gives the node that it leads to.
    pub(super) fn record(&mut self, node: Node, word: &[Input]) -> Node {
        let (mut node, rest) = self.follow(node, word);
        for &input in rest {
            let state = self.table.cell(self.state(node), input).target;
            let child = self.unused.pop().unwrap_or_else(|| {
                self.entries.push(Entry::default());
                self.entries.len() as Node - 1
            });
            let entry = &mut self.entries[child as usize];
            (entry.state, entry.first_end, entry.end_count) = (state, NONE, 0);
            entry.is_identified = false;
            self.set_child(node, input, child);
            node = child;
        }
        node
    }

    /// Adds or replaces an edge.
    pub(super) fn set_child(&mut self, node: Node, input: Input, child: Node) {
        if !self.is_basis(child) {
            let entry = &mut self.entries[child as usize];
            (entry.parent, entry.input) = (node, input);
        }
        if !self.is_basis(node) {
            let children = &mut self.entries[node as usize].children;
            match children.binary_search_by_key(&input, |edge| edge.0) {
                Ok(at) => children[at].1 = child,
                Err(at) => children.insert(at, (input, child)),
            }
            return;
        }
        self.basis_edges[node as usize * self.table.inputs + input as usize] = child;
        if self.is_basis(child) {
            self.unverified_counts[node as usize] -= 1;
            self.verified_total += 1;
            let successors = &mut self.successors[node as usize];
            if child != node && successors.iter().all(|edge| edge.1 != child) {
                successors.push((input, child));
                self.predecessors[child as usize].push((input, node));
            }
        }
    }

    pub(super) fn successors(&self, state: State) -> &[(Input, State)] {
        &self.successors[state as usize]
    }

    pub(super) fn predecessors(&self, state: State) -> &[(Input, State)] {
        &self.predecessors[state as usize]
    }

    #[inline]
    pub(super) fn unverified_count(&self, state: State) -> u32 {
        self.unverified_counts[state as usize]
    }

    pub(super) fn is_verified(&self, state: State, input: Input) -> bool {
        self.is_basis(self.child(state, input))
    }

    pub(super) fn is_identified(&self, node: Node) -> bool {
        self.is_basis(node) || self.entries[node as usize].is_identified
    }

    pub(super) fn set_identified(&mut self, node: Node) {
        self.entries[node as usize].is_identified = true;
    }

    #[inline]
    pub(super) fn has_end(&self, node: Node) -> bool {
        self.entries[node as usize].first_end != NONE
    }

    /// The number of ends at the node and, if it is pending, below it.
    #[inline]
    pub(super) fn end_count(&self, node: Node) -> u32 {
        self.entries.get(node as usize).map_or(0, |entry| entry.end_count)
    }

    pub(super) fn put_end(&mut self, node: Node, sequence: u32) {
        if self.next_ends.len() <= sequence as usize {
            self.next_ends.resize(sequence as usize + 1, NONE);
        }
        self.link_end(node, sequence);
        self.count_end(node, 1);
    }

    /// Removes one of the ends at the node, and gives its sequence.
    pub(super) fn take_end(&mut self, node: Node) -> u32 {
        self.count_end(node, -1);
        self.unlink_end(node)
    }

    fn link_end(&mut self, node: Node, sequence: u32) {
        let first = &mut self.entries[node as usize].first_end;
        self.next_ends[sequence as usize] = std::mem::replace(first, sequence);
    }

    fn unlink_end(&mut self, node: Node) -> u32 {
        let first = &mut self.entries[node as usize].first_end;
        std::mem::replace(first, self.next_ends[*first as usize])
    }

    fn count_end(&mut self, mut node: Node, change: i32) {
        loop {
            let entry = &mut self.entries[node as usize];
            entry.end_count = entry.end_count.wrapping_add_signed(change);
            let (parent, input) = (entry.parent, entry.input);
            if parent == NONE {
                return;
            }
            if self.is_basis(parent) {
                return self.grown.push((parent, input));
            }
            node = parent;
        }
    }

    /// Merges a pending node into the basis node of its state, with all that follows from it.
    ///
    /// The node's tree is cut off and laid over the graph. Where one of its edges into the basis
    /// falls on a pending node, that node is proved too, and has its turn afterwards.
    pub(super) fn merge(&mut self, node: Node) {
        let mut queue = Vec::new();
        self.enqueue(node, &mut queue);
        while let Some(node) = queue.pop() {
            if !std::mem::take(&mut self.entries[node as usize].is_queued) {
                continue;
            }
            let ((parent, input), state) = (self.parent(node), self.state(node));
            self.set_child(parent, input, state);
            let mut overlays = vec![(node, state)];
            while let Some((source, target)) = overlays.pop() {
                self.lay_over(source, target, &mut overlays, &mut queue);
            }
        }
    }

    fn enqueue(&mut self, node: Node, queue: &mut Vec<Node>) {
        if !self.is_basis(node) {
            self.entries[node as usize].is_queued = true;
            queue.push(node);
        }
    }

    /// Moves all that a cut-off node holds to `target`, and frees it.
    fn lay_over(
        &mut self,
        source: Node,
        target: Node,
        overlays: &mut Vec<(Node, Node)>,
        queue: &mut Vec<Node>,
    ) {
        if std::mem::take(&mut self.entries[source as usize].is_queued) {
            self.enqueue(target, queue);
        }
        let mut moved_ends = 0;
        while self.has_end(source) {
            let sequence = self.unlink_end(source);
            self.link_end(target, sequence);
            moved_ends += 1;
        }
        if !self.is_basis(target) {
            moved_ends = self.end_count(source);
        } else if moved_ends > 0 {
            self.reached.push(target);
        }
        self.entries[target as usize].end_count += moved_ends;
        self.entries[target as usize].is_identified |= self.entries[source as usize].is_identified;

        let mut children = std::mem::take(&mut self.entries[source as usize].children);
        self.spend(1 + children.len());
        for (input, child) in children.drain(..) {
            let present = self.child(target, input);
            if self.is_basis(target) && !self.is_basis(present) {
                self.grown.push((target, input));
            }
            match present {
                NONE => self.set_child(target, input, child),
                _ if self.is_basis(child) => self.enqueue(present, queue),
                _ => overlays.push((child, present)),
            }
        }
        self.entries[source as usize].children = children;
        self.unused.push(source);
    }
}
