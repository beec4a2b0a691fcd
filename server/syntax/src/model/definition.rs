//! The model, and the questions that it answers.

use std::sync::Arc;

use homing_core::{InputId, Machine, OutputId, StateId, Transition};

use super::input_classes::InputClasses;
use super::mentions::StoredMention;
use super::namespace::Namespace;
use super::symbol::{Kind, Mention, Role, Symbol};
use super::test_block::TestBlock;
use crate::format::Format;
use crate::message::Message;
use crate::names::Names;
use crate::options::{Hidden, ReadOptions};
use crate::problem::Problem;
use crate::span::Span;
use crate::statechart::{Mistake, Statechart};
use crate::text::{nearest, show};

/// What was understood of a text. It holds spans, not the text.
///
/// Declared names come first, then states in the order of their transitions, then the rest.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Model {
    /// The format that it was read as.
    pub format: Format,
    /// The options that it was read with, but for `mentions`.
    pub options: ReadOptions,
    /// The machine, completed by `otherwise`. To be trusted only if [`Model::is_readable`].
    pub machine: Arc<Machine>,
    /// The first initial state. A system may begin in any of [`Model::starts`].
    pub initial: Option<StateId>,
    /// The answer to inputs that the text leaves undefined.
    pub otherwise: Option<OutputId>,
    /// The transitions as written, repeats included, without those of `otherwise`.
    ///
    /// Those that one statement gives, by lists or `*`, are adjacent and share its span.
    pub written: Vec<WrittenTransition>,
    /// The test blocks in the order of the text.
    pub tests: Vec<TestBlock>,
    /// The problems in the order of the text.
    pub problems: Vec<Problem>,
    /// The statechart that the machine was flattened from, if it was.
    pub statechart: Option<Arc<Statechart>>,
    /// What the problem says that tells how a statechart was read.
    pub statechart_note: Option<Message>,
    /// Those of a statechart. They are not among the problems.
    pub mistakes: Vec<Mistake>,
    /// Whether it is likely only documentation: nobody asked for it, and it has no action and no
    /// option. It then has only the mistakes that hold under any reading.
    pub is_guest: bool,
    /// Whether undefined inputs have an answer, even if the machine needs none.
    pub(super) has_otherwise: bool,
    pub(super) namespaces: [Namespace; 3],
    /// The outputs that the text has, and that are hidden wholly or in part.
    pub(super) hidden_outputs: Names,
    pub(super) observes_states: bool,
    /// The patterns of the options and of the text's comments.
    pub(super) hidden: Hidden,
    /// Every state that a flat format marks as initial, sorted.
    pub(crate) marked_starts: Vec<StateId>,
    pub(super) initial_outputs: Vec<String>,
    /// Only KISS2 has them.
    pub(super) input_classes: Option<Arc<InputClasses>>,
    /// Sorted by state.
    pub(super) labels: Vec<(StateId, String)>,
    /// Sorted by span. Empty if there is a `mention_finder`.
    pub(super) mentions: Vec<StoredMention>,
    pub(crate) mention_finder: Option<MentionFinder>,
}

/// Finds the names that touch a span, for a format whose lines are quicker read again than stored.
#[derive(Clone, Copy, Debug)]
pub(crate) struct MentionFinder(pub(crate) fn(&Model, &str, Span) -> Vec<Mention>);

/// A format has one finder at most, and functions cannot be compared.
impl PartialEq for MentionFinder {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Eq for MentionFinder {}

/// A transition and the statement that gives it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub struct WrittenTransition {
    pub transition: Transition,
    pub span: Span,
}

impl Model {
    /// Whether the machine is surely the one that the text means.
    pub fn is_readable(&self) -> bool {
        !self.problems.iter().any(Problem::is_fatal)
    }

    /// The states that a system may start in, sorted: those that are marked as initial, or all that
    /// the guards of a statechart's start allow.
    pub fn starts(&self) -> &[StateId] {
        self.statechart.as_ref().map_or(&self.marked_starts, |chart| chart.starts())
    }

