//! The *plan* is the memory of the search for a short test. For each set that has been met, it holds
//! bounds on the least height, and the first input of the best test so far.
//!
//! A set's input leads only to sets of a smaller height, and heights only fall, so at any moment
//! the inputs form a valid test.

use std::rc::Rc;

use super::greedy::{Choice, Greedy};
use crate::ids::{InputId, OutputId, StateId};
use crate::limits::{Cancel, Error, Limit, MAX_TEST_BRANCHES};
use crate::pairs::{Pair, PairTests, pairs_of};
use crate::sets::{Rules, SetGraph, SetId, Spread};
use crate::work::{Halt, Work};

pub(super) const UNKNOWN: u32 = u32::MAX;
/// A set's lower bound reads all pairs of this many of its states. Each pair may miss the cache, and
/// these are 120, which is about what finding a set of middling size has cost.
pub(super) const SAMPLED_STATES: usize = 16;
/// How many pairs are read for the first set's lower bound. They take some tens of milliseconds.
const MAX_ROOT_PAIRS: usize = 1 << 22;

pub(super) struct Plan<'a> {
    pub(super) graph: SetGraph<'a>,
    pub(super) pair_tests: PairTests<'a>,
    bounds: Vec<Option<Bounds>>,
    moves: Vec<Option<Rc<[Move]>>>,
    /// Each upper bound and input that an offer has replaced, oldest first.
    replaced: Vec<(SetId, u32, InputId)>,
}

#[derive(Clone, Copy)]
pub(super) struct Bounds {
    pub(super) lower: u32,
    /// The height of the test that starts with `input`, or `UNKNOWN`.
    pub(super) upper: u32,
    pub(super) input: InputId,
    /// The last search that found nothing here and proved nothing: its width and height.
    pub(super) tried: (u32, u32),
}

pub(super) struct Move {
    pub(super) input: InputId,
    /// The sets that it leaves to deal with, largest first.
    pub(super) sets: Vec<SetId>,
}

/// A set on the path that `add_greedy_test` is walking.
struct Visit {
    set: SetId,
    choice: Choice,
    branches: Vec<(OutputId, SetId)>,
    height: u32,
}

impl<'a> Plan<'a> {
    pub(super) fn new(rules: Rules<'a>, cancel: &Cancel) -> Result<Self, Error> {
        Ok(Plan {
            graph: SetGraph::new(rules),
            pair_tests: rules.facts.observable.pair_tests(cancel)?,
            bounds: Vec::new(),
            moves: Vec::new(),
            replaced: Vec::new(),
        })
    }

    pub(super) fn bounds(&mut self, set: SetId, work: &mut Work<'_>) -> Result<&mut Bounds, Halt> {
        if set >= self.bounds.len() {
            self.bounds.resize(self.graph.len(), None);
        }
        let bounds = match self.bounds[set] {
            Some(bounds) => bounds,
            None => self.first_bounds(self.graph.states(set), work)?,
        };
        Ok(self.bounds[set].insert(bounds))
    }

    /// Notes that `input` starts a test of this height.
    pub(super) fn offer(
        &mut self,
        set: SetId,
        input: InputId,
        height: u32,
        work: &mut Work<'_>,
    ) -> Result<(), Halt> {
        let bounds = self.bounds(set, work)?;
        if height < bounds.upper {
            let replaced = (set, bounds.upper, bounds.input);
            (bounds.upper, bounds.input) = (height, input);
            self.replaced.push(replaced);
        }
        Ok(())
    }

    /// The set's useful moves, each once, the most promising first.
    pub(super) fn moves(&mut self, set: SetId, work: &mut Work<'_>) -> Result<Rc<[Move]>, Halt> {
        if let Some(Some(moves)) = self.moves.get(set) {
            return Ok(moves.clone());
        }
        let mut ranked = Vec::new();
        for input in self.graph.candidate_inputs(set) {
            if let Some(sets) = self.graph.useful_move(set, input, work)? {
                ranked.push((
                    Spread::of(sets.iter().map(|&next| self.graph.states(next).len())),
                    sets,
                    input,
                ));
            }
        }
        ranked.sort_unstable();
        ranked.dedup_by(|a, b| a.1 == b.1);
        self.moves.resize(self.graph.len(), None);
        Ok(self.moves[set]
            .insert(ranked.into_iter().map(|(_, sets, input)| Move { input, sets }).collect())
            .clone())
    }

    /// Interns the set to start from, whose lower bound is worth a look at all of its pairs.
    pub(super) fn add_root(
        &mut self,
        states: &[StateId],
        work: &mut Work<'_>,
    ) -> Result<SetId, Halt> {
        let root = self.graph.intern(states, work)?;
        let bound = match self.pair_tests {
            PairTests::Table(heights)
                if states.len() == self.graph.rules.machine().state_count() =>
            {
                self.as_lower_bound(Some(heights.max()))
            }
            _ => self.pair_bound(pairs_of(states).take(MAX_ROOT_PAIRS)),
        };
        let bounds = self.bounds(root, work)?;
        bounds.lower = bounds.lower.max(bound);
        Ok(root)
    }

