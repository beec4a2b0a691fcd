//! Identifiers for all states of a complete machine at once, which share their beginnings.
//!
//! A greedy adaptive test splits the states by their answers. Those that it leads to one state with
//! the same answers get a further test of their own, and so on. A state's identifier is its run in
//! each test, so any two states have a common beginning of two words that tells them apart. It costs
//! O(inputs) for each input in the identifiers. It looks only as far as the next split, so it may
//! merge states where a distinguishing test would not have to.

use super::distances::Distances;
use super::outcome::{MAX_PENDING_INPUTS, SuiteError};
use super::table::{Input, State, Table};
use crate::limits::Cancel;

/// The pairs of a group whose shortest separating words are tried, besides all single inputs.
const SAMPLED_PAIRS: usize = 24;

/// States that have answered alike: where each is now, and where it started. Sorted.
type Group = Vec<(State, State)>;

pub(super) struct Harmonizer<'a> {
    pub(super) table: &'a Table,
    pub(super) distances: &'a Distances,
    /// What one more word costs a state, in inputs.
    pub(super) word_cost: f32,
    pub(super) work: usize,
}

impl Harmonizer<'_> {
    pub(super) fn identifiers(
        &mut self,
        random: &mut fastrand::Rng,
        cancel: &Cancel,
    ) -> Result<Vec<Vec<Vec<Input>>>, SuiteError> {
        let mut identifiers = vec![Vec::<Vec<Input>>::new(); self.table.state_count()];
        let mut groups: Vec<(Group, Vec<Input>)> =
            vec![(self.table.states().map(|state| (state, state)).collect(), Vec::new())];
        let mut total = 0;
        while let Some((mut group, mut word)) = groups.pop() {
            cancel.check()?;
            if group[0].0 == group[group.len() - 1].0 {
                for member in &mut group {
                    identifiers[member.1 as usize].push(word.clone());
                    member.0 = member.1;
                }
                word.clear();
                if group.len() == 1 {
                    continue;
                }
            }
            let (inputs, answers) = self.best_split(&group, random);
            total += inputs.len() * group.len();
            if total > MAX_PENDING_INPUTS {
                return Err(SuiteError::TooLongProof);
            }
            word.extend(inputs);
            for alike in answers.chunk_by(|a, b| a.0 == b.0) {
                groups.push((
                    alike.iter().map(|answer| (answer.1, answer.2)).collect(),
                    word.clone(),
                ));
            }
        }
        Ok(identifiers)
    }

    /// The inputs that tell most for their cost, and each member's last output, state and start.
    fn best_split(&mut self, group: &Group, random: &mut fastrand::Rng) -> (Vec<Input>, Answers) {
        let mut words: Vec<_> = (0..self.table.inputs as Input).map(|input| vec![input]).collect();
        let mut pairs = vec![(group[0].0, group[group.len() - 1].0)];
        let mut member = || group[random.usize(..group.len())].0;
        pairs.extend((0..SAMPLED_PAIRS.min(group.len())).map(|_| (member(), member())));
        for (a, b) in pairs.into_iter().filter(|&(a, b)| a != b && self.distances.get(a, b) > 1) {
            words.push(self.distances.separating_word(self.table, a, b));
            self.work += self.table.inputs * words[words.len() - 1].len() / 2;
        }
        random.shuffle(&mut words);

        let size = group.len() as f32;
        let words_before: f32 =
            group.chunk_by(|a, b| a.0 == b.0).map(|m| further_words(m.len())).sum();
        let mut best = (f32::NEG_INFINITY, Vec::new(), Answers::new());
        let mut answers = Answers::new();
        for mut word in words {
            let Some(length) = self.run_to_split(group, &word, &mut answers) else { continue };
            word.truncate(length);
            answers.sort_unstable();
            self.work += SORTING_WORK * group.len();
            let parts = answers.chunk_by(|a, b| a.0 == b.0).map(|alike| alike.len() as f32);
            let bits: f32 = parts.map(|part| part * (size / part).log2()).sum();
            let merged = answers.chunk_by(|a, b| (a.0, a.1) == (b.0, b.1));
            let more_words = merged.map(|m| further_words(m.len())).sum::<f32>() - words_before;
            let worth = bits / (size * length as f32 + self.word_cost * more_words.max(0.0));
            if worth > best.0 {
                best = (worth, word, answers.clone());
            }
        }
        (best.1, best.2)
    }

    /// How many inputs of the word it takes until the members answer differently, if they do.
    fn run_to_split(
        &mut self,
        group: &Group,
        word: &[Input],
        answers: &mut Answers,
    ) -> Option<usize> {
        answers.clear();
        answers.extend(group.iter().map(|&(state, start)| (0, state, start)));
        let splits = |&input: &Input| {
            self.work += 2 + group.len();
            for answer in answers.iter_mut() {
                let cell = self.table.cell(answer.1, input);
                (answer.0, answer.1) = (cell.output, cell.target);
            }
            answers.iter().any(|answer| answer.0 != answers[0].0)
        };
        word.iter().position(splits).map(|position| position + 1)
    }
}

type Answers = Vec<(u32, State, State)>;

/// Sorting a member takes about as long as following this many transitions.
const SORTING_WORK: usize = 5;

/// The words that states merged into one will need between them: one each, and more if they are many.
fn further_words(merged: usize) -> f32 {
    if merged == 1 { 0.0 } else { merged as f32 * (1.0 + (merged as f32).log10()) }
}
