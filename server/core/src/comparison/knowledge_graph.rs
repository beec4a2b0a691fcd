//! The game of telling candidates apart, played on sets of states of their union.
//!
//! The sets are explored breadth first from the one that is possible now, as far as the work
//! allows. Knuth's generalisation of Dijkstra's algorithm then gives each set the least doubt that
//! the tester can force from it, and a move that does so.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};
use std::ops::Range;

use crate::ids::{InputId, StateId};
use crate::machine::Machine;
use crate::sets::{SetId, Splitter, Store};
use crate::work::{Halt, Work};

/// The candidates side by side in one machine.
pub(super) struct Union {
    pub(super) machine: Machine,
    /// Each state's candidate. States are in the order of their candidates.
    pub(super) candidate_of: Vec<usize>,
    /// Each candidate's initial state, if the system has a reset.
    pub(super) reset_to: Option<Vec<StateId>>,
    /// For each two candidates, whether they are proved equivalent.
    pub(super) equivalent: Vec<Vec<bool>>,
}

impl Union {
    pub(super) fn candidates(&self, set: &[StateId]) -> Vec<usize> {
        let mut candidates: Vec<usize> =
            set.iter().map(|it| self.candidate_of[it.index()]).collect();
        candidates.dedup();
        candidates
    }

    /// How many candidates are possible, or 0 if they are all equivalent.
    ///
    /// Each two are compared over their own shared inputs, so equivalence is not transitive.
    pub(super) fn doubt(&self, set: &[StateId]) -> usize {
        let candidates = self.candidates(set);
        let is_alike = |&a: &usize| candidates.iter().all(|&b| self.equivalent[a][b]);
        if candidates.iter().all(is_alike) { 0 } else { candidates.len() }
    }

    pub(super) fn after_reset(&self, set: &[StateId]) -> Option<Vec<StateId>> {
        let initials = self.reset_to.as_ref()?;
        Some(self.candidates(set).into_iter().map(|candidate| initials[candidate]).collect())
    }
}

/// A move from a set, and the sets that its answers lead to.
pub(super) struct Choice {
    from: SetId,
    /// `None` is the reset.
    pub(super) input: Option<InputId>,
    answers: Range<usize>,
}

pub(super) struct KnowledgeGraph {
    pub(super) sets: Store<StateId>,
    doubts: Vec<usize>,
    /// Sorted by the set that they are from.
    choices: Vec<Choice>,
    answers: Vec<SetId>,
    /// The sets below this number have their choices.
    expanded: usize,
}

/// For each set, the least value that can be forced, and the choice for it unless it is there.
pub(super) struct Solution(Vec<(usize, Option<usize>)>);

impl KnowledgeGraph {
    /// A graph whose set 0 is `start`.
    pub(super) fn new(union: &Union, start: &[StateId]) -> Result<Self, Halt> {
        let (doubts, choices, answers) = Default::default();
        let mut graph =
            KnowledgeGraph { sets: Store::new(), doubts, choices, answers, expanded: 0 };
        graph.add(union, start)?;
        Ok(graph)
    }

    pub(super) fn is_whole(&self) -> bool {
        self.expanded == self.sets.len()
    }

    /// Expands sets until there are no more, or the work runs out.
    pub(super) fn grow(&mut self, union: &Union, work: &mut Work<'_>) -> Result<(), Halt> {
        let mut splitter = Splitter::default();
        while !self.is_whole() {
            let known = self.choices.len();
            if let Err(halt) = self.expand(union, &mut splitter, work) {
                self.choices.truncate(known);
                return Err(halt);
            }
            self.expanded += 1;
        }
        Ok(())
    }

    /// Forces the fewest candidates.
    pub(super) fn force_least_doubt(&self) -> Solution {
        self.solve(|set| self.doubts[set])
    }

    /// Forces the fewest states, which makes the next exploration reach further.
    pub(super) fn force_fewest_states(&self) -> Solution {
        self.solve(|set| self.sets.get(set).len())
    }