    /// The states that a reset may lead to: the starts, or the first state if none is marked.
    pub fn reset_states(&self) -> &[StateId] {
        const FIRST: &[StateId] = &[StateId::new(0)];
        match self.starts() {
            [] if self.machine.state_count() > 0 => FIRST,
            starts => starts,
        }
    }

    /// What a Moore machine, an acceptor or the actions of a chart's start may show before any
    /// input, sorted. No transition gives it, so the machine lacks it. Other machines have none.
    pub fn initial_outputs(&self) -> &[String] {
        &self.initial_outputs
    }

    /// The names of a kind, numbered like the machine's ids.
    pub fn names(&self, kind: Kind) -> &Names {
        &self.namespaces[kind as usize].names
    }

    /// A state's name.
    pub fn state_name(&self, state: StateId) -> &str {
        self.names(Kind::State).get(state.index())
    }

    /// An input's name.
    pub fn input_name(&self, input: InputId) -> &str {
        self.names(Kind::Input).get(input.index())
    }

    /// An output's name.
    pub fn output_name(&self, output: OutputId) -> &str {
        self.names(Kind::Output).get(output.index())
    }

    /// The state with this name.
    pub fn find_state(&self, name: &str) -> Option<StateId> {
        self.names(Kind::State).find(name).map(StateId::new)
    }

    /// The input with this name, or the one that stands for this vector of bits.
    pub fn find_input(&self, name: &str) -> Option<InputId> {
        self.find(Kind::Input, name).map(InputId::new)
    }

    /// The output with this name. A hidden one is found as what is left of it.
    pub fn find_output(&self, name: &str) -> Option<OutputId> {
        self.find(Kind::Output, name).map(OutputId::new)
    }

    /// The number of a name of any kind. A hidden output is found as what is left of it, and a
    /// vector of bits as the input that stands for it.
    pub fn find(&self, kind: Kind, name: &str) -> Option<usize> {
        // An observed state may have the name of a hidden output.
        if kind == Kind::Output && !self.observes_states && self.hidden_outputs.find(name).is_some()
        {
            return self.names(kind).find(&self.hidden.as_seen(name));
        }
        self.names(kind).find(name).or_else(|| {
            let classes = self.input_classes.as_ref().filter(|_| kind == Kind::Input)?;
            self.names(kind).find(classes.name_of(name)?)
        })
    }

    /// The number of a name. It fails on one that the machine lacks, and suggests the nearest.
    pub fn find_name(&self, kind: Kind, name: &str) -> Result<usize, Message> {
        let names = self.names(kind);
        let found = if kind == Kind::Input { self.find(kind, name) } else { names.find(name) };
        found.ok_or_else(|| {
            let hint =
                nearest(name, names.iter()).map(|it| format!("; did you mean {}?", show(it)));
            format!("the machine has no {} {}{}", kind.noun(), show(name), hint.unwrap_or_default())
                .into()
        })
    }

    /// At `most` so many of the states, each written by `show`, and how many more there are.
    pub(crate) fn list_states(
        &self,
        states: &[StateId],
        most: usize,
        show: impl Fn(&str) -> String,
    ) -> String {
        let names: Vec<_> = states.iter().take(most).map(|&it| show(self.state_name(it))).collect();
        match states.len() - names.len() {
            0 => names.join(", "),
            more => format!("{} or {more} more", names.join(", ")),
        }
    }

    /// Whether some output stands for several vectors of bits, as `1-` does in KISS2.
    pub fn has_open_bits(&self) -> bool {
        self.format.has_bit_patterns() && self.names(Kind::Output).iter().any(|it| it.contains('-'))
    }

    /// The different patterns of input bits that the rows have. Only KISS2 has any.
    pub fn input_cubes(&self) -> impl Iterator<Item = &str> {
        self.input_classes.iter().flat_map(|classes| &classes.cubes).map(String::as_str)
    }

    /// Whether some input stands for several vectors of bits.
    pub fn has_open_input_bits(&self) -> bool {
        self.input_classes.as_ref().is_some_and(|classes| classes.has_open_bits())
    }

