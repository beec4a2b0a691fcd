//! The sets that a search has met, and the moves between them.
//!
//! Only the sets are kept, each with a number. A move is worked out whenever it is asked for, and a
//! search that needs it again keeps it.

use std::cmp::Reverse;

use super::rules::Rules;
use crate::ids::{InputId, OutputId, StateId};
use crate::pairs::pair_count;
use crate::split::Splitter;
use crate::store::{SetId, Store};
use crate::work::{Halt, Work};

/// The work of looking a set up, beside its states: a cache miss is worth about this many transitions.
const LOOKUP_COST: usize = 24;

pub(crate) struct SetGraph<'a> {
    rules: Rules<'a>,
    store: Store<StateId>,
    lost_by_table: Vec<bool>,
    splitter: Splitter,
}

/// An input that is worth trying on a set.
pub(crate) struct SetMove {
    pub(crate) input: InputId,
    /// The different sets that it can leave and that are not done. The largest comes first, since
    /// it is the likeliest to be lost or too high, and then the others need no look.
    pub(crate) sets: Vec<SetId>,
}

/// How much uncertainty an input leaves: the size of its largest set, and the pairs in all of them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Spread {
    pub(crate) largest: usize,
    pub(crate) pairs: u64,
}

impl Spread {
    pub(crate) fn of(sizes: impl Iterator<Item = usize>) -> Self {
        sizes.fold(Spread::default(), |spread, size| Spread {
            largest: spread.largest.max(size),
            pairs: spread.pairs + pair_count(size),
        })
    }
}

impl<'a> SetGraph<'a> {
    pub(crate) fn new(rules: Rules<'a>) -> Self {
        let (store, lost_by_table, splitter) = Default::default();
        SetGraph { rules, store, lost_by_table, splitter }
    }

    pub(crate) fn rules(&self) -> Rules<'a> {
        self.rules
    }

    pub(crate) fn len(&self) -> usize {
        self.store.len()
    }

    pub(crate) fn states(&self, set: SetId) -> &[StateId] {
        self.store.get(set)
    }

    pub(crate) fn spread(&self, sets: &[SetId]) -> Spread {
        Spread::of(sets.iter().map(|&set| self.states(set).len()))
    }

    pub(crate) fn is_lost_by_table(&self, set: SetId) -> bool {
        self.lost_by_table[set]
    }

    pub(crate) fn intern(&mut self, states: &[StateId], work: &mut Work) -> Result<SetId, Halt> {
        let set = self.store.intern_within(states, work.max_stored())?;
        self.classify_new_sets(work)?;
        Ok(set)
    }

    /// The inputs that may be defined throughout the set: those of its first state.
    pub(crate) fn candidate_inputs(&self, set: SetId) -> impl Iterator<Item = InputId> + use<'a> {
        self.rules.machine().defined_inputs(self.states(set)[0])
    }

    /// Each output with the set that it leaves. Empty if the input is not defined throughout.
    pub(crate) fn branches(
        &mut self,
        set: SetId,
        input: InputId,
        work: &mut Work,
    ) -> Result<Vec<(OutputId, SetId)>, Halt> {
        self.splitter.split(self.rules.machine(), self.store.get(set), input, work)?;
        work.spend(LOOKUP_COST * self.splitter.parts().len())?;
        let mut branches = Vec::with_capacity(self.splitter.parts().len());
        for (output, states) in self.splitter.parts() {
            branches.push((output, self.store.intern_within(states, work.max_stored())?));
        }
        self.classify_new_sets(work)?;
        Ok(branches)
    }

    /// `None` if no good test applies the input: it is undefined, or can lose, or can change nothing.
    pub(crate) fn useful_move(
        &mut self,
        set: SetId,
        input: InputId,
        work: &mut Work,
    ) -> Result<Option<SetMove>, Halt> {
        let states = self.store.get(set);
        if !self.splitter.split(self.rules.machine(), states, input, work)?
            || self.splitter.parts().any(|(_, next)| next == states)
        {
            return Ok(None);
        }
        let mut sets = Vec::new();
        for (_, next) in self.splitter.parts().filter(|(_, next)| !self.rules.is_done(next)) {
            sets.push(self.store.intern_within(next, work.max_stored())?);
        }
        work.spend(LOOKUP_COST * sets.len())?;
        self.classify_new_sets(work)?;
        sets.sort_unstable_by_key(|&next| (Reverse(self.states(next).len()), next));
        sets.dedup();
        let can_lose = sets.iter().any(|&next| self.lost_by_table[next]);
        Ok((!can_lose).then_some(SetMove { input, sets }))
    }

    fn classify_new_sets(&mut self, work: &mut Work) -> Result<(), Halt> {
        for set in self.lost_by_table.len()..self.store.len() {
            self.lost_by_table.push(self.rules.is_lost_by_table(self.store.get(set), work)?);
        }
        Ok(())
    }
}
