//! How readers make a [`Model`]. The limits and `otherwise` are applied here, for every format.

use std::sync::Arc;

use homing_core::{InputId, MAX_SYMBOLS, MAX_TRANSITIONS, Machine, OutputId, StateId, Transition};

use super::namespace::Namespace;
use super::{Kind, Mention, Model, Role, Symbol, WrittenTransition};
use crate::format::Format;
use crate::problem::{Problem, ProblemCode, Problems};
use crate::span::Span;

/// How to read a text.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct ReadOptions {
    /// The answer to undefined inputs, unless the text has an `otherwise` of its own.
    pub otherwise: Option<String>,
    /// Whether [`Model::mentions_in`] is wanted for a foreign format. It costs memory.
    pub mentions: bool,
}

/// Collects what a reader finds. Its ids are its own: [`ModelBuilder::finish`] renumbers them.
pub struct ModelBuilder {
    format: Format,
    namespaces: [Namespace; 3],
    written: Vec<WrittenTransition>,
    mentions: Option<Vec<Mention>>,
    labels: Vec<(StateId, String)>,
    initial: Option<StateId>,
    otherwise: Option<(OutputId, Span)>,
    default_otherwise: Option<String>,
    problems: Problems,
    over_limit: bool,
}

impl ModelBuilder {
    /// An empty builder.
    pub fn new(format: Format, options: &ReadOptions) -> Self {
        ModelBuilder {
            format,
            namespaces: Default::default(),
            written: Vec::new(),
            mentions: (options.mentions && format != Format::Fsm).then(Vec::new),
            labels: Vec::new(),
            initial: None,
            otherwise: None,
            default_otherwise: options.otherwise.clone(),
            problems: Problems::default(),
            over_limit: false,
        }
    }

    /// Records a mention of a state. An empty span gives a place, but no mention.
    pub fn state(&mut self, name: &str, span: Span, role: Role) -> StateId {
        StateId::new(self.name(Kind::State, name, span, role))
    }

    /// Records a mention of an input.
    pub fn input(&mut self, name: &str, span: Span, role: Role) -> InputId {
        InputId::new(self.name(Kind::Input, name, span, role))
    }

    /// Records a mention of an output.
    pub fn output(&mut self, name: &str, span: Span, role: Role) -> OutputId {
        OutputId::new(self.name(Kind::Output, name, span, role))
    }

    /// Records a mention of a name of any kind, and gives its number.
    #[inline(always)]
    pub fn name(&mut self, kind: Kind, name: &str, span: Span, role: Role) -> usize {
        let known = self.find(kind, name);
        let index = known.unwrap_or_else(|| self.add_name(kind, name, span));
        self.mention(kind, index, span, role);
        index
    }

    /// Records another mention of a name that has a number.
    #[inline(always)]
    pub fn mention(&mut self, kind: Kind, index: usize, span: Span, role: Role) {
        self.namespaces[kind as usize].promote(index, span, role);
        if let Some(mentions) = self.mentions.as_mut().filter(|_| !span.is_empty()) {
            mentions.push(Mention { span, symbol: kind.symbol(index), role });
        }
    }

    /// The number of a name that has been mentioned.
    #[inline(always)]
    pub fn find(&self, kind: Kind, name: &str) -> Option<usize> {
        self.namespaces[kind as usize].names.find(name)
    }

    /// How many names of a kind there are so far.
    pub fn count(&self, kind: Kind) -> usize {
        self.namespaces[kind as usize].names.len()
    }

    /// Adds a transition, given by the statement at `span`.
    #[inline]
    pub fn transition(&mut self, transition: Transition, span: Span) {
        if self.has_room_for_transitions(1, span) {
            self.written.push(WrittenTransition { transition, span });
        }
    }

    /// Sets the text that drawings show for a state. The last one counts.
    pub fn label(&mut self, state: StateId, label: String) {
        self.labels.push((state, label));
    }

    /// Sets the initial state.
    pub fn initial(&mut self, state: StateId) {
        self.initial = Some(state);
    }

    /// Sets the answer to undefined inputs.
    pub fn otherwise(&mut self, output: OutputId, span: Span) {
        self.otherwise = Some((output, span));
    }

    /// Reports a problem.
    pub fn problem(&mut self, problem: Problem) {
        self.problems.push(problem);
    }

    /// Whether `more` transitions fit. If not, reports the limit. Ask before multiplying out.
    #[inline]
    pub fn has_room_for_transitions(&mut self, more: u64, span: Span) -> bool {
        let total = more.saturating_add(self.written.len() as u64);
        self.fits(total, MAX_TRANSITIONS, "transition", span)
    }

    /// Whether `total` names of a kind fit. If not, reports the limit. Ask before trusting a count.
    pub fn has_room_for_names(&mut self, kind: Kind, total: u64, span: Span) -> bool {
        self.fits(total, MAX_SYMBOLS, kind.noun(), span)
    }

    /// Whether a limit has been passed, so that reading on is of no use.
    pub fn is_over_limit(&self) -> bool {
        self.over_limit
    }

