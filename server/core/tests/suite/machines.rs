//! Seeded deterministic machines, and their plain tables.

use homing_core::suite::Suite;
use homing_core::*;

pub(crate) const START: StateId = StateId::new(0);

/// An output and a target, if the input is defined.
pub(crate) type Cell = Option<(usize, usize)>;

/// A cell for each state and input. State 0 is the start.
#[derive(Clone, Debug)]
pub(crate) struct Table(pub(crate) Vec<Vec<Cell>>);

impl Table {
    pub(crate) fn from_fn(
        states: usize,
        inputs: usize,
        mut cell: impl FnMut(usize, usize) -> Cell,
    ) -> Table {
        Table(
            (0..states)
                .map(|state| (0..inputs).map(|input| cell(state, input)).collect())
                .collect(),
        )
    }

    /// Rare outputs, loops and sinks make states hard to tell apart, as they are in protocols.
    pub(crate) fn random(
        random: &mut fastrand::Rng,
        states: usize,
        inputs: usize,
        undefined: f32,
    ) -> Table {
        let mut pick = |choices: &[f32]| choices[random.usize(..choices.len())];
        let (loud, loops, to_last) =
            (pick(&[0.2, 0.5, 1.0]), pick(&[0.0, 0.0, 0.4]), pick(&[0.0, 0.0, 0.3]));
        let (outputs, has_ring) = (random.usize(2..4), random.bool());
        Table::from_fn(states, inputs, |state, input| {
            let output = if random.f32() < loud { random.usize(..outputs) } else { 0 };
            let target = match random.f32() {
                _ if has_ring && input == 0 => (state + 1) % states,
                chance if chance < loops => state,
                chance if chance < loops + to_last => states - 1,
                _ => random.usize(..states),
            };
            (random.f32() >= undefined).then_some((output, target))
        })
    }

    pub(crate) fn inputs(&self) -> usize {
        self.0[0].len()
    }

    pub(crate) fn machine(&self) -> Machine {
        let mut transitions = Vec::new();
        for (source, row) in self.0.iter().enumerate() {
            for (input, cell) in row.iter().enumerate() {
                transitions.extend(cell.map(|(output, target)| Transition {
                    source: StateId::new(source),
                    input: InputId::new(input),
                    output: OutputId::new(output),
                    target: StateId::new(target),
                }));
            }
        }
        let outputs = transitions.iter().map(|t| t.output.index() + 1).max().unwrap_or(0);
        Machine::new(self.0.len(), self.inputs(), outputs, transitions).unwrap()
    }

    /// The outputs to `word`, as far as it is defined.
    pub(crate) fn run(&self, word: &[usize]) -> impl Iterator<Item = usize> {
        word.iter().scan(0, |state, &input| {
            let (output, target) = self.0[*state][input]?;
            *state = target;
            Some(output)
        })
    }

    /// Whether `system` answers as this table does every word that this table defines.
    pub(crate) fn is_met_by(&self, system: &Table) -> bool {
        let (mut seen, mut stack) = (vec![false; self.0.len() * system.0.len()], vec![(0, 0)]);
        while let Some((own, other)) = stack.pop() {
            if std::mem::replace(&mut seen[own * system.0.len() + other], true) {
                continue;
            }
            for cells in self.0[own].iter().zip(&system.0[other]) {
                match cells {
                    (None, _) => {}
                    (Some(a), Some(b)) if a.0 == b.0 => stack.push((a.1, b.1)),
                    _ => return false,
                }
            }
        }
        true
    }

    /// The number of reachable states that differ in the words they define or in their answers.
    pub(crate) fn minimal_size(&self) -> usize {
        let mut reached = vec![0];
        for done in 0..self.0.len() {
            for &(_, target) in reached.get(done).map_or(&[][..], |&s| &self.0[s]).iter().flatten()
            {
                if !reached.contains(&target) {
                    reached.push(target);
                }
            }
        }
        let mut classes = vec![0; self.0.len()];
        for _ in 0..self.0.len() {
            let row = |row: &Vec<Cell>| -> Vec<_> {
                row.iter()
                    .map(|cell| cell.map(|(output, target)| (output, classes[target])))
                    .collect()
            };
            let rows: Vec<_> = self.0.iter().map(row).collect();
            classes = rows.iter().map(|row| rows.iter().position(|r| r == row).unwrap()).collect();
        }
        reached.iter().map(|&state| classes[state]).collect::<std::collections::HashSet<_>>().len()
    }
}

pub(crate) fn words(suite: &Suite) -> Vec<Vec<usize>> {
    suite.sequences().map(|inputs| inputs.iter().map(|input| input.index()).collect()).collect()
}
