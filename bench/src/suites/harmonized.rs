//! The textbook's HSI method, which the suites are measured against.
//!
//! Each state is reached by a shortest path. Every word of up to `extra + 1` inputs follows, and then
//! a shortest word that tells the state reached from each other state.

use std::collections::{BTreeSet, HashMap};

use super::machine::Table;

type Word = Vec<usize>;

/// Sequences plus inputs, not counting sequences that are the beginnings of others.
pub(super) fn suite_size(table: &Table, extra: usize) -> u64 {
    let identifiers = identifiers(table);
    let step = |(state, word): &(usize, Word), input: usize| {
        (table.rows[*state][input].1 as usize, [word, &[input][..]].concat())
    };
    let (mut paths, mut done) = (vec![(table.start, Word::new())], 0);
    while let Some(path) = paths.get(done).cloned() {
        for next in (0..table.input_count()).map(|input| step(&path, input)) {
            if paths.iter().all(|known| known.0 != next.0) {
                paths.push(next);
            }
        }
        done += 1;
    }
    let mut suite = BTreeSet::new();
    for length in 0..=extra + 1 {
        if length > 0 {
            let longer = paths
                .iter()
                .flat_map(|path| (0..table.input_count()).map(|input| step(path, input)));
            paths = longer.collect();
        }
        for (state, path) in &paths {
            suite.extend(identifiers[*state].iter().map(|word| [&path[..], word].concat()));
        }
    }
    longest(suite).iter().map(|word| 1 + word.len() as u64).sum()
}

fn identifiers(table: &Table) -> Vec<Vec<Word>> {
    let states = table.rows.len();
    let mut words: HashMap<(usize, usize), Word> = HashMap::new();
    loop {
        let separate = |(a, b): (usize, usize)| {
            let mut cells = table.rows[a].iter().zip(&table.rows[b]).enumerate();
            let word = cells.find_map(|(input, (p, q))| match p.0 == q.0 {
                false => Some(vec![input]),
                true => Some([&[input][..], words.get(&(p.1 as usize, q.1 as usize))?].concat()),
            });
            Some(((a, b), word?))
        };
        let pairs = (0..states).flat_map(|a| (0..states).map(move |b| (a, b)));
        let level: Vec<_> =
            pairs.filter(|pair| !words.contains_key(pair)).filter_map(separate).collect();
        if level.is_empty() {
            let of = |a| longest((0..states).filter_map(|b| words.get(&(a, b)).cloned()).collect());
            return (0..states).map(of).collect();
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
