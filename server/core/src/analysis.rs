//! A machine's verdict, and the way in to its pairs, witnesses and tests.
//!
//! The verdict comes from the pairs wherever it can. One pair that no test homes makes the machine not
//! homing. If a complete observable part of the machine homes every pair, it is homing (Kushik and
//! Yevtushenko's Proposition 3.6). Only what lies between needs the game over sets, and a budget.

use std::sync::{Arc, OnceLock};

use rustc_hash::FxHashSet;

use crate::derive::{self, Derivation, Derived, PairStrategy, Strategy};
use crate::goal::{Goal, GoalKind};
use crate::ids::StateId;
use crate::limits::{Budget, Cancel, Error};
use crate::machine::Machine;
use crate::pair_table::PairTable;
use crate::pairs::{Pair, PairFacts, causes_first, ordered};
use crate::sets::{Rules, SetGame, WitnessBuilder, search_pairs};
use crate::verdict::Verdict;
use crate::witness::{Answer, Witness};
use crate::work::{Work, try_init, unless_exhausted, unless_too_large};

/// What is known about homing one machine.
///
/// Methods that take a state panic if it is not the machine's, unless they return an [`Error`].
pub struct Analysis {
    facts: Arc<PairFacts>,
    budget: Budget,
    verdict: Verdict,
    /// The proof, where the machine is not homing although no pair is to blame.
    lost_sets: FxHashSet<Vec<StateId>>,
    pair_table: OnceLock<PairTable>,
}

impl Analysis {
    /// Finds the verdict and the non-homing pairs. Each search over sets gets the whole `budget`.
    pub fn new(machine: Arc<Machine>, budget: Budget, cancel: &Cancel) -> Result<Self, Error> {
        Self::from_facts(PairFacts::new(machine, None, cancel)?, budget, cancel)
    }

    /// The analysis of an edited machine, with the same budget: exactly what [`Self::new`] gives.
    ///
    /// Any machine will do, but this is faster only if most states have kept their ids and their
    /// transitions. A search over sets, where one is needed, is always run again.
    pub fn updated(&self, machine: Arc<Machine>, cancel: &Cancel) -> Result<Self, Error> {
        Self::from_facts(PairFacts::new(machine, Some(&self.facts), cancel)?, self.budget, cancel)
    }

    fn from_facts(facts: PairFacts, budget: Budget, cancel: &Cancel) -> Result<Self, Error> {
        let facts = Arc::new(search_pairs(facts, budget, cancel)?);
        let mut lost_sets = FxHashSet::default();
        let verdict = if !facts.non_homing().is_empty() {
            Verdict::NotHoming
        } else if facts.pair_by_pair().is_some() {
            Verdict::Homing
        } else {
            let mut game = SetGame::new(Rules::home(&facts));
            let states: Vec<StateId> = facts.machine().states().collect();
            match unless_exhausted(game.wins(&states, &mut Work::new(budget.0, cancel)))? {
                None => Verdict::Undecided,
                Some(true) => Verdict::Homing,
                Some(false) => {
                    lost_sets = game.lost_sets();
                    Verdict::NotHoming
                }
            }
        };
        Ok(Analysis { facts, budget, verdict, lost_sets, pair_table: OnceLock::new() })
    }

    /// The machine.
    pub fn machine(&self) -> &Arc<Machine> {
        self.facts.machine()
    }

    /// The budget that each search gets.
    pub fn budget(&self) -> Budget {
        self.budget
    }

    /// Whether some test homes the set of all states.
    pub fn verdict(&self) -> Verdict {
        self.verdict
    }

    /// How many pairs are proved not to be homing.
    pub fn non_homing_pair_count(&self) -> u64 {
        self.facts.non_homing().len()
    }

    /// How many pairs the budget left open. Always 0 for an observable machine.
    pub fn undecided_pair_count(&self) -> u64 {
        self.facts.undecided_count()
    }

    /// Whether some test homes these two states.
    pub fn pair_verdict(&self, a: StateId, b: StateId) -> Verdict {
        self.machine().expect_states(&[a, b]);
        if a == b { Verdict::Homing } else { self.facts.verdict(ordered(a, b)) }
    }

    /// The states that form a non-homing pair with this one, sorted.
    pub fn non_homing_partners(&self, state: StateId) -> Vec<StateId> {
        self.machine().expect_states(&[state]);
        self.facts.non_homing().partners(state)
    }

    /// At most `max_count` non-homing pairs, each sorted. Those that lead only to each other come first.
    pub fn non_homing_pairs(&self, max_count: usize) -> Vec<[StateId; 2]> {
        causes_first(self.machine(), self.facts.non_homing(), max_count)
    }

    /// The witness for a non-homing pair, unless it has more than `max_nodes` nodes or passes the size limit.
    pub fn pair_witness(&self, a: StateId, b: StateId, max_nodes: usize) -> Option<Witness> {
        let pair = self.non_homing_pair(a, b)?;
        WitnessBuilder::new(&self.facts, &self.lost_sets, &Cancel::default())
            .build_within(&pair, max_nodes)
            .ok()?
    }

    /// The first answers of that witness, however large it is, each with the states that it leads to.
    pub fn pair_witness_node(&self, a: StateId, b: StateId) -> Option<Vec<Answer>> {
        let pair = self.non_homing_pair(a, b)?;
        WitnessBuilder::new(&self.facts, &self.lost_sets, &Cancel::default()).first_answers(&pair)
    }

