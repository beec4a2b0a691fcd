//! The sets that a search has met, and the moves between them.

use std::cmp::Reverse;

use super::rules::Rules;
use super::split::Splitter;
use super::store::{SetId, Store};
use crate::ids::{InputId, OutputId, StateId};
use crate::work::{Halt, Work};

/// The work of looking a set up, beside its states: a cache miss is worth about this many transitions.
const LOOKUP_COST: usize = 24;

pub(crate) struct SetGraph<'a> {
    pub(crate) rules: Rules<'a>,
    store: Store<StateId>,
    lost_by_table: Vec<bool>,
    splitter: Splitter,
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
            pairs: spread.pairs + size as u64 * size.saturating_sub(1) as u64 / 2,
        })
    }
}

impl<'a> SetGraph<'a> {
    pub(crate) fn new(rules: Rules<'a>) -> Self {
        SetGraph {
            rules,
            store: Store::new(),
            lost_by_table: Vec::new(),
            splitter: Splitter::default(),
        }
    }

    pub(crate) fn len(&self) -> usize {
        self.store.len()
    }

    pub(crate) fn states(&self, set: SetId) -> &[StateId] {
        self.store.get(set)
    }

    pub(crate) fn is_lost_by_table(&self, set: SetId) -> bool {
        self.lost_by_table[set]
    }

    pub(crate) fn intern(
        &mut self,
        states: &[StateId],
        work: &mut Work<'_>,
    ) -> Result<SetId, Halt> {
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
        work: &mut Work<'_>,
    ) -> Result<Vec<(OutputId, SetId)>, Halt> {
        self.splitter.split(self.rules.machine(), self.store.get(set), input, work)?;
        work.spend(LOOKUP_COST * self.splitter.parts().len())?;
        let branches = self
            .splitter
            .parts()
            .map(|(output, states)| {
                Ok((output, self.store.intern_within(states, work.max_stored())?))
            })
            .collect();
        self.classify_new_sets(work)?;
        branches
    }

    /// The different sets that the input leaves to be dealt with, largest first.
    ///
    /// `None` if no good test applies it: it is undefined, or can lose, or can change nothing.
    pub(crate) fn useful_move(
        &mut self,
        set: SetId,
        input: InputId,
        work: &mut Work<'_>,
    ) -> Result<Option<Vec<SetId>>, Halt> {
        let states = self.store.get(set);
        if !self.splitter.split(self.rules.machine(), states, input, work)?
            || self.splitter.parts().any(|(_, next)| next == states)
        {
            return Ok(None);
        }
        let open = self.splitter.parts().filter(|(_, next)| !self.rules.is_done(next));
        let mut children = open
            .map(|(_, next)| self.store.intern_within(next, work.max_stored()))
            .collect::<Result<Vec<_>, _>>()?;
        work.spend(LOOKUP_COST * children.len())?;
        self.classify_new_sets(work)?;
        children.sort_unstable_by_key(|&child| (Reverse(self.states(child).len()), child));
        children.dedup();
        Ok(Some(children)
            .filter(|children| !children.iter().any(|&child| self.lost_by_table[child])))
    }

    fn classify_new_sets(&mut self, work: &mut Work<'_>) -> Result<(), Halt> {
        for set in self.lost_by_table.len()..self.store.len() {
            self.lost_by_table.push(self.rules.is_lost_by_table(self.store.get(set), work)?);
        }
        Ok(())
    }
}
