//! The largest complete submachine of the intersection: the pairs that no test homes.
//!
//! Each round removes the pairs that have an input with no surviving successor, as in the proof of
//! Kushik and Yevtushenko's Proposition 3.3. So a pair goes in the round that is its least height.
//! A round is run in whichever of three ways is cheapest for it, as in direction-optimising
//! breadth-first search:
//!
//! | Method | Looks at | Suits a round with |
//! |---|---|---|
//! | Sweep | All pairs, 64 at a time | Many pairs left, and many just removed |
//! | Rescan | Each pair that is left | Few pairs left |
//! | Backward | The predecessors of the pairs just removed | Few pairs just removed |
//!
//! The table takes states² / 16 bytes, and a sweep twice as much again. That is the weak spot: it
//! limits a machine that has no `quick_test` to about 107,000 states.

use std::cell::OnceCell;

use super::backward::FanIn;
use super::costs::{Costs, Method};
use super::intersection::{Pair, pair_count, settling_input};
use super::pair_set::PairSet;
use super::sweep::Sweep;
use super::triangle::Triangle;
use super::{backward, first_round};
use crate::ids::StateId;
use crate::limits::{Cancel, Error};
use crate::lists::ones;
use crate::machine::Machine;

pub(super) struct Fixpoint<'a> {
    machine: &'a Machine,
    /// Made only if a round needs predecessors.
    reversed: OnceCell<Machine>,
    cancel: &'a Cancel,
    /// The pairs that no round has removed.
    alive: Triangle,
    alive_count: u64,
    /// The last round that removed a pair.
    max_height: u32,
}

impl<'a> Fixpoint<'a> {
    /// Runs every round.
    pub(super) fn run(machine: &'a Machine, cancel: &'a Cancel) -> Result<Self, Error> {
        let mut fixpoint = Fixpoint::start(machine, cancel)?;
        fixpoint.finish(None::<fn(Pair, u32)>)?;
        Ok(fixpoint)
    }

    /// Runs the first round.
    pub(super) fn start(machine: &'a Machine, cancel: &'a Cancel) -> Result<Self, Error> {
        let reversed = OnceCell::new();
        let reverse = || reversed.get_or_init(|| machine.reversed());
        let (alive, alive_count) = first_round::survivors(machine, reverse, cancel)?;
        let max_height = u32::from(alive_count < pair_count(machine.state_count()));
        Ok(Fixpoint { machine, reversed, cancel, alive, alive_count, max_height })
    }

    /// The pairs that no round has removed so far, and their number.
    pub(super) fn survivors(&self) -> (&Triangle, u64) {
        (&self.alive, self.alive_count)
    }

    pub(super) fn into_survivors(self) -> PairSet {
        PairSet::from_table(self.alive, self.alive_count)
    }

    pub(super) fn max_height(&self) -> u32 {
        self.max_height
    }

    /// Runs the other rounds. A `recorder` hears of each pair that they remove, with its height.
    pub(super) fn finish(&mut self, recorder: Option<impl FnMut(Pair, u32)>) -> Result<(), Error> {
        let costs = Costs::new(self.machine, self.alive.words().len());
        self.finish_by(recorder, |alive, removed, predecessors| {
            costs.cheapest(alive, removed, predecessors)
        })
    }

    /// `choose` is as [`Costs::cheapest`].
    fn finish_by(
        &mut self,
        mut recorder: Option<impl FnMut(Pair, u32)>,
        mut choose: impl FnMut(u64, u64, u64) -> Method,
    ) -> Result<(), Error> {
        let mut sweep: Option<Sweep<'_>> = None;
        let reversed = || self.reversed.get_or_init(|| self.machine.reversed());
        let mut fan_in = None;
        // A sweep and the first round only count what they remove. It is listed if it comes to be needed.
        let (mut removed, mut next) = (Vec::new(), Vec::new());
        let mut removed_count = pair_count(self.machine.state_count()) - self.alive_count;
        let mut is_listed = false;
        while removed_count > 0 && self.alive_count > 0 {
            self.cancel.check()?;
            let height = self.max_height + 1;
            let mut method = choose(self.alive_count, removed_count, 0);
            if method == Method::Backward {
                if !is_listed {
                    removed.clear();
                    self.for_newly_removed(sweep.as_ref(), |pair| removed.push(pair));
                }
                // A few pairs can have very many predecessors, so choose again now that they are known.
                if let Some(fan_in) = fan_in.get_or_insert_with(|| FanIn::new(reversed())) {
                    method = choose(self.alive_count, removed_count, fan_in.predecessors(&removed));
                }
            }
            if method == Method::Sweep {
                let sweep = sweep.get_or_insert_with(|| Sweep::new(self.machine));
                removed_count = self.alive_count - sweep.round(&mut self.alive, self.cancel)?;
                if let Some(record) = &mut recorder {
                    self.for_newly_removed(Some(sweep), |pair| record(pair, height));
                }
            } else {
                next.clear();
                if method == Method::Rescan {
                    rescan(self.machine, &mut self.alive, &mut next, self.cancel)?;
                } else {
                    backward::round(self.machine, reversed(), &mut self.alive, &removed, &mut next);
                }
                std::mem::swap(&mut removed, &mut next);
                removed_count = removed.len() as u64;
                if let Some(record) = &mut recorder {
                    removed.iter().for_each(|&pair| record(pair, height));
                }
            }
            is_listed = method != Method::Sweep;
            self.alive_count -= removed_count;
            self.max_height += u32::from(removed_count > 0);
        }
        Ok(())
    }

