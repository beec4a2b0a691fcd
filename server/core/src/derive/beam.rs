//! Searches for a short fixed sequence: breadth first, keeping the best few of each level.
//!
//! The beam widens until it drops nothing, which proves the result. Whether a sequence exists at
//! all is PSPACE-hard for nondeterministic machines, so the budget often ends first.

use super::plan::Plan;
use crate::ids::{InputId, StateId};
use crate::sets::{SetId, Spread, Store};
use crate::work::{Halt, Work};

/// A narrow beam can wander for ever, so its depth is bound to its width. Most machines
/// that have a sequence have one shorter than this, which even the first pass can then find.
const DEPTH_PER_WIDTH: usize = 32;
/// Comparing a family's sets with each other is quadratic, so a larger family keeps its subsets.
const MAX_COMPARED_SETS: usize = 64;
/// Each pass is this many times as wide as the last, so all earlier ones add only a third to its cost.
const WIDTH_GROWTH: usize = 4;

/// The sets that the outputs so far may have left, sorted by number.
pub(super) type Family = Vec<SetId>;

pub(super) struct Beam<'p, 'a> {
    pub(super) plan: &'p mut Plan<'a>,
    root: SetId,
    /// The sequences that have been found, each shorter than the one before.
    pub(super) found: Vec<Vec<InputId>>,
    pub(super) lower_bound: usize,
}

impl<'p, 'a> Beam<'p, 'a> {
    pub(super) fn new(plan: &'p mut Plan<'a>, root: SetId, lower_bound: usize) -> Self {
        Beam { plan, root, found: Vec::new(), lower_bound }
    }

    /// Returns once the last sequence is proved shortest, or it is proved that there is no sequence.
    pub(super) fn search(&mut self, work: &mut Work<'_>) -> Result<(), Halt> {
        let mut width = 1;
        while self.found.last().is_none_or(|best| best.len() > self.lower_bound) {
            if self.pass(width, work)? {
                self.lower_bound = self.found.last().map_or(self.lower_bound, Vec::len);
                break;
            }
            width *= WIDTH_GROWTH;
        }
        Ok(())
    }

    /// The family after an input, unless that is undefined somewhere or can lose.
    pub(super) fn apply(
        &mut self,
        family: &[SetId],
        input: InputId,
        work: &mut Work<'_>,
    ) -> Result<Option<Family>, Halt> {
        let graph = &mut self.plan.graph;
        let mut next = Family::new();
        for &set in family {
            let branches = graph.branches(set, input, work)?;
            if branches.is_empty() {
                return Ok(None);
            }
            next.extend(branches.iter().map(|branch| branch.1));
        }
        let machine = graph.rules.machine();
        if graph.rules.forcing.is_some() {
            // Every run must end in the same state, so the outputs are of no use.
            let mut states: Vec<StateId> =
                next.iter().flat_map(|&set| graph.states(set)).copied().collect();
            states.sort_unstable();
            states.dedup();
            next = vec![graph.intern(&states, work)?];
        } else if machine.is_complete() && machine.is_observable() {
            // A known state stays known, and forbids no input.
            next.retain(|&set| graph.states(set).len() > 1);
        }
        next.sort_unstable();
        next.dedup();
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

    /// The number of pairs that are still confused.
    pub(super) fn confused_pairs(&self, family: &[SetId]) -> u64 {
        Spread::of(family.iter().map(|&set| self.plan.graph.states(set).len())).pairs
    }

    /// True if nothing was dropped.
    fn pass(&mut self, width: usize, work: &mut Work<'_>) -> Result<bool, Halt> {
        let mut families = Store::new();
        let mut level = vec![families.intern(&[self.root])?];
        let mut parents = vec![(0, InputId::default())];
        let mut exhaustive = true;
        for length in 1..=DEPTH_PER_WIDTH * width {
            let mut ranked = Vec::new();
            for &number in &level {
                let family = families.get(number).to_vec();
                for input in self.plan.graph.candidate_inputs(family[0]) {
                    let Some(next) = self.apply(&family, input, work)? else { continue };
                    if families.intern(&next)? < parents.len() {
                        continue;
                    }
                    parents.push((number, input));
                    let steps_left = self.steps_left(&next, work)?;
                    if self.found.last().is_some_and(|best| length + steps_left >= best.len()) {
                        continue;
                    }
                    if steps_left == 0 {
                        self.found.push(sequence_to(parents.len() - 1, &parents));
                        return Ok(exhaustive);
                    }
                    ranked.push((self.confused_pairs(&next), steps_left, parents.len() - 1));
                }
            }
            if ranked.is_empty() {
                return Ok(exhaustive);
            }
            if exhaustive {
                self.lower_bound = self.lower_bound.max(length + 1);
            }
            exhaustive &= ranked.len() <= width;
            ranked.sort_unstable();
            level = ranked.iter().take(width).map(|entry| entry.2).collect();
        }
        Ok(false)
    }

    /// A lower bound, which is 0 only for a family that is done.
    fn steps_left(&mut self, family: &[SetId], work: &mut Work<'_>) -> Result<usize, Halt> {
        family
            .iter()
            .try_fold(0, |most, &set| Ok(most.max(self.plan.bounds(set, work)?.lower as usize)))
    }
}

fn sequence_to(mut number: usize, parents: &[(usize, InputId)]) -> Vec<InputId> {
    let mut sequence = Vec::new();
    while number != 0 {
        sequence.push(parents[number].1);
        number = parents[number].0;
    }
    sequence.reverse();
    sequence
}

fn is_proper_subset(states: &[StateId], of: &[StateId]) -> bool {
    states.len() < of.len() && states.iter().all(|state| of.binary_search(state).is_ok())
}
