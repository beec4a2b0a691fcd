//! Runs a suite on every machine that differs from the right one in a single output or target.
//!
//! Such a machine differs only from the moment that it takes the faulty transition until it is in
//! the right state again, so only those stretches are run.

use std::collections::HashSet;

use super::machine::Table;

/// The number of faulty machines that pass, though they are not equivalent to the right one.
pub(super) fn missed(table: &Table, sequences: &[Vec<u32>]) -> usize {
    let inputs = table.input_count();
    let mut uses = vec![Vec::new(); table.rows.len() * inputs];
    for (number, sequence) in (0u32..).zip(sequences) {
        let mut state = table.start;
        for (position, &input) in (0u32..).zip(sequence) {
            uses[state * inputs + input as usize].push((number, position));
            state = table.rows[state][input as usize].1 as usize;
        }
    }
    let mut missed = 0;
    for (cell, uses) in uses.iter().enumerate() {
        let (source, input) = (cell / inputs, cell % inputs);
        let (output, target) = table.rows[source][input];
        let targets = (0..table.rows.len() as u32).filter(|&wrong| wrong != target);
        for answer in targets.map(|wrong| (output, wrong)).chain([(output + 1, target)]) {
            let fault = Fault { table, source, input, answer };
            missed += usize::from(!fault.is_found(sequences, uses) && !fault.is_harmless());
        }
    }
    missed
}

struct Fault<'a> {
    table: &'a Table,
    source: usize,
    input: usize,
    answer: (u32, u32),
}

impl Fault<'_> {
    /// The right and the faulty machine's next states, unless their outputs differ.
    fn step(&self, (right, faulty): (usize, usize), input: usize) -> Option<(usize, usize)> {
        let expected = self.table.rows[right][input];
        let is_hit = (faulty, input) == (self.source, self.input);
        let actual = if is_hit { self.answer } else { self.table.rows[faulty][input] };
        (expected.0 == actual.0).then_some((expected.1 as usize, actual.1 as usize))
    }

    /// `uses` has each sequence and position at which the right machine takes the transition.
    fn is_found(&self, sequences: &[Vec<u32>], uses: &[(u32, u32)]) -> bool {
        let mut done = (0, 0);
        for &(number, position) in uses {
            if (number, position) < done {
                continue;
            }
            let mut states = (self.source, self.source);
            done = (number, position);
            for &input in &sequences[number as usize][position as usize..] {
                let Some(next) = self.step(states, input as usize) else { return true };
                (states, done.1) = (next, done.1 + 1);
                if states.0 == states.1 {
                    break;
                }
            }
        }
        false
    }

    fn is_harmless(&self) -> bool {
        let (mut seen, mut stack) = (HashSet::new(), vec![(self.table.start, self.table.start)]);
        while let Some(states) = stack.pop() {
            if seen.insert(states) {
                for input in 0..self.table.input_count() {
                    let Some(next) = self.step(states, input) else { return false };
                    stack.push(next);
                }
            }
        }
        true
    }
}
