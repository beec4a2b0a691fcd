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
///
/// Give each state a vector of how many transitions enter it with each input and output. A pair's
/// predecessors are the dot product of its two vectors. This keeps each vector's length.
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

    /// About the most that they have, since a dot product is at most the product of the lengths.
    pub(super) fn predecessors(&self, pairs: &[Pair]) -> u64 {
        let of_pair = |[a, b]: &Pair| self.0[a.index()] * self.0[b.index()];
        pairs.iter().map(of_pair).fold(0, u64::saturating_add)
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
            let answers = |state| machine.answers(state, a.input);
            // This input has lost an edge, and settles the pair if that was its last.
            if alive.contains(pair)
                && !has_edge_into(answers(a.target), answers(b.target), |it| alive.contains(it))
            {
                next.push(pair);
            }
        });
    }
    // Only now, or a pair of this round would settle another one too early.
    next.retain(|&pair| alive.remove(pair));
}

/// Visits each two reversed edges of one input and output, whose targets are a predecessor of the pair.
///
/// The two targets differ, since an observable machine takes one state to only one of the pair.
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
