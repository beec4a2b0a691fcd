//! Builds a suite several times with varied weights, and keeps the smallest.
//!
//! The work is counted against an *allowance*, and the random choices have a fixed seed, so the
//! result is the same each time. A small machine gets many attempts. A large one gets a single
//! attempt, which is always finished, but searches for better words only as far as the allowance
//! goes.

use std::ops::Range;

use fastrand::Rng;

use super::draft::{Setting, SuiteDraft};
use super::outcome::{MAX_PENDING_INPUTS, MAX_SUITE_INPUTS, Progress, SuiteError};
use super::table::Word;

/// The most attempts for each path to test. A tiny machine has only so many suites to try.
const MAX_ATTEMPTS_PER_PATH: u64 = 100;

/// The attempt under way, and what those before it have spent and found.
pub(super) struct Attempt<'a> {
    random: Rng,
    progress: Option<&'a Progress>,
    /// The part of the whole progress that these attempts make.
    span: Range<f64>,
    size_to_beat: Option<u64>,
    allowance: u64,
    /// The work of the earlier attempts, and of this one.
    spent_before: u64,
    spent: u64,
    /// The work of this attempt before searches became a choice.
    spent_on_basis: u64,
}

impl<'a> Attempt<'a> {
    pub(super) fn first(allowance: u64, span: Range<f64>, progress: Option<&'a Progress>) -> Self {
        Attempt {
            random: Rng::with_seed(0),
            progress,
            span,
            size_to_beat: None,
            allowance,
            spent_before: 0,
            spent: 0,
            spent_on_basis: 0,
        }
    }

    pub(super) fn random(&mut self) -> &mut Rng {
        &mut self.random
    }

    /// Reports the progress, checks the limits, and says whether the draft can still be the best.
    ///
    /// `share` is how much of the draft is done, from 0 to 1.
    pub(super) fn goes_on(
        &mut self,
        draft: &SuiteDraft<'_>,
        share: f64,
    ) -> Result<bool, SuiteError> {
        draft.setting().cancel.check()?;
        self.spent = draft.facts().work();
        if let Some(progress) = self.progress {
            // Progress is the share of the allowance that is spent. The first attempt goes on past
            // that, so it reports no more than it has done.
            let most = if self.spent_before == 0 { share } else { 1.0 };
            let done = most.min((self.spent_before + self.spent) as f64 / self.allowance as f64);
            progress.reach(self.span.start + done * (self.span.end - self.span.start));
        }
        if draft.input_count() > MAX_SUITE_INPUTS {
            return self.give_up(SuiteError::TooManyInputs);
        }
        if draft.facts().node_count() > MAX_PENDING_INPUTS {
            return self.give_up(SuiteError::TooLongProof);
        }
        Ok(self.size_to_beat.is_none_or(|size| draft.size() < size))
    }

    /// Passing a limit is an error only if there is no suite yet.
    pub(super) fn give_up(&self, error: SuiteError) -> Result<bool, SuiteError> {
        if self.size_to_beat.is_none() { Err(error) } else { Ok(false) }
    }

    /// The draft's work so far had to be done, so it is not held against the searches.
    pub(super) fn begin_searches(&mut self, draft: &SuiteDraft<'_>) {
        self.spent_on_basis = draft.facts().work();
    }

    /// Whether there is work to spare for a search, now that this `share` of the draft is done.
    ///
    /// The first quarter of a draft may spend half of the allowance, since the words that it finds
    /// have the most uses ahead of them.
    pub(super) fn may_search(&self, draft: &SuiteDraft<'_>, share: f64) -> bool {
        ((draft.facts().work() - self.spent_on_basis) as f64) < self.allowance as f64 * share.sqrt()
    }

    /// Calls `build` until another call would pass the allowance, and gives the smallest of its
    /// results and the `known` suite. `build` gives a suite only if that is the smallest so far.
    pub(super) fn smallest(
        mut self,
        mut setting: Setting<'a>,
        paths: u64,
        known: Option<Vec<Word>>,
        build: impl Fn(Setting<'a>, &mut Self) -> Result<Option<Vec<Word>>, SuiteError>,
    ) -> Result<Vec<Word>, SuiteError> {
        self.size_to_beat = known.as_deref().map(size);
        let (mut best, mut best_weights) = (known.unwrap_or_default(), setting.weights);
        for _ in 0..=MAX_ATTEMPTS_PER_PATH * paths {
            if let Some(sequences) = build(setting, &mut self)? {
                self.size_to_beat = Some(size(&sequences));
                (best, best_weights) = (sequences, setting.weights);
            }
            // The next attempt is taken to cost as much as this one.
            self.spent_before += self.spent;
            if self.spent_before + self.spent > self.allowance {
                break;
            }
            setting.weights = best_weights.varied(&mut self.random);
        }
        Ok(best)
    }
}

/// Sequences plus inputs.
fn size(sequences: &[Word]) -> u64 {
    sequences.iter().map(|sequence| 1 + sequence.len() as u64).sum()
}
