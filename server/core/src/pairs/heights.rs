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
    survivors: Triangle,
    /// For each word of `survivors`, how many bits are set in the words before it.
    survivors_before_word: Vec<u32>,
    /// 0 for a pair that cannot be homed.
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
        let counts = survivors.words().iter().map(|word| word.count_ones());
        let survivors_before_word =
            counts.scan(0, |sum, count| Some(std::mem::replace(sum, *sum + count))).collect();
        let (survivors, cells) = (survivors.clone(), vec![0; count as usize]);
        let (machine, hardness) = (machine.clone(), vec![0; machine.state_count()]);
        let mut heights =
            Heights { machine, survivors, survivors_before_word, cells, hardness, max: 0 };
        fixpoint.finish(Some(&mut |pair, height| {
            let cell =
                heights.cell(pair).expect("a later round removes only survivors of the first");
            heights.cells[cell] = height;
            // Rounds come in the order of their heights, so the last one to write is the greatest.
            pair.iter().for_each(|state| heights.hardness[state.index()] = height);
        }))?;
        heights.max = fixpoint.max_height();
        Ok(heights)
    }

    pub(crate) fn max(&self) -> u32 {
        self.max
    }

    /// `None` if the pair cannot be homed.
    #[inline]
    pub(crate) fn height(&self, pair: Pair) -> Option<u32> {
        self.cell(pair).map_or(Some(1), |cell| Some(self.cells[cell]).filter(|&height| height > 0))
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
        self.survivors.pairs()
    }

    /// `None` for a pair that one step homes.
    #[inline]
    fn cell(&self, pair: Pair) -> Option<usize> {
        let (index, bit) = Triangle::locate(pair);
        let word = self.survivors.words()[index];
        (word & bit != 0)
            .then(|| (self.survivors_before_word[index] + (word & (bit - 1)).count_ones()) as usize)
    }
}
