//! Each pair's least height in an observable machine.
//!
//! Most pairs of most machines need one step, so only the first round's survivors get a cell,
//! found by counting the survivors before them.

use std::sync::Arc;

use super::fixpoint::Fixpoint;
use super::intersection::{Pair, settling_input};
use super::triangle::Triangle;
use crate::ids::InputId;
use crate::limits::{Cancel, Error, Limit, MAX_PAIR_TABLE_BYTES};
use crate::machine::Machine;

pub(crate) struct Heights {
    machine: Arc<Machine>,
    survivors: Triangle,
    survivors_before_word: Vec<u32>,
    /// 0 for a pair that cannot be homed.
    cells: Vec<u32>,
    max: u32,
}

impl Heights {
    pub(super) fn new(machine: &Arc<Machine>, cancel: &Cancel) -> Result<Self, Error> {
        let mut fixpoint = Fixpoint::start(machine, cancel)?;
        Limit::PairTable.check(4 * fixpoint.alive_count, MAX_PAIR_TABLE_BYTES)?;
        let survivors = fixpoint.alive.clone();
        let counts = survivors
            .words()
            .iter()
            .scan(0, |total, word| Some(std::mem::replace(total, *total + word.count_ones())));
        let survivors_before_word = counts.collect();
        let cells = vec![0; fixpoint.alive_count as usize];
        let mut heights =
            Heights { machine: machine.clone(), survivors, survivors_before_word, cells, max: 0 };
        fixpoint.finish(Some(&mut |pair, height| {
            let cell =
                heights.cell(pair).expect("a later round removes only survivors of the first");
            heights.cells[cell] = height;
        }))?;
        heights.max = fixpoint.max_height;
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

    /// The height, and the first input of a shortest test.
    pub(crate) fn first_step(&self, pair: Pair) -> Option<(u32, InputId)> {
        let height = self.height(pair)?;
        let input = settling_input(&self.machine, pair, |next| {
            self.height(next).is_none_or(|next| next >= height)
        })?;
        Some((height, input))
    }

    /// The pairs that need more than one step, or cannot be homed.
    pub(crate) fn hard_pairs(&self) -> impl Iterator<Item = Pair> {
        self.survivors.pairs()
    }

    #[inline]
    fn cell(&self, pair: Pair) -> Option<usize> {
        let (index, bit) = Triangle::locate(pair);
        let word = self.survivors.words()[index];
        (word & bit != 0)
            .then(|| (self.survivors_before_word[index] + (word & (bit - 1)).count_ones()) as usize)
    }
}
