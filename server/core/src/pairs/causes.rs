//! Orders non-homing pairs so that causes come before consequences.
//!
//! Tarjan's algorithm finishes a strongly connected component after all that it leads to. The
//! components that lead nowhere else are the causes. Only the first `MAX_EDGES` edges are followed,
//! so among very many pairs the order is a best effort.

use rustc_hash::{FxHashMap, FxHashSet};

use super::doubt::{Pair, ordered, with_output};
use super::pair_set::PairSet;
use crate::machine::Machine;

const MAX_EDGES: usize = 500_000;

/// The first `most` pairs.
pub(crate) fn causes_first(machine: &Machine, pairs: &PairSet, most: usize) -> Vec<Pair> {
    let mut search = Search {
        machine,
        pairs,
        numbers: FxHashMap::default(),
        nodes: Vec::new(),
        edges: Vec::new(),
        open: Vec::new(),
        causes: Vec::new(),
        consequences: Vec::new(),
    };
    for root in pairs.pairs() {
        if search.causes.len() >= most || !search.explore(root) {
            break;
        }
    }
    let mut order = search.causes;
    order.append(&mut search.consequences);
    order.truncate(most);
    let listed = FxHashSet::from_iter(order.iter().copied());
    order.extend(pairs.pairs().filter(|pair| !listed.contains(pair)).take(most - listed.len()));
    order
}

struct Search<'a> {
    machine: &'a Machine,
    pairs: &'a PairSet,
    numbers: FxHashMap<Pair, usize>,
    nodes: Vec<Node>,
    edges: Vec<Pair>,
    /// The nodes whose component is not finished.
    open: Vec<usize>,
    causes: Vec<Pair>,
    consequences: Vec<Pair>,
}

struct Node {
    pair: Pair,
    edges_left: std::ops::Range<usize>,
    lowest_reached: usize,
    finished: bool,
    leaves_component: bool,
}

impl Search<'_> {
    /// False once the allowance of edges is used up.
    fn explore(&mut self, root: Pair) -> bool {
        if self.numbers.contains_key(&root) {
            return true;
        }
        let mut path = vec![self.enter(root)];
        while let Some(&node) = path.last() {
            if self.edges.len() + self.nodes.len() > MAX_EDGES {
                return false;
            }
            let Some(edge) = self.nodes[node].edges_left.clone().next() else {
                path.pop();
                self.leave(node);
                continue;
            };
            // An edge to a new node is read again on the way back.
            let Some(&next) = self.numbers.get(&self.edges[edge]) else {
                path.push(self.enter(self.edges[edge]));
                continue;
            };
            let Node { lowest_reached, finished, .. } = self.nodes[next];
            let node = &mut self.nodes[node];
            node.edges_left.start += 1;
            if finished {
                node.leaves_component = true;
            } else {
                node.lowest_reached = node.lowest_reached.min(lowest_reached);
            }
        }
        true
    }

    fn enter(&mut self, pair: Pair) -> usize {
        let (number, start) = (self.nodes.len(), self.edges.len());
        for first in self.machine.edges(pair[0]) {
            for second in with_output(self.machine.answers(pair[1], first.input), first.output) {
                let next = ordered(first.target, second.target);
                if first.target != second.target
                    && self.pairs.contains(next)
                    && self.edges.len() <= MAX_EDGES
                {
                    self.edges.push(next);
                }
            }
        }
        self.nodes.push(Node {
            pair,
            edges_left: start..self.edges.len(),
            lowest_reached: number,
            finished: false,
            leaves_component: false,
        });
        self.numbers.insert(pair, number);
        self.open.push(number);
        number
    }

    fn leave(&mut self, node: usize) {
        if self.nodes[node].lowest_reached != node {
            return;
        }
        let component = self.open.split_off(self.open.partition_point(|&open| open < node));
        let is_consequence = component.iter().any(|&member| self.nodes[member].leaves_component);
        let list = if is_consequence { &mut self.consequences } else { &mut self.causes };
        let start = list.len();
        for member in component {
            self.nodes[member].finished = true;
            list.push(self.nodes[member].pair);
        }
        list[start..].sort_unstable();
    }
}
