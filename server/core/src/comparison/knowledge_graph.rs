//! Looks ahead in the game of telling candidates apart, played on sets of states of their union.
//!
//! The sets are explored breadth first from the one that is possible now, as far as the budget
//! allows. Settling them backwards then gives each the least [doubt](Union::doubt) that the tester
//! can force from it. Where no move is sure to lessen the doubt, the tester tries one that might.
//!
//! Its weak spot is a system without a reset whose sets are too many to explore: it may then walk
//! into a dead end that a wider search would have avoided.

use std::collections::VecDeque;
use std::ops::Range;

use rustc_hash::FxHashSet;

use super::moves::{Move, Standstill};
use super::union::Union;
use crate::and_or::{Forced, settle};
use crate::ids::StateId;
use crate::limits::{Budget, Cancel};
use crate::split::Splitter;
use crate::store::{SetId, Store};
use crate::work::{Halt, Work, unless_exhausted};

/// Most candidates differ within a few inputs, so the exploration starts this small and doubles.
const FIRST_EXPLORATION: u64 = 50_000;

#[derive(Default)]
pub(super) struct KnowledgeGraph {
    /// Set 0 is the one that the exploration started from.
    sets: Store<StateId>,
    doubts: Vec<usize>,
    /// The sets below this number have their choices.
    expanded: usize,
    /// Sorted by the set that they are from.
    choices: Vec<Choice>,
    answers: Vec<SetId>,
    /// For each set, how to force the fewest candidates.
    least_doubt: Vec<Option<Forced>>,
    /// How to force the fewest states, which makes the next exploration reach further. It is empty
    /// unless the graph is cut off, and shows no way at all to rule out a candidate.
    fewest_states: Vec<Option<Forced>>,
}

/// A move from a set, and where the sets that it can lead to stand in `answers`.
struct Choice {
    from: SetId,
    action: Move,
    answers: Range<usize>,
}

impl KnowledgeGraph {
    /// Explores until it is sure to find the candidate, has met every set, or has spent the budget.
    pub(super) fn new(
        union: &Union,
        start: &[StateId],
        budget: Budget,
        cancel: &Cancel,
    ) -> Result<Self, Halt> {
        let (mut graph, mut spent) = (KnowledgeGraph::default(), 0);
        graph.intern(union, start)?;
        loop {
            let share = FIRST_EXPLORATION.max(spent).min(budget.0 - spent);
            spent += share;
            unless_exhausted(graph.grow(union, &mut Work::new(share, cancel)))?;
            graph.least_doubt = graph.settle(|set| graph.doubts[set]);
            if graph.least_doubt[0].is_some_and(|forced| forced.cost == 0) || graph.is_whole() {
                return Ok(graph);
            } else if spent == budget.0 {
                if graph.hopeful_move(0).is_none() {
                    graph.fewest_states = graph.settle(|set| graph.sets.get(set).len());
                }
                return Ok(graph);
            }
        }
    }

    /// `None` if the graph ends too near these states to tell.
    pub(super) fn next_move(&self, possible: &[StateId]) -> Option<Move> {
        let set = self.sets.find(possible)?;
        let forced = |by_set: &[Option<Forced>]| {
            Some(self.choices[by_set.get(set)?.as_ref()?.first_move?].action)
        };
        forced(&self.least_doubt)
            .or_else(|| forced(&self.fewest_states))
            .or_else(|| self.hopeful_move(set))
            .or(self.is_whole().then_some(Move::Stop(Standstill::Inseparable)))
    }

    fn is_whole(&self) -> bool {
        self.expanded == self.sets.len()
    }

    /// The tester may stop at any set, at this cost.
    fn settle(&self, cost: impl Fn(SetId) -> usize) -> Vec<Option<Forced>> {
        let moves = self.choices.iter().map(|choice| (choice.from, self.answers_to(choice)));
        settle((0..self.sets.len()).map(cost).map(Some), moves)
    }

    fn answers_to(&self, choice: &Choice) -> impl Iterator<Item = SetId> {
        self.answers[choice.answers.clone()].iter().copied()
    }

    /// The first move of a shortest run that rules out a candidate, if the system answers so.
    fn hopeful_move(&self, start: SetId) -> Option<Move> {
        let mut seen = FxHashSet::from_iter([start]);
        let mut queue = VecDeque::from([(start, None)]);
        while let Some((set, first_move)) = queue.pop_front() {
            let choices = &self.choices[self.choices.partition_point(|it| it.from < set)..];
            for choice in choices.iter().take_while(|choice| choice.from == set) {
                let first_move = first_move.or(Some(choice.action));
                for next in self.answers_to(choice) {
                    if self.doubts[next] < self.doubts[start] {
                        return first_move;
                    }
                    queue.extend(seen.insert(next).then_some((next, first_move)));
                }
            }
        }
        None
    }

    /// Expands sets until there are no more, or the work runs out.
    fn grow(&mut self, union: &Union, work: &mut Work) -> Result<(), Halt> {
        let mut splitter = Splitter::default();
        while !self.is_whole() {
            // A set that is cut off halfway is expanded again next time, so it keeps no choices.
            let known = self.choices.len();
            self.expand(union, &mut splitter, work)
                .inspect_err(|_| self.choices.truncate(known))?;
            self.expanded += 1;
        }
        Ok(())
    }

    /// Adds the choices of the first set that has none. A set with no doubt needs none.
    fn expand(
        &mut self,
        union: &Union,
        splitter: &mut Splitter,
        work: &mut Work,
    ) -> Result<(), Halt> {
        if self.doubts[self.expanded] == 0 {
            return Ok(());
        }
        let states = self.sets.get(self.expanded).to_vec();
        for input in union.machine().inputs() {
            if splitter.split(union.machine(), &states, input, work)? {
                self.add_choice(union, Move::Apply(input), splitter.parts().map(|(_, it)| it))?;
            }
        }
        match union.after_reset(&states) {
            Some(initials) => self.add_choice(union, Move::Reset, [&initials[..]].into_iter()),
            None => Ok(()),
        }
    }

    fn add_choice<'a>(
        &mut self,
        union: &Union,
        action: Move,
        parts: impl Iterator<Item = &'a [StateId]>,
    ) -> Result<(), Halt> {
        let (from, start) = (self.expanded, self.answers.len());
        for part in parts {
            let next = self.intern(union, part)?;
            self.answers.push(next);
        }
        self.choices.push(Choice { from, action, answers: start..self.answers.len() });
        Ok(())
    }

    fn intern(&mut self, union: &Union, states: &[StateId]) -> Result<SetId, Halt> {
        let set = self.sets.intern(states)?;
        if set == self.doubts.len() {
            self.doubts.push(union.doubt(states));
        }
        Ok(set)
    }
}
