//! Applies an input to a set of states: the inner loop of every search, so it allocates nothing.
//!
//! It gathers the states' answers, and groups their targets by output. The answers `a → 3`, `b → 1`,
//! `a → 2` and `a → 3` give the *parts* `a: {2, 3}` and `b: {1}`.

use crate::ids::{InputId, OutputId, StateId};
use crate::lists::ones;
use crate::machine::{Edge, Machine};
use crate::work::{Halt, Work};

/// The work of one split beside its transitions, so that tiny sets do not count as free.
const SPLIT_COST: usize = 8;
/// Up to this many answers, one sort beats buckets.
const FEW_ANSWERS: usize = 16;

#[derive(Default)]
pub(crate) struct Splitter {
    answers: Vec<(OutputId, StateId)>,
    /// For each output, the size of its part, and then where its next state goes. Zero between calls.
    bucket_ends: Vec<usize>,
    /// A bit for each state of the machine. Zero between calls.
    marks: Vec<u64>,
    states: Vec<StateId>,
    /// Each output, and where its part stands in `states`.
    parts: Vec<(OutputId, std::ops::Range<usize>)>,
}

impl Splitter {
    /// False if a state leaves the input undefined. Otherwise `parts` has the result.
    pub(crate) fn split(
        &mut self,
        machine: &Machine,
        set: &[StateId],
        input: InputId,
        work: &mut Work,
    ) -> Result<bool, Halt> {
        let defined = self.gather_answers(machine, set, input);
        work.spend(SPLIT_COST + self.answers.len())?;
        self.states.clear();
        self.parts.clear();
        match defined {
            true if self.answers.len() <= FEW_ANSWERS => self.group_by_sorting(),
            true => self.group_by_buckets(machine),
            false => {}
        }
        Ok(defined)
    }

    /// Each output that can come, in order, with the sorted states that are possible after it.
    pub(crate) fn parts(&self) -> impl ExactSizeIterator<Item = (OutputId, &[StateId])> + Clone {
        self.parts.iter().map(|(output, range)| (*output, &self.states[range.clone()]))
    }

    /// False if a state leaves the input undefined.
    fn gather_answers(&mut self, machine: &Machine, set: &[StateId], input: InputId) -> bool {
        let answer = |edge: &Edge| (edge.output, edge.target);
        self.answers.clear();
        if machine.has_one_answer_each() {
            // With no branch in the loop, its cache misses overlap.
            self.answers.extend(set.iter().map(|&state| answer(machine.only_answer(state, input))));
            return true;
        }
        set.iter().all(|&state| {
            let edges = machine.answers(state, input);
            edges.iter().for_each(|edge| self.answers.push(answer(edge)));
            !edges.is_empty()
        })
    }

    fn group_by_sorting(&mut self) {
        // One 64-bit key compares faster than two ids.
        self.answers.sort_unstable_by_key(|&(output, state)| {
            (output.index() as u64) << 32 | state.index() as u64
        });
        self.answers.dedup();
        for group in self.answers.chunk_by(|a, b| a.0 == b.0) {
            let start = self.states.len();
            self.states.extend(group.iter().map(|answer| answer.1));
            self.parts.push((group[0].0, start..self.states.len()));
        }
    }

    /// A counting sort by output, which touches only the outputs that come, and then one sort a part.
    fn group_by_buckets(&mut self, machine: &Machine) {
        self.bucket_ends.resize(machine.output_count(), 0);
        self.marks.resize(machine.state_count().div_ceil(64), 0);
        // Through `self`, each slice's address would be read again after every store.
        let (answers, bucket_ends) = (self.answers.as_slice(), self.bucket_ends.as_mut_slice());
        for &(output, _) in answers {
            let size = &mut bucket_ends[output.index()];
            *size += 1;
            if *size == 1 {
                self.parts.push((output, 0..0));
            }
        }
        self.parts.sort_unstable_by_key(|part| part.0);
        let mut start = 0;
        for (output, range) in &mut self.parts {
            let size = std::mem::replace(&mut bucket_ends[output.index()], start);
            *range = start..start + size;
            start += size;
        }
        self.states.resize(start, StateId::default());
        let states = self.states.as_mut_slice();
        for &(output, state) in answers {
            let end = &mut bucket_ends[output.index()];
            states[*end] = state;
            *end += 1;
        }
        for (output, range) in &mut self.parts {
            bucket_ends[output.index()] = 0;
            range.end =
                range.start + sort_and_deduplicate(&mut states[range.clone()], &mut self.marks);
        }
    }
}

/// Returns how many different states there are, which then stand first.
fn sort_and_deduplicate(states: &mut [StateId], marks: &mut [u64]) -> usize {
    if states.is_sorted_by(|a, b| a < b) {
        return states.len();
    }
    let mut kept = 0;
    // A sort costs several steps for each state, and reading the marks back one for each word.
    if 4 * states.len() > marks.len() {
        for state in &*states {
            marks[state.index() / 64] |= 1 << (state.index() % 64);
        }
        ones(marks).for_each(|state| {
            states[kept] = StateId::new(state);
            kept += 1;
        });
        marks.fill(0);
        return kept;
    }
    states.sort_unstable();
    for index in 0..states.len() {
        if kept == 0 || states[kept - 1] != states[index] {
            states[kept] = states[index];
            kept += 1;
        }
    }
    kept
}
