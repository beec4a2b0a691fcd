//! Each pair's least height in an observable machine.
//!
//! Each round of the fixpoint removes a pair, so no height is greater than the number of pairs. That
//! is the bound behind Kushik and Yevtushenko's Proposition 3.4.
//!
//! Most pairs of most machines need one step, so only the first round's survivors get a cell,
//! found by counting the survivors before them.

use std::cmp::Reverse;
use std::sync::Arc;

use super::fixpoint::Fixpoint;
use super::intersection::{Pair, settling_input};
use super::triangle::Triangle;
use crate::ids::StateId;
use crate::limits::{Cancel, Error, Limit};
use crate::machine::Machine;
use crate::test_case::FirstStep;

pub(crate) struct Heights {
    machine: Arc<Machine>,
    survivors: NumberedPairs,
    /// By the number of the survivor. 0 for a pair that cannot be homed.
    cells: Vec<u32>,
    /// For each state, the greatest height past 1 of a homing pair that holds it, or else 0.
    hardness: Vec<u32>,
    max: u32,
}

impl Heights {
    pub(super) fn new(machine: &Arc<Machine>, cancel: &Cancel) -> Result<Self, Error> {
        let mut fixpoint = Fixpoint::start(machine, cancel)?;
        let (survivors, count) = fixpoint.survivors();
        Limit::PairTable.check(4 * count)?;
        let survivors = NumberedPairs::new(survivors.clone());
        let (mut cells, mut hardness) = (vec![0; count as usize], vec![0; machine.state_count()]);
        // It runs for nearly every pair, and a call would cost a third as much again.
        fixpoint.finish(Some(
            #[inline(always)]
            |pair @ [a, b]: Pair, height| {
                cells[survivors.number(pair).expect("a later round removes only survivors")] =
                    height;
                // Rounds come in the order of their heights, so the last one to write is the greatest.
                (hardness[a.index()], hardness[b.index()]) = (height, height);
            },
        ))?;
        let (machine, max) = (machine.clone(), fixpoint.max_height());
        Ok(Heights { machine, survivors, cells, hardness, max })
    }

    pub(crate) fn max(&self) -> u32 {
        self.max
    }

    /// `None` if the pair cannot be homed.
    #[inline]
    pub(crate) fn height(&self, pair: Pair) -> Option<u32> {
        Some(self.survivors.number(pair).map_or(1, |cell| self.cells[cell])).filter(|&it| it > 0)
    }

    /// The input is the first whose every answer leaves a lower pair, or none.
    pub(crate) fn first_step(&self, pair: Pair) -> Option<FirstStep> {
        let height = self.height(pair)?;
        let input = settling_input(&self.machine, pair, |next| {
            self.height(next).is_none_or(|next| next >= height)
        })?;
        Some(FirstStep { height, input })
    }

    /// The `count` of these states that are in the highest pairs, sorted. There must be more than that.
    pub(crate) fn hardest(&self, states: &[StateId], count: usize) -> Vec<StateId> {
        let mut hardest = states.to_vec();
        hardest.select_nth_unstable_by_key(count, |&state| {
            (Reverse(self.hardness[state.index()]), state)
        });
        hardest.truncate(count);
        hardest.sort_unstable();
        hardest
    }

    /// The pairs that need more than one step, or cannot be homed.
    pub(crate) fn hard_pairs(&self) -> impl Iterator<Item = Pair> {
        self.survivors.pairs.pairs()
    }
}

/// A set of pairs, each numbered by how many come before it.
struct NumberedPairs {
    pairs: Triangle,
    /// For each word of `pairs`, how many bits are set in the words before it.
    before_word: Vec<u32>,
}

impl NumberedPairs {
    fn new(pairs: Triangle) -> Self {
        let counts = pairs.words().iter().map(|word| word.count_ones());
        let sums = counts.scan(0, |sum, count| Some(std::mem::replace(sum, *sum + count)));
        NumberedPairs { before_word: sums.collect(), pairs }
    }

    #[inline(always)]
    fn number(&self, pair: Pair) -> Option<usize> {
        let (index, bit) = Triangle::locate(pair);
        let word = self.pairs.words()[index];
        (word & bit != 0)
            .then(|| (self.before_word[index] + (word & (bit - 1)).count_ones()) as usize)
    }
}
