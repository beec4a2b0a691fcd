//! A [`ModelBuilder`] with the text at hand, and the messages that many formats share.

use std::borrow::Cow;

use homing_core::{InputId, OutputId, StateId, Transition};

use super::text::rows::split_comment;
use super::text::{looks_like_several, number, span_of};
use crate::fsm::show_text;
use crate::model::lines_with_options;
use crate::span::Excerpt;
use crate::{
    Format, Kind, Message, Model, ModelBuilder, NotAMachine, Problem, ProblemCode, ReadOptions,
    Role, Severity, Span, TextEdit,
};

/// Something that has a place in the text.
pub(super) trait Place: Copy {
    fn span_in(self, text: &str) -> Span;
}

impl Place for Span {
    fn span_in(self, _: &str) -> Span {
        self
    }
}

impl Place for Excerpt<'_> {
    fn span_in(self, _: &str) -> Span {
        self.span()
    }
}

impl Place for &str {
    fn span_in(self, text: &str) -> Span {
        span_of(text, self)
    }
}

pub(crate) struct Reader<'a> {
    pub(super) text: &'a str,
    pub(super) builder: ModelBuilder,
    initial: Option<StateId>,
    first_error: Option<Problem>,
}

impl<'a> Reader<'a> {
    pub(crate) fn new(text: &'a str, format: Format, options: &ReadOptions) -> Self {
        Reader {
            text,
            builder: ModelBuilder::new(format, options),
            initial: None,
            first_error: None,
        }
    }

    pub(super) fn finish(mut self) -> Model {
        if let Some(initial) = self.initial {
            self.builder.initial(initial);
        }
        self.builder.finish()
    }

    pub(super) fn span(&self, at: impl Place) -> Span {
        at.span_in(self.text)
    }

