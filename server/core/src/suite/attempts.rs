//! Builds a suite several times with varied weights, and keeps the smallest.
//!
//! The work is counted, and the random choices have a fixed seed, so the result is the same each
//! time. A small machine gets many attempts. A large one gets a single attempt, which searches for
//! new words only as often as its allowance lasts.

use super::distances::Distances;
use super::draft::Draft;
use super::outcome::{MAX_SUITE_INPUTS, Progress, SuiteError};
use super::search::Weights;
use super::table::Table;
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
            weights: Weights {
                beam_width: 2,
                support: 0.4,
                leftover: 0.7,
                distance: 0.7,
                overlap: 0.7,
                end: 0.3,
                harmonized: 1.0,
                noise: 0.1,
            },
            random: fastrand::Rng::with_seed(0),
            cancel,
            progress,
            size_to_beat: u64::MAX,
            allowance,
            spent_before: 0,
            spent: 0,
            spent_on_basis: 0,
        }
    }

    /// Takes note of a draft that is done by this share, and says whether it can still be the best.
    pub(super) fn goes_on(&mut self, draft: &Draft<'_>, share: f64) -> Result<bool, SuiteError> {
        self.cancel.check()?;
        self.spent = draft.facts.work();
        let share_spent = (self.spent_before + self.spent) as f64 / self.allowance as f64;
        self.progress.reach(if self.spent_before == 0 {
            share.min(share_spent)
        } else {
            share_spent
        });
        if self.size_to_beat == u64::MAX
            && draft.size - draft.sequences.len() as u64 > MAX_SUITE_INPUTS
        {
            return Err(SuiteError::TooManyInputs);
        }
        Ok(draft.size < self.size_to_beat)
    }

    pub(super) fn begin_searches(&mut self, work: u64) {
        self.spent_on_basis = work;
    }

    /// Whether the work so far is within the share of the allowance that the draft has earned.
    pub(super) fn may_search(&self, work: u64, share: f64) -> bool {
        ((work - self.spent_on_basis) as f64) < self.allowance as f64 * share
    }

    /// Calls `build` until another call would pass the allowance, and gives the smallest result.
    pub(super) fn smallest(
        mut self,
        paths: u64,
        mut build: impl FnMut(&mut Self) -> Result<Option<Sequences>, SuiteError>,
    ) -> Result<Sequences, SuiteError> {
        let (mut best, mut best_weights) = (Sequences::new(), self.weights);
        for _ in 0..=MAX_ATTEMPTS_PER_PATH * paths {
            if let Some(sequences) = build(&mut self)? {
                self.size_to_beat = size(&sequences);
                (best, best_weights) = (sequences, self.weights);
            }
            self.spent_before += self.spent;
            if self.spent_before + self.spent > self.allowance {
                break;
            }
            self.weights = varied(best_weights, &mut self.random);
        }
        Ok(best)
    }
}

/// Sequences plus inputs.
pub(super) fn size(sequences: &Sequences) -> u64 {
    sequences.iter().map(|sequence| 1 + sequence.len() as u64).sum()
}

/// Draws about a third of the weights anew, each from the range in which it was ever of use.
fn varied(weights: Weights, random: &mut fastrand::Rng) -> Weights {
    let mut draw = |kept: f32, low: f32, high: f32| {
        if random.u8(..3) == 0 { low + (high - low) * random.f32() } else { kept }
    };
    Weights {
        beam_width: draw(weights.beam_width as f32, 1.0, 7.0) as usize,
        support: draw(weights.support, 0.02, 1.2),
        leftover: draw(weights.leftover, 0.0, 1.5),
        distance: draw(weights.distance, 0.2, 1.5),
        overlap: draw(weights.overlap, -0.5, 2.0),
        end: draw(weights.end, 0.0, 1.0),
        harmonized: draw(weights.harmonized, -2.0, 3.0),
        noise: draw(weights.noise, 0.0, 0.6),
    }
}