    /// The model. Past a limit it has no transitions.
    pub fn finish(self) -> Model {
        self.finish_with(|_, _| {})
    }

    /// Makes room for transitions that are sure to come.
    pub(crate) fn reserve(&mut self, transitions: usize) {
        self.written.reserve_exact(transitions);
    }

    /// Puts transitions that were added late where the text has them.
    pub(crate) fn sort_by_place(&mut self) {
        self.written.sort_by_key(|written| written.span.start());
    }

    /// Lets `last` add to the model once its ids are final.
    pub(crate) fn finish_with(mut self, last: impl FnOnce(&mut Model, &mut Problems)) -> Model {
        self.renumber();
        let mut machine = self.machine(std::iter::empty());
        if !machine.is_complete() {
            machine = self.complete(machine);
        }
        let mut mentions = self.mentions.unwrap_or_default();
        mentions.sort_by_key(|mention| mention.span);
        mentions.dedup_by_key(|mention| (mention.span, mention.symbol));
        self.labels.reverse();
        self.labels.sort_by_key(|(state, _)| *state);
        self.labels.dedup_by_key(|(state, _)| *state);
        let states = &self.namespaces[Kind::State as usize].names;
        self.labels.retain(|(state, label)| label != states.get(state.index()));
        let mut model = Model {
            format: self.format,
            machine: Arc::new(machine),
            initial: self.initial,
            otherwise: self.otherwise.map(|(output, _)| output),
            written: self.written,
            tests: Vec::new(),
            problems: Vec::new(),
            namespaces: self.namespaces,
            labels: self.labels,
            mentions,
        };
        last(&mut model, &mut self.problems);
        model.problems = self.problems.finish();
        model
    }

    #[inline(never)]
    fn add_name(&mut self, kind: Kind, name: &str, span: Span) -> usize {
        let count = self.count(kind);
        if count == MAX_SYMBOLS {
            self.has_room_for_names(kind, count as u64 + 1, span);
            return 0;
        }
        self.namespaces[kind as usize].push(name, span)
    }

    #[inline]
    fn fits(&mut self, total: u64, most: usize, noun: &str, span: Span) -> bool {
        if total > most as u64 && !self.over_limit {
            self.refuse(total, most, noun, span);
        }
        !self.over_limit
    }

    #[cold]
    fn refuse(&mut self, total: u64, most: usize, noun: &str, span: Span) {
        let message = format!("this makes at least {total} {noun}s, over the limit of {most}");
        self.problem(Problem::error(ProblemCode::Limit, span, message));
        self.over_limit = true;
        self.written = Vec::new();
    }

    fn renumber(&mut self) {
        let numbers = self.namespaces.each_mut().map(Namespace::sort);
        let new = |kind: Kind, index: usize| numbers[kind as usize][index] as usize;
        let state = |id: &mut StateId| *id = StateId::new(new(Kind::State, id.index()));
        let output = |id: &mut OutputId| *id = OutputId::new(new(Kind::Output, id.index()));
        for WrittenTransition { transition, .. } in &mut self.written {
            state(&mut transition.source);
            transition.input = InputId::new(new(Kind::Input, transition.input.index()));
            output(&mut transition.output);
            state(&mut transition.target);
        }
        self.labels.iter_mut().map(|(id, _)| id).chain(&mut self.initial).for_each(state);
        self.otherwise.iter_mut().map(|(id, _)| id).for_each(output);
        for Mention { symbol, .. } in self.mentions.iter_mut().flatten() {
            if let Some((kind, index)) = Symbol::in_machine(*symbol) {
                *symbol = kind.symbol(new(kind, index));
            }
        }
    }

    fn machine(&self, more: impl Iterator<Item = Transition> + Clone) -> Machine {
        let [states, inputs, outputs] = Kind::ALL.map(|kind| self.count(kind));
        let transitions = self.written.iter().map(|written| written.transition).chain(more);
        Machine::new(states, inputs, outputs, transitions).expect("ids and sizes were checked")
    }

    /// Applies `otherwise` to a partial machine.
    fn complete(&mut self, partial: Machine) -> Machine {
        let (output, span) = match (self.otherwise, self.default_otherwise.take()) {
            (Some(written), _) => written,
            (None, Some(name)) => (self.output(&name, Span::at(0), Role::Use), Span::at(0)),
            (None, None) => return partial,
        };
        self.otherwise = Some((output, span));
        let defined = |state| partial.edges(state).chunk_by(|a, b| a.input == b.input).count();
        let undefined = |state| (partial.input_count() - defined(state)) as u64;
        if !self.has_room_for_transitions(partial.states().map(undefined).sum(), span) {
            return self.machine(std::iter::empty());
        }
        let partial = &partial;
        self.machine(partial.states().flat_map(|source| {
            let inputs = partial.inputs();
            let undefined = inputs.filter(move |&input| partial.answers(source, input).is_empty());
            undefined.map(move |input| Transition { source, input, output, target: source })
        }))
    }
}
