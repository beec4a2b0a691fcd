//! The textbook's HSI method, which the suites are measured against.
//!
//! Each state is reached by a shortest path. Every word of up to `extra + 1` inputs follows, and then
//! a shortest word that tells the state reached from each other state.

use std::collections::{BTreeSet, HashMap};

use homing_core::{InputId, Machine, StateId};
use homing_syntax::Model;

type Word = Vec<InputId>;

/// Sequences plus inputs, not counting sequences that are the beginnings of others.
pub(super) fn suite_size(model: &Model, extra: usize) -> u64 {
    // A path is a state and a word that leads to it from the start.
    let longer = |(state, word): (StateId, Word)| {
        let edges = model.machine.edges(state).iter();
        edges.map(move |edge| (edge.target, [&word[..], &[edge.input]].concat()))
    };
    let (mut paths, mut done) = (vec![(model.initial.unwrap_or_default(), Word::new())], 0);
    while let Some(path) = paths.get(done).cloned() {
        for (target, word) in longer(path) {
            if paths.iter().all(|&(known, _)| known != target) {
                paths.push((target, word));
            }
        }
        done += 1;
    }
    let (identifiers, mut suite) = (identifiers(&model.machine), BTreeSet::new());
    for length in 0..=extra + 1 {
        if length > 0 {
            paths = paths.into_iter().flat_map(longer).collect();
        }
        for (state, path) in &paths {
            suite.extend(identifiers[state.index()].iter().map(|word| [&path[..], word].concat()));
        }
    }
    longest(suite).iter().map(|word| 1 + word.len() as u64).sum()
}

/// Each round finds a word for the pairs that one input takes to a pair of the round before.
fn identifiers(machine: &Machine) -> Vec<Vec<Word>> {
    let states = || machine.states();
    let mut words: HashMap<(StateId, StateId), Word> = HashMap::new();
    loop {
        let separate = |(a, b)| {
            let mut edges = machine.edges(a).iter().zip(machine.edges(b));
            let word = edges.find_map(|(p, q)| match p.output == q.output {
                false => Some(vec![p.input]),
                true => Some([&[p.input][..], words.get(&(p.target, q.target))?].concat()),
            });
            Some(((a, b), word?))
        };
        let pairs = states().flat_map(|a| states().map(move |b| (a, b)));
        let level: Vec<_> =
            pairs.filter(|pair| !words.contains_key(pair)).filter_map(separate).collect();
        if level.is_empty() {
            let of = |a| longest(states().filter_map(|b| words.get(&(a, b)).cloned()).collect());
            return states().map(of).collect();
        }
        words.extend(level);
    }
}

/// The words that are not the beginning of another.
fn longest(words: BTreeSet<Word>) -> Vec<Word> {
    let mut words: Vec<Word> = words.into_iter().rev().collect();
    words.dedup_by(|word, longer| longer.starts_with(word));
    words
}
