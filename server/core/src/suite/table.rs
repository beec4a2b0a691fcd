//! The reachable part of a deterministic machine as a dense table.
//!
//! The searches compare the rows of two states input by input, millions of times, so each state and
//! input has a cell of its own, defined or not.

use super::outcome::{MAX_SUITE_PATHS, SuiteError};
use crate::comparison::minimize;
use crate::ids::{InputId, OutputId, StateId};
use crate::limits::{Budget, Cancel, Error, Limit};
use crate::machine::Machine;

/// A state of a [`Table`]. They are numbered by their distance from the start.
pub(super) type State = u32;
pub(super) type Word = Vec<InputId>;

pub(super) const START: State = 0;
/// Stands for a state, node or sequence that is not there, where an `Option` would double a table.
pub(super) const NONE: u32 = u32::MAX;

/// What a state does on an input.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Cell {
    /// [`NONE`] if the input is undefined.
    pub(super) target: State,
    pub(super) output: OutputId,
}

/// What an input does to two states that are to be told apart.
#[derive(PartialEq, Eq)]
pub(super) enum Contrast {
    /// They give different outputs.
    Apart,
    /// They give the same output, but go to different states. A later input may tell.
    Alike,
    /// They merge into one state, or one leaves the input undefined. No later input can tell.
    Lost,
}

impl Cell {
    #[inline]
    pub(super) fn contrast(self, other: Cell) -> Contrast {
        if self.target == NONE || other.target == NONE || self == other {
            Contrast::Lost
        } else if self.output == other.output {
            Contrast::Alike
        } else {
            Contrast::Apart
        }
    }
}

pub(super) struct Table {
    machine: Machine,
    cells: Vec<Cell>,
    /// For each state, one of the caller's states that it stands for.
    originals: Vec<StateId>,
}

impl Table {
    pub(super) fn reachable(machine: &Machine, start: StateId) -> Result<Self, SuiteError> {
        if !machine.has_states([&start]) {
            return Err(Error::UnknownId.into());
        }
        let originals = machine.reachable_from([start]);
        let mut renamed = vec![StateId::default(); machine.state_count()];
        for (number, &state) in originals.iter().enumerate() {
            if let Some(answers) = machine.answer_groups(state).find(|answers| answers.len() > 1) {
                return Err(SuiteError::Nondeterministic { state, input: answers[0].input });
            }
            renamed[state.index()] = StateId::new(number);
        }
        let transitions = (originals.iter())
            .flat_map(|&source| machine.edges(source).iter().map(move |edge| edge.from(source)))
            .map(|it| it.renamed(|state| renamed[state.index()]));
        let (inputs, outputs) = (machine.input_count(), machine.output_count());
        Table::new(Machine::new(originals.len(), inputs, outputs, transitions)?, originals)
    }

    /// The table of the [minimized](minimize) machine, whose states keep their order.
    pub(super) fn minimized(&self, cancel: &Cancel) -> Result<Self, SuiteError> {
        // A deterministic machine needs no search over sets, and so no budget.
        let minimal = minimize(&self.machine, StateId::new(0), Budget(0), cancel)?;
        let originals = minimal.merged.iter().map(|states| self.originals[states[0].index()]);
        Table::new(minimal.machine, originals.collect())
    }

    fn new(machine: Machine, originals: Vec<StateId>) -> Result<Self, SuiteError> {
        let (states, inputs) = (machine.state_count(), machine.input_count());
        Limit::Transitions.check(states as u64 * inputs as u64)?;
        let mut cells = vec![Cell { target: NONE, output: OutputId::default() }; states * inputs];
        for it in machine.transitions() {
            cells[it.source.index() * inputs + it.input.index()] =
                Cell { target: it.target.index() as State, output: it.output };
        }
        Ok(Table { machine, cells, originals })
    }

    /// The same states and transitions, for the algorithms that take a machine.
    pub(super) fn machine(&self) -> &Machine {
        &self.machine
    }

    /// The state in the caller's machine.
    pub(super) fn original(&self, state: State) -> StateId {
        self.originals[state as usize]
    }

    pub(super) fn state_count(&self) -> usize {
        self.originals.len()
    }

    pub(super) fn input_count(&self) -> usize {
        self.machine.input_count()
    }

    pub(super) fn states(&self) -> std::ops::Range<State> {
        START..self.state_count() as State
    }

    /// The place of a state and input in any table of this shape.
    #[inline]
    pub(super) fn index(&self, state: State, input: InputId) -> usize {
        state as usize * self.input_count() + input.index()
    }

    #[inline]
    pub(super) fn row(&self, state: State) -> &[Cell] {
        &self.cells[state as usize * self.input_count()..][..self.input_count()]
    }

    #[inline]
    pub(super) fn cell(&self, state: State, input: InputId) -> Cell {
        self.cells[self.index(state, input)]
    }

    /// The inputs that the state defines, each with its target.
    pub(super) fn edges(&self, state: State) -> impl Iterator<Item = (InputId, State)> + Clone {
        let edges = self.machine.edges(StateId::new(state as usize)).iter();
        edges.map(|edge| (edge.input, edge.target.index() as State))
    }

    /// For each state, whether all its transitions are loops.
    pub(super) fn dead_ends(&self) -> Vec<bool> {
        self.states().map(|state| self.edges(state).all(|(_, target)| target == state)).collect()
    }

    /// How many inputs of the word it takes to tell the two states apart, if it does.
    pub(super) fn tells_apart(
        &self,
        word: &[InputId],
        mut a: State,
        mut b: State,
    ) -> Option<usize> {
        for (position, &input) in word.iter().enumerate() {
            let (own, other) = (self.cell(a, input), self.cell(b, input));
            match own.contrast(other) {
                Contrast::Apart => return Some(position + 1),
                Contrast::Alike => (a, b) = (own.target, other.target),
                Contrast::Lost => break,
            }
        }
        None
    }

    /// The number of paths of one transition and up to `extra` more, if it is within the limit.
    pub(super) fn path_count(&self, extra: usize) -> Result<u64, SuiteError> {
        // For each state, the paths from it that have the length reached so far.
        let mut paths = vec![1u64; self.state_count()];
        let mut total = 0;
        for _ in 0..=extra {
            let longer = |state| self.edges(state).map(|(_, to)| paths[to as usize]).sum::<u64>();
            paths = self.states().map(longer).collect();
            total += paths.iter().sum::<u64>();
            if total > MAX_SUITE_PATHS {
                return Err(SuiteError::TooManyPaths);
            }
        }
        Ok(total)
    }
}
