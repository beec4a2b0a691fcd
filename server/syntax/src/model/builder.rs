//! How readers make a model: names, transitions and options are collected within the limits.

mod chart;
mod finish;
mod observe;
mod options;

use homing_core::{InputId, MAX_SYMBOLS, MAX_TRANSITIONS, OutputId, StateId, Transition};

use super::definition::WrittenTransition;
use super::input_classes::InputClasses;
use super::mentions::StoredMention;
use super::namespace::Namespace;
use super::symbol::{Kind, Role};
use crate::format::Format;
use crate::names::Names;
use crate::options::{Hidden, ReadOptions};
use crate::problem::{Problem, ProblemCode, Problems};
use crate::span::Span;
use crate::statechart::ChartOptions;

/// Collects what a reader finds. Its ids are its own: [`ModelBuilder::finish`] renumbers them.
pub struct ModelBuilder {
    format: Format,
    options: ReadOptions,
    namespaces: [Namespace; 3],
    written: Vec<WrittenTransition>,
    /// Transitions that no statement gives, and that `otherwise` does not either.
    implied: Vec<Transition>,
    mentions: Option<Vec<StoredMention>>,
    labels: Vec<(StateId, String)>,
    /// The initial state comes first.
    starts: Vec<StateId>,
    state_outputs: Vec<(StateId, String)>,
    input_classes: Option<InputClasses>,
    otherwise: Option<(OutputId, Span)>,
    /// The `otherwise` of the options or of a comment, and where that comment is.
    default_otherwise: Option<(String, Option<Span>)>,
    hidden: Hidden,
    pattern_comments: usize,
    has_option_comment: bool,
    is_guest: bool,
    chart_options: ChartOptions,
    /// For a statechart, how many bytes at the start of each state's name are its leaves.
    leaves_bytes: Vec<usize>,
    problems: Problems,
    over_limit: bool,
}

impl ModelBuilder {
    /// An empty builder.
    pub fn new(format: Format, options: &ReadOptions) -> Self {
        let mut builder = ModelBuilder {
            format,
            options: ReadOptions { mentions: false, ..options.clone() },
            namespaces: Default::default(),
            written: Vec::new(),
            implied: Vec::new(),
            mentions: options.mentions.then(Vec::new),
            labels: Vec::new(),
            starts: Vec::new(),
            state_outputs: Vec::new(),
            input_classes: None,
            otherwise: None,
            default_otherwise: options.otherwise.clone().map(|name| (name, None)),
            hidden: Hidden::default(),
            pattern_comments: 0,
            has_option_comment: false,
            is_guest: false,
            chart_options: ChartOptions::default(),
            leaves_bytes: Vec::new(),
            problems: Problems::default(),
            over_limit: false,
        };
        builder.take_options(options);
        builder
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
        let index = self.intern(kind, name, span);
        self.mention(kind, index, span, role);
        index
    }

    /// The number of a name. A new one has its home at `span`, until a mention gives it a better.
    #[inline(always)]
    pub(crate) fn intern(&mut self, kind: Kind, name: &str, span: Span) -> usize {
        self.find(kind, name).unwrap_or_else(|| self.add_name(kind, name, span))
    }

    /// Records another mention of a name that has a number.
    #[inline(always)]
    pub fn mention(&mut self, kind: Kind, index: usize, span: Span, role: Role) {
        self.namespaces[kind as usize].promote(index, span, role);
        if let Some(mentions) = self.mentions.as_mut().filter(|_| !span.is_empty()) {
            mentions.push(StoredMention { span, index: index as u32, kind, role });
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

    /// The names of a kind so far.
    pub(crate) fn names(&self, kind: Kind) -> &Names {
        &self.namespaces[kind as usize].names
    }

    /// The transitions so far.
    pub(crate) fn written(&self) -> &[WrittenTransition] {
        &self.written
    }

    /// Adds a transition, given by the statement at `span`.
    #[inline]
    pub fn transition(&mut self, transition: Transition, span: Span) {
        let surely_fits = self.written.len() < MAX_TRANSITIONS && !self.over_limit;
        if surely_fits || self.has_room_for_transitions(1, span) {
            self.written.push(WrittenTransition { transition, span });
        }
    }

    /// Sets the text that drawings show for a state. The last one counts.
    pub fn label(&mut self, state: StateId, label: String) {
        self.labels.push((state, label));
    }

    /// Sets the initial state, unless there is one.
    pub fn initial(&mut self, state: StateId) {
        if self.starts.is_empty() {
            self.add_start(state);
        }
    }

    /// Adds a state that a system may start in. The first is the initial one.
    pub fn add_start(&mut self, state: StateId) {
        self.starts.push(state);
    }

    /// The same for a state that the text marks as initial, with a note if another came first.
    pub(crate) fn mark_initial(&mut self, state: StateId, mark: Span) {
        if self.starts.first().is_some_and(|&first| first != state) {
            let message = "several states are marked as initial, so a system may start in any";
            self.problem(Problem::remark(mark, message));
        }
        self.add_start(state);
    }

    pub(crate) fn has_initial(&self) -> bool {
        !self.starts.is_empty()
    }

    /// Notes the output that a state has of its own, as in a Moore machine.
    pub(crate) fn state_output(&mut self, state: StateId, output: &str) {
        self.state_outputs.push((state, output.to_owned()));
    }

    pub(crate) fn input_classes(&mut self, classes: InputClasses) {
        self.input_classes = Some(classes);
    }

    /// Sets the answer to undefined inputs.
    pub fn otherwise(&mut self, output: OutputId, span: Span) {
        self.otherwise = Some((output, span));
    }

    /// Reports a problem.
    pub fn problem(&mut self, problem: Problem) {
        self.problems.push(problem);
    }

    pub(crate) fn has_errors(&self) -> bool {
        self.problems.has_errors()
    }

    /// Whether `more` transitions fit. If not, reports the limit. Ask before multiplying out.
    #[inline]
    pub(crate) fn has_room_for_transitions(&mut self, more: u64, span: Span) -> bool {
        let total = more.saturating_add(self.written.len() as u64);
        self.fits(total, MAX_TRANSITIONS, "transition", span)
    }

    /// Whether `total` names of a kind fit. If not, reports the limit. Ask before trusting a count.
    pub(crate) fn has_room_for_names(&mut self, kind: Kind, total: u64, span: Span) -> bool {
        self.fits(total, MAX_SYMBOLS, kind.noun(), span)
    }

    /// Whether a limit has been passed, so that reading on is of no use.
    pub(crate) fn is_over_limit(&self) -> bool {
        self.over_limit
    }

    /// Makes room for transitions that are sure to come.
    pub(crate) fn reserve(&mut self, transitions: usize) {
        self.written.reserve_exact(transitions);
    }

    /// Puts transitions that were added late where the text has them.
    pub(crate) fn sort_by_place(&mut self) {
        self.written.sort_by_key(|written| written.span.start());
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
}
