//! Ranks the moves from a position without looking past them.

use super::score::{Doubt, Standing};
use crate::machine::Machine;
use crate::pairs::pair_count;

/// Less is better, field by field. A merge cannot be undone, so it counts before how evenly the
/// starts are split.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Promise {
    /// It is not sure to exclude any start, nor is it the splitting tree's way towards that.
    stalls: bool,
    /// The pairs of starts that it merges, for each pair that it tells apart.
    loss: u64,
    /// The starts of the outcome that has most.
    most_starts: u32,
    /// The pairs of starts, summed over the outcomes.
    all_pairs: u64,
    /// The states of the largest outcome, which is what going on from there costs.
    largest_size: usize,
}

impl Promise {
    /// Each outcome comes with the number of states in its groups. `is_guided` says that the move
    /// is the splitting tree's.
    pub(super) fn of<'a>(
        machine: &Machine,
        from: &Standing,
        outcomes: impl Iterator<Item = (&'a Standing, usize)>,
        is_guided: bool,
    ) -> Self {
        let pairs = |starts: u32| pair_count(starts as usize);
        let (mut most_starts, mut all_pairs, mut largest_size, mut floor) = (0, 0, 0, Doubt::NONE);
        for (outcome, size) in outcomes {
            most_starts = outcome.starts.max(most_starts);
            all_pairs += pairs(outcome.starts);
            largest_size = size.max(largest_size);
            floor = floor.and(outcome.floor);
        }
        // A start of any other machine can be in several outcomes, so only the worst one counts.
        let pairs_left = if machine.is_deterministic() { all_pairs } else { pairs(most_starts) };
        let told_apart = pairs(from.starts).saturating_sub(pairs_left);
        let merged = floor.pairs.saturating_sub(from.floor.pairs);
        // The bits of a float that is not negative sort as its value does.
        let loss = (merged as f64 / told_apart.max(1) as f64).to_bits();
        Promise {
            stalls: told_apart == 0 && !is_guided,
            loss,
            most_starts,
            all_pairs,
            largest_size,
        }
    }

    pub(super) fn makes_progress(self) -> bool {
        !self.stalls
    }
}
