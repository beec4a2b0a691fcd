//! A set of pairs as the lower half of a bit matrix.
//!
//! Rows come in blocks of 64. Each row of block `k` has `k + 1` words, and bit `low` of row `high`
//! stands for the pair.

use rayon::prelude::*;

use super::intersection::Pair;
use crate::ids::StateId;
use crate::limits::{Cancel, Error, Limit};
use crate::lists::ones;

/// Below this many words, handing blocks to other threads costs more than it saves.
const PARALLEL_WORDS: usize = 32 * 1024;

#[derive(Clone)]
pub(crate) struct Triangle {
    states: usize,
    words: Vec<u64>,
}

impl Triangle {
    pub(crate) fn empty(states: usize) -> Result<Self, Error> {
        Ok(Triangle { states, words: vec![0; Self::words_for(states)?] })
    }

    /// Fails if a table for this many states is over the limit.
    pub(super) fn words_for(states: usize) -> Result<usize, Error> {
        let blocks = states.div_ceil(64) as u64;
        let words = 32 * blocks * (blocks + 1);
        // A sweep needs the whole matrix beside this half.
        Limit::PairTable.check(3 * 8 * words)?;
        Ok(words as usize)
    }

    /// The word that holds a pair, and the pair's bit in it.
    #[inline]
    pub(super) fn locate([low, high]: Pair) -> (usize, u64) {
        (row_start(high.index()) + low.index() / 64, 1 << (low.index() % 64))
    }

    #[inline]
    pub(crate) fn contains(&self, pair: Pair) -> bool {
        let (word, bit) = Self::locate(pair);
        self.words[word] & bit != 0
    }

    #[inline]
    pub(crate) fn insert(&mut self, pair: Pair) {
        let (word, bit) = Self::locate(pair);
        self.words[word] |= bit;
    }

    /// Whether the pair was there.
    #[inline]
    pub(crate) fn remove(&mut self, pair: Pair) -> bool {
        let (word, bit) = Self::locate(pair);
        let present = self.words[word] & bit != 0;
        self.words[word] &= !bit;
        present
    }

    pub(super) fn state_count(&self) -> usize {
        self.states
    }

    pub(super) fn words(&self) -> &[u64] {
        &self.words
    }

    pub(super) fn row(&self, high: usize) -> &[u64] {
        &self.words[row_start(high)..][..high / 64 + 1]
    }

    pub(super) fn row_pairs(&self, high: usize) -> impl Iterator<Item = Pair> {
        ones(self.row(high)).map(move |low| [StateId::new(low), StateId::new(high)])
    }

    pub(super) fn pairs(&self) -> impl Iterator<Item = Pair> {
        (0..self.states).flat_map(|high| self.row_pairs(high))
    }

    /// Calls `visit` with each block's number and rows, and adds up what it returns.
    pub(super) fn update_blocks(
        &mut self,
        cancel: &Cancel,
        visit: impl Fn(usize, &mut [u64]) -> u64 + Sync,
    ) -> Result<u64, Error> {
        let parallel = self.words.len() >= PARALLEL_WORDS;
        let mut rest = self.words.as_mut_slice();
        let blocks: Vec<_> = (0..self.states.div_ceil(64))
            .filter_map(|block| Some((block, rest.split_off_mut(..64 * (block + 1))?)))
            .collect();
        let visit = |(block, rows)| cancel.check().map(|()| visit(block, rows));
        if parallel {
            blocks.into_par_iter().with_max_len(1).map(visit).sum()
        } else {
            blocks.into_iter().map(visit).sum()
        }
    }
}

/// The blocks before block `k` have 64 × (1 + … + k) words, which is 32 × k × (k + 1).
#[inline]
fn row_start(row: usize) -> usize {
    let block = row / 64;
    (32 * block + row % 64) * (block + 1)
}

#[inline(always)]
pub(super) fn count_ones(words: &[u64]) -> u64 {
    words.iter().map(|word| u64::from(word.count_ones())).sum()
}

/// The states as one row of a bit matrix.
pub(super) fn bit_row(states: impl Iterator<Item = StateId>, words: usize) -> Vec<u64> {
    let mut bits = vec![0; words];
    for state in states {
        bits[state.index() / 64] |= 1 << (state.index() % 64);
    }
    bits
}
