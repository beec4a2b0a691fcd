//! The way in: chooses the method that fits the machine, and says what its result proves.

use super::attempts::Attempt;
use super::distances::Distances;
use super::draft::Setting;
use super::likely::{Hunt, LikelyFaults};
use super::outcome::{Gap, MAX_EXTRA_STATES, Progress, Suite, SuiteError};
use super::table::{Table, Word};
use super::weights::Weights;
use super::{checking, state_counting, tour, verify};
use crate::identification::distinguishing_test;
use crate::ids::StateId;
use crate::limits::{Budget, Cancel};
use crate::machine::Machine;

/// A step here is several times cheaper than one of a search over sets, so the budget counts
/// several times. By default that is a fraction of a second for a small machine, and seconds for
/// the largest.
const MIN_BUDGETS: u64 = 3;
const MAX_BUDGETS: u64 = 12;
/// Between those two, the budget counts once for so many paths to test.
const PATHS_PER_BUDGET: u64 = 2_000;

/// Builds a suite or a checking sequence for a machine that is deterministic from its start state.
#[derive(Clone, Copy, Debug)]
pub struct SuiteBuilder<'a> {
    machine: &'a Machine,
    start: StateId,
    extra: usize,
    budget: Budget,
    progress: Option<&'a Progress>,
    likely_faults: Option<&'a LikelyFaults>,
}

impl<'a> SuiteBuilder<'a> {
    /// With no extra states, and the default budget.
    pub fn new(machine: &'a Machine, start: StateId) -> Self {
        let budget = Budget::default();
        SuiteBuilder { machine, start, extra: 0, budget, progress: None, likely_faults: None }
    }

    /// How many more states than the minimized machine the system may have.
    #[must_use]
    pub fn extra_states(self, extra: usize) -> Self {
        SuiteBuilder { extra, ..self }
    }

    /// Scales the work that goes into making the suite small. Even none gives a complete suite.
    #[must_use]
    pub fn budget(self, budget: Budget) -> Self {
        SuiteBuilder { budget, ..self }
    }

    /// Where to report how far the work has come.
    #[must_use]
    pub fn progress(self, progress: &'a Progress) -> Self {
        SuiteBuilder { progress: Some(progress), ..self }
    }

    /// Wrong systems that must not pass [`Self::build`]'s suite. It gets more sequences if any would.
    #[must_use]
    pub fn likely_faults(self, faults: &'a LikelyFaults) -> Self {
        SuiteBuilder { likely_faults: Some(faults), ..self }
    }

    /// A suite for a system that can be reset to the start state before each sequence.
    pub fn build(&self, cancel: &Cancel) -> Result<Suite, SuiteError> {
        let mut suite = self.build_for_proof(cancel)?;
        if let Some(faults) = self.likely_faults {
            suite.extend(Hunt::new(self.machine, self.start, faults).closing(suite.sequences()));
        }
        Ok(suite)
    }

    fn build_for_proof(&self, cancel: &Cancel) -> Result<Suite, SuiteError> {
        let table = Table::reachable(self.machine, self.start)?.minimized(cancel)?;
        if self.extra > MAX_EXTRA_STATES {
            return Err(SuiteError::TooManyExtraStates);
        }
        let paths = table.path_count(self.extra)?;
        let distances = Distances::new(&table, cancel)?;
        let (extra, weights) = (self.extra, Weights::FIRST);
        let setting = Setting { table: &table, distances: &distances, extra, weights, cancel };
        let allowance = self.allowance(paths);
        let attempt = |allowance, span| Attempt::first(allowance, span, self.progress);

        // If states are compatible, only state counting gives a proof. Where that is too large, the
        // usual method still takes every transition, and tells apart the states that can be.
        let pair = distances.compatible_pair();
        let gap = pair.map(|(a, b)| Gap::CompatibleStates(table.original(a), table.original(b)));
        if gap.is_some()
            && let Some(sequences) =
                state_counting::build(setting, &mut attempt(allowance, 0.0..1.0))?
        {
            return Ok(self.finish(&table, sequences, None));
        }

        // A single sequence saves the resets that separating the basis takes, so it is tried too.
        // Each then gets a third of the work, since the distinguishing test has had some.
        let sequences = if extra == 0
            && let Ok(signatures) = self.signatures(&table, cancel)?
        {
            let with_resets =
                attempt(allowance / 3, 0.0..0.5).smallest(setting, paths, None, verify::build)?;
            let build = |setting, attempt: &mut _| checking::build(setting, &signatures, attempt);
            attempt(allowance / 3, 0.5..1.0).smallest(setting, paths, Some(with_resets), build)?
        } else {
            attempt(allowance, 0.0..1.0).smallest(setting, paths, None, verify::build)?
        };
        Ok(self.finish(&table, sequences, gap))
    }

    /// One sequence, for a system that is in the start state and cannot be reset.
    ///
    /// It is a checking sequence, complete for no extra states, if the minimized machine is
    /// strongly connected and has a distinguishing test. Otherwise it is a tour of as many
    /// transitions as one run can take, which is quick to make.
    pub fn checking_sequence(&self, cancel: &Cancel) -> Result<Suite, SuiteError> {
        let reachable = Table::reachable(self.machine, self.start)?;
        let table = reachable.minimized(cancel)?;
        let signatures = match self.signatures(&table, cancel)? {
            Ok(signatures) => signatures,
            Err(gap) => {
                // With no claim to make, the tour takes the transitions of equivalent states too.
                let tour = tour::build(&reachable, cancel)?;
                return Ok(self.finish(&table, vec![tour], Some(gap)));
            }
        };
        let paths = table.path_count(0)?;
        let distances = Distances::new(&table, cancel)?;
        let (extra, weights) = (0, Weights::FIRST);
        let setting = Setting { table: &table, distances: &distances, extra, weights, cancel };
        let attempt = Attempt::first(self.allowance(paths), 0.0..1.0, self.progress);
        let build = |setting, attempt: &mut _| checking::build(setting, &signatures, attempt);
        let sequences = attempt.smallest(setting, paths, None, build)?;
        Ok(self.finish(&table, sequences, (self.extra > 0).then_some(Gap::ExtraStates)))
    }

    /// What a checking sequence is built from, or why there is none.
    fn signatures(
        &self,
        table: &Table,
        cancel: &Cancel,
    ) -> Result<Result<Vec<Word>, Gap>, SuiteError> {
        if table.machine().components().count() > 1 {
            return Ok(Err(Gap::NotStronglyConnected));
        }
        let test = distinguishing_test(table.machine(), self.budget, cancel)?;
        Ok(test.map(|test| checking::signatures(table, &test)).ok_or(Gap::NoDistinguishingTest))
    }

    fn finish(&self, table: &Table, sequences: Vec<Word>, gap: Option<Gap>) -> Suite {
        // A small machine runs out of attempts long before it has spent its allowance.
        self.progress.inspect(|progress| progress.reach(1.0));
        Suite::new(sequences, table.state_count(), gap)
    }

    /// The work to spend on a suite that tests so many paths.
    fn allowance(&self, paths: u64) -> u64 {
        let budgets = (paths / PATHS_PER_BUDGET).clamp(MIN_BUDGETS, MAX_BUDGETS);
        self.budget.0.saturating_mul(budgets)
    }
}
