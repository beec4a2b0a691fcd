//! An exhaustive search for a wrong system that passes a suite. It knows nothing of why suites work.
//!
//! It starts from the tree of the words, with the root as the system's only state. A transition
//! from a state into the rest of the tree leads either to one of the states so far or to a new one,
//! and every choice that the tree's outputs allow is tried.

use crate::machines::{Cell, Table};

/// A system with at most `max_states` states that passes all `words`, but does not meet `machine`.
///
/// Its undefined transitions are those that the words never take, so they may answer anything.
pub(crate) fn find(machine: &Table, words: &[Vec<usize>], max_states: usize) -> Option<Table> {
    let mut tree = Table::from_fn(1, machine.inputs(), |_, _| None);
    for word in words {
        assert_eq!(machine.run(word).count(), word.len(), "{word:?} has an undefined input");
        let mut node = 0;
        for (&input, output) in word.iter().zip(machine.run(word)) {
            if tree.0[node][input].is_none() {
                tree.0[node][input] = Some((output, tree.0.len()));
                tree.0.push(vec![None; machine.inputs()]);
            }
            node = tree.0[node][input].unwrap().1;
        }
    }
    Search { machine, tree, states: vec![0], max_states, changes: Vec::new() }.run()
}

struct Search<'a> {
    machine: &'a Table,
    tree: Table,
    /// The nodes that are states of the system.
    states: Vec<usize>,
    max_states: usize,
    /// The cells that were written, with what they held before.
    changes: Vec<(usize, usize, Cell)>,
}

impl Search<'_> {
    fn run(&mut self) -> Option<Table> {
        // The open transition with the fewest possible targets goes first, for speed alone.
        let mut choice: Option<(usize, usize, usize, Vec<usize>)> = None;
        for (state, input) in self.cells() {
            if let Some((_, node)) = self.tree.0[state][input]
                && !self.states.contains(&node)
                && choice.as_ref().is_none_or(|choice| !choice.3.is_empty())
            {
                let mut targets = self.states.clone();
                targets.retain(|&target| {
                    self.with_target(state, input, target, |_| Some(())).is_some()
                });
                if choice.as_ref().is_none_or(|choice| targets.len() < choice.3.len()) {
                    choice = Some((state, input, node, targets));
                }
            }
        }
        let Some((state, input, node, targets)) = choice else {
            return Some(self.system()).filter(|system| !self.machine.is_met_by(system));
        };
        let mut found =
            targets.iter().find_map(|&target| self.with_target(state, input, target, Self::run));
        if found.is_none() && self.states.len() < self.max_states {
            self.states.push(node);
            found = self.run();
            self.states.pop();
        }
        found
    }

    fn cells(&self) -> Vec<(usize, usize)> {
        let inputs = 0..self.tree.inputs();
        self.states
            .iter()
            .flat_map(|&state| inputs.clone().map(move |input| (state, input)))
            .collect()
    }

    fn system(&self) -> Table {
        let number = |node| self.states.iter().position(|&state| state == node).unwrap();
        Table::from_fn(self.states.len(), self.tree.inputs(), |state, input| {
            self.tree.0[self.states[state]][input].map(|(output, node)| (output, number(node)))
        })
    }

    /// Calls `then` with the transition leading to `target`, unless the outputs forbid that.
    fn with_target<T>(
        &mut self,
        state: usize,
        input: usize,
        target: usize,
        then: impl FnOnce(&mut Self) -> Option<T>,
    ) -> Option<T> {
        let (kept, (output, node)) = (self.changes.len(), self.tree.0[state][input].unwrap());
        self.write(state, input, (output, target));
        let result = if self.fold(node, target) { then(self) } else { None };
        for (node, input, before) in self.changes.drain(kept..).rev() {
            self.tree.0[node][input] = before;
        }
        result
    }

    /// Gives `target` all that lies below `node`. False if they answer an input differently.
    fn fold(&mut self, node: usize, target: usize) -> bool {
        (0..self.tree.inputs()).all(|input| {
            match (self.tree.0[node][input], self.tree.0[target][input]) {
                (Some(own), Some(other)) => own.0 == other.0 && self.fold(own.1, other.1),
                (Some(own), None) => {
                    self.write(target, input, own);
                    true
                }
                (None, _) => true,
            }
        })
    }

    fn write(&mut self, node: usize, input: usize, cell: (usize, usize)) {
        self.changes.push((node, input, self.tree.0[node][input].replace(cell)));
    }
}