    /// The witness for a machine that is not homing.
    pub fn witness(&self) -> Result<Option<Witness>, Error> {
        self.witness_unless(&Cancel::default())
    }

    /// The same as [`Self::witness`], unless it is cancelled.
    pub fn witness_unless(&self, cancel: &Cancel) -> Result<Option<Witness>, Error> {
        if self.verdict != Verdict::NotHoming {
            return Ok(None);
        }
        let states: Vec<StateId> = self.machine().states().collect();
        let cause = self.non_homing_pairs(1).pop();
        let core = cause.as_ref().map_or(states.as_slice(), |pair| pair);
        WitnessBuilder::new(&self.facts, &self.lost_sets, cancel).build(&states, core).map(Some)
    }

    /// Every pair's height and first input. The first call makes the table.
    pub fn pair_table(&self, cancel: &Cancel) -> Result<&PairTable, Error> {
        try_init(&self.pair_table, || PairTable::new(&self.facts, self.budget, cancel))
    }

    /// That table, if it has been made.
    pub fn ready_pair_table(&self) -> Option<&PairTable> {
        self.pair_table.get()
    }

    /// The greatest height of a homing pair, or 0 if there is none. Often it needs no table.
    pub fn max_pair_height(&self, cancel: &Cancel) -> Result<u32, Error> {
        if self.machine().is_observable() {
            return self.facts.observable().max_height(cancel);
        }
        self.pair_table(cancel).map(PairTable::max_height)
    }

    /// A homing test for the goal, as short as the budget allows, or the reason why there is none.
    ///
    /// Of two tests of one height, it prefers one that enters no dead end, and then the smaller. For
    /// a longer test that enters none, let the goal [avoid](Goal::avoid_states) the dead ends.
    pub fn derive(&self, goal: &Goal, cancel: &Cancel) -> Result<Derivation, Error> {
        let mut derivation = self.derive_shortest(goal, cancel)?;
        // The tester who asks to go to a dead end need not be kept from it.
        let is_unwanted =
            |state: &StateId| self.machine().is_dead_end(*state) && Some(*state) != goal.goto;
        if let Derivation::Test(derived) = &mut derivation
            && derived.dead_ends.iter().any(is_unwanted)
        {
            let goal = goal.clone().avoid_states(self.machine().states().filter(is_unwanted));
            if let Some(Derivation::Test(safe)) =
                unless_too_large(self.derive_shortest(&goal, cancel))?
                && safe.height <= derived.height
            {
                // The second search's bound holds only for tests that keep out of the dead ends.
                *derived = Derived { lower_bound: derived.lower_bound, ..safe };
            }
        }
        Ok(derivation)
    }

    /// A way to meet the goal with no written-out test, or the reason why there is none.
    pub fn strategy(
        &self,
        goal: &Goal,
        cancel: &Cancel,
    ) -> Result<Result<Strategy<'_>, Derivation>, Error> {
        Strategy::new(self.facts_for(goal, cancel)?, goal, self.budget, cancel)
    }

    /// An adaptive test for the goal that takes room for each pair of states, and no more.
    ///
    /// There is one if the inputs that all states define observably home every pair, and the state
    /// to go to, if any, can be forced from all others in an observable machine. `None` says nothing
    /// of other tests.
    pub fn pair_strategy(
        &self,
        goal: &Goal,
        cancel: &Cancel,
    ) -> Result<Option<PairStrategy>, Error> {
        PairStrategy::new(self.facts_for(goal, cancel)?, goal, cancel)
    }

    /// The tables for homing the whole machine.
    pub(crate) fn rules(&self) -> Rules<'_> {
        Rules::home(&self.facts)
    }

    fn derive_shortest(&self, goal: &Goal, cancel: &Cancel) -> Result<Derivation, Error> {
        let facts = self.facts_for(goal, cancel)?;
        // For the machine's own question, its witness is at hand, and starts at a cause.
        if goal.goto.is_none()
            && !goal.avoids_anything()
            && goal.states.len() == self.machine().state_count()
            && let Some(witness) = self.witness_unless(cancel)?
        {
            return Ok(Derivation::NotHoming(witness));
        }
        let mut derivation = derive::derive(&facts, goal, self.budget, cancel)?;
        if let Derivation::Test(derived) = &mut derivation {
            derived.dead_ends = derived.test.dead_ends(&derived.possible, self.machine());
        }
        Ok(derivation)
    }

    /// The facts about the part of the machine that a valid goal allows.
    fn facts_for(&self, goal: &Goal, cancel: &Cancel) -> Result<Arc<PairFacts>, Error> {
        goal.validate(GoalKind::Home, self.machine())?;
        if !goal.avoids_anything() {
            return Ok(self.facts.clone());
        }
        let facts = PairFacts::new(goal.allowed_part(self.machine()).into(), None, cancel)?;
        search_pairs(facts, self.budget, cancel).map(Arc::new)
    }

    fn non_homing_pair(&self, a: StateId, b: StateId) -> Option<Pair> {
        (self.pair_verdict(a, b) == Verdict::NotHoming).then(|| ordered(a, b))
    }
}
