//! Proves pairs of a non-observable machine non-homing without a search over sets.
//!
//! If every input can leave a pair of some set possible, whatever else it leaves, no test homes a
//! pair of that set. The pairs that this misses go to the search.

use super::doubt::Pair;
use super::pair_set::PairSet;
use super::triangle::Triangle;
use crate::machine::Machine;
use crate::sets::Splitter;
use crate::work::{Halt, Work};

/// The greatest such set among `candidates`, and its size.
pub(super) fn hopeless_pairs(
    machine: &Machine,
    candidates: &PairSet,
    work: &mut Work<'_>,
) -> Result<(Triangle, u64), Halt> {
    work.spend(candidates.len() as usize)?;
    let mut left: Vec<Pair> = candidates.pairs().collect();
    let mut hopeless = Triangle::empty(machine.state_count())?;
    left.iter().for_each(|&pair| hopeless.insert(pair));
    let mut splitter = Splitter::default();
    loop {
        let mut kept = Vec::with_capacity(left.len());
        for &pair in &left {
            if has_way_out(machine, pair, &hopeless, &mut splitter, work)? {
                hopeless.remove(pair);
            } else {
                kept.push(pair);
            }
        }
        if kept.len() == left.len() {
            return Ok((hopeless, kept.len() as u64));
        }
        left = kept;
    }
}

fn has_way_out(
    machine: &Machine,
    pair: Pair,
    hopeless: &Triangle,
    splitter: &mut Splitter,
    work: &mut Work<'_>,
) -> Result<bool, Halt> {
    for answers in machine.answer_groups(pair[0]) {
        if !splitter.split(machine, &pair, answers[0].input, work)? {
            continue;
        }
        work.spend(splitter.parts().map(|(_, states)| states.len() * states.len() / 8).sum())?;
        if !splitter
            .parts()
            .any(|(_, states)| super::pairs_of(states).any(|next| hopeless.contains(next)))
        {
            return Ok(true);
        }
    }
    Ok(false)
}