    /// Gives an upper bound to every set that the greedy choices pass through, and returns the first.
    pub(super) fn add_greedy_test(
        &mut self,
        states: &[StateId],
        greedy: &mut Greedy,
        work: &mut Work<'_>,
    ) -> Result<SetId, Halt> {
        let root = self.add_root(states, work)?;
        Limit::TestSize.check(self.bounds(root, work)?.lower.into(), MAX_TEST_BRANCHES)?;
        let (mut path, mut size) = (Vec::new(), 0);
        let mut entering = Some((root, None));
        loop {
            if let Some((set, pursued)) = entering.take()
                && self.bounds(set, work)?.upper == UNKNOWN
            {
                let choice =
                    greedy.choose(self.graph.rules, self.graph.states(set), pursued, work)?;
                let branches = self.graph.branches(set, choice.input, work)?;
                size += branches.len() as u64;
                Limit::TestSize.check(size, MAX_TEST_BRANCHES)?;
                path.push(Visit { set, choice, branches, height: 1 });
            }
            let Some(visit) = path.last_mut() else { return Ok(root) };
            let Some(&(output, next)) = visit.branches.last() else {
                self.offer(visit.set, visit.choice.input, visit.height, work)?;
                path.pop();
                continue;
            };
            match self.bounds(next, work)?.upper {
                // The path of unfinished sets may hold this set already, since pursuing a pair
                // need not shrink the set at once. The pursued pair's height falls with each
                // step, so the set cannot come back for ever.
                UNKNOWN => {
                    entering =
                        Some((next, visit.choice.pursued_after(self.graph.rules.machine(), output)))
                }
                height => {
                    visit.height = visit.height.max(height + 1);
                    visit.branches.pop();
                }
            }
        }
    }

    /// Goes back to the last time before now that the root's test was improved. False if there is none.
    pub(super) fn take_back(&mut self, root: SetId) -> bool {
        let earlier = &self.replaced[..self.replaced.len().saturating_sub(1)];
        let Some(last) = earlier.iter().rposition(|&(set, ..)| set == root) else { return false };
        for (set, upper, input) in self.replaced.drain(last + 1..).rev() {
            self.bounds[set] = self.bounds[set].map(|bounds| Bounds { upper, input, ..bounds });
        }
        true
    }

    fn first_bounds(&self, states: &[StateId], work: &mut Work<'_>) -> Result<Bounds, Halt> {
        let rules = self.graph.rules;
        let mut bounds = Bounds { lower: 0, upper: 0, input: InputId::default(), tried: (0, 0) };
        if rules.is_done(states) {
            return Ok(bounds);
        }
        bounds.lower = match self.pair_tests {
            PairTests::Table(heights) if states.len() > SAMPLED_STATES => {
                let hardest = heights.hardest(states, SAMPLED_STATES);
                // Neighbours in the order of states tend to be alike, and so hard to tell apart.
                let neighbours = states.array_windows().copied();
                self.pair_bound(pairs_of(&hardest).chain(neighbours))
            }
            _ => self.pair_bound(pairs_of(states)),
        };
        let sampled = states.len().min(SAMPLED_STATES);
        work.spend(sampled * (sampled - 1) / 2 + states.len() - sampled)?;
        let known = match (states, rules.forcing) {
            (&[a, b], None) if rules.is_won_by_table(states) => {
                self.pair_tests.first_step([a, b], work)?
            }
            (&[state], Some(forcing)) if rules.is_won_by_table(states) => forcing.first_step(state),
            _ => None,
        };
        (bounds.upper, bounds.input) = known.unwrap_or((UNKNOWN, bounds.input));
        if let Some(forcing) = rules.forcing {
            let farthest = states
                .iter()
                .filter_map(|&state| forcing.first_step(state))
                .map(|step| step.0)
                .max();
            bounds.lower = bounds.lower.max(farthest.unwrap_or(0));
        } else if known.is_some() {
            bounds.lower = self.as_lower_bound(Some(bounds.upper));
        }
        Ok(bounds)
    }

    /// No test for a set is shorter than the shortest for one of its pairs.
    fn pair_bound(&self, pairs: impl Iterator<Item = Pair>) -> u32 {
        let PairTests::Table(heights) = self.pair_tests else { return 1 };
        pairs.map(|pair| self.as_lower_bound(heights.height(pair))).max().unwrap_or(1)
    }

    /// The pairs' table leaves out answers that are not observable. Those cannot home a pair in one
    /// step, but they may in two.
    fn as_lower_bound(&self, tabled_height: Option<u32>) -> u32 {
        match tabled_height {
            Some(height) if self.graph.rules.machine().is_observable() => height,
            height => height.unwrap_or(2).min(2),
        }
    }
}
