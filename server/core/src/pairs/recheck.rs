//! The non-homing pairs of an observable machine, from those of a machine that differs in a few states.
//!
//! A pair whose own transitions are the same changes its verdict only if one of its successors does.
//! So both stages start at the pairs that hold a changed state, and go on to the predecessors of each
//! pair that they change.
//!
//! The first stage adds pairs, on the assumption that every earlier non-homing pair still is one. To
//! decide a pair, it follows the intersection up to those pairs and to pairs that two steps home, and
//! runs the fixpoint on that region alone. The assumption can only leave too many pairs, so the
//! second stage, which removes pairs as the fixpoint does, ends with exactly the right ones.
//!
//! A changed state usually costs about one pass over the transitions. Where most pairs need many
//! steps, a region is most of the intersection, and the work runs out.

use std::cell::OnceCell;
use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::backward::for_predecessors;
use super::intersection::{Pair, for_successors_on, ordered, settling_input};
use super::pair_set::PairSet;
use crate::ids::StateId;
use crate::machine::Machine;
use crate::work::{Halt, Work};

/// Starting afresh costs transitions × states / 64 operations on words, at the least. A transition
/// here costs about four of those, so a check that gives up has wasted a quarter of that.
const FRESH_COST_DIVISOR: u64 = 64 * 4 * 4;

/// The work past which starting afresh is better.
pub(super) fn allowance(machine: &Machine) -> u64 {
    machine.transition_count() as u64 * machine.state_count() as u64 / FRESH_COST_DIVISOR
}

/// The non-homing pairs of `machine`, given those of `earlier`.
pub(super) fn non_homing_pairs(
    machine: &Machine,
    earlier: &Machine,
    earlier_pairs: &PairSet,
    work: &mut Work,
) -> Result<PairSet, Halt> {
    let is_new = |state: StateId| state.index() >= earlier.state_count();
    let is_changed =
        |&state: &StateId| is_new(state) || machine.edges(state) != earlier.edges(state);
    let changed: Vec<StateId> = machine.states().filter(is_changed).collect();
    // Each changed state is in a pair with every other, whose transitions will all be read.
    let per_state = machine.transition_count().max(machine.state_count());
    work.spend(changed.len().saturating_mul(per_state))?;

    let mut check = Recheck {
        machine,
        reversed: OnceCell::new(),
        earlier: |pair: Pair| !is_new(pair[1]) && earlier_pairs.contains(pair),
        verdicts: FxHashMap::default(),
    };
    let pairs_with = |state| {
        let others = machine.states().filter(move |&other| other != state);
        others.map(move |other| ordered(state, other))
    };
    // A pair that was non-homing can only go, and any other can only come.
    let (to_remove, to_add) =
        changed.into_iter().flat_map(pairs_with).partition(|&pair| (check.earlier)(pair));
    check.add_pairs(to_add, work)?;
    check.remove_pairs(to_remove, work)?;
    check.verdicts.retain(|&pair, &mut now| now != (check.earlier)(pair));
    Ok(earlier_pairs.edited(machine.state_count(), check.verdicts)?)
}

struct Recheck<'a, F> {
    machine: &'a Machine,
    reversed: OnceCell<Machine>,
    /// Whether a pair was non-homing before the edit.
    earlier: F,
    /// Whether a pair is non-homing now, where a stage has decided it.
    verdicts: FxHashMap<Pair, bool>,
}

