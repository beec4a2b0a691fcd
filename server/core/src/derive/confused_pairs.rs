//! Finds a fixed sequence for an observable machine, by following the pairs that it leaves confused.
//!
//! A sequence homes such a machine exactly if no pair survives it. The sets that the outputs can
//! leave grow exponentially in number, but their pairs cannot, so this reaches machines that the
//! beam over sets does not. It is a beam search too, which is narrow while there are many pairs and
//! widens as they get few. It proves nothing, and fails where no input lessens the pairs for long.

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashSet};

use crate::ids::{InputId, StateId};
use crate::machine::Machine;
use crate::pairs::{Pair, Triangle, for_successors_on, pairs_of};
use crate::work::{Halt, Work};

/// A level of the beam gets this fraction of the work that is left, since a sequence has some dozens of inputs.
const LEVEL_SHARE: u64 = 64;
/// A wider beam seldom saves another input, and a small machine is better left to the beam over sets.
const MAX_WIDTH: usize = 256;
/// The search gives up after this many levels with no fewer pairs than before. In a machine that
/// suits it, nearly every level has fewer.
const MAX_IDLE_LEVELS: usize = 8;

/// The first inputs of a sequence, and the pairs that survive them.
struct Prefix {
    confused: Vec<Pair>,
    sequence: Vec<InputId>,
}

/// A sequence that homes two or more `states`. Every state must define the same inputs, observably.
pub(super) fn find_sequence(
    machine: &Machine,
    states: &[StateId],
    work: &mut Work,
) -> Result<Option<Vec<InputId>>, Halt> {
    let inputs: Vec<InputId> = machine.defined_inputs(states[0]).collect();
    let mut fewest = states.len() * (states.len() - 1) / 2;
    // The first level alone must leave work for the others.
    if fewest.saturating_mul(2 * inputs.len()) as u64 > work.left() {
        return Ok(None);
    }
    let Ok(mut marks) = Triangle::empty(machine.state_count()) else { return Ok(None) };
    let mut level = vec![Prefix { confused: pairs_of(states).collect(), sequence: Vec::new() }];
    let (mut seen, mut idle_levels) = (FxHashSet::default(), 0);
    while !level.is_empty() && idle_levels < MAX_IDLE_LEVELS {
        let mut next = Vec::new();
        for (prefix, &input) in
            level.iter().flat_map(|it| inputs.iter().map(move |input| (it, input)))
        {
            work.spend(prefix.confused.len() + prefix.sequence.len())?;
            let confused = apply(machine, &prefix.confused, input, &mut marks);
            let sequence = [&prefix.sequence[..], &[input]].concat();
            if confused.is_empty() {
                return Ok(Some(sequence));
            }
            if seen.insert(unordered_hash(&confused)) {
                next.push(Prefix { confused, sequence });
            }
        }
        next.sort_by_key(|prefix| prefix.confused.len());
        let best = next.first().map_or(fewest, |best| best.confused.len());
        idle_levels = if best < fewest { 0 } else { idle_levels + 1 };
        fewest = fewest.min(best);
        // Keep as many prefixes as the next level's share of the work can extend by every input.
        let level_pairs = (work.left() / LEVEL_SHARE) as usize / inputs.len().max(1);
        next.truncate((level_pairs / best).clamp(1, MAX_WIDTH));
        level = next;
    }
    Ok(None)
}

/// The pairs that are confused after the input, each once. `marks` is empty before and after.
fn apply(machine: &Machine, confused: &[Pair], input: InputId, marks: &mut Triangle) -> Vec<Pair> {
    let mut after = Vec::new();
    for &pair in confused {
        for_successors_on(machine, pair, input, |next| {
            if !marks.contains(next) {
                marks.insert(next);
                after.push(next);
            }
        });
    }
    after.iter().for_each(|&pair| _ = marks.remove(pair));
    after
}

/// The same for the same pairs in any order. A collision only costs the search a prefix.
fn unordered_hash(pairs: &[Pair]) -> u64 {
    // The hash is nearly linear, so each is squared, lest pairs that swap partners add up alike.
    pairs.iter().fold(0, |sum, pair| sum.wrapping_add(FxBuildHasher.hash_one(pair).wrapping_pow(2)))
}
