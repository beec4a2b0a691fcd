//! Machines that are made from another one, and keep its ids.

use super::{Edge, Machine, Transition};
use crate::ids::{OutputId, StateId};
use crate::limits::{Error, Limit};

impl Machine {
    /// The machine without the `removed` transitions, and then with the `added` ones.
    ///
    /// It has the same states, inputs and outputs, and costs little more than a copy.
    pub fn edited(&self, removed: &[Transition], added: &[Transition]) -> Result<Self, Error> {
        // As machines of their own, the lists are checked and can be read state by state.
        let removed = self.with_transitions(removed.iter().copied())?;
        let added = self.with_transitions(added.iter().copied())?;
        let machine = self.with_rows(self.edges.len() + added.edges.len(), |state, edges| {
            let own = self.edges(state);
            match removed.edges(state) {
                [] => edges.extend_from_slice(own),
                gone => edges.extend(own.iter().filter(|edge| gone.binary_search(edge).is_err())),
            }
            edges.extend_from_slice(added.edges(state));
        });
        Limit::Transitions.check(machine.edges.len() as u64)?;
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
        Limit::Transitions.check(self.edges.len() as u64 + cells - defined)?;
        let staying = self.states().flat_map(|source| {
            let undefined =
                self.inputs().filter(move |&input| self.answers(source, input).is_empty());
            undefined.map(move |input| Transition { source, input, output, target: source })
        });
        let outputs = self.output_count.max(output.index() + 1);
        let transitions = self.transitions().chain(staying);
        Machine::new(self.state_count(), self.input_count, outputs, transitions)
    }

    /// The machine in which a state defines an input only if `keep` accepts its answers to it.
    pub(crate) fn keep_answers(&self, keep: impl Fn(StateId, &[Edge]) -> bool) -> Machine {
        self.with_rows(self.edges.len(), |state, edges| {
            edges.extend(self.answer_groups(state).filter(|it| keep(state, it)).flatten());
        })
    }

    /// The machine with every arrow turned round, whose `target`s are predecessors.
    pub(crate) fn reversed(&self) -> Machine {
        let turned = |it: Transition| Transition { source: it.target, target: it.source, ..it };
        self.with_transitions(self.transitions().map(turned))
            .expect("the ids and the size are those of a valid machine")
    }

    /// A machine with the same states, inputs and outputs, and these transitions of them.
    fn with_transitions(
        &self,
        transitions: impl Iterator<Item = Transition> + Clone,
    ) -> Result<Machine, Error> {
        Machine::new(self.state_count(), self.input_count, self.output_count, transitions)
    }

    /// The same from `append`, which adds one state's edges to the list.
    fn with_rows(&self, capacity: usize, append: impl Fn(StateId, &mut Vec<Edge>)) -> Machine {
        let (mut edges, mut state_starts) = (Vec::with_capacity(capacity), vec![0]);
        for state in self.states() {
            append(state, &mut edges);
            state_starts.push(edges.len() as u32);
        }
        Machine::from_rows(self.input_count, self.output_count, edges, state_starts)
    }
}
