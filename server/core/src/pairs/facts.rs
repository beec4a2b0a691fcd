//! What is known about a machine's pairs, for the searches over sets to build on.

use std::sync::{Arc, OnceLock};

use rustc_hash::{FxHashMap, FxHashSet};

use super::doubt::Pair;
use super::equivalent_pairs::EquivalentPairs;
use super::fixpoint::Fixpoint;
use super::heights::Heights;
use super::pair_set::PairSet;
use super::triangle::Triangle;
use super::{on_demand, refute};
use crate::ids::{InputId, StateId};
use crate::limits::{Budget, Cancel, Error};
use crate::machine::{Edge, Machine};
use crate::sets::{Game, Rules};
use crate::verdict::Verdict;
use crate::work::{Halt, Work, unless_exhausted};

/// Past this many states, a deterministic machine's tests are derived without a table.
const MAX_TABLE_GUIDED_STATES: usize = 20_000;

pub(crate) struct PairFacts {
    pub(crate) machine: Arc<Machine>,
    /// The machine without the answers that are not observable. Its tests are the machine's too.
    observable: Part,
    /// The machine with only the inputs that every state defines observably, if that is homing.
    universal: OnceLock<Option<Part>>,
    /// What a non-observable machine's search made of the pairs that `observable` cannot home.
    searched: Option<Searched>,
}

/// An observable part of the machine, with its fixpoint.
struct Part {
    machine: Arc<Machine>,
    stuck: PairSet,
    max_height: OnceLock<u32>,
    heights: OnceLock<Heights>,
}

struct Searched {
    non_homing: PairSet,
    homing: FxHashSet<Pair>,
    /// How to win those pairs, and the sets that they lead to.
    winning_inputs: FxHashMap<Vec<StateId>, InputId>,
    /// The larger sets that witnesses pass through.
    lost_sets: FxHashSet<Vec<StateId>>,
}

/// Gives the first step of a shortest test for a pair, in an observable part of the machine.
#[derive(Clone, Copy)]
pub(crate) enum Guide<'a> {
    Table(&'a Heights),
    OnDemand(&'a Machine),
}

impl PairFacts {
    pub(crate) fn new(
        machine: Arc<Machine>,
        budget: Budget,
        cancel: &Cancel,
    ) -> Result<Self, Error> {
        let part = if machine.is_observable() {
            machine.clone()
        } else {
            Arc::new(machine.keep_answers(|_, answers| is_observable(answers)))
        };
        let mut facts = PairFacts {
            machine,
            observable: Part::new(part, cancel)?,
            universal: OnceLock::new(),
            searched: None,
        };
        if !facts.machine.is_observable() {
            facts.search_stuck_pairs(budget, cancel)?;
        }
        Ok(facts)
    }

    pub(crate) fn non_homing(&self) -> &PairSet {
        self.searched.as_ref().map_or(&self.observable.stuck, |searched| &searched.non_homing)
    }

    pub(crate) fn undecided_count(&self) -> u64 {
        let decided = self.non_homing().len()
            + self.searched.as_ref().map_or(0, |searched| searched.homing.len() as u64);
        self.observable.stuck.len() - decided
    }

    pub(crate) fn verdict(&self, pair: Pair) -> Verdict {
        if self.is_guided(pair)
            || self.searched.as_ref().is_some_and(|searched| searched.homing.contains(&pair))
        {
            Verdict::Homing
        } else if self.non_homing().contains(pair) {
            Verdict::NotHoming
        } else {
            Verdict::Undecided
        }
    }

    /// Whether [`Self::guide`] homes the pair.
    pub(crate) fn is_guided(&self, pair: Pair) -> bool {
        !self.observable.stuck.contains(pair)
    }

    pub(crate) fn is_lost_set(&self, states: &[StateId]) -> bool {
        self.searched.as_ref().is_some_and(|searched| searched.lost_sets.contains(states))
    }

    pub(crate) fn winning_inputs(&self) -> FxHashMap<Vec<StateId>, InputId> {
        self.searched.as_ref().map(|searched| searched.winning_inputs.clone()).unwrap_or_default()
    }

    /// The greatest least height in the observable part. It needs no table of heights.
    pub(crate) fn max_guided_height(&self, cancel: &Cancel) -> Result<u32, Error> {
        let Part { machine, max_height, heights, .. } = &self.observable;
        if let Some(heights) = heights.get() {
            return Ok(heights.max());
        }
        try_init(max_height, || Ok(Fixpoint::run(machine, cancel)?.max_height)).copied()
    }

    pub(super) fn heights(&self, cancel: &Cancel) -> Result<&Heights, Error> {
        self.observable.heights(cancel)
    }

    pub(crate) fn guide(&self, cancel: &Cancel) -> Result<Guide<'_>, Error> {
        self.observable.guide(cancel)
    }

    /// Whether homing one pair after another homes every set.
    pub(crate) fn homes_pair_by_pair(&self, cancel: &Cancel) -> Result<bool, Error> {
        Ok(self.universal(cancel)?.is_some())
    }

    /// The guide for doing so, whose inputs suit every set.
    pub(crate) fn universal_guide(&self, cancel: &Cancel) -> Result<Option<Guide<'_>>, Error> {
        self.universal(cancel)?.map(|part| part.guide(cancel)).transpose()
    }

    fn universal(&self, cancel: &Cancel) -> Result<Option<&Part>, Error> {
        if !self.observable.stuck.is_empty() {
            return Ok(None);
        }
        if self.observable.machine.is_complete() {
            return Ok(Some(&self.observable));
        }
        let part = try_init(&self.universal, || {
            let machine = &self.observable.machine;
            let mut defined_in = vec![0; machine.input_count()];
            for answers in machine.states().flat_map(|state| machine.answer_groups(state)) {
                defined_in[answers[0].input.index()] += 1;
            }
            let universal = machine.keep_answers(|_, answers| {
                defined_in[answers[0].input.index()] == machine.state_count()
            });
            Ok(Some(Part::new(Arc::new(universal), cancel)?).filter(|part| part.stuck.is_empty()))
        })?;
        Ok(part.as_ref())
    }

    fn search_stuck_pairs(&mut self, budget: Budget, cancel: &Cancel) -> Result<(), Error> {
        let searched = |non_homing| Searched {
            non_homing,
            homing: FxHashSet::default(),
            winning_inputs: FxHashMap::default(),
            lost_sets: FxHashSet::default(),
        };
        if self.observable.stuck.is_empty() {
            self.searched = Some(searched(PairSet::EMPTY));
            return Ok(());
        }
        let hopeless = refute::hopeless_pairs(
            &self.machine,
            &self.observable.stuck,
            &mut Work::new(budget.0, cancel),
        );
        let (mut table, mut count) = match unless_exhausted(hopeless)? {
            Some(found) => found,
            None => (Triangle::empty(self.machine.state_count())?, 0),
        };
        self.searched = Some(searched(PairSet::from_table(table.clone(), count)));

        let mut game = Game::new(Rules::home(self));
        let mut work = Work::new(budget.0, cancel);
        let mut homing = FxHashSet::default();
        for pair in self.observable.stuck.pairs().filter(|&pair| !self.non_homing().contains(pair))
        {
            match unless_exhausted(game.wins(&pair, &mut work))? {
                None => break,
                Some(true) => {
                    homing.insert(pair);
                }
                Some(false) => {
                    table.insert(pair);
                    count += 1;
                }
            }
        }
        let (winning_inputs, lost_sets) = (game.winning_inputs(), game.lost_sets());
        self.searched = Some(Searched {
            non_homing: PairSet::from_table(table, count),
            homing,
            winning_inputs,
            lost_sets,
        });
        Ok(())
    }
}

