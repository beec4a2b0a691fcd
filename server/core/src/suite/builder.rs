//! The way in: chooses the method that fits the machine, and says what its result proves.

use super::attempts::{Attempt, Sequences, Setting};
use super::distances::Distances;
use super::outcome::{Gap, MAX_EXTRA_STATES, Progress, Suite, SuiteError};
use super::table::{Input, Table};
use super::{checking, state_counting, tour, verify};
use crate::identification::distinguishing_test;
use crate::ids::StateId;
use crate::limits::{Budget, Cancel};
use crate::machine::Machine;

/// Builds a suite or a checking sequence for a machine that is deterministic from its start state.
#[derive(Clone, Copy, Debug)]
pub struct SuiteBuilder<'a> {
    machine: &'a Machine,
    start: StateId,
    extra: usize,
    budget: Budget,
    progress: Option<&'a Progress>,
}

impl<'a> SuiteBuilder<'a> {
    /// With no extra states, and the default budget.
    pub fn new(machine: &'a Machine, start: StateId) -> Self {
        SuiteBuilder { machine, start, extra: 0, budget: Budget::default(), progress: None }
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

    /// A suite for a system that can be reset to the start state before each sequence.
    pub fn build(&self, cancel: &Cancel) -> Result<Suite, SuiteError> {
        let table = Table::reachable(self.machine, self.start)?.minimized(cancel)?;
        if self.extra > MAX_EXTRA_STATES {
            return Err(SuiteError::TooManyExtraStates);
        }
        let paths = table.path_count(self.extra)?;
        let distances = Distances::new(&table, cancel)?;
        let setting = Setting { table: &table, distances: &distances, extra: self.extra };
        let unwatched = Progress::default();
        let progress = self.progress.unwrap_or(&unwatched);
        let allowance = self.allowance(paths);

        let compatible = distances.compatible_pair();
        if compatible.is_some()
            && let Some(sequences) =
                state_counting::build(&setting, &mut Attempt::first(allowance, cancel, progress))?
        {
            return Ok(suite(&table, sequences, None));
        }
        // A single sequence saves the resets that separating the basis takes, so it is tried too.
        // Each then gets a third of the work, since the distinguishing test has had some.
        let signatures = if self.extra == 0 { self.signatures(&table, cancel)?.ok() } else { None };
        let share = if signatures.is_some() { 0.5 } else { 1.0 };
        let allowance = if signatures.is_some() { allowance / 3 } else { allowance };
        let mut sequences = Attempt::first(allowance, cancel, progress)
            .spanning(0.0..share)
            .smallest(paths, None, |attempt| verify::build(&setting, attempt))?;
        if let Some(signatures) = signatures {
            sequences = Attempt::first(allowance, cancel, progress).spanning(share..1.0).smallest(
                paths,
                Some(sequences),
                |attempt| checking::build(&setting, &signatures, attempt),
            )?;
        }
        let original = |state: u32| table.originals[state as usize];
        let gap = compatible.map(|(a, b)| Gap::CompatibleStates(original(a), original(b)));
        Ok(suite(&table, sequences, gap))
    }

    /// One sequence, for a system that is in the start state and cannot be reset.
    ///
    /// It is a checking sequence, complete for no extra states, if the minimized machine is strongly
    /// connected and has a distinguishing test. Otherwise it is a tour of as many transitions as one
    /// run can take, which is quick to make.
    pub fn checking_sequence(&self, cancel: &Cancel) -> Result<Suite, SuiteError> {
        let reachable = Table::reachable(self.machine, self.start)?;
        let table = reachable.minimized(cancel)?;
        let signatures = match self.signatures(&table, cancel)? {
            Ok(signatures) => signatures,
            Err(gap) => {
                return Ok(suite(&table, vec![tour::build(&reachable, cancel)?], Some(gap)));
            }
        };
        let paths = table.path_count(0)?;
        let distances = Distances::new(&table, cancel)?;
        let setting = Setting { table: &table, distances: &distances, extra: 0 };
        let unwatched = Progress::default();
        let sequences =
            Attempt::first(self.allowance(paths), cancel, self.progress.unwrap_or(&unwatched))
                .smallest(paths, None, |attempt| checking::build(&setting, &signatures, attempt))?;
        Ok(suite(&table, sequences, (self.extra > 0).then_some(Gap::ExtraStates)))
    }

    /// What a checking sequence is built from, or why there is none.
    fn signatures(
        &self,
        table: &Table,
        cancel: &Cancel,
    ) -> Result<Result<Vec<Vec<Input>>, Gap>, SuiteError> {
        let machine = table.to_machine()?;
        if machine.components().count() > 1 {
            return Ok(Err(Gap::NotStronglyConnected));
        }
        let test = distinguishing_test(&machine, self.budget, cancel)?;
        Ok(test.map(|test| checking::signatures(table, &test)).ok_or(Gap::NoDistinguishingTest))
    }

    /// The work to spend on a suite that tests so many paths.
    fn allowance(&self, paths: u64) -> u64 {
        let budgets = (paths / PATHS_PER_BUDGET).clamp(MIN_BUDGETS, MAX_BUDGETS);
        self.budget.0.saturating_mul(budgets)
    }
}

/// A step here is several times cheaper than one of a search over sets, so the budget counts several
/// times. By default that is a fraction of a second for a small machine, and seconds for the largest.
const MIN_BUDGETS: u64 = 3;
const MAX_BUDGETS: u64 = 12;
const PATHS_PER_BUDGET: u64 = 2_000;

fn suite(table: &Table, mut sequences: Sequences, gap: Option<Gap>) -> Suite {
    sequences.retain(|sequence| !sequence.is_empty());
    Suite { sequences, state_count: table.state_count(), gap }
}
