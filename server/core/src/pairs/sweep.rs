//! One round of the fixpoint for all pairs at once, 64 rows at a time.
//!
//! A state and a partner stay if every input leaves them *unsettled*: one of them lacks it, or both
//! can give one output and go to a pair that was alive. Read pair by pair, that is one scattered bit
//! for each two transitions. So for a block of 64 states and an input, this gathers the rows of their
//! targets and transposes them. One word then says, for all 64 states, whether their target is still
//! confused with a given state, and each transition of a partner costs one lookup.
//!
//! A round costs about transitions × states / 64 however few pairs are left, which suits only rounds
//! that remove many.

use multiversion::multiversion;

use super::triangle::{Triangle, count_ones};
use crate::ids::{OutputId, StateId};
use crate::limits::{Cancel, Error};
use crate::machine::{Machine, Transition};

pub(super) struct Sweep<'a> {
    machine: &'a Machine,
    /// Each input's transitions, sorted by source.
    by_input: Vec<Vec<Arrow>>,
    /// Both halves of the matrix as the round began.
    before: Vec<u64>,
    row_words: usize,
}

/// A transition on an input that is known.
#[derive(Clone, Copy)]
struct Arrow {
    source: StateId,
    output: OutputId,
    target: StateId,
}

impl<'a> Sweep<'a> {
    pub(super) fn new(machine: &'a Machine) -> Self {
        let mut by_input = vec![Vec::new(); machine.input_count()];
        for Transition { source, input, output, target } in machine.transitions() {
            by_input[input.index()].push(Arrow { source, output, target });
        }
        let row_words = machine.state_count().div_ceil(64);
        Sweep { machine, by_input, before: vec![0; 64 * row_words * row_words], row_words }
    }

    /// Runs a round, and returns how many pairs are left.
    pub(super) fn round(&mut self, alive: &mut Triangle, cancel: &Cancel) -> Result<u64, Error> {
        mirror(alive, &mut self.before);
        alive.update_blocks(cancel, |block, rows| sweep_block(self, block, rows))
    }

    /// Row `high` of the triangle as the last round began, and more bits beyond the diagonal.
    pub(super) fn row_before(&self, high: usize) -> &[u64] {
        &self.before[high * self.row_words..][..self.row_words]
    }
}

/// Copies the triangle into both halves of `full`, so that a row has all partners of its state.
#[multiversion(targets("x86_64+avx512f+avx512vl", "x86_64+avx2"))]
fn mirror(alive: &Triangle, full: &mut [u64]) {
    let row_words = alive.state_count().div_ceil(64);
    for block in 0..row_words {
        let rows: [&[u64]; 64] = std::array::from_fn(|offset| alive.row(block * 64 + offset));
        for (offset, row) in rows.iter().enumerate() {
            full[(block * 64 + offset) * row_words..][..=block].copy_from_slice(row);
        }
        for word in 0..=block {
            let mut tile = std::array::from_fn(|offset| rows[offset][word]);
            transpose(&mut tile);
            for (offset, bits) in tile.iter().enumerate() {
                let cell = &mut full[(word * 64 + offset) * row_words + block];
                // A tile on the diagonal holds its own lower half already.
                *cell = if word == block { *cell | bits } else { *bits };
            }
        }
    }
}

/// The round for the rows of 64 states. It returns how many pairs are left in them.
#[multiversion(targets("x86_64+avx512f+avx512vl+avx512vpopcntdq+popcnt", "x86_64+avx2+popcnt"))]
fn sweep_block(sweep: &Sweep, block: usize, rows: &mut [u64]) -> u64 {
    if rows.iter().all(|&word| word == 0) {
        return 0;
    }
    let machine = sweep.machine;
    let states: Vec<StateId> =
        (block * 64..machine.state_count()).take(64).map(StateId::new).collect();
    // Each word below has a bit for each state of the block.
    // By partner: whether every input so far leaves them unsettled, and whether this one does.
    let mut kept = vec![[!0u64; 64]; block + 1];
    let mut unsettled = vec![0u64; 64 * (block + 1)];
    // By state: whether it is confused with the target of the answer at hand.
    let mut confused = vec![[0u64; 64]; sweep.row_words];
    // By output: whether it is that of the answer at hand.
    let mut giving = vec![0u64; machine.output_count()];

    for (input, transitions) in machine.inputs().zip(&sweep.by_input) {
        let answers: Vec<_> = states.iter().map(|&state| machine.answers(state, input)).collect();
        // Partners past this block are in other rows of the triangle.
        let in_rows = transitions.partition_point(|arrow| arrow.source.index() < unsettled.len());
        let transitions = &transitions[..in_rows];
        let undefined =
            answers.iter().rev().fold(0, |bits, answers| bits << 1 | u64::from(answers.is_empty()));
        let Some(widest @ 1..) = answers.iter().map(|answers| answers.len()).max() else {
            continue;
        };
        // A partner that lacks the input is unsettled with all, and any other with those that lack it.
        unsettled.fill(!0);
        transitions.iter().for_each(|arrow| unsettled[arrow.source.index()] = undefined);
        // A word has room for one answer of each state, so take all first answers, then all second ones.
        for slot in 0..widest {
            let edges = || {
                let states = answers.iter().enumerate();
                states.filter_map(|(offset, answers)| Some((offset, answers.get(slot)?)))
            };
            // A state with no answer in this slot keeps stale bits in `confused`, but none in `giving`.
            for (offset, edge) in edges() {
                giving[edge.output.index()] |= 1 << offset;
                let row = sweep.row_before(edge.target.index());
                confused.iter_mut().zip(row).for_each(|(tile, &word)| tile[offset] = word);
            }
            for tile in &mut confused {
                transpose(tile);
            }
            let confused = confused.as_flattened();
            for &Arrow { source: partner, output, target } in transitions {
                unsettled[partner.index()] |= confused[target.index()] & giving[output.index()];
            }
            edges().for_each(|(_, edge)| giving[edge.output.index()] = 0);
        }
        let words = kept.as_flattened_mut().iter_mut().zip(&unsettled);
        words.for_each(|(kept, unsettled)| *kept &= unsettled);
    }

    // Back from a word for each partner to a row for each state.
    for (word, tile) in kept.iter_mut().enumerate() {
        transpose(tile);
        for (row, bits) in rows.chunks_exact_mut(block + 1).zip(tile) {
            row[word] &= *bits;
        }
    }
    count_ones(rows)
}

/// Transposes 64 × 64 bits by swapping ever smaller quarters.
#[inline(always)]
fn transpose(tile: &mut [u64; 64]) {
    swap_quarters::<32>(tile, 0x0000_0000_ffff_ffff);
    swap_quarters::<16>(tile, 0x0000_ffff_0000_ffff);
    swap_quarters::<8>(tile, 0x00ff_00ff_00ff_00ff);
    swap_quarters::<4>(tile, 0x0f0f_0f0f_0f0f_0f0f);
    swap_quarters::<2>(tile, 0x3333_3333_3333_3333);
    swap_quarters::<1>(tile, 0x5555_5555_5555_5555);
}

#[inline(always)]
fn swap_quarters<const SIDE: usize>(tile: &mut [u64; 64], mask: u64) {
    for square in tile.chunks_exact_mut(2 * SIDE) {
        let (upper, lower) = square.split_at_mut(SIDE);
        for (upper, lower) in upper.iter_mut().zip(lower) {
            let swapped = (*upper >> SIDE ^ *lower) & mask;
            *upper ^= swapped << SIDE;
            *lower ^= swapped;
        }
    }
}