    pub(super) fn forced_choice(&self, solution: &Solution, set: SetId) -> Option<&Choice> {
        solution.0[set].1.map(|choice| &self.choices[choice])
    }

    /// The first choice of a shortest run that rules out a candidate, if the system answers so.
    pub(super) fn hopeful_choice(&self, start: SetId) -> Option<&Choice> {
        let mut seen = rustc_hash::FxHashSet::from_iter([start]);
        let mut waiting = VecDeque::from([(start, None)]);
        while let Some((set, first)) = waiting.pop_front() {
            let choices = &self.choices[self.choices.partition_point(|it| it.from < set)..];
            for choice in choices.iter().take_while(|choice| choice.from == set) {
                let first = first.or(Some(choice));
                for &next in &self.answers[choice.answers.clone()] {
                    if self.doubts[next] < self.doubts[start] {
                        return first;
                    }
                    waiting.extend(seen.insert(next).then_some((next, first)));
                }
            }
        }
        None
    }

    fn add(&mut self, union: &Union, states: &[StateId]) -> Result<SetId, Halt> {
        let set = self.sets.intern(states)?;
        if set == self.doubts.len() {
            self.doubts.push(union.doubt(states));
        }
        Ok(set)
    }

    fn expand(
        &mut self,
        union: &Union,
        splitter: &mut Splitter,
        work: &mut Work<'_>,
    ) -> Result<(), Halt> {
        let (from, states) = (self.expanded, self.sets.get(self.expanded).to_vec());
        if self.doubts[from] == 0 {
            return Ok(());
        }
        for input in union.machine.inputs() {
            if splitter.split(&union.machine, &states, input, work)? {
                self.add_choice(union, Some(input), splitter.parts().map(|(_, part)| part))?;
            }
        }
        match union.after_reset(&states) {
            Some(initials) => self.add_choice(union, None, [&initials[..]].into_iter()),
            None => Ok(()),
        }
    }

    fn add_choice<'a>(
        &mut self,
        union: &Union,
        input: Option<InputId>,
        parts: impl Iterator<Item = &'a [StateId]>,
    ) -> Result<(), Halt> {
        let start = self.answers.len();
        for part in parts {
            let next = self.add(union, part)?;
            self.answers.push(next);
        }
        self.choices.push(Choice {
            from: self.expanded,
            input,
            answers: start..self.answers.len(),
        });
        Ok(())
    }

    /// Sets are settled in the order of their value and then their height. A choice counts once all
    /// of its answers are settled, so following the choices never runs in a circle.
    fn solve(&self, value_of: impl Fn(SetId) -> usize) -> Solution {
        let mut leading_to: Vec<Vec<usize>> = vec![Vec::new(); self.sets.len()];
        for (number, choice) in self.choices.iter().enumerate() {
            self.answers[choice.answers.clone()].iter().for_each(|&it| leading_to[it].push(number));
        }
        // For each choice, how many answers are open, and the greatest height among the others.
        let mut progress: Vec<_> = self.choices.iter().map(|it| (it.answers.len(), 0)).collect();
        let mut settled = vec![None; self.sets.len()];
        let mut queue: BinaryHeap<_> =
            (0..self.sets.len()).map(|set| Reverse((value_of(set), 0, None, set))).collect();
        while let Some(Reverse((value, height, choice, set))) = queue.pop() {
            if settled[set].is_some() {
                continue;
            }
            settled[set] = Some((value, choice));
            for &choice in &leading_to[set] {
                let (open, highest) = &mut progress[choice];
                (*open, *highest) = (*open - 1, height.max(*highest));
                let from = self.choices[choice].from;
                if *open == 0 && settled[from].is_none() {
                    queue.push(Reverse((value, *highest + 1, Some(choice), from)));
                }
            }
        }
        Solution(settled.into_iter().flatten().collect())
    }
}

impl Solution {
    pub(super) fn value(&self, set: SetId) -> usize {
        self.0[set].0
    }
}
