//! Turns parsed lines into a model, in one pass.
//!
//! A plain transition goes to the builder at once, on a path that is inlined for large files. Lists
//! and tests wait for the end, since `*` and a test may name states that are written later.

use std::borrow::Cow;

use homing_core::{OutputId, StateId};

use super::block::Block;
use super::lexer::TokenKind;
use super::parser::tokens;
use super::products::{Products, transition};
use super::resolve::Resolver;
use super::statement::{Form, Line, PLACES, Statement, Word};
use super::test_blocks::lower_tests;
use crate::format::Format;
use crate::model::{Kind, MentionFinder, Model, ModelBuilder, Role};
use crate::options::{ReadOptions, lines_with_options};
use crate::problem::{Problem, ProblemCode};
use crate::span::{Excerpt, Span};

/// What the name in each place of a transition does.
pub(super) const ROLES: [Role; 4] = [Role::Source, Role::Use, Role::Use, Role::Use];
/// About how many states' names fit the processor's cache, so that looking ahead gains nothing.
const STATES_IN_CACHE: usize = 1 << 15;
/// Stands in `numbers` for a word that the builder has not been given yet.
const UNSEEN: u32 = u32::MAX;

pub(super) struct Lowering<'a> {
    text: &'a str,
    builder: ModelBuilder,
    /// The builder's number for each word key, by kind. Empty if the words have no keys.
    numbers: Vec<[u32; 3]>,
    products: Products,
    open_block: Option<Block<'a>>,
    blocks: Vec<Block<'a>>,
    /// The first name of the `initial` line, and all of its names.
    initial: Option<Span>,
    starts: Vec<Span>,
    otherwise: Option<Span>,
    resolver: Resolver<'a>,
}

impl<'a> Lowering<'a> {
    /// `keys` bounds the words' keys, or is 0 if they have none. `lines` is a hint.
    pub(super) fn new(text: &'a str, options: &ReadOptions, keys: usize, lines: usize) -> Self {
        let options = ReadOptions { mentions: false, ..options.clone() };
        let mut builder = ModelBuilder::new(Format::Fsm, &options);
        for line in lines_with_options(Excerpt::whole(text)) {
            if let Some(comment) = tokens(&line).pop().filter(|it| it.kind == TokenKind::Comment) {
                let comment = line.slice(comment.span.range());
                builder.comment(comment.trim_start_matches(|char| char == '#'));
            }
        }
        builder.reserve(lines);
        Lowering {
            text,
            builder,
            numbers: vec![[UNSEEN; 3]; keys],
            products: Products::default(),
            open_block: None,
            blocks: Vec::new(),
            initial: None,
            starts: Vec::new(),
            otherwise: None,
            resolver: Resolver::new(text),
        }
    }

    /// Looks up the lines' targets in a tight loop, so that a large table's cache misses overlap.
    pub(super) fn prefetch(&self, lines: &[(usize, Line)]) {
        if self.builder.count(Kind::State) < STATES_IN_CACHE {
            return;
        }
        for (start, line) in lines {
            if let Line::Plain([.., target]) = line {
                let written = &self.text[target.span.shifted(*start).range()];
                std::hint::black_box(self.builder.find(Kind::State, written));
            }
        }
    }

    /// Takes the line that starts at `start`.
    #[inline(always)]
    pub(super) fn line(&mut self, start: usize, line: Cow<'a, Line>) {
        match line {
            Cow::Borrowed(&Line::Plain(words)) | Cow::Owned(Line::Plain(words))
                if self.open_block.is_none() =>
            {
                self.plain(start, &words)
            }
            _ => self.other(start, line),
        }
    }

    pub(super) fn finish(mut self) -> Model {
        self.abandon_block();
        let Lowering { mut builder, mut resolver, products, blocks, starts, otherwise, .. } = self;
        products.multiply_out(&mut builder);
        if builder.is_over_limit() {
            resolver.distrust_uses();
        }
        builder.finish_with(|model, problems| {
            model.mention_finder = Some(MentionFinder(super::mentions_in));
            let mut find = |kind, span: Option<Span>| {
                resolver.find(model, kind, span?, ProblemCode::UndeclaredName, problems)
            };
            find(Kind::Output, otherwise);
            let starts = starts.into_iter().filter_map(|name| find(Kind::State, Some(name)));
            let mut starts: Vec<StateId> = starts.map(StateId::new).collect();
            model.initial = starts.first().copied();
            starts.sort_unstable();
            starts.dedup();
            model.marked_starts = starts;
            resolver.check_transitions(model, problems);
            model.tests = lower_tests(&blocks, model, &mut resolver, problems);
        })
    }

    #[inline(always)]
    fn plain(&mut self, start: usize, words: &[Word; 4]) {
        let numbers = [
            self.number(start, words[0], PLACES[0], ROLES[0]),
            self.number(start, words[1], PLACES[1], ROLES[1]),
            self.number(start, words[2], PLACES[2], ROLES[2]),
            self.number(start, words[3], PLACES[3], ROLES[3]),
        ];
        let span = Span::new(words[0].span.start(), words[3].span.end()).shifted(start);
        self.builder.transition(transition(numbers), span);
    }

