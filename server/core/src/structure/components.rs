//! Strongly connected components, by Tarjan's algorithm without recursion.
//!
//! It takes time linear in the edges. The graph is given by a function and its nodes are hashed, so
//! that the same search serves a machine's states and the far larger graph of its pairs.

use std::hash::Hash;
use std::ops::Range;

use rustc_hash::FxHashMap;

use super::classes::Classes;
use crate::ids::StateId;
use crate::machine::Machine;

impl Machine {
    /// The strongly connected components: the greatest sets of states that can all reach each other.
    ///
    /// A transition never leads to a component with a higher number than its source's.
    pub fn components(&self) -> Classes {
        let mut search = ComponentSearch::new(usize::MAX, |state, targets: &mut Vec<StateId>| {
            targets.extend(self.edges(state).iter().map(|edge| edge.target));
        });
        let (mut class_of, mut count) = (vec![0; self.state_count()], 0);
        for root in self.states() {
            search.explore(root, |members, _| {
                members.iter().for_each(|state| class_of[state.index()] = count);
                count += 1;
            });
        }
        Classes::new(class_of, count as usize)
    }
}

/// Finds components from one root after another, and reports each once.
pub(crate) struct ComponentSearch<N, F> {
    /// Appends a node's successors to a list.
    successors: F,
    max_size: usize,
    /// Nodes are numbered in the order in which they are entered.
    numbers: FxHashMap<N, usize>,
    visits: Vec<Visit<N>>,
    /// The successors of one entered node after another.
    edges: Vec<N>,
    /// The numbers of the nodes whose component is not finished.
    open: Vec<usize>,
}

struct Visit<N> {
    node: N,
    edges_left: Range<usize>,
    /// The lowest number of an unfinished node that it is known to reach.
    lowest_reached: usize,
    /// Whether its component has been reported.
    finished: bool,
    /// Whether it has an edge into another component.
    leaves_component: bool,
}

impl<N: Copy + Eq + Hash, F: FnMut(N, &mut Vec<N>)> ComponentSearch<N, F> {
    /// The search gives up once it has met more than `max_size` nodes and edges.
    pub(crate) fn new(max_size: usize, successors: F) -> Self {
        let (numbers, visits, edges, open) = Default::default();
        ComponentSearch { successors, max_size, numbers, visits, edges, open }
    }

    /// Reports each new component that `root` leads to, after all that the component itself leads
    /// to, and whether any edge leaves it. False if the search has given up.
    pub(crate) fn explore(&mut self, root: N, mut report: impl FnMut(Vec<N>, bool)) -> bool {
        if self.numbers.contains_key(&root) {
            return true;
        }
        let mut path = vec![self.enter(root)];
        while let Some(&number) = path.last() {
            if self.edges.len() + self.visits.len() > self.max_size {
                return false;
            }
            let Some(edge) = self.visits[number].edges_left.clone().next() else {
                path.pop();
                self.leave(number, &mut report);
                continue;
            };
            // An edge to a new node is read again on the way back.
            let Some(&next) = self.numbers.get(&self.edges[edge]) else {
                path.push(self.enter(self.edges[edge]));
                continue;
            };
            let Visit { lowest_reached, finished, .. } = self.visits[next];
            let visit = &mut self.visits[number];
            visit.edges_left.start += 1;
            if finished {
                visit.leaves_component = true;
            } else {
                visit.lowest_reached = visit.lowest_reached.min(lowest_reached);
            }
        }
        true
    }

    fn enter(&mut self, node: N) -> usize {
        let (number, start) = (self.visits.len(), self.edges.len());
        (self.successors)(node, &mut self.edges);
        self.visits.push(Visit {
            node,
            edges_left: start..self.edges.len(),
            lowest_reached: number,
            finished: false,
            leaves_component: false,
        });
        self.numbers.insert(node, number);
        self.open.push(number);
        number
    }

    /// A node that reaches no earlier one was the first of its component to be entered, and the open
    /// nodes since then are the rest.
    fn leave(&mut self, number: usize, report: impl FnOnce(Vec<N>, bool)) {
        if self.visits[number].lowest_reached != number {
            return;
        }
        let (mut members, mut has_way_out) = (Vec::new(), false);
        for member in self.open.drain(self.open.partition_point(|&open| open < number)..) {
            let visit = &mut self.visits[member];
            visit.finished = true;
            has_way_out |= visit.leaves_component;
            members.push(visit.node);
        }
        report(members, has_way_out);
    }
}
