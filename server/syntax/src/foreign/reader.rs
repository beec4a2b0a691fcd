//! A [`ModelBuilder`] with the text at hand, and the messages that many formats share.

use homing_core::{InputId, OutputId, StateId, Transition};

use super::rows::{number, split_comment};
use crate::options::lines_with_options;
use crate::span::Excerpt;
use crate::text::{Slip, show_text};
use crate::{
    Format, Kind, Message, Model, ModelBuilder, NotAMachine, Problem, ProblemCode, ReadOptions,
    Role, Severity, Span,
};

/// The note on every format's Moore machines.
pub(super) const MOORE: &str =
    "read as a Moore machine: each transition gives the output of its target state";

pub(crate) struct Reader<'a> {
    pub(super) text: &'a str,
    pub(super) builder: ModelBuilder,
    /// It is the reason given if the text turns out to be no machine.
    first_error: Option<Problem>,
}

impl<'a> Reader<'a> {
    pub(crate) fn new(text: &'a str, format: Format, options: &ReadOptions) -> Self {
        Reader { text, builder: ModelBuilder::new(format, options), first_error: None }
    }

    pub(super) fn finish(self) -> Model {
        self.builder.finish()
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

    pub(super) fn state(&mut self, name: &str, at: impl Into<Span>, role: Role) -> StateId {
        self.builder.state(name, at.into(), role)
    }

    pub(super) fn input(&mut self, name: &str, at: impl Into<Span>, role: Role) -> InputId {
        self.builder.input(name, at.into(), role)
    }

    pub(super) fn output(&mut self, name: &str, at: impl Into<Span>, role: Role) -> OutputId {
        self.builder.output(name, at.into(), role)
    }

    pub(super) fn transition(&mut self, transition: Transition, at: impl Into<Span>) {
        self.builder.transition(transition, at.into());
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

    /// The value of a count in a header. Reports what is no number.
    pub(super) fn count(&mut self, word: Excerpt) -> Option<usize> {
        let count = number(&word);
        if count.is_none() {
            self.expected("a count", word);
        }
        count
    }

    /// The number of names that a header claims, unless it is no number or past the limit.
    pub(super) fn name_count(&mut self, kind: Kind, word: Excerpt) -> Option<usize> {
        let count = self.count(word)?;
        self.builder.has_room_for_names(kind, count as u64, word.span()).then_some(count)
    }

    /// Warns if the count `word` of a header is not what the rows have.
    pub(super) fn compare_count(&mut self, word: Excerpt, found: usize, noun: &str) {
        if self.has_failed() || number(&word).is_none_or(|claimed| claimed == found) {
            return;
        }
        let span = word.span();
        let claimed = show_text(&word);
        let message =
            format!("the header's count of {noun} is {claimed}, but the file has {found}");
        let (code, edits) = (ProblemCode::HeaderCount, [(span, found.to_string())]);
        let problem = Problem::new(code, Severity::Warning, span, message.into());
        self.report(problem.with_fix(format!("Change the count to {found}"), edits));
    }

    /// Warns if a header's count of names is off. Outputs that never come are usual.
    pub(super) fn compare_names(&mut self, kind: Kind, word: Excerpt) {
        let found = self.builder.count(kind);
        if kind != Kind::Output || number(&word).is_some_and(|claimed| claimed < found) {
            self.compare_count(word, found, &format!("{}s", kind.noun()));
        }
    }

    /// Warns of the first use of a name that the file's list of its kind lacks.
    pub(super) fn expect_listed(&mut self, kind: Kind, name: &str, at: impl Into<Span>) {
        if self.builder.find(kind, name).is_none() {
            let (name, noun) = (show_text(name), kind.noun());
            self.warn(at, format!("{name} is not among the listed {noun}s, and is added"));
        }
    }

    pub(super) fn error(&mut self, at: impl Into<Span>, message: impl Into<Message>) {
        self.report(Problem::syntax(at.into(), message));
    }

    /// Reports a piece of the text that is not what is `wanted` there.
    pub(super) fn expected(&mut self, wanted: &str, found: Excerpt) {
        self.error(found, format!("expected {wanted}, found {}", show_text(&found)));
    }

    /// Says how something doubtful was read.
    pub(super) fn warn(&mut self, at: impl Into<Span>, message: impl Into<Message>) {
        self.report(Problem::doubt(at.into(), message));
    }

    /// Says how something was read that has no exact counterpart in a machine.
    pub(super) fn note(&mut self, at: impl Into<Span>, message: impl Into<Message>) {
        self.report(Problem::remark(at.into(), message));
    }

    pub(super) fn limit(&mut self, at: impl Into<Span>, most: usize, what: &str) {
        self.report(Problem::over_limit(at.into(), most, what));
    }

    pub(super) fn report(&mut self, problem: Problem) {
        if problem.severity == Severity::Error && self.first_error.is_none() {
            self.first_error = Some(problem.clone());
        }
        self.builder.problem(problem);
    }

    /// Reports typographic marks, with a fix. Returns whether there are any.
    pub(super) fn typography(&mut self, slips: &[Slip]) -> bool {
        let Some(&(mark, plain)) = slips.first() else { return false };
        let what = match plain {
            "\"" => "quote",
            _ if plain.ends_with('>') => "arrow",
            _ => "dash",
        };
        let shown = show_text(&self.text[mark.range()]);
        let message =
            format!("{shown} is a typographic {what}, as word processors make; write `{plain}`");
        let problem = Problem::syntax(mark, message);
        self.report(problem.with_fix("Replace with plain characters", slips.iter().copied()));
        true
    }

    pub(super) fn has_failed(&self) -> bool {
        self.first_error.is_some() || self.builder.is_over_limit()
    }

    /// Gives up on a text that is no machine. An error that may have hidden one takes precedence.
    pub(super) fn refuse(
        self,
        at: impl Into<Span>,
        reason: impl Into<String>,
    ) -> Result<Model, NotAMachine> {
        match self.first_error {
            Some(ref error) if error.code == ProblemCode::Limit => Ok(self.finish()),
            Some(error) => Err(NotAMachine { span: error.span, reason: error.message.headline }),
            None => Err(NotAMachine { span: at.into(), reason: reason.into() }),
        }
    }
}
