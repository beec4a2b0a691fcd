//! The reachable part of a deterministic machine as a dense table, with state 0 as its start.

use super::outcome::{MAX_SUITE_PATHS, SuiteError};
use crate::ids::{InputId, OutputId, StateId};
use crate::limits::{Cancel, Error, Limit};
use crate::machine::{Machine, Transition};

/// A state of a [`Table`].
pub(super) type State = u32;
pub(super) type Input = u32;
/// Stands for a state, node or sequence that is not there.
pub(super) const NONE: u32 = u32::MAX;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Cell {
    /// [`NONE`] if the input is undefined.
    pub(super) target: State,
    pub(super) output: u32,
}

pub(super) struct Table {
    pub(super) inputs: usize,
    outputs: usize,
    cells: Vec<Cell>,
    /// For each state, one of the machine's states that it stands for.
    pub(super) originals: Vec<StateId>,
}

impl Table {
    /// The states are numbered breadth first.
    pub(super) fn reachable(machine: &Machine, start: StateId) -> Result<Self, SuiteError> {
        if !machine.has_states([&start]) {
            return Err(Error::UnknownId.into());
        }
        let originals = machine.reachable_from([start]);
        for &state in &originals {
            if let Some(answers) = machine.answer_groups(state).find(|answers| answers.len() > 1) {
                return Err(SuiteError::Nondeterministic { state, input: answers[0].input });
            }
        }
        let mut numbers = vec![NONE; machine.state_count()];
        for (number, state) in (0..).zip(&originals) {
            numbers[state.index()] = number;
        }
        Self::of_states(machine, originals, |state| numbers[state.index()])
    }

    /// The same with equivalent states merged.
    pub(super) fn minimized(&self, cancel: &Cancel) -> Result<Self, SuiteError> {
        let machine = self.to_machine()?;
        let classes = machine.equivalence_classes(cancel)?;
        let firsts = classes.iter().map(|members| members[0]).collect();
        let mut table = Self::of_states(&machine, firsts, |state| classes.class_of(state) as u32)?;
        table.originals.iter_mut().for_each(|state| *state = self.originals[state.index()]);
        Ok(table)
    }

    fn of_states(
        machine: &Machine,
        originals: Vec<StateId>,
        number_of: impl Fn(StateId) -> State,
    ) -> Result<Self, SuiteError> {
        let inputs = machine.input_count();
        Limit::Transitions.check(originals.len() as u64 * inputs as u64)?;
        let mut cells = vec![Cell { target: NONE, output: NONE }; originals.len() * inputs];
        for (number, &state) in originals.iter().enumerate() {
            for edge in machine.edges(state) {
                cells[number * inputs + edge.input.index()] =
                    Cell { target: number_of(edge.target), output: edge.output.index() as u32 };
            }
        }
        Ok(Table { inputs, outputs: machine.output_count(), cells, originals })
    }

    pub(super) fn to_machine(&self) -> Result<Machine, Error> {
        let transitions = self.states().flat_map(|state| {
            self.moves(state).map(move |(input, target)| Transition {
                source: StateId::new(state as usize),
                input: InputId::new(input as usize),
                output: OutputId::new(self.cell(state, input).output as usize),
                target: StateId::new(target as usize),
            })
        });
        Machine::new(self.state_count(), self.inputs, self.outputs, transitions)
    }

    pub(super) fn is_complete(&self) -> bool {
        self.cells.iter().all(|cell| cell.target != NONE)
    }

    /// For each state, whether all its transitions are loops.
    pub(super) fn dead_ends(&self) -> Vec<bool> {
        self.states().map(|state| self.moves(state).all(|(_, target)| target == state)).collect()
    }

    pub(super) fn state_count(&self) -> usize {
        self.originals.len()
    }

    pub(super) fn states(&self) -> std::ops::Range<State> {
        0..self.state_count() as State
    }

    #[inline]
    pub(super) fn row(&self, state: State) -> &[Cell] {
        &self.cells[state as usize * self.inputs..][..self.inputs]
    }

    #[inline]
    pub(super) fn cell(&self, state: State, input: Input) -> Cell {
        self.cells[state as usize * self.inputs + input as usize]
    }

    /// The inputs that the state defines, with their targets.
    pub(super) fn moves(&self, state: State) -> impl Iterator<Item = (Input, State)> + Clone {
        (0..).zip(self.row(state)).map(|(input, cell)| (input, cell.target)).filter(|m| m.1 != NONE)
    }

    /// How many inputs of `word`, which `state` defines, it takes to tell `state` from `rival`.
    pub(super) fn separation(&self, state: State, rival: State, word: &[Input]) -> Option<usize> {
        let (mut state, mut rival) = (state, rival);
        for (position, &input) in word.iter().enumerate() {
            let (own, other) = (self.cell(state, input), self.cell(rival, input));
            if other.target == NONE || own == other {
                return None;
            }
            if own.output != other.output {
                return Some(position + 1);
            }
            (state, rival) = (own.target, other.target);
        }
        None
    }

    /// The number of paths of one transition and up to `extra` more, if it is within the limit.
    pub(super) fn path_count(&self, extra: usize) -> Result<u64, SuiteError> {
        let mut paths_from = vec![1u64; self.state_count()];
        let mut total = 0;
        for _ in 0..=extra {
            let longer = |state| self.moves(state).map(|m| paths_from[m.1 as usize]).sum::<u64>();
            paths_from = self.states().map(longer).collect();
            total += paths_from.iter().sum::<u64>();
            if total > MAX_SUITE_PATHS {
                return Err(SuiteError::TooManyPaths);
            }
        }
        Ok(total)
    }
}
