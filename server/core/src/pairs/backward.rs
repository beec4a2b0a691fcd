//! One round of the fixpoint that looks only at the predecessors of the pairs just removed.
//!
//! Over all rounds it visits each edge of the intersection once, but at scattered addresses, so it
//! suits rounds that remove few pairs.

use super::intersection::{Pair, has_edge_into, ordered};
use super::triangle::Triangle;
use crate::machine::{Edge, Machine};

/// With no more predecessors than this on one input and output, a state costs about the average.
const ORDINARY_FAN_IN: usize = 8;

/// Bounds the predecessors of pairs, for a machine in which some states have very many.
pub(super) struct FanIn(Vec<u64>);

impl FanIn {
    /// `None` if no state stands out.
    pub(super) fn new(reversed: &Machine) -> Option<Self> {
        let groups =
            |state| reversed.edges(state).chunk_by(|a, b| a.label() == b.label()).map(<[_]>::len);
        let length = |state| groups(state).map(|size| (size as u64).pow(2)).sum::<u64>().isqrt();
        let is_skewed = reversed.states().flat_map(groups).any(|size| size > ORDINARY_FAN_IN);
        is_skewed.then(|| FanIn(reversed.states().map(length).collect()))
    }

    /// A pair's predecessors are a dot product, which is about the product of the lengths at most.
    pub(super) fn predecessors(&self, pairs: &[Pair]) -> u64 {
        pairs
            .iter()
            .fold(0, |total, [a, b]| total.saturating_add(self.0[a.index()] * self.0[b.index()]))
    }
}

/// Removes the pairs that `removed` settles, and puts them in `next`, which must be empty.
#[inline]
pub(super) fn round(
    machine: &Machine,
    reversed: &Machine,
    alive: &mut Triangle,
    removed: &[Pair],
    next: &mut Vec<Pair>,
) {
    if machine.is_deterministic() {
        // A pair has one successor on an input, so nothing else can keep it alive.
        for &pair in removed {
            for_predecessors(reversed, pair, |a, b| {
                let pair = ordered(a.target, b.target);
                if alive.remove(pair) {
                    next.push(pair);
                }
            });
        }
        return;
    }
    for &pair in removed {
        for_predecessors(reversed, pair, |a, b| {
            let pair = ordered(a.target, b.target);
            if alive.contains(pair)
                && !has_edge_into(
                    machine.answers(a.target, a.input),
                    machine.answers(b.target, a.input),
                    |pair| alive.contains(pair),
                )
            {
                next.push(pair);
            }
        });
    }
    // Only now, or a pair of this round would settle another one too early.
    next.retain(|&pair| alive.remove(pair));
}

/// Visits each two reversed edges of one input and output, whose targets are a predecessor of the pair.
#[inline(always)]
pub(super) fn for_predecessors(
    reversed: &Machine,
    [a, b]: Pair,
    mut visit: impl FnMut(&Edge, &Edge),
) {
    let mut seconds = reversed.edges(b);
    for first in reversed.edges(a) {
        while let [second, rest @ ..] = seconds
            && second.label() < first.label()
        {
            seconds = rest;
        }
        for second in seconds.iter().take_while(|second| second.label() == first.label()) {
            visit(first, second);
        }
    }
}