    /// Records a mention of a word. One with a key is looked up by its text only the first time.
    #[inline(always)]
    fn number(&mut self, start: usize, word: Word, kind: Kind, role: Role) -> usize {
        let span = word.span.shifted(start);
        let slot = self.numbers.get_mut(word.key as usize).map(|slot| &mut slot[kind as usize]);
        if let Some(&mut number) = slot
            && number != UNSEEN
        {
            self.builder.mention(kind, number as usize, span, role);
            return number as usize;
        }
        let number = self.builder.name(kind, &word.name(&self.text[start..]), span, role);
        if let Some(slot) = slot {
            *slot = number as u32;
        }
        number
    }

    #[inline(never)]
    fn other(&mut self, start: usize, line: Cow<'a, Line>) {
        let statement = match &*line {
            Line::Other(statement) => statement,
            _ => return self.keep_for_block(start, line),
        };
        let in_block = self.open_block.is_some();
        if in_block && matches!(statement.form, Form::Transition { .. }) {
            return self.keep_for_block(start, line);
        }
        if let Some(error) = &statement.error {
            self.builder.problem(error.shifted(start));
        }
        let span = statement.span.shifted(start);
        match statement.form {
            Form::Declaration(kind) => self.declaration(start, statement, kind),
            Form::Initial | Form::Otherwise => self.setting(start, statement),
            Form::Transition { .. } if statement.error.is_some() => self.resolver.distrust_uses(),
            Form::Transition { ends_test: true } => self.end_outside_test(start, statement),
            Form::Transition { .. } => self.product(start, statement),
            Form::TestHeader { closed, .. } => {
                self.abandon_block();
                self.open_block = Some(Block::new(start, (**statement).clone()));
                if closed {
                    self.close_block(span);
                }
            }
            Form::Close if in_block => self.close_block(span),
            Form::Close => self.builder.problem(Problem::syntax(span, "this `}` closes no test")),
        }
    }

    fn declaration(&mut self, start: usize, statement: &Statement, kind: Kind) {
        for &word in &statement.lists[0] {
            self.number(start, word, kind, Role::Declaration);
        }
        let last = statement.lists[0].last().filter(|_| statement.error.is_none());
        self.resolver.declaration(kind, last.map(|word| word.span.end() + start));
    }

    /// `initial` or `otherwise`.
    fn setting(&mut self, start: usize, statement: &Statement) {
        let Some(&word) = statement.lists[0].first() else { return };
        let span = word.span.shifted(start);
        let (keyword, setting) = match statement.form {
            Form::Initial => ("initial", &mut self.initial),
            _ => ("otherwise", &mut self.otherwise),
        };
        if let Some(first) = *setting {
            let message = format!("a machine has only one `{keyword}`");
            let problem = Problem::syntax(statement.span.shifted(start), message);
            return self.builder.problem(problem.with_related(first, "the first is here"));
        }
        *setting = Some(span);
        if statement.form == Form::Otherwise {
            let output = self.number(start, word, Kind::Output, Role::Use);
            self.builder.otherwise(OutputId::new(output), span);
        } else {
            self.starts = statement.lists[0].iter().map(|it| it.span.shifted(start)).collect();
        }
    }

    fn product(&mut self, start: usize, statement: &Statement) {
        let line = &self.text[start..];
        self.products.begin(statement.span.shifted(start));
        for (place, list) in statement.lists.iter().enumerate() {
            let mut has_star = false;
            for &word in list {
                if word.is_star(line) {
                    has_star = true;
                } else {
                    let number = self.number(start, word, PLACES[place], ROLES[place]);
                    self.products.push(number);
                }
            }
            self.products.end_list(place, has_star);
        }
    }

    fn end_outside_test(&mut self, start: usize, statement: &Statement) {
        let arrow = statement.arrow(&self.text[start..]).shifted(start);
        let problem =
            Problem::syntax(arrow, "expected `->`; `=>` ends a test, and this is in none");
        self.builder.problem(problem.with_fix("Replace with `->`", [(arrow, "->")]));
        self.resolver.distrust_uses();
    }

    fn keep_for_block(&mut self, start: usize, line: Cow<'a, Line>) {
        if let Some(block) = &mut self.open_block {
            block.lines.push((start, line));
        }
    }

    fn close_block(&mut self, close: Span) {
        self.blocks.extend(self.open_block.take().map(|block| block.closed_by(close)));
    }

    /// Ends a block that has no `}`, and reads what follows its likely end as the machine's.
    fn abandon_block(&mut self) {
        let Some(mut block) = self.open_block.take() else { return };
        let rest = block.cut_short();
        self.blocks.push(block);
        for (start, line) in rest {
            self.line(start, line);
        }
    }
}