    /// The pairs that the last sweep removed, or without one, the first round.
    fn for_newly_removed(&self, sweep: Option<&Sweep<'_>>, mut visit: impl FnMut(Pair)) {
        let mut gone = Vec::new();
        for high in 0..self.machine.state_count() {
            gone.clear();
            gone.extend(self.alive.row(high).iter().map(|now| !now));
            let before = sweep.map_or(&[][..], |sweep| sweep.row_before(high));
            gone.iter_mut().zip(before).for_each(|(gone, before)| *gone &= before);
            // The row's last word goes on past the diagonal, where there are no pairs.
            gone[high / 64] &= (1 << (high % 64)) - 1;
            ones(&gone).for_each(|low| visit([StateId::new(low), StateId::new(high)]));
        }
    }
}

/// A round that tries every input on every pair that is left.
fn rescan(
    machine: &Machine,
    alive: &mut Triangle,
    removed: &mut Vec<Pair>,
    cancel: &Cancel,
) -> Result<(), Error> {
    for high in 0..machine.state_count() {
        cancel.check()?;
        let settled =
            |&pair: &Pair| settling_input(machine, pair, |next| alive.contains(next)).is_some();
        removed.extend(alive.row_pairs(high).filter(settled));
    }
    // Only now, or a pair of this round would settle another one too early.
    removed.iter().for_each(|&pair| _ = alive.remove(pair));
    Ok(())
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeMap;

    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;
    use crate::testing::machine_of;

    fn heights(
        machine: &Machine,
        methods: &[Method],
    ) -> (BTreeMap<Pair, u32>, Vec<Pair>, u64, u32) {
        let (cancel, mut heights, mut methods) =
            (Cancel::default(), BTreeMap::new(), methods.iter().cycle());
        let mut fixpoint = Fixpoint::start(machine, &cancel).unwrap();
        let mut record = |pair, height| assert_eq!(heights.insert(pair, height), None);
        fixpoint.finish_by(Some(&mut record), |_, _, _| *methods.next().unwrap()).unwrap();
        (heights, fixpoint.alive.pairs().collect(), fixpoint.alive_count, fixpoint.max_height)
    }

    fn machines() -> impl Strategy<Value = Machine> {
        let sizes = prop::sample::select(vec![2, 5, 63, 64, 65, 128, 129]);
        (sizes, 1..3usize).prop_flat_map(|(states, outputs)| {
            prop::collection::vec(prop::option::weighted(0.9, 0..states), states * 3 * outputs)
                .prop_map(move |targets| {
                    let rows = targets.iter().enumerate().filter_map(|(cell, &target)| {
                        Some([cell / outputs / 3, cell / outputs % 3, cell % outputs, target?])
                    });
                    machine_of([states, 3, outputs], rows)
                })
        })
    }

    proptest! {
        #![proptest_config(ProptestConfig { cases: 60, rng_seed: RngSeed::Fixed(1), failure_persistence: None, max_shrink_iters: 0, ..Default::default() })]

        #[test]
        fn any_mix_of_methods_removes_the_same_pairs_in_the_same_rounds(
            machine in machines(),
            mix in prop::collection::vec(prop::sample::select(vec![Method::Sweep, Method::Rescan, Method::Backward]), 2..6),
        ) {
            let expected = heights(&machine, &[Method::Rescan]);
            for methods in [&[Method::Sweep][..], &[Method::Backward], &mix] {
                prop_assert!(heights(&machine, methods) == expected, "{methods:?}");
            }
        }
    }
}
