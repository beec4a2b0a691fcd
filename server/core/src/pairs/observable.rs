//! The pairs of an observable machine, by whichever method suits it.

use std::sync::{Arc, OnceLock};

use super::equivalent_pairs::EquivalentPairs;
use super::fixpoint::Fixpoint;
use super::heights::Heights;
use super::intersection::Pair;
use super::pair_set::PairSet;
use super::triangle::Triangle;
use super::{on_demand, recheck};
use crate::limits::{Cancel, Error};
use crate::machine::Machine;
use crate::test_case::FirstStep;
use crate::work::{Halt, Work, try_init, unless_exhausted};

/// Past this many states a table of heights takes seconds, so a complete deterministic machine's
/// tests are derived without one.
const MAX_TABLED_STATES: usize = 20_000;

/// An observable machine, which may be a part of a larger one, and what is known of its pairs.
pub(crate) struct ObservablePart {
    machine: Arc<Machine>,
    non_homing: PairSet,
    max_height: OnceLock<u32>,
    heights: OnceLock<Heights>,
}

/// Gives the first step of a shortest test for any pair of an [`ObservablePart`].
#[derive(Clone, Copy)]
pub(crate) enum PairTests<'a> {
    Table(&'a Heights),
    OnDemand(&'a Machine),
}

impl ObservablePart {
    /// An `earlier` part may save work, but never changes the result.
    pub(super) fn new(
        machine: Arc<Machine>,
        earlier: Option<&Self>,
        cancel: &Cancel,
    ) -> Result<Self, Error> {
        let mut max_height = OnceLock::new();
        let non_homing = if machine.has_one_answer_each()
            && let Some(pairs) = EquivalentPairs::never_merging(&machine, cancel)?
        {
            PairSet::from_equivalent(pairs)
        } else if let Some(earlier) = earlier
            && let Some(pairs) = earlier.recheck(&machine, cancel)?
        {
            pairs
        } else {
            let fixpoint = Fixpoint::run(&machine, cancel)?;
            max_height = fixpoint.max_height().into();
            fixpoint.into_survivors()
        };
        Ok(ObservablePart { machine, non_homing, max_height, heights: OnceLock::new() })
    }

    pub(crate) fn machine(&self) -> &Machine {
        &self.machine
    }

    pub(crate) fn non_homing(&self) -> &PairSet {
        &self.non_homing
    }

    /// The greatest height of a homing pair. It needs no table of heights.
    pub(crate) fn max_height(&self, cancel: &Cancel) -> Result<u32, Error> {
        if let Some(heights) = self.heights.get() {
            return Ok(heights.max());
        }
        try_init(&self.max_height, || Ok(Fixpoint::run(&self.machine, cancel)?.max_height()))
            .copied()
    }

    pub(crate) fn heights(&self, cancel: &Cancel) -> Result<&Heights, Error> {
        try_init(&self.heights, || Heights::new(&self.machine, cancel))
    }

    pub(crate) fn pair_tests(&self, cancel: &Cancel) -> Result<PairTests<'_>, Error> {
        if self.machine.has_one_answer_each() && self.machine.state_count() > MAX_TABLED_STATES {
            return Ok(PairTests::OnDemand(&self.machine));
        }
        self.heights(cancel).map(PairTests::Table)
    }

    /// The non-homing pairs of an edited machine, unless starting afresh is cheaper.
    fn recheck(&self, edited: &Machine, cancel: &Cancel) -> Result<Option<PairSet>, Error> {
        // A machine that is too large for a fresh start must not pass because of its history.
        Triangle::words_for(edited.state_count())?;
        let work = &mut Work::new(recheck::allowance(edited), cancel);
        unless_exhausted(recheck::non_homing_pairs(edited, &self.machine, &self.non_homing, work))
    }
}

impl PairTests<'_> {
    /// The pair's height and first input, unless this part of the machine cannot home it.
    pub(crate) fn first_step(self, pair: Pair, work: &mut Work) -> Result<Option<FirstStep>, Halt> {
        match self {
            PairTests::Table(heights) => Ok(heights.first_step(pair)),
            PairTests::OnDemand(machine) => on_demand::first_step(machine, pair, work),
        }
    }
}
