//! Searches for a short fixed sequence: breadth first, keeping the best few of each level.
//!
//! The tester cannot branch, so what a sequence has achieved is a *family*: one set of possible
//! states for each way that the system may have answered. It is done when all of them are.
//!
//! The beam widens until it drops nothing, which proves the result. Whether a sequence exists at
//! all is PSPACE-hard for nondeterministic machines, so the budget often ends first.

use super::assemble::assemble;
use super::best_tests::BestTests;
use super::derivation::Derived;
use crate::ids::{InputId, StateId};
use crate::limits::{Cancel, Error};
use crate::lists::{path_to, sorted_set};
use crate::sets::SetGraph;
use crate::store::{SetId, Store};
use crate::work::{Halt, Work};

/// A narrow beam can wander for ever, so its depth is bound to its width. Most machines
/// that have a sequence have one shorter than this, which even the first pass can then find.
const DEPTH_PER_WIDTH: usize = 32;
/// Comparing a family's sets with each other is quadratic, so a larger family keeps its subsets.
const MAX_COMPARED_SETS: usize = 64;
/// Each pass is this many times as wide as the last, so all earlier ones add only a third to its cost.
const WIDTH_GROWTH: usize = 4;

/// What is known of the sequences that meet a goal.
pub(super) struct Sequences {
    root: SetId,
    /// Each is shorter than the one before.
    found: Vec<Vec<InputId>>,
    lower_bound: usize,
}

impl Sequences {
    pub(super) fn new(root: SetId, first: Option<Vec<InputId>>, lower_bound: usize) -> Self {
        Sequences { root, found: Vec::from_iter(first), lower_bound }
    }

    /// Empty if none has been found.
    pub(super) fn shortest(&self) -> &[InputId] {
        self.found.last().map_or(&[], Vec::as_slice)
    }

    /// The test for the shortest sequence whose branches are not too many to write out.
    pub(super) fn write_out(
        mut self,
        best: &mut BestTests<'_>,
        cancel: &Cancel,
    ) -> Result<Derived, Error> {
        loop {
            let sequence = self.found.pop().expect("a sequence was found");
            let derived = assemble(best, self.root, 0, cancel, |_, _, depth: usize, _| {
                Ok(sequence.get(depth).map(|&input| (input, depth + 1)))
            });
            if !matches!(derived, Err(Error::Limit { .. })) || self.found.is_empty() {
                return Ok(Derived { lower_bound: self.lower_bound, ..derived? });
            }
        }
    }

    /// Returns once the last sequence is proved shortest, or it is proved that there is no sequence.
    pub(super) fn search(&mut self, best: &mut BestTests<'_>, work: &mut Work) -> Result<(), Halt> {
        let mut width = 1;
        while self.would_beat_shortest(self.lower_bound) {
            if self.pass(best, width, work)? {
                self.lower_bound = self.found.last().map_or(self.lower_bound, Vec::len);
                break;
            }
            width *= WIDTH_GROWTH;
        }
        Ok(())
    }

    fn would_beat_shortest(&self, length: usize) -> bool {
        self.found.last().is_none_or(|shortest| length < shortest.len())
    }

    /// Looks for a shorter sequence. True if it dropped no family for want of width or depth.
    fn pass(
        &mut self,
        best: &mut BestTests<'_>,
        width: usize,
        work: &mut Work,
    ) -> Result<bool, Halt> {
        let (mut families, mut reached_by) = (Store::new(), vec![None]);
        let (mut level, mut is_exhaustive) = (vec![families.intern(&[self.root])?], true);
        for length in 1..=DEPTH_PER_WIDTH * width {
            let mut ranked = Vec::new();
            for &from in &level {
                let family = families.get(from).to_vec();
                for input in best.graph.candidate_inputs(family[0]) {
                    let next = family_after(&mut best.graph, &family, input, work)?;
                    let Some(next) = next else { continue };
                    let number = families.intern(&next)?;
                    // A family that was met before was reached by a sequence that is no longer.
                    if number < reached_by.len() {
                        continue;
                    }
                    reached_by.push(Some((from, input)));
                    // A sequence is no shorter than the adaptive test of any set of the family.
                    let mut steps_left = 0;
                    for &set in &next {
                        steps_left = steps_left.max(best.bounds(set, work)?.lower as usize);
                    }
                    if !self.would_beat_shortest(length + steps_left) {
                        continue;
                    } else if steps_left == 0 {
                        self.found.push(path_to((from, input), &reached_by));
                        return Ok(is_exhaustive);
                    }
                    ranked.push((best.graph.spread(&next).pairs, steps_left, number));
                }
            }
            if ranked.is_empty() {
                return Ok(is_exhaustive);
            } else if is_exhaustive {
                // Every sequence of this length has been tried, and none is done.
                self.lower_bound = self.lower_bound.max(length + 1);
            }
            is_exhaustive &= ranked.len() <= width;
            // The fewest pairs that are still confused come first.
            ranked.sort_unstable();
            level = ranked.iter().take(width).map(|&(.., number)| number).collect();
        }
        Ok(false)
    }
}

/// The family after an input, sorted by number, unless the input is undefined somewhere or can lose.
pub(super) fn family_after(
    graph: &mut SetGraph<'_>,
    family: &[SetId],
    input: InputId,
    work: &mut Work,
) -> Result<Option<Vec<SetId>>, Halt> {
    let (machine, mut next) = (graph.rules().machine(), Vec::new());
    for &set in family {
        let branches = graph.branches(set, input, work)?;
        if branches.is_empty() {
            return Ok(None);
        }
        next.extend(branches.iter().map(|&(_, set)| set));
    }
    if graph.rules().forcing.is_some() {
        // Every run must end in the same state, so the outputs are of no use.
        let states = sorted_set(next.iter().flat_map(|&set| graph.states(set)).copied());
        next = vec![graph.intern(&states, work)?];
    } else if machine.is_complete() && machine.is_observable() {
        // A known state stays known, and forbids no input.
        next.retain(|&set| graph.states(set).len() > 1);
    }
    let mut next = sorted_set(next);
    if !machine.is_deterministic() && next.len() <= MAX_COMPARED_SETS {
        // Whatever homes a set homes its subsets, and without them far fewer families differ.
        work.spend(next.len() * next.len() / 2)?;
        let all = next.clone();
        next.retain(|&set| {
            !all.iter().any(|&other| is_proper_subset(graph.states(set), graph.states(other)))
        });
    }
    Ok(Some(next).filter(|next| !next.iter().any(|&set| graph.is_lost_by_table(set))))
}

fn is_proper_subset(states: &[StateId], of: &[StateId]) -> bool {
    states.len() < of.len() && states.iter().all(|state| of.binary_search(state).is_ok())
}
