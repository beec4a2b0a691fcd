//! The memory of the search for a short test. For each set that has been met, it holds bounds on the
//! least height, and the first input of the best test so far.
//!
//! A set's input leads only to sets of a smaller height, and heights only fall. So at any moment
//! the inputs form a valid test, and a search may be cut off anywhere.

use std::rc::Rc;

use super::bounds::{Bounds, Scope, Tables};
use crate::ids::{InputId, StateId};
use crate::limits::{Cancel, Error};
use crate::pairs::PairTests;
use crate::sets::{Rules, SetGraph, SetMove};
use crate::store::SetId;
use crate::work::{Halt, Work};

pub(super) struct BestTests<'a> {
    /// Any search may add sets to it. They get their bounds when those are first asked for.
    pub(super) graph: SetGraph<'a>,
    tables: Tables<'a>,
    bounds: Vec<Option<Bounds>>,
    moves: Vec<Option<Rc<[SetMove]>>>,
    /// Oldest first.
    replaced: Vec<ReplacedTest>,
}

/// A set's best test before an offer replaced it.
struct ReplacedTest {
    set: SetId,
    upper: u32,
    input: InputId,
}

impl<'a> BestTests<'a> {
    pub(super) fn new(rules: Rules<'a>, cancel: &Cancel) -> Result<Self, Error> {
        Ok(Self::with_pair_tests(rules, rules.facts.observable().pair_tests(cancel)?))
    }

    pub(super) fn with_pair_tests(rules: Rules<'a>, pair_tests: PairTests<'a>) -> Self {
        let tables = Tables { rules, pair_tests };
        let (bounds, moves, replaced) = Default::default();
        BestTests { graph: SetGraph::new(rules), tables, bounds, moves, replaced }
    }

    pub(super) fn pair_tests(&self) -> PairTests<'a> {
        self.tables.pair_tests
    }

    /// Adds the set to start from.
    pub(super) fn add_root(&mut self, states: &[StateId], work: &mut Work) -> Result<SetId, Halt> {
        let root = self.graph.intern(states, work)?;
        self.bounds(root, work)?;
        self.raise_lower(root, self.tables.root_bound(states));
        Ok(root)
    }

    /// The methods that change a set's bounds need this to have been called for it.
    #[inline]
    pub(super) fn bounds(&mut self, set: SetId, work: &mut Work) -> Result<Bounds, Halt> {
        if let Some(&Some(bounds)) = self.bounds.get(set) {
            return Ok(bounds);
        }
        self.bounds.resize(self.graph.len(), None);
        Ok(*self.bounds[set].insert(self.tables.bounds(self.graph.states(set), work)?))
    }

    /// Notes that `input` starts a test of this height. The sets that it leads to must have lower ones.
    pub(super) fn offer(&mut self, set: SetId, input: InputId, height: u32) {
        let bounds = self.known(set);
        if height < bounds.upper {
            let replaced = ReplacedTest { set, upper: bounds.upper, input: bounds.input };
            (bounds.upper, bounds.input) = (height, input);
            self.replaced.push(replaced);
        }
    }

    /// Notes that no test is lower than this.
    pub(super) fn raise_lower(&mut self, set: SetId, height: u32) {
        let bounds = self.known(set);
        bounds.lower = bounds.lower.max(height);
    }

    /// Notes that a search of this scope found nothing, so that it is not run again.
    pub(super) fn note_miss(&mut self, set: SetId, scope: Scope) {
        self.known(set).missed = scope;
    }

    /// The set's useful moves, those that leave the least uncertainty first. Of several that leave
    /// the same sets, it has one.
    pub(super) fn moves(&mut self, set: SetId, work: &mut Work) -> Result<Rc<[SetMove]>, Halt> {
        if let Some(Some(moves)) = self.moves.get(set) {
            return Ok(moves.clone());
        }
        let mut ranked = Vec::new();
        for input in self.graph.candidate_inputs(set) {
            if let Some(SetMove { input, sets }) = self.graph.useful_move(set, input, work)? {
                ranked.push((self.graph.spread(&sets), sets, input));
            }
        }
        ranked.sort_unstable();
        ranked.dedup_by(|(_, sets, _), (_, earlier, _)| sets == earlier);
        let moves = ranked.into_iter().map(|(_, sets, input)| SetMove { input, sets }).collect();
        self.moves.resize(self.graph.len(), None);
        Ok(self.moves[set].insert(moves).clone())
    }

    /// Goes back to an earlier test, by undoing all offers since one for the root. False if there
    /// is no earlier test.
    ///
    /// Offers for other sets can also widen the root's test, so the first call may undo only those.
    pub(super) fn take_back(&mut self, root: SetId) -> bool {
        // The latest offer is passed over, so that each call undoes at least one.
        let earlier = &self.replaced[..self.replaced.len().saturating_sub(1)];
        let Some(last) = earlier.iter().rposition(|it| it.set == root) else { return false };
        for ReplacedTest { set, upper, input } in self.replaced.drain(last + 1..).rev() {
            self.bounds[set] = self.bounds[set].map(|bounds| Bounds { upper, input, ..bounds });
        }
        true
    }

    fn known(&mut self, set: SetId) -> &mut Bounds {
        self.bounds[set].as_mut().expect("a search reads a set's bounds before it changes them")
    }
}
