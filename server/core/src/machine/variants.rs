//! Machines that are made from another one, and keep its ids.

use super::{Edge, Machine, Transition};
use crate::ids::{OutputId, StateId};
use crate::limits::{Error, Limit, MAX_TRANSITIONS};

impl Machine {
    /// The machine without the `removed` transitions, and then with the `added` ones.
    ///
    /// It has the same states, inputs and outputs, and costs little more than a copy.
    pub fn edited(&self, removed: &[Transition], added: &[Transition]) -> Result<Self, Error> {
        let counts = (self.state_count(), self.input_count, self.output_count);
        let part =
            |list: &[Transition]| Machine::new(counts.0, counts.1, counts.2, list.iter().copied());
        let (removed, added) = (part(removed)?, part(added)?);
        let mut edges = Vec::with_capacity(self.edges.len() + added.edges.len());
        let mut state_starts = vec![0];
        for state in self.states() {
            match removed.edges(state) {
                [] => edges.extend_from_slice(self.edges(state)),
                gone => edges.extend(
                    self.edges(state).iter().filter(|edge| gone.binary_search(edge).is_err()),
                ),
            }
            edges.extend_from_slice(added.edges(state));
            state_starts.push(edges.len() as u32);
        }
        let machine = Machine::from_rows(self.input_count, self.output_count, edges, state_starts);
        Limit::Transitions.check(machine.edges.len() as u64, MAX_TRANSITIONS as u64)?;
        Ok(machine)
    }

    /// The complete machine in which each undefined input answers `output` and stays in its state.
    ///
    /// `output` is one of the machine's, or the next new one.
    pub fn otherwise(&self, output: OutputId) -> Result<Machine, Error> {
        if output.index() > self.output_count {
            return Err(Error::UnknownId);
        }
        // Counted first, since states times inputs can be far too many to go through.
        let cells = self.state_count() as u64 * self.input_count as u64;
        let defined = self.states().flat_map(|state| self.answer_groups(state)).count() as u64;
        Limit::Transitions
            .check(self.edges.len() as u64 + cells - defined, MAX_TRANSITIONS as u64)?;
        let staying = self.states().flat_map(|source| {
            let undefined =
                self.inputs().filter(move |&input| self.answers(source, input).is_empty());
            undefined.map(move |input| Transition { source, input, output, target: source })
        });
        let outputs = self.output_count.max(output.index() + 1);
        Machine::new(
            self.state_count(),
            self.input_count,
            outputs,
            self.transitions().chain(staying),
        )
    }

    /// A machine with the same states, inputs and outputs, and these transitions of them.
    pub(crate) fn with_transitions(
        &self,
        transitions: impl Iterator<Item = Transition> + Clone,
    ) -> Machine {
        Machine::new(self.state_count(), self.input_count, self.output_count, transitions)
            .expect("the ids and the size are those of a valid machine")
    }

    /// The machine in which a state defines an input only if `keep` accepts its answers to it.
    pub(crate) fn keep_answers(&self, keep: impl Fn(StateId, &[Edge]) -> bool) -> Machine {
        let (mut edges, mut state_starts) = (Vec::with_capacity(self.edges.len()), vec![0]);
        for source in self.states() {
            edges.extend(
                self.answer_groups(source).filter(|answers| keep(source, answers)).flatten(),
            );
            state_starts.push(edges.len() as u32);
        }
        Machine::from_rows(self.input_count, self.output_count, edges, state_starts)
    }

    /// The machine with every arrow turned round, whose `target`s are predecessors.
    pub(crate) fn reversed(&self) -> Machine {
        self.with_transitions(self.transitions().map(|t| Transition {
            source: t.target,
            target: t.source,
            ..t
        }))
    }
}
