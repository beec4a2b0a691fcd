//! The machine: each state's transitions, sorted, in one flat table.

mod variants;

use crate::ids::{InputId, OutputId, StateId};
use crate::limits::{Error, Limit};
use crate::lists::{grouped, sorted_set};

/// In state `source`, the machine may answer `input` with `output` and go to `target`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[allow(missing_docs)]
pub struct Transition {
    pub source: StateId,
    pub input: InputId,
    pub output: OutputId,
    pub target: StateId,
}

/// A transition, seen from its source.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[allow(missing_docs)]
pub struct Edge {
    pub input: InputId,
    pub output: OutputId,
    pub target: StateId,
}

impl Transition {
    /// The same transition, between the states that `rename` gives for its own.
    pub(crate) fn renamed(self, rename: impl Fn(StateId) -> StateId) -> Transition {
        Transition { source: rename(self.source), target: rename(self.target), ..self }
    }
}

impl Edge {
    /// The transition that this edge of `source` is.
    #[inline]
    pub fn from(self, source: StateId) -> Transition {
        Transition { source, input: self.input, output: self.output, target: self.target }
    }

    /// Sorts as the input and then the output do, in one comparison.
    #[inline(always)]
    pub(crate) fn label(&self) -> u64 {
        (self.input.index() as u64) << 32 | self.output.index() as u64
    }
}

/// A finite state machine that may be nondeterministic, partial and non-observable.
///
/// A method that takes a state or an input panics if it is not the machine's, as indexing a slice
/// does, unless it returns an [`Error`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Machine {
    input_count: usize,
    output_count: usize,
    edges: Vec<Edge>,
    /// Where each state starts in `edges`, and then where the last one ends.
    state_starts: Vec<u32>,
    /// Where each (state, input) starts in `edges`. Empty if most of them are undefined, or
    /// each has one answer.
    answer_starts: Vec<u32>,
    complete: bool,
    observable: bool,
    deterministic: bool,
}

impl Machine {
    /// Builds a machine from transitions in any order. Repeats count once.
    pub fn new<I>(
        states: usize,
        inputs: usize,
        outputs: usize,
        transitions: I,
    ) -> Result<Self, Error>
    where
        I: IntoIterator<Item = Transition, IntoIter: Clone>,
    {
        Limit::Symbols.check(states.max(inputs).max(outputs) as u64)?;
        let transitions = transitions.into_iter();
        // This is a counting sort by source. A state's count goes two places on, so that after the
        // sums its start is one place on. Filling moves that to its end, the next state's start.
        let mut state_starts = vec![0u32; states + 2];
        let mut count = 0;
        for Transition { source, input, output, target } in transitions.clone() {
            if source.max(target).index() >= states
                || input.index() >= inputs
                || output.index() >= outputs
            {
                return Err(Error::UnknownId);
            }
            count += 1;
            Limit::Transitions.check(count)?;
            state_starts[source.index() + 2] += 1;
        }
        for state in 2..states + 2 {
            state_starts[state] += state_starts[state - 1];
        }
        let mut edges = vec![Edge::default(); count as usize];
        for Transition { source, input, output, target } in transitions {
            let cursor = &mut state_starts[source.index() + 1];
            edges[*cursor as usize] = Edge { input, output, target };
            *cursor += 1;
        }
        state_starts.pop();
        Ok(Machine::from_rows(inputs, outputs, edges, state_starts))
    }

    /// The number of states.
    pub fn state_count(&self) -> usize {
        self.state_starts.len() - 1
    }

    /// The number of inputs, unused ones included.
    pub fn input_count(&self) -> usize {
        self.input_count
    }

    /// The number of outputs, unused ones included.
    pub fn output_count(&self) -> usize {
        self.output_count
    }

    /// The number of different transitions.
    pub fn transition_count(&self) -> usize {
        self.edges.len()
    }

    /// Every state, in order.
    pub fn states(&self) -> impl ExactSizeIterator<Item = StateId> + Clone + use<> {
        (0..self.state_count()).map(StateId::new)
    }

    /// Every input, in order.
    pub fn inputs(&self) -> impl ExactSizeIterator<Item = InputId> + Clone + use<> {
        (0..self.input_count).map(InputId::new)
    }

    /// Every transition, sorted.
    pub fn transitions(&self) -> impl Iterator<Item = Transition> + Clone {
        self.states()
            .flat_map(|source| self.edges(source).iter().map(move |edge| edge.from(source)))
    }

    /// The place of one of the machine's transitions among [all of them](Self::transitions).
    pub(crate) fn transition_index(&self, transition: Transition) -> usize {
        let source = transition.source;
        let earlier = self.edges(source).partition_point(|edge| edge.from(source) < transition);
        self.state_starts[source.index()] as usize + earlier
    }

    /// A state's transitions, sorted by input, output and target.
    #[inline]
    pub fn edges(&self, state: StateId) -> &[Edge] {
        let starts = &self.state_starts[state.index()..state.index() + 2];
        &self.edges[starts[0] as usize..starts[1] as usize]
    }

    /// A state's transitions on one input, sorted by output and target. Empty if undefined.
    #[inline]
    pub fn answers(&self, state: StateId, input: InputId) -> &[Edge] {
        self.expect_input(input);
        if self.has_one_answer_each() {
            return std::slice::from_ref(self.only_answer(state, input));
        }
        if self.answer_starts.is_empty() {
            return self.search_answers(state, input);
        }
        let cell = state.index() * self.input_count + input.index();
        let starts = &self.answer_starts[cell..cell + 2];
        &self.edges[starts[0] as usize..starts[1] as usize]
    }

