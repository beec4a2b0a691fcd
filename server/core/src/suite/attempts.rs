//! Builds a suite several times with varied weights, and keeps the smallest.
//!
//! The work is counted, and the random choices have a fixed seed, so the result is the same each
//! time. A small machine gets many attempts. A large one gets a single attempt, which searches for
//! new words only as often as its allowance lasts.

use std::ops::Range;

use super::distances::Distances;
use super::draft::Draft;
use super::outcome::{MAX_PENDING_INPUTS, MAX_SUITE_INPUTS, Progress, SuiteError};
use super::table::Table;
use super::weights::Weights;
use crate::ids::InputId;
use crate::limits::Cancel;

pub(super) type Sequences = Vec<Vec<InputId>>;

/// The most attempts for each path to test. A tiny machine has only so many suites to try.
const MAX_ATTEMPTS_PER_PATH: u64 = 100;

/// What all attempts share.
pub(super) struct Setting<'a> {
    pub(super) table: &'a Table,
    pub(super) distances: &'a Distances,
    pub(super) extra: usize,
}

pub(super) struct Attempt<'a> {
    pub(super) weights: Weights,
    pub(super) random: fastrand::Rng,
    pub(super) cancel: &'a Cancel,
    progress: &'a Progress,
    /// The part of the whole progress that these attempts make.
    span: Range<f64>,
    size_to_beat: u64,
    allowance: u64,
    /// The work of the earlier attempts, and of this one.
    spent_before: u64,
    spent: u64,
    /// The work of this attempt before searches became a choice.
    spent_on_basis: u64,
}

impl<'a> Attempt<'a> {
    pub(super) fn first(allowance: u64, cancel: &'a Cancel, progress: &'a Progress) -> Self {
        Attempt {
            weights: Weights::FIRST,
            random: fastrand::Rng::with_seed(0),
            cancel,
            progress,
            span: 0.0..1.0,
            size_to_beat: u64::MAX,
            allowance,
            spent_before: 0,
            spent: 0,
            spent_on_basis: 0,
        }
    }

    pub(super) fn spanning(self, span: Range<f64>) -> Self {
        Attempt { span, ..self }
    }

    /// Takes note of a draft that is done by this share, and says whether it can still be the best.
    pub(super) fn goes_on(&mut self, draft: &Draft<'_>, share: f64) -> Result<bool, SuiteError> {
        self.cancel.check()?;
        self.spent = draft.facts.work();
        let share_spent = (self.spent_before + self.spent) as f64 / self.allowance as f64;
        let done =
            if self.spent_before == 0 { share.min(share_spent) } else { share_spent.min(1.0) };
        self.progress.reach(self.span.start + done * (self.span.end - self.span.start));
        if draft.size - draft.sequences.len() as u64 > MAX_SUITE_INPUTS {
            return self.give_up(SuiteError::TooManyInputs);
        }
        if draft.facts.node_count() > MAX_PENDING_INPUTS {
            return self.give_up(SuiteError::TooLongProof);
        }
        Ok(draft.size < self.size_to_beat)
    }

    /// Passing a limit is an error only if there is no suite yet.
    pub(super) fn give_up(&self, error: SuiteError) -> Result<bool, SuiteError> {
        if self.size_to_beat == u64::MAX { Err(error) } else { Ok(false) }
    }

    pub(super) fn begin_searches(&mut self, work: u64) {
        self.spent_on_basis = work;
    }

    /// Whether the work so far is within the share of the allowance that the draft has earned.
    /// The root favours early searches, whose words have the most uses ahead of them.
    pub(super) fn may_search(&self, work: u64, share: f64) -> bool {
        ((work - self.spent_on_basis) as f64) < self.allowance as f64 * share.sqrt()
    }

    /// Calls `build` until another call would pass the allowance, and gives the smallest of
    /// its results and the `known` suite.
    pub(super) fn smallest(
        mut self,
        paths: u64,
        known: Option<Sequences>,
        mut build: impl FnMut(&mut Self) -> Result<Option<Sequences>, SuiteError>,
    ) -> Result<Sequences, SuiteError> {
        self.size_to_beat = known.as_ref().map_or(u64::MAX, size);
        let (mut best, mut best_weights) = (known.unwrap_or_default(), self.weights);
        for _ in 0..=MAX_ATTEMPTS_PER_PATH * paths {
            if let Some(sequences) = build(&mut self)? {
                self.size_to_beat = size(&sequences);
                (best, best_weights) = (sequences, self.weights);
            }
            self.spent_before += self.spent;
            if self.spent_before + self.spent > self.allowance {
                break;
            }
            self.weights = best_weights.varied(&mut self.random);
        }
        Ok(best)
    }
}

/// Sequences plus inputs.
fn size(sequences: &Sequences) -> u64 {
    sequences.iter().map(|sequence| 1 + sequence.len() as u64).sum()
}
