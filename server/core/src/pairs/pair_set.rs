//! A set of pairs, whichever way it was found.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::equivalent_pairs::EquivalentPairs;
use super::intersection::{Pair, ordered, pairs_of};
use super::triangle::{Triangle, bit_row};
use crate::ids::StateId;
use crate::limits::Error;

/// Reading this many bits or words of a table is about the work of following one transition.
pub(crate) const LOOKUPS_PER_WORK: usize = 8;

#[derive(Default)]
pub(crate) struct PairSet {
    storage: Storage,
    count: u64,
}

#[derive(Default)]
enum Storage {
    #[default]
    Empty,
    /// Shared between the analyses of edits that change no pair.
    Table(Arc<Triangle>),
    Equivalent(EquivalentPairs),
}

impl PairSet {
    pub(crate) fn from_table(table: impl Into<Arc<Triangle>>, count: u64) -> Self {
        PairSet::new(Storage::Table(table.into()), count)
    }

    pub(super) fn from_equivalent(pairs: EquivalentPairs) -> Self {
        let count = pairs.pairs().count() as u64;
        PairSet::new(Storage::Equivalent(pairs), count)
    }

    /// An empty set gives its room back, and answers without a look at it.
    fn new(storage: Storage, count: u64) -> Self {
        PairSet { storage: if count == 0 { Storage::Empty } else { storage }, count }
    }

    /// The set for a machine of this many states, with each pair in `flipped` put in or taken out.
    pub(super) fn edited(
        &self,
        states: usize,
        flipped: FxHashMap<Pair, bool>,
    ) -> Result<Self, Error> {
        let (mut table, mut count) = match &self.storage {
            Storage::Empty if flipped.is_empty() => return Ok(Self::default()),
            Storage::Table(table) if table.state_count() == states => (table.clone(), self.count),
            _ => {
                let mut table = Triangle::empty(states)?;
                let kept = self.pairs().filter(|[_, high]| high.index() < states);
                let count = kept.inspect(|&pair| table.insert(pair)).count();
                (Arc::new(table), count as u64)
            }
        };
        for (pair, is_in) in flipped {
            if is_in {
                Arc::make_mut(&mut table).insert(pair);
                count += 1;
            } else {
                count -= u64::from(Arc::make_mut(&mut table).remove(pair));
            }
        }
        Ok(Self::from_table(table, count))
    }

    pub(crate) fn len(&self) -> u64 {
        self.count
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.count == 0
    }

    #[inline]
    pub(crate) fn contains(&self, pair: Pair) -> bool {
        match &self.storage {
            Storage::Empty => false,
            Storage::Table(table) => table.contains(pair),
            Storage::Equivalent(pairs) => pairs.contains(pair),
        }
    }

    pub(crate) fn pairs(&self) -> Box<dyn Iterator<Item = Pair> + '_> {
        match &self.storage {
            Storage::Empty => Box::new(std::iter::empty()),
            Storage::Table(table) => Box::new(table.pairs()),
            Storage::Equivalent(pairs) => Box::new(pairs.pairs()),
        }
    }

    pub(crate) fn partners(&self, state: StateId) -> Vec<StateId> {
        let is_partner = |&other: &StateId| other != state && self.contains(ordered(state, other));
        match &self.storage {
            Storage::Empty => Vec::new(),
            Storage::Table(table) => {
                (0..table.state_count()).map(StateId::new).filter(is_partner).collect()
            }
            Storage::Equivalent(pairs) => {
                pairs.class_of(state).iter().copied().filter(is_partner).collect()
            }
        }
    }

    /// A pair of the set among sorted `states`.
    pub(crate) fn find_within(&self, states: &[StateId]) -> Option<Pair> {
        match &self.storage {
            Storage::Empty => None,
            // For many states, one AND of each row with all of them beats a look at each pair.
            Storage::Table(table) if states.len() > row_cost(table.state_count()) => {
                let members = bit_row(states.iter().copied(), table.state_count().div_ceil(64));
                states.iter().find_map(|&high| {
                    let row = table.row(high.index()).iter();
                    let common = row.zip(&members).map(|(row, members)| row & members);
                    let (word, bits) = common.enumerate().find(|&(_, bits)| bits != 0)?;
                    Some([StateId::new(word * 64 + bits.trailing_zeros() as usize), high])
                })
            }
            Storage::Table(table) => pairs_of(states).find(|&pair| table.contains(pair)),
            Storage::Equivalent(pairs) => states.iter().find_map(|&high| {
                let lows = pairs.class_of(high).iter().take_while(|&&low| low < high);
                lows.map(|&low| [low, high])
                    .find(|&pair| pairs.contains(pair) && states.binary_search(&pair[0]).is_ok())
            }),
        }
    }

    /// The work that `find_within` takes on this many states, in a machine of `total`.
    pub(crate) fn search_cost(&self, states: usize, total: usize) -> usize {
        if self.is_empty() { 0 } else { states * states.min(row_cost(total)) / LOOKUPS_PER_WORK }
    }
}

/// The lookups that a whole row of the table is worth: one for each word, and one unit of work.
fn row_cost(states: usize) -> usize {
    states / 64 + LOOKUPS_PER_WORK
}
