//! Orders non-homing pairs so that causes come before consequences.
//!
//! The causes are the strongly connected components of the intersection that lead to no other
//! non-homing pair. Only so many edges are followed, so among very many pairs the order is a best
//! effort.

use rustc_hash::FxHashSet;

use super::intersection::{Pair, ordered, with_output};
use super::pair_set::PairSet;
use crate::machine::Machine;
use crate::structure::ComponentSearch;

/// The editor orders pairs after every edit, and this many edges take some tens of milliseconds.
const MAX_EDGES: usize = 500_000;

/// The first `max_count` pairs.
pub(crate) fn causes_first(machine: &Machine, pairs: &PairSet, max_count: usize) -> Vec<Pair> {
    let mut search = ComponentSearch::new(MAX_EDGES, |[a, b]: Pair, edges: &mut Vec<Pair>| {
        for first in machine.edges(a) {
            for second in with_output(machine.answers(b, first.input), first.output) {
                let next = ordered(first.target, second.target);
                if first.target != second.target && pairs.contains(next) && edges.len() <= MAX_EDGES
                {
                    edges.push(next);
                }
            }
        }
    });
    let (mut order, mut consequences) = (Vec::new(), Vec::new());
    for root in pairs.pairs() {
        if order.len() >= max_count {
            break;
        }
        let list = |mut component: Vec<Pair>, has_way_out| {
            component.sort_unstable();
            if has_way_out { &mut consequences } else { &mut order }.append(&mut component);
        };
        if !search.explore(root, list) {
            break;
        }
    }
    order.append(&mut consequences);
    order.truncate(max_count);
    // If the search gave up, pairs that it did not get to fill the list.
    let listed = FxHashSet::from_iter(order.iter().copied());
    let unlisted = pairs.pairs().filter(|pair| !listed.contains(pair));
    order.extend(unlisted.take(max_count - listed.len()));
    order
}
