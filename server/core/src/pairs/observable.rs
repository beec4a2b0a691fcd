//! The pairs of an observable machine, by whichever method suits it.

use std::sync::{Arc, OnceLock};

use super::costs::quick_test_allowance;
use super::equivalent_pairs::EquivalentPairs;
use super::fixpoint::Fixpoint;
use super::heights::Heights;
use super::intersection::Pair;
use super::pair_set::PairSet;
use super::quick_test::QuickTest;
use super::triangle::Triangle;
use super::{on_demand, recheck};
use crate::ids::StateId;
use crate::limits::{Cancel, Error};
use crate::machine::Machine;
use crate::test_case::FirstStep;
use crate::work::{Halt, Work, try_init, unless_exhausted};

/// Past this many states a table of heights takes seconds, so tests are derived without one where
/// they can be.
pub(crate) const MAX_TABLED_STATES: usize = 20_000;
/// Below this many states a round of the fixpoint takes milliseconds, so no quick test is looked for.
const MIN_STATES_FOR_QUICK_TEST: usize = 8_000;

/// An observable machine, which may be a part of a larger one, and what is known of its pairs.
pub(crate) struct ObservablePart {
    machine: Arc<Machine>,
    non_homing: PairSet,
    /// Whether a quick test proved every pair. It decides only what is tried first after an edit.
    had_quick_test: bool,
    max_height: OnceLock<u32>,
    heights: OnceLock<Heights>,
}

/// Gives the first step of a shortest test for any pair of an [`ObservablePart`].
#[derive(Clone, Copy)]
pub(crate) enum PairTests<'a> {
    Table(&'a Heights),
    OnDemand(&'a Machine),
    /// Gives none, so pairs are searched as any other sets are.
    Unknown,
}

impl ObservablePart {
    /// An `earlier` part may save work, but never changes the result.
    pub(super) fn new(
        machine: Arc<Machine>,
        earlier: Option<&Self>,
        cancel: &Cancel,
    ) -> Result<Self, Error> {
        let (mut max_height, mut had_quick_test) = (OnceLock::new(), false);
        let non_homing = if machine.has_one_answer_each()
            && let Some(pairs) = EquivalentPairs::never_merging(&machine, cancel)?
        {
            PairSet::from_equivalent(pairs)
        } else if let Some(earlier) = earlier
            && let Some(pairs) = earlier.recheck(&machine, cancel)?
        {
            pairs
        } else if has_quick_test(&machine, cancel)? {
            had_quick_test = true;
            PairSet::default()
        } else {
            let fixpoint = Fixpoint::run(&machine, cancel)?;
            max_height = fixpoint.max_height().into();
            fixpoint.into_survivors()
        };
        let heights = OnceLock::new();
        Ok(ObservablePart { machine, non_homing, had_quick_test, max_height, heights })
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
        // After one quick test another is likely, and cheaper than a recheck. And a machine that is
        // too large for a table must not pass because of its history.
        if self.had_quick_test || Triangle::words_for(edited.state_count()).is_err() {
            return Ok(None);
        }
        let work = &mut Work::new(recheck::allowance(edited), cancel);
        unless_exhausted(recheck::non_homing_pairs(edited, &self.machine, &self.non_homing, work))
    }
}

/// Whether a brief search finds a test for all states. It is left out where it could save little.
fn has_quick_test(machine: &Machine, cancel: &Cancel) -> Result<bool, Error> {
    if machine.state_count() < MIN_STATES_FOR_QUICK_TEST {
        return Ok(false);
    }
    let states: Vec<StateId> = machine.states().collect();
    Ok(QuickTest::find(machine, &states, quick_test_allowance(machine), cancel)?.is_some())
}

impl PairTests<'_> {
    /// The pair's height and first input, unless this part of the machine is not known to home it.
    pub(crate) fn first_step(self, pair: Pair, work: &mut Work) -> Result<Option<FirstStep>, Halt> {
        match self {
            PairTests::Table(heights) => Ok(heights.first_step(pair)),
            PairTests::OnDemand(machine) => on_demand::first_step(machine, pair, work),
            PairTests::Unknown => Ok(None),
        }
    }
}