    /// The states that are possible after `input`, sorted, for each output that can come.
    ///
    /// `None` if one of `states` leaves the input undefined.
    pub fn successors(
        &self,
        states: &[StateId],
        input: InputId,
    ) -> Option<Vec<(OutputId, Vec<StateId>)>> {
        self.expect_input(input);
        self.expect_states(states);
        let mut answers = Vec::new();
        for &state in states {
            let edges = Some(self.answers(state, input)).filter(|edges| !edges.is_empty())?;
            answers.extend(edges.iter().map(|edge| (edge.output, edge.target)));
        }
        Some(grouped(answers))
    }

    /// Whether every state answers every input.
    pub fn is_complete(&self) -> bool {
        self.complete
    }

    /// Whether state, input and output fix the next state.
    pub fn is_observable(&self) -> bool {
        self.observable
    }

    /// Whether state and input fix the output and the next state.
    pub fn is_deterministic(&self) -> bool {
        self.deterministic
    }

    /// Whether it is complete and deterministic.
    #[inline]
    pub(crate) fn has_one_answer_each(&self) -> bool {
        self.complete && self.deterministic
    }

    /// For a machine that [has one answer each](Self::has_one_answer_each).
    #[inline]
    pub(crate) fn only_answer(&self, state: StateId, input: InputId) -> &Edge {
        &self.edges[state.index() * self.input_count + input.index()]
    }

    pub(crate) fn has_states<'a>(&self, states: impl IntoIterator<Item = &'a StateId>) -> bool {
        states.into_iter().all(|state| state.index() < self.state_count())
    }

    #[track_caller]
    pub(crate) fn expect_states(&self, states: &[StateId]) {
        assert!(self.has_states(states), "a state does not belong to the machine");
    }

    #[inline]
    fn expect_input(&self, input: InputId) {
        assert!(input.index() < self.input_count, "an input does not belong to the machine");
    }

    /// The states that are possible after one of `states` has answered `input` with `output`, sorted.
    pub(crate) fn states_after(
        &self,
        states: &[StateId],
        input: InputId,
        output: OutputId,
    ) -> Vec<StateId> {
        let answers = states.iter().flat_map(|&state| self.answers(state, input));
        sorted_set(answers.filter(|edge| edge.output == output).map(|edge| edge.target))
    }

    /// The inputs that a state defines, in order.
    pub(crate) fn defined_inputs(&self, state: StateId) -> impl Iterator<Item = InputId> {
        self.answer_groups(state).map(|answers| answers[0].input)
    }

    /// The inputs that all states define, in order.
    pub(crate) fn universal_inputs(&self) -> Vec<InputId> {
        if self.complete {
            return self.inputs().collect();
        }
        let mut defined_in = vec![0; self.input_count];
        for input in self.states().flat_map(|state| self.defined_inputs(state)) {
            defined_in[input.index()] += 1;
        }
        self.inputs().filter(|input| defined_in[input.index()] == self.state_count()).collect()
    }

    /// A state's transitions, grouped by the inputs that it defines.
    pub(crate) fn answer_groups(&self, state: StateId) -> impl Iterator<Item = &[Edge]> {
        self.edges(state).chunk_by(|a, b| a.input == b.input)
    }

    /// From each state's edges, in any order, one state after another.
    fn from_rows(inputs: usize, outputs: usize, edges: Vec<Edge>, state_starts: Vec<u32>) -> Self {
        let mut machine = Machine {
            input_count: inputs,
            output_count: outputs,
            edges,
            state_starts,
            answer_starts: Vec::new(),
            complete: true,
            observable: true,
            deterministic: true,
        };
        machine.sort_and_classify();
        machine.index_answers();
        machine
    }

    fn search_answers(&self, state: StateId, input: InputId) -> &[Edge] {
        let edges = self.edges(state);
        let edges = &edges[edges.partition_point(|edge| edge.input < input)..];
        &edges[..edges.partition_point(|edge| edge.input == input)]
    }

    /// Sorts each state's edges, closes the gaps that repeats leave, and notes the machine's kind.
    fn sort_and_classify(&mut self) {
        let (mut start, mut kept) = (0, 0);
        for state in 0..self.state_count() {
            let end = self.state_starts[state + 1] as usize;
            self.edges[start..end].sort_unstable_by_key(|edge| (edge.label(), edge.target));
            let mut previous: Option<Edge> = None;
            let mut defined = 0;
            for index in start..end {
                let edge = self.edges[index];
                match previous {
                    Some(previous) if previous == edge => continue,
                    Some(previous) if previous.input == edge.input => {
                        self.deterministic = false;
                        self.observable &= previous.output != edge.output;
                    }
                    _ => defined += 1,
                }
                previous = Some(edge);
                self.edges[kept] = edge;
                kept += 1;
            }
            self.complete &= defined == self.input_count;
            self.state_starts[state + 1] = kept as u32;
            start = end;
        }
        self.edges.truncate(kept);
    }

    fn index_answers(&mut self) {
        let cells = self.state_count() as u64 * self.input_count as u64;
        // At four cells for each transition, the index is already larger than the transitions.
        if self.has_one_answer_each() || cells > 4 * self.edges.len() as u64 {
            return;
        }
        let mut starts = vec![0u32; cells as usize + 1];
        for state in self.states() {
            for edge in self.edges(state) {
                starts[state.index() * self.input_count + edge.input.index() + 1] += 1;
            }
        }
        for cell in 1..starts.len() {
            starts[cell] += starts[cell - 1];
        }
        self.answer_starts = starts;
    }
}
