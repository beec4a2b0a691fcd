//! A [`ModelBuilder`] with the text at hand, and the messages that many formats share.

use homing_core::{InputId, OutputId, StateId, Transition};

use super::rows::{number, split_comment};
use crate::options::lines_with_options;
use crate::span::Excerpt;
use crate::text::show::show_text;
use crate::text::typography::Slip;
use crate::{
    Format, Kind, Message, Model, ModelBuilder, NotAMachine, Problem, ProblemCode, ReadOptions,
    Role, Severity, Span, TextEdit,
};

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

    /// Takes a state that the text marks as initial.
    pub(super) fn initial(&mut self, state: StateId, at: impl Into<Span>) {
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
        self.builder.has_room_for_names(kind, count as u64, word.span()).then_some(count)
    }

    /// Warns if the count `word` of a header is not what the rows have.
    pub(super) fn compare_count(&mut self, word: Excerpt, found: usize, noun: &str) {
        if self.has_failed() || number(&word).is_none_or(|claimed| claimed == found) {
            return;
        }
        let span = word.span();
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
    pub(super) fn expect_listed(&mut self, kind: Kind, name: &str, at: impl Into<Span>) {
        if self.builder.find(kind, name).is_none() {
            let message = format!(
                "{} is not among the listed {}s, and is added",
                show_text(name),
                kind.noun()
            );
            self.warn(at, message);
        }
    }

    pub(super) fn error(&mut self, at: impl Into<Span>, message: impl Into<Message>) {
        self.fail(problem(ProblemCode::Syntax, Severity::Error, at.into(), message.into()));
    }

    /// Says how something doubtful was read.
    pub(super) fn warn(&mut self, at: impl Into<Span>, message: impl Into<Message>) {
        self.interpret(Severity::Warning, at, message.into());
    }

    /// Says how something was read that has no exact counterpart in a machine.
    pub(super) fn note(&mut self, at: impl Into<Span>, message: impl Into<Message>) {
        self.interpret(Severity::Information, at, message.into());
    }

    /// An error, a warning or a note.
    pub(super) fn report(&mut self, severity: Severity, at: impl Into<Span>, message: Message) {
        match severity {
            Severity::Error => self.error(at, message),
            _ => self.interpret(severity, at, message),
        }
    }

    pub(super) fn limit(&mut self, at: impl Into<Span>, limit: usize, what: &str) {
        let message = format!("this is over the limit of {limit} {what}");
        self.fail(Problem::error(ProblemCode::Limit, at.into(), message));
    }

    /// Reports typographic marks, with a fix. Returns whether there are any.
    pub(super) fn typography(&mut self, slips: &[Slip]) -> bool {
        let Some(&(mark, plain)) = slips.first() else { return false };
        let what = match plain {
            "\"" => "quote",
            _ if plain.ends_with('>') => "arrow",
            _ => "dash",
        };
        let mark_shown = show_text(&self.text[mark.range()]);
        let message = format!(
            "{mark_shown} is a typographic {what}, as word processors make; write `{plain}`"
        );
        let edits = slips.iter().map(|&(mark, plain)| TextEdit::new(mark, plain));
        let problem = Problem::syntax(mark, message);
        self.fail(problem.with_fix("Replace with plain characters", edits.collect()));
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
            Some(error) => Err(NotAMachine { span: error.span, reason: error.message }),
            None => Err(NotAMachine { span: at.into(), reason: reason.into() }),
        }
    }

    fn fail(&mut self, problem: Problem) {
        self.first_error.get_or_insert_with(|| problem.clone());
        self.builder.problem(problem);
    }

    fn interpret(&mut self, severity: Severity, at: impl Into<Span>, message: Message) {
        let code = ProblemCode::Interpretation;
        self.builder.problem(problem(code, severity, at.into(), message));
    }
}

fn problem(code: ProblemCode, severity: Severity, span: Span, message: Message) -> Problem {
    let Message { headline, notes, help } = message;
    Problem { notes, help, ..Problem::new(code, severity, span, headline) }
}