impl<F: Fn(Pair) -> bool> Recheck<'_, F> {
    fn is_non_homing(&self, pair: Pair) -> bool {
        self.verdicts.get(&pair).copied().unwrap_or_else(|| (self.earlier)(pair))
    }

    /// Whether no input is sure to take the pair out of the non-homing ones.
    fn stays(&self, pair: Pair, work: &mut Work) -> Result<bool, Halt> {
        work.spend(self.machine.edges(pair[0]).len())?;
        Ok(settling_input(self.machine, pair, |next| self.is_non_homing(next)).is_none())
    }

    /// Decides each pending pair with its region, and goes on to the predecessors of what stays.
    fn add_pairs(&mut self, mut pending: Vec<Pair>, work: &mut Work) -> Result<(), Halt> {
        while let Some(pair) = pending.pop() {
            let mut region = self.region_from(pair, work)?;
            // Strike off the pairs that do not stay, until a pass strikes off none.
            loop {
                let (mut kept, size) = (Vec::new(), region.len());
                for pair in region {
                    let stays = self.stays(pair, work)?;
                    self.verdicts.insert(pair, stays);
                    kept.extend(stays.then_some(pair));
                }
                region = kept;
                if region.len() == size {
                    break;
                }
            }
            for pair in region {
                self.push_predecessors(pair, &mut pending, work)?;
            }
        }
        Ok(())
    }

    /// Removes each pending pair that does not stay, and goes on to its predecessors.
    fn remove_pairs(&mut self, mut pending: Vec<Pair>, work: &mut Work) -> Result<(), Halt> {
        while let Some(pair) = pending.pop() {
            if self.is_non_homing(pair) && !self.stays(pair, work)? {
                self.verdicts.insert(pair, false);
                self.push_predecessors(pair, &mut pending, work)?;
            }
        }
        Ok(())
    }

    /// The open pairs that a pair leads to through open pairs, farthest first. They start as non-homing.
    fn region_from(&mut self, pair: Pair, work: &mut Work) -> Result<Vec<Pair>, Halt> {
        // Most pairs are not open, so the first stays out of the queue, which then needs no room.
        let (mut region, mut met, mut next) = (Vec::new(), VecDeque::new(), Some(pair));
        while let Some(pair) = next {
            if self.is_open(pair, work)? {
                self.verdicts.insert(pair, true);
                region.push(pair);
                for input in self.machine.defined_inputs(pair[0]) {
                    for_successors_on(self.machine, pair, input, |next| met.push_back(next));
                }
                // Each successor's transitions will be followed too.
                work.spend(self.machine.edges(pair[0]).len().pow(2))?;
            }
            next = met.pop_front();
        }
        region.reverse();
        Ok(region)
    }

    /// Whether the pair has no verdict yet, and two steps do not home it.
    fn is_open(&self, pair: Pair, work: &mut Work) -> Result<bool, Halt> {
        let needs_two = |pair| settling_input(self.machine, pair, |_| true).is_none();
        if !needs_two(pair) || (self.earlier)(pair) || self.verdicts.contains_key(&pair) {
            return Ok(false);
        }
        work.spend(self.machine.edges(pair[0]).len())?;
        Ok(settling_input(self.machine, pair, needs_two).is_none())
    }

    fn push_predecessors(
        &self,
        [a, b]: Pair,
        pending: &mut Vec<Pair>,
        work: &mut Work,
    ) -> Result<(), Halt> {
        let reversed = self.reversed.get_or_init(|| self.machine.reversed());
        // This is spent first, since two states that many lead to have very many predecessors.
        work.spend(reversed.edges(a).len() * reversed.edges(b).len())?;
        for_predecessors(reversed, [a, b], |a, b| pending.push(ordered(a.target, b.target)));
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use fastrand::Rng;

    use super::*;
    use crate::limits::Cancel;
    use crate::pairs::fixpoint::Fixpoint;
    use crate::testing::machine_of;

    /// A target, or none, for each state, each of two inputs and each of two outputs.
    fn machine(targets: &[Option<usize>]) -> Machine {
        let states = targets.len() / 4;
        let row = |cell: usize| Some([cell / 4, cell / 2 % 2, cell % 2, targets[cell]? % states]);
        machine_of([states, 2, 2], (0..targets.len()).filter_map(row))
    }

    fn sorted(pairs: &PairSet) -> Vec<Pair> {
        let mut sorted: Vec<Pair> = pairs.pairs().collect();
        sorted.sort_unstable();
        assert_eq!(sorted.len() as u64, pairs.len());
        sorted
    }

    /// Machines this small would never get the work to do this, so the engine's tests cannot see it.
    #[test]
    fn any_series_of_edits_gives_the_pairs_of_a_fresh_start() {
        let cancel = Cancel::default();
        let fresh = |machine: &Machine| Fixpoint::run(machine, &cancel).unwrap().into_survivors();
        let (mut gained, mut lost) = (0, 0);
        for seed in 0..400 {
            let mut random = Rng::with_seed(seed);
            let density = random.u32(5..10);
            let target =
                |random: &mut Rng| (random.u32(..10) < density).then(|| random.usize(..16));
            let mut targets: Vec<_> =
                (0..4 * random.usize(8..16)).map(|_| target(&mut random)).collect();
            let mut earlier = machine(&targets);
            let mut pairs = fresh(&earlier);
            for _ in 0..12 {
                match random.u32(..8) {
                    0 => targets.extend([(); 4].map(|()| target(&mut random))),
                    1 if targets.len() > 4 => targets.truncate(targets.len() - 4),
                    _ => {}
                }
                for _ in 0..random.u32(..3) {
                    let cell = random.usize(..targets.len());
                    targets[cell] = target(&mut random);
                }
                let edited = machine(&targets);
                let now =
                    non_homing_pairs(&edited, &earlier, &pairs, &mut Work::new(u64::MAX, &cancel))
                        .unwrap();
                assert_eq!(sorted(&now), sorted(&fresh(&edited)), "seed {seed}");
                gained += usize::from(now.len() > pairs.len() + 16);
                lost += usize::from(pairs.len() > now.len() + 16);
                (earlier, pairs) = (edited, now);
            }
        }
        // One state is in too few pairs for such a change, so these needed the predecessors.
        assert!(gained > 20 && lost > 20, "{gained} {lost}");
    }
}
