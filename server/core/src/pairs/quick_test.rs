//! A brief look for a homing test in a large observable machine, with no table over its pairs.
//!
//! A test for all states is a test for every pair, so finding one saves the whole table. Failing to
//! find one proves nothing. As in `derive::greedy`, each step either *shrinks* the set, whatever the
//! answer, or *pursues* one of its pairs, by following that pair's test until the set is smaller.
//!
//! Large machines mostly come from a statechart's regions and variables. There the same few inputs
//! home one region, whatever the others do, and trying all inputs on every set would mostly try
//! those of other regions. So the search keeps its *habits*: each a set of inputs that has worked
//! together, such as `{tick, look}`. It goes through the sets from the largest down, which brings
//! like ones together, and takes the first of these that works:
//!
//! 1. Shrink the set with the last input that shrank one.
//! 2. Go on with a pursuit, or pursue its first pair with the inputs of one habit, the latest first.
//! 3. Shrink it with the best of all inputs, which becomes a habit.
//! 4. Pursue that pair with all inputs. Those of its test become a habit.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;

use super::intersection::{Pair, pair_count, successor};
use super::pair_plans::PairPlans;
use crate::check::is_homing_test;
use crate::ids::{InputId, StateId};
use crate::limits::{Cancel, Error};
use crate::machine::Machine;
use crate::split::Splitter;
use crate::store::Store;
use crate::test_case::{Next, Step, Test};
use crate::work::{Halt, Work, unless_exhausted};

/// The search gives up once the sets that have no step yet hold this many times the machine's states.
/// Where most inputs have several answers they multiply at every step, and only pairs will do.
const MAX_WAITING_PER_STATE: usize = 8;
/// This is enough for a habit or two in each region.
const MAX_HABITS: usize = 32;
/// A habit is tried on at most this many pairs, which are all those of a region with 45 states.
const MAX_HABIT_PAIRS: usize = 1_000;
/// The work of a branch beside its states: a lookup, a place in the queue and room in the test.
const WORK_PER_BRANCH: usize = 24;

/// A test that has passed the checker.
pub(crate) struct QuickTest {
    test: Test,
    situations: Situations,
}

/// For each step, the possible states and the pair that is pursued.
///
/// A pursuit may come round to the same set, but never with the same pair. So the test has no cycle.
#[derive(Default)]
struct Situations {
    /// The states, and then the pair if there is one.
    keys: Store<StateId>,
    pursued: Vec<Option<Pair>>,
}

struct Search<'a> {
    machine: &'a Machine,
    /// The inputs that all states define. A pair is pursued only with these, lest a third state lack one.
    universal: Vec<InputId>,
    /// The one that worked last comes first.
    habits: Vec<Vec<InputId>>,
    last_shrinking: Option<InputId>,
    plans: PairPlans<'a>,
    splitter: Splitter,
    work: Work,
}

impl QuickTest {
    /// A test for two or more sorted `states`, if one is found with this much work.
    pub(crate) fn find(
        machine: &Machine,
        states: &[StateId],
        allowance: u64,
        cancel: &Cancel,
    ) -> Result<Option<Self>, Error> {
        let mut search = Search {
            machine,
            universal: machine.universal_inputs(),
            habits: Vec::new(),
            last_shrinking: None,
            plans: PairPlans::new(machine),
            splitter: Splitter::default(),
            work: Work::new(allowance, cancel),
        };
        let Some(found) = unless_exhausted(search.run(states))?.flatten() else { return Ok(None) };
        let is_valid = is_homing_test(machine, states, &found.test, cancel)?;
        debug_assert!(is_valid);
        Ok(is_valid.then_some(found))
    }

    /// An input for each set that the test passes through. Following them never runs in a circle.
    pub(crate) fn winning_inputs(&self) -> FxHashMap<Vec<StateId>, InputId> {
        // Of a set's several steps the last one counts, and that leads only to still later ones.
        let steps = self.test.forward_order().into_iter();
        steps.map(|it| (self.situations.states(it).to_vec(), self.test.steps[it].input)).collect()
    }
}

impl Situations {
    fn len(&self) -> usize {
        self.pursued.len()
    }

    fn states(&self, step: usize) -> &[StateId] {
        let key = self.keys.get(step);
        &key[..key.len() - self.pursued[step].map_or(0, |pair| pair.len())]
    }

    /// The step for this situation. New ones are numbered in order.
    fn step(&mut self, states: &[StateId], pursued: Option<Pair>) -> Result<usize, Halt> {
        let step = match pursued {
            None => self.keys.intern(states)?,
            Some(pair) => self.keys.intern(&[states, &pair].concat())?,
        };
        if step == self.len() {
            self.pursued.push(pursued);
        }
        Ok(step)
    }
}

