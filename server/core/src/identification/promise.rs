//! Ranks the moves from a position without looking past them.

use super::score::Doubt;

/// What the ranking needs to know of a position.
#[derive(Clone, Copy)]
pub(super) struct Outlook {
    pub(super) starts: u32,
    pub(super) floor: Doubt,
    /// The states of all its groups.
    pub(super) size: usize,
}

/// Less is better. A merge cannot be undone, so it counts before how evenly the starts are split.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Promise {
    /// It is not sure to exclude any start, nor is it the splitting tree's way towards that.
    pub(super) stalls: bool,
    /// The pairs of starts that it merges, for each pair that it tells apart.
    loss: u64,
    most_starts: u32,
    all_pairs: u64,
    largest_size: usize,
}

impl Promise {
    pub(super) fn of(
        from: Outlook,
        outcomes: impl Iterator<Item = Outlook> + Clone,
        is_deterministic: bool,
        is_guided: bool,
    ) -> Self {
        let pairs = |starts: u32| u64::from(starts) * u64::from(starts.saturating_sub(1)) / 2;
        let starts = outcomes.clone().map(|outcome| outcome.starts);
        let most_starts = starts.clone().max().unwrap_or(0);
        let all_pairs: u64 = starts.map(pairs).sum();
        // A start of any other machine can be in several outcomes, so only the worst one counts.
        let pairs_left = if is_deterministic { all_pairs } else { pairs(most_starts) };
        let told_apart = pairs(from.starts).saturating_sub(pairs_left);
        let floor = outcomes.clone().fold(Doubt::NONE, |floor, outcome| floor.and(outcome.floor));
        let merged = floor.pairs.saturating_sub(from.floor.pairs);
        Promise {
            stalls: told_apart == 0 && !is_guided,
            // The bits of a float that is not negative sort as its value does.
            loss: (merged as f64 / told_apart.max(1) as f64).to_bits(),
            most_starts,
            all_pairs,
            largest_size: outcomes.map(|outcome| outcome.size).max().unwrap_or(0),
        }
    }
}
