//! A first identifier for every state of a complete machine, all found at once.
//!
//! The identifiers are *harmonized*: any two states have words with a common beginning that tells
//! them apart. So once each is applied at its own basis node, it is the support of all the others.
//!
//! They come from a greedy adaptive test, which splits the states into groups by their answers.
//! Say that `a` splits `{P, Q, R}` into `{P}` and `{Q, R}`. Then `a` identifies `P`. If `Q` and `R`
//! have gone to different states, their word goes on, to `a b` perhaps. If they have merged, it is
//! of no more use: they keep `a`, and begin a second word from their own states.
//!
//! It costs O(inputs) for each input in the identifiers. It looks only as far as the next split, so
//! it may merge states where a distinguishing test would not have to.

use fastrand::Rng;

use super::draft::{Setting, SuiteDraft};
use super::outcome::{MAX_PENDING_INPUTS, SuiteError};
use super::table::{State, Word};
use crate::ids::OutputId;

/// The pairs of a group whose shortest separating words are tried, besides all single inputs.
const SAMPLED_PAIRS: usize = 24;
/// Sorting a member takes about as long as following this many transitions.
const SORTING_WORK: usize = 5;

/// A state on its way through the test. Groups are sorted, so that those with the same last output
/// stand together, and among them those that have merged.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct GroupMember {
    output: OutputId,
    state: State,
    start: State,
}

/// For each state, the words of its identifier.
pub(super) fn identifiers(
    draft: &SuiteDraft<'_>,
    random: &mut Rng,
) -> Result<Vec<Vec<Word>>, SuiteError> {
    let Setting { table, weights, cancel, .. } = draft.setting();
    // One more word takes an end, at the mean cost of a reset, and a couple of inputs.
    let resets: u32 = table.states().map(|state| draft.reset_cost(state)).sum();
    let word_cost = weights.merging * (2.0 + resets as f32 / table.state_count() as f32);

    let member = |state| GroupMember { output: OutputId::default(), state, start: state };
    let mut groups = vec![(Vec::from_iter(table.states().map(member)), Word::new())];
    let (mut identifiers, mut total) = (vec![Vec::new(); table.state_count()], 0);
    while let Some((mut group, mut word)) = groups.pop() {
        cancel.check()?;
        // All are in one state, so this word can tell no more.
        if group[0].state == group[group.len() - 1].state {
            for member in &mut group {
                identifiers[member.start as usize].push(word.clone());
                member.state = member.start;
            }
            word.clear();
            if group.len() == 1 {
                continue;
            }
        }
        let (inputs, after) = best_split(draft, &group, word_cost, random);
        total += inputs.len() * group.len();
        if total > MAX_PENDING_INPUTS {
            return Err(SuiteError::TooLongProof);
        }
        word.extend(inputs);
        let parts = after.chunk_by(|a, b| a.output == b.output);
        groups.extend(parts.map(|part| (part.to_vec(), word.clone())));
    }
    Ok(identifiers)
}

/// The inputs that tell most for their cost, and the members after them.
fn best_split(
    draft: &SuiteDraft<'_>,
    group: &[GroupMember],
    word_cost: f32,
    random: &mut Rng,
) -> (Word, Vec<GroupMember>) {
    let (size, words_before) = (group.len() as f32, further_words(group));
    let (mut best_worth, mut best) = (f32::NEG_INFINITY, (Word::new(), Vec::new()));
    let mut after = Vec::new();
    for mut word in words_to_try(draft, group, random) {
        group.clone_into(&mut after);
        let Some(length) = run_until_split(draft, &word, &mut after) else { continue };
        word.truncate(length);
        after.sort_unstable();
        draft.facts().spend(SORTING_WORK * group.len());
        // What the members learn together: a split into halves gives each of them one bit.
        let parts = after.chunk_by(|a, b| a.output == b.output).map(|part| part.len() as f32);
        let bits: f32 = parts.map(|part| part * (size / part).log2()).sum();
        let more_words = (further_words(&after) - words_before).max(0.0);
        let worth = bits / (size * length as f32 + word_cost * more_words);
        if worth > best_worth {
            (best_worth, best) = (worth, (word, after.clone()));
        }
    }
    best
}

/// Each single input, and the shortest separating words of some pairs that no single input splits.
fn words_to_try(draft: &SuiteDraft<'_>, group: &[GroupMember], random: &mut Rng) -> Vec<Word> {
    let Setting { table, distances, .. } = draft.setting();
    let mut words: Vec<Word> = table.machine().inputs().map(|input| vec![input]).collect();
    // The first and the last are in different states, so some word is sure to split the group.
    let mut pairs = vec![(group[0].state, group[group.len() - 1].state)];
    let mut any_state = || group[random.usize(..group.len())].state;
    pairs.extend((0..SAMPLED_PAIRS.min(group.len())).map(|_| (any_state(), any_state())));
    for (a, b) in pairs.into_iter().filter(|&(a, b)| a != b && distances.get(a, b) > 1) {
        let word = distances.separating_word(table, a, b);
        draft.facts().spend(table.input_count() * word.len() / 2);
        words.push(word);
    }
    random.shuffle(&mut words);
    words
}

/// Applies the word until the members answer differently, and says how many inputs that took.
fn run_until_split(
    draft: &SuiteDraft<'_>,
    word: &Word,
    group: &mut [GroupMember],
) -> Option<usize> {
    let table = draft.setting().table;
    let splits = |&input| {
        draft.facts().spend(2 + group.len());
        for member in group.iter_mut() {
            let cell = table.cell(member.state, input);
            (member.output, member.state) = (cell.output, cell.target);
        }
        group.iter().any(|member| member.output != group[0].output)
    };
    word.iter().position(splits).map(|position| position + 1)
}

/// The words that merged members will need: one each, and more where many are in one state.
fn further_words(group: &[GroupMember]) -> f32 {
    let merged = group.chunk_by(|a, b| (a.output, a.state) == (b.output, b.state));
    let counts = merged.filter(|members| members.len() > 1).map(|members| members.len() as f32);
    counts.map(|count| count * (1.0 + count.log10())).sum()
}
