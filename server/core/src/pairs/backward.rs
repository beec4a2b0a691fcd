//! One round of the fixpoint that looks only at the predecessors of the pairs just removed.
//!
//! Over all rounds it visits each edge of the intersection once, but at scattered addresses, so it
//! suits rounds that remove few pairs.

use super::doubt::{Pair, leaves_doubt, ordered};
use super::triangle::Triangle;
use crate::machine::{Edge, Machine};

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
        // A pair has one successor on an input, so nothing else can keep it in doubt.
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
                && !leaves_doubt(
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

#[inline(always)]
fn for_predecessors(reversed: &Machine, [a, b]: Pair, mut visit: impl FnMut(&Edge, &Edge)) {
    let label = |edge: &Edge| (edge.input.index() as u64) << 32 | edge.output.index() as u64;
    let mut seconds = reversed.edges(b);
    for first in reversed.edges(a) {
        while let [second, rest @ ..] = seconds
            && label(second) < label(first)
        {
            seconds = rest;
        }
        for second in seconds.iter().take_while(|second| label(second) == label(first)) {
            visit(first, second);
        }
    }
}