impl Search<'_> {
    fn run(&mut self, states: &[StateId]) -> Result<Option<QuickTest>, Halt> {
        let (mut test, mut situations) = (Test::default(), Situations::default());
        let root = situations.step(states, None)?;
        let mut waiting = BinaryHeap::from([(states.len(), Reverse(root))]);
        let mut waiting_states = states.len();
        while let Some((size, Reverse(step))) = waiting.pop() {
            if waiting_states > MAX_WAITING_PER_STATE * self.machine.state_count() {
                return Ok(None);
            }
            waiting_states -= size;
            let choice = self.choose(situations.states(step), situations.pursued[step])?;
            let Some((input, pursued)) = choice else { return Ok(None) };
            if self.has_shrunk(size) {
                self.last_shrinking = Some(input);
            }
            self.work.spend(WORK_PER_BRANCH * self.splitter.parts().len())?;
            let mut branches = Vec::with_capacity(self.splitter.parts().len());
            for (output, part) in self.splitter.parts() {
                if let &[state] = part {
                    branches.push((output, Next::End(state)));
                    continue;
                }
                // A pursuit has done its job once the set is smaller.
                let pursued = pursued.filter(|_| part.len() == size);
                let pursued = pursued.and_then(|pair| successor(self.machine, pair, input, output));
                let new_step = situations.len();
                let next = situations.step(part, pursued)?;
                if next == new_step {
                    waiting.push((part.len(), Reverse(next)));
                    waiting_states += part.len();
                }
                branches.push((output, Next::Step(next)));
            }
            test.steps.resize(situations.len(), Step { input, branches: Vec::new() });
            test.steps[step] = Step { input, branches };
        }
        Ok(Some(QuickTest { test, situations }))
    }

    /// The input for a set, and the pair that it pursues. The splitter is left with its parts.
    fn choose(
        &mut self,
        set: &[StateId],
        pursued: Option<Pair>,
    ) -> Result<Option<(InputId, Option<Pair>)>, Halt> {
        if let Some(input) = self.last_shrinking
            && self.shrinks(set, input)?
        {
            return Ok(Some((input, None)));
        }
        let pair = pursued.unwrap_or([set[0], set[1]]);
        if pursued.is_none() && !self.plan_by_habit(pair)? {
            if let Some(input) = self.best_shrinking_input(set)? {
                self.splitter.split(self.machine, set, input, &mut self.work)?;
                return Ok(Some((input, None)));
            }
            // If no input shrinks the set of all states, the system can keep it for ever.
            if set.len() == self.machine.state_count() || !self.plan_with_all_inputs(pair)? {
                return Ok(None);
            }
        }
        let input = self.plans.input(pair);
        self.splitter.split(self.machine, set, input, &mut self.work)?;
        Ok(Some((input, Some(pair))))
    }

    fn shrinks(&mut self, set: &[StateId], input: InputId) -> Result<bool, Halt> {
        Ok(self.splitter.split(self.machine, set, input, &mut self.work)?
            && self.has_shrunk(set.len()))
    }

    /// Whether every part of the last split has fewer states than this.
    fn has_shrunk(&self, size: usize) -> bool {
        self.splitter.parts().all(|(_, part)| part.len() < size)
    }

    fn plan_by_habit(&mut self, pair: Pair) -> Result<bool, Halt> {
        for (position, habit) in self.habits.iter().enumerate() {
            if self.plans.plan(pair, habit, MAX_HABIT_PAIRS, &mut self.work)? {
                self.habits[..=position].rotate_right(1);
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// The best leaves the fewest pairs, over all of its answers.
    fn best_shrinking_input(&mut self, set: &[StateId]) -> Result<Option<InputId>, Halt> {
        let mut shrinking = Vec::new();
        for input in self.machine.defined_inputs(set[0]) {
            if self.shrinks(set, input)? {
                let pairs = self.splitter.parts().map(|(_, part)| pair_count(part.len()));
                shrinking.push((pairs.sum::<u64>(), input));
            }
        }
        let best = shrinking.into_iter().min().map(|(_, input)| input);
        if let Some(input) = best.filter(|input| self.universal.binary_search(input).is_ok()) {
            self.learn(vec![input]);
        }
        Ok(best)
    }

    fn plan_with_all_inputs(&mut self, pair: Pair) -> Result<bool, Halt> {
        // Two states that differ in one region lead to about as many pairs as there are states.
        let max_pairs = self.machine.state_count().max(MAX_HABIT_PAIRS);
        let is_planned = self.plans.plan(pair, &self.universal, max_pairs, &mut self.work)?;
        if is_planned {
            self.learn(self.plans.inputs(pair));
        }
        Ok(is_planned)
    }

    fn learn(&mut self, habit: Vec<InputId>) {
        self.habits.retain(|known| *known != habit);
        self.habits.insert(0, habit);
        self.habits.truncate(MAX_HABITS);
    }
}

#[cfg(test)]
mod tests;
