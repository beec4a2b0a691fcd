//! One pair's height in a complete deterministic machine, with no table.
//!
//! Breadth-first search forwards from the pair: quick where a few steps tell it apart, and up to
//! the number of pairs where they do not.

use std::collections::VecDeque;

use rustc_hash::FxHashSet;

use super::intersection::{Pair, ordered};
use crate::machine::Machine;
use crate::test_case::FirstStep;
use crate::work::{Halt, Work};

/// An edge is hashed and queued, which is worth several transitions.
const WORK_PER_EDGE: usize = 8;

/// `None` if the pair cannot be homed.
pub(super) fn first_step(
    machine: &Machine,
    pair: Pair,
    work: &mut Work,
) -> Result<Option<FirstStep>, Halt> {
    let mut seen = FxHashSet::from_iter([pair]);
    let mut queue = VecDeque::from([(pair, 1, None)]);
    while let Some(([a, b], height, first_input)) = queue.pop_front() {
        work.spend(WORK_PER_EDGE * machine.input_count())?;
        for (a, b) in machine.edges(a).iter().zip(machine.edges(b)) {
            let first_input = first_input.unwrap_or(a.input);
            if a.output != b.output || a.target == b.target {
                return Ok(Some(FirstStep { height, input: first_input }));
            }
            let next = ordered(a.target, b.target);
            if seen.insert(next) {
                queue.push_back((next, height + 1, Some(first_input)));
            }
        }
    }
    Ok(None)
}