    /// The patterns that hide outputs or actions.
    pub fn hidden(&self) -> &Hidden {
        &self.hidden
    }

    /// The outputs that stand for hidden ones of the text.
    pub fn remains_of_hidden_outputs(&self) -> impl Iterator<Item = OutputId> {
        self.hidden_outputs.iter().filter_map(|name| self.find_output(name))
    }

    /// Whether the text has outputs that the machine lacks, because they are hidden.
    pub fn hides_outputs(&self) -> bool {
        !self.hidden_outputs.is_empty()
    }

    /// Whether each output ends with the name of a state.
    pub fn observes_states(&self) -> bool {
        self.observes_states
    }

    /// Whether the machine's outputs are not those of the text. No edit may then write one.
    pub(crate) fn renames_outputs(&self) -> bool {
        self.hides_outputs() || self.observes_states
    }

    /// The name of anything.
    pub fn name(&self, symbol: Symbol) -> &str {
        match symbol {
            Symbol::State(state) => self.state_name(state),
            Symbol::Input(input) => self.input_name(input),
            Symbol::Output(output) => self.output_name(output),
            Symbol::Test(test) => &self.tests[test].name,
            Symbol::Step { test, step } => &self.tests[test].steps[step].name,
        }
    }

    /// Where a name is declared, else first a source, else first used. Empty if nowhere.
    pub fn home(&self, symbol: Symbol) -> Span {
        let homes = |kind: Kind| &self.namespaces[kind as usize].homes;
        match symbol {
            Symbol::State(state) => homes(Kind::State)[state.index()],
            Symbol::Input(input) => homes(Kind::Input)[input.index()],
            Symbol::Output(output) => homes(Kind::Output)[output.index()],
            Symbol::Test(test) => self.tests[test].name_span,
            Symbol::Step { test, step } => self.tests[test].steps[step].name_span,
        }
    }

    /// Whether the text declares names of this kind.
    pub fn declares(&self, kind: Kind) -> bool {
        self.namespaces[kind as usize].roles.first() == Some(&Role::Declaration)
    }

    /// How many names of a kind the text declares. They come first.
    pub fn declared_count(&self, kind: Kind) -> usize {
        self.namespaces[kind as usize].roles.partition_point(|&role| role == Role::Declaration)
    }

    /// The index of the test whose block holds `offset`.
    pub fn test_at(&self, offset: usize) -> Option<usize> {
        let after = self.tests.partition_point(|test| test.span.start() <= offset);
        after.checked_sub(1).filter(|&index| self.tests[index].span.touches(offset))
    }

    /// The text that a drawing shows for a state, if that is not its name.
    pub fn label(&self, state: StateId) -> Option<&str> {
        let index = self.labels.binary_search_by_key(&state, |(state, _)| *state).ok()?;
        Some(&self.labels[index].1)
    }

    /// Makes this the model of a file of another format, in which `text` is embedded.
    pub(crate) fn embed(&mut self, text: &str, format: Format) {
        if let Some(MentionFinder(find)) = self.mention_finder.take() {
            let store = |Mention { span, symbol, role }| {
                let (kind, index) = symbol.in_machine()?;
                Some(StoredMention { span, index: index as u32, kind, role })
            };
            let all = find(self, text, Span::new(0, text.len()));
            self.mentions = all.into_iter().filter_map(store).collect();
        }
        self.format = format;
    }

    /// The name that a cursor at `offset` touches.
    pub fn mention_at(&self, text: &str, offset: usize) -> Option<Mention> {
        self.mentions_in(text, Span::at(offset)).pop()
    }

    /// The names that touch `span`, in order. `text` is what the model was read from.
    pub fn mentions_in(&self, text: &str, span: Span) -> Vec<Mention> {
        if let Some(MentionFinder(find)) = self.mention_finder {
            return find(self, text, span);
        }
        let before = self.mentions.partition_point(|mention| mention.span.start() <= span.end());
        let touching = |mention: &&StoredMention| mention.span.end() >= span.start();
        self.mentions[..before].iter().filter(touching).map(Mention::from).collect()
    }
}