impl Part {
    fn new(machine: Arc<Machine>, cancel: &Cancel) -> Result<Self, Error> {
        if machine.has_one_answer_each()
            && let Some(pairs) = EquivalentPairs::never_merging(&machine, cancel)?
        {
            return Ok(Part {
                machine,
                stuck: PairSet::from_equivalent(pairs),
                max_height: OnceLock::new(),
                heights: OnceLock::new(),
            });
        }
        let fixpoint = Fixpoint::run(&machine, cancel)?;
        let max_height = OnceLock::from(fixpoint.max_height);
        let stuck = PairSet::from_table(fixpoint.alive, fixpoint.alive_count);
        Ok(Part { machine, stuck, max_height, heights: OnceLock::new() })
    }

    fn heights(&self, cancel: &Cancel) -> Result<&Heights, Error> {
        try_init(&self.heights, || Heights::new(&self.machine, cancel))
    }

    fn guide(&self, cancel: &Cancel) -> Result<Guide<'_>, Error> {
        if self.machine.has_one_answer_each()
            && self.machine.state_count() > MAX_TABLE_GUIDED_STATES
        {
            return Ok(Guide::OnDemand(&self.machine));
        }
        self.heights(cancel).map(Guide::Table)
    }
}

impl Guide<'_> {
    /// The pair's height and first input, unless this guide cannot home it.
    pub(crate) fn first_step(
        self,
        pair: Pair,
        work: &mut Work<'_>,
    ) -> Result<Option<(u32, InputId)>, Halt> {
        match self {
            Guide::Table(heights) => Ok(heights.first_step(pair)),
            Guide::OnDemand(machine) => on_demand::first_step(machine, pair, work),
        }
    }
}

/// Threads that race may each compute the value: better than one waiting on work that is cancelled.
pub(crate) fn try_init<T>(
    cell: &OnceLock<T>,
    make: impl FnOnce() -> Result<T, Error>,
) -> Result<&T, Error> {
    match cell.get() {
        Some(value) => Ok(value),
        None => make().map(|value| cell.get_or_init(|| value)),
    }
}

fn is_observable(answers: &[Edge]) -> bool {
    answers.is_sorted_by(|a, b| a.output < b.output)
}
