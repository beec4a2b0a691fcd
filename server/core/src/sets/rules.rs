//! When the game is over, and which sets need no search.
//!
//! A set is won or lost *by table* if the tables for pairs and for single states already say so.

use super::forcing::Forcing;
use crate::ids::StateId;
use crate::machine::Machine;
use crate::pairs::PairFacts;
use crate::work::{Halt, Work};

/// Whether a test may end with these states possible, if it must go to `goto`.
pub(crate) fn is_done(set: &[StateId], goto: Option<StateId>) -> bool {
    set.len() < 2 && goto.is_none_or(|goto| set.iter().all(|&state| state == goto))
}

/// The tables that a game is played with.
#[derive(Clone, Copy)]
pub(crate) struct Rules<'a> {
    pub(crate) facts: &'a PairFacts,
    /// Present if the test must end in a given state.
    pub(crate) forcing: Option<&'a Forcing>,
}

impl<'a> Rules<'a> {
    pub(crate) fn home(facts: &'a PairFacts) -> Self {
        Rules { facts, forcing: None }
    }

    pub(crate) fn machine(self) -> &'a Machine {
        self.facts.machine()
    }

    /// Whether a test may end here.
    pub(crate) fn is_done(self, set: &[StateId]) -> bool {
        is_done(set, self.forcing.map(Forcing::target))
    }

    /// Whether knowing the state is all that a test needs: it may end there, or can go on from any
    /// state to the target.
    pub(crate) fn homing_is_enough(self) -> bool {
        self.forcing.is_none_or(|forcing| self.machine().is_observable() && forcing.reaches_all())
    }

    /// Whether the set is done, or the tables for single states and pairs lead there.
    pub(crate) fn is_won_by_table(self, set: &[StateId]) -> bool {
        match (set, self.forcing) {
            _ if self.is_done(set) => true,
            (&[state], Some(forcing)) => {
                self.machine().is_observable() && forcing.first_step(state).is_some()
            }
            (&[a, b], _) => self.homing_is_enough() && self.facts.has_observable_test([a, b]),
            _ => false,
        }
    }

    /// A test for a set is a test for its subsets, so one lost pair or state is enough.
    pub(crate) fn is_lost_by_table(self, set: &[StateId], work: &mut Work) -> Result<bool, Halt> {
        let non_homing = self.facts.non_homing();
        work.spend(non_homing.search_cost(set.len(), self.machine().state_count()))?;
        let misses_target = |it: &Forcing| set.iter().any(|&state| it.first_step(state).is_none());
        Ok(self.forcing.is_some_and(misses_target) || non_homing.find_within(set).is_some())
    }
}