    pub(super) fn whole(&self) -> Excerpt<'a> {
        Excerpt::whole(self.text)
    }

    /// Takes the options in comments that run from `#` to the end of a line.
    pub(super) fn hash_comments(&mut self) {
        for comment in lines_with_options(self.whole()).filter_map(|line| split_comment(line).1) {
            self.builder.comment(comment);
        }
    }

    /// Where `name` stands, or `around` if it had to be decoded and so is no slice of the text.
    pub(super) fn place<'p>(&self, name: &'p str, around: &'p str) -> &'p str {
        if self.text.as_bytes().as_ptr_range().contains(&name.as_ptr()) { name } else { around }
    }

    pub(super) fn state(&mut self, name: &str, at: impl Place, role: Role) -> StateId {
        self.builder.state(name, self.span(at), role)
    }

    pub(super) fn input(&mut self, name: &str, at: impl Place, role: Role) -> InputId {
        self.builder.input(name, self.span(at), role)
    }

    pub(super) fn output(&mut self, name: &str, at: impl Place, role: Role) -> OutputId {
        self.builder.output(name, self.span(at), role)
    }

    pub(super) fn transition(&mut self, transition: Transition, at: impl Place) {
        self.builder.transition(transition, self.span(at));
    }

    /// Adds the transition with this source, input, output and target.
    pub(super) fn row(&mut self, names: [Excerpt; 4], at: Excerpt) -> Transition {
        let [source, input, output, target] = names;
        let transition = Transition {
            source: self.state(&source, source, Role::Source),
            input: self.input(&input, input, Role::Use),
            output: self.output(&output, output, Role::Use),
            target: self.state(&target, target, Role::Use),
        };
        self.transition(transition, at);
        transition
    }

    /// The ids of the inputs and outputs that the label `at` was split into.
    pub(super) fn exchanges(
        &mut self,
        exchanges: &[(Cow<str>, Cow<str>)],
        at: &str,
    ) -> Vec<(InputId, OutputId)> {
        if exchanges.is_empty() {
            self.error(at, format!("expected a label `input / output`, found {}", show_text(at)));
        }
        let exchange = |(input, output): &(Cow<str>, Cow<str>)| {
            if input.is_empty() {
                self.error(at, "expected an input before the `/`");
            } else if output.contains('/') && looks_like_several(&format!("{input}/{output}")) {
                let message = format!(
                    "this is read as one transition with the output {}; \
                     if several are meant, write each on its own",
                    show_text(output)
                );
                self.warn(at, message);
            }
            let input = self.input(input, self.place(input, at), Role::Use);
            (input, self.output(output, self.place(output, at), Role::Use))
        };
        exchanges.iter().map(exchange).collect()
    }

    /// Takes a state that the text marks as initial.
    pub(super) fn initial(&mut self, state: StateId, at: impl Place) {
        if *self.initial.get_or_insert(state) != state {
            self.note(at, "only the first initial state is kept; homing does not depend on it");
        }
    }

    pub(super) fn has_initial(&self) -> bool {
        self.initial.is_some()
    }

    /// Takes the initial state that a format implies, unless there is one.
    pub(super) fn default_initial(&mut self, state: StateId) {
        self.initial.get_or_insert(state);
    }

    /// The value of a count in a header. Reports what is no number.
    pub(super) fn count(&mut self, word: Excerpt) -> Option<usize> {
        let count = number(&word);
        if count.is_none() {
            self.error(word, format!("expected a count, found {}", show_text(&word)));
        }
        count
    }

    /// The number of names that a header claims, unless it is no number or past the limit.
    pub(super) fn name_count(&mut self, kind: Kind, word: Excerpt) -> Option<usize> {
        let count = self.count(word)?;
        self.builder.has_room_for_names(kind, count as u64, self.span(word)).then_some(count)
    }

    /// Warns if the count `word` of a header is not what the rows have.
    pub(super) fn compare_count(&mut self, word: Excerpt, found: usize, noun: &str) {
        if self.has_failed() || number(&word).is_none_or(|claimed| claimed == found) {
            return;
        }
        let span = self.span(word);
        let message = format!(
            "the header's count of {noun} is {}, but the file has {found}",
            show_text(&word)
        );
        let problem = Problem::new(ProblemCode::HeaderCount, Severity::Warning, span, message);
        let edits = vec![TextEdit::new(span, found.to_string())];
        self.builder.problem(problem.with_fix(format!("Change the count to {found}"), edits));
    }

    /// Warns if a header's count of names is off. Outputs that never come are usual.
    pub(super) fn compare_names(&mut self, kind: Kind, word: Excerpt) {
        let found = self.builder.count(kind);
        if kind != Kind::Output || number(&word).is_some_and(|claimed| claimed < found) {
            self.compare_count(word, found, &format!("{}s", kind.noun()));
        }
    }

    /// Warns of the first use of a name that the file's list of its kind lacks.
    pub(super) fn expect_listed(&mut self, kind: Kind, name: &str, at: impl Place) {
        if self.builder.find(kind, name).is_none() {
            let message = format!(
                "{} is not among the listed {}s, and is added",
                show_text(name),
                kind.noun()
            );
            self.warn(at, message);
        }
    }

    pub(super) fn error(&mut self, at: impl Place, message: impl Into<Message>) {
        self.fail(problem(ProblemCode::Syntax, Severity::Error, self.span(at), message.into()));
    }

    /// Says how something doubtful was read.
    pub(super) fn warn(&mut self, at: impl Place, message: impl Into<Message>) {
        self.interpret(Severity::Warning, at, message.into());
    }

    /// Says how something was read that has no exact counterpart in a machine.
    pub(super) fn note(&mut self, at: impl Place, message: impl Into<Message>) {
        self.interpret(Severity::Information, at, message.into());
    }

    /// An error, a warning or a note.
    pub(super) fn report(&mut self, severity: Severity, at: impl Place, message: Message) {
        match severity {
            Severity::Error => self.error(at, message),
            _ => self.interpret(severity, at, message),
        }
    }

    pub(super) fn limit(&mut self, at: impl Place, limit: usize, what: &str) {
        let message = format!("this is over the limit of {limit} {what}");
        self.fail(Problem::error(ProblemCode::Limit, self.span(at), message));
    }

    /// Reports typographic marks, with a fix. Returns whether there are any.
    pub(super) fn typography(&mut self, slips: &[(impl Place, &str)]) -> bool {
        let Some(&(mark, plain)) = slips.first() else { return false };
        let what = match plain {
            "\"" => "quote",
            _ if plain.ends_with('>') => "arrow",
            _ => "dash",
        };
        let mark_shown = show_text(&self.text[self.span(mark).range()]);
        let message = format!(
            "{mark_shown} is a typographic {what}, as word processors make; write `{plain}`"
        );
        let edits = slips.iter().map(|&(mark, plain)| TextEdit::new(self.span(mark), plain));
        let problem = Problem::syntax(self.span(mark), message);
        self.fail(problem.with_fix("Replace with plain characters", edits.collect()));
        true
    }

    pub(super) fn has_failed(&self) -> bool {
        self.first_error.is_some() || self.builder.is_over_limit()
    }

    /// Gives up on a text that is no machine. An error that may have hidden one takes precedence.
    pub(super) fn refuse(
        self,
        at: impl Place,
        reason: impl Into<String>,
    ) -> Result<Model, NotAMachine> {
        match self.first_error {
            Some(ref error) if error.code == ProblemCode::Limit => Ok(self.finish()),
            Some(error) => Err(NotAMachine { span: error.span, reason: error.message }),
            None => Err(NotAMachine { span: self.span(at), reason: reason.into() }),
        }
    }

    fn fail(&mut self, problem: Problem) {
        self.first_error.get_or_insert_with(|| problem.clone());
        self.builder.problem(problem);
    }

    fn interpret(&mut self, severity: Severity, at: impl Place, message: Message) {
        let code = ProblemCode::Interpretation;
        self.builder.problem(problem(code, severity, self.span(at), message));
    }
}

fn problem(code: ProblemCode, severity: Severity, span: Span, message: Message) -> Problem {
    let Message { headline, notes, help } = message;
    Problem { notes, help, ..Problem::new(code, severity, span, headline) }
}
