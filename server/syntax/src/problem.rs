//! What a reader has to say about a text.

use crate::message::{Help, Message};
use crate::span::{Span, TextEdit};

/// The result of a step that one problem can end.
pub(crate) type Result<T> = std::result::Result<T, Box<Problem>>;

/// Something wrong with a text, or worth knowing about it: a [`Message`] at a place.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Problem {
    /// Its kind.
    pub code: ProblemCode,
    /// How serious it is.
    pub severity: Severity,
    /// Where it is.
    pub span: Span,
    /// What is said about it.
    pub message: Message,
    /// Another place that explains it.
    pub related: Option<(Span, String)>,
    /// Ways to mend it, the likeliest first.
    pub fixes: Vec<Fix>,
    /// Whether it is harmless or has an earlier one's cure, so that an editor only hints at it.
    pub is_minor: bool,
}

/// A text that is something other than a machine, as opposed to a machine with errors.
///
/// An editor says nothing about it, and a walk through a folder passes it by.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{reason}")]
pub struct NotAMachine {
    /// The place that shows it best.
    pub span: Span,
    /// What it is instead, or what it lacks, as one line of plain text.
    pub reason: String,
}

impl NotAMachine {
    /// A statechart that shows a tester nothing, and that nobody asked to have read.
    pub(crate) fn documentation(span: Span) -> Self {
        NotAMachine {
            span,
            reason: "this statechart has no action, so it is read only on request".into(),
        }
    }
}

/// Edits that mend a problem.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fix {
    /// What the edits do, for a menu.
    pub title: String,
    /// The edits. They do not overlap.
    pub edits: Vec<TextEdit>,
}

/// How serious a problem is. The most serious sorts first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[allow(missing_docs)]
pub enum Severity {
    Error,
    Warning,
    Information,
    Hint,
}

/// The kinds of problem that reading finds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum ProblemCode {
    /// Text that cannot be read.
    Syntax,
    /// A name that its kind's declaration lacks.
    UndeclaredName,
    /// A test block that is no test of this machine.
    InvalidTest,
    /// Something larger than a stated limit.
    Limit,
    /// A count in a header that the rows do not bear out.
    HeaderCount,
    /// How something was read that is doubtful, or has no exact counterpart in a machine.
    Interpretation,
    /// An arrow of a statechart that no run can take.
    NeverTaken,
    /// A name that was probably meant to be another.
    MisspeltName,
    /// A state that no run enters.
    UnreachableState,
    /// A statechart's state that has no way out, and is not final.
    DeadEnd,
    /// A composite state that does not say where it starts.
    NoInitialState,
}

impl ProblemCode {
    /// Every code.
    pub const ALL: &[ProblemCode] = &[
        Self::Syntax,
        Self::UndeclaredName,
        Self::InvalidTest,
        Self::Limit,
        Self::HeaderCount,
        Self::Interpretation,
        Self::NeverTaken,
        Self::MisspeltName,
        Self::UnreachableState,
        Self::DeadEnd,
        Self::NoInitialState,
    ];

    /// The stable name that users see.
    pub const fn as_str(self) -> &'static str {
        match self {
            Self::Syntax => "syntax",
            Self::UndeclaredName => "undeclared-name",
            Self::InvalidTest => "invalid-test",
            Self::Limit => "limit",
            Self::HeaderCount => "header-count",
            Self::Interpretation => "interpretation",
            Self::NeverTaken => "never-taken",
            Self::MisspeltName => "misspelt-name",
            Self::UnreachableState => "unreachable-state",
            Self::DeadEnd => "dead-end",
            Self::NoInitialState => "no-initial-state",
        }
    }
}

impl Problem {
    /// A problem with no related place and no fix.
    pub fn new(code: ProblemCode, severity: Severity, span: Span, message: Message) -> Self {
        Problem { code, severity, span, message, related: None, fixes: Vec::new(), is_minor: false }
    }

    pub(crate) fn error(code: ProblemCode, span: Span, message: impl Into<Message>) -> Self {
        Problem::new(code, Severity::Error, span, message.into())
    }

    /// Text that cannot be read.
    pub(crate) fn syntax(span: Span, message: impl Into<Message>) -> Self {
        Problem::error(ProblemCode::Syntax, span, message)
    }

    /// There are more of `what` than the `most` that are allowed.
    pub(crate) fn over_limit(span: Span, most: usize, what: &str) -> Self {
        Problem::error(ProblemCode::Limit, span, format!("this is over the limit of {most} {what}"))
    }

    /// Text that is read, but perhaps not as it was meant.
    pub(crate) fn doubt(span: Span, message: impl Into<Message>) -> Self {
        Problem::new(ProblemCode::Interpretation, Severity::Warning, span, message.into())
    }

    /// How something was read that has no exact counterpart in a machine.
    pub(crate) fn remark(span: Span, message: impl Into<Message>) -> Self {
        Problem::new(ProblemCode::Interpretation, Severity::Information, span, message.into())
    }

    pub(crate) fn with_note(self, note: impl Into<String>) -> Self {
        Problem { message: self.message.with_note(note), ..self }
    }

    pub(crate) fn with_help(self, help: impl Into<Help>) -> Self {
        Problem { message: self.message.with_help(help), ..self }
    }

    pub(crate) fn with_related(self, span: Span, message: &str) -> Self {
        Problem { related: Some((span, message.into())), ..self }
    }

    /// Adds a fix that replaces each of these spans by its text.
    pub(crate) fn with_fix(
        mut self,
        title: impl Into<String>,
        replacements: impl IntoIterator<Item = (Span, impl Into<String>)>,
    ) -> Self {
        let edits = replacements.into_iter().map(|(span, text)| TextEdit::new(span, text));
        self.fixes.push(Fix { title: title.into(), edits: edits.collect() });
        self
    }

    /// All the places that it points at, which must move together when the text does.
    pub(crate) fn spans_mut(&mut self) -> impl Iterator<Item = &mut Span> {
        let edits = self.fixes.iter_mut().flat_map(|fix| &mut fix.edits);
        let related = self.related.iter_mut().map(|(span, _)| span);
        edits.map(|edit| &mut edit.span).chain(related).chain([&mut self.span])
    }

    /// The same problem, `offset` bytes later.
    pub(crate) fn shifted(&self, offset: usize) -> Self {
        let mut problem = self.clone();
        problem.spans_mut().for_each(|span| *span = span.shifted(offset));
        problem
    }

    /// Whether it leaves in doubt which machine the text means. A wrong test does not.
    pub fn is_fatal(&self) -> bool {
        self.severity == Severity::Error && self.code != ProblemCode::InvalidTest
    }
}

/// How many problems of one code and severity are listed. One more gives the count of the rest.
pub(crate) const MAX_PROBLEMS: usize = 100;

/// Collects problems, so many of a kind and no more.
#[derive(Default)]
pub(crate) struct Problems {
    listed: Vec<Problem>,
    tallies: Vec<Tally>,
}

struct Tally {
    kind: (ProblemCode, Severity),
    count: usize,
    first_unlisted: Span,
}

impl Problems {
    pub(crate) fn push(&mut self, problem: Problem) {
        if self.count((problem.code, problem.severity), problem.span) {
            self.listed.push(problem);
        }
    }

    /// Whether a warning says that the reading of this place is a guess.
    pub(crate) fn doubt(&self, span: Span) -> bool {
        let is_guess = |it: &&Problem| {
            it.code == ProblemCode::Interpretation && it.severity == Severity::Warning
        };
        self.listed.iter().filter(is_guess).any(|it| it.span.cover(span) == it.span)
    }

    pub(crate) fn has_errors(&self) -> bool {
        self.tallies.iter().any(|tally| tally.kind.1 == Severity::Error)
    }

    /// Counts an error, and words it only if it is listed.
    pub(crate) fn error_with(
        &mut self,
        code: ProblemCode,
        span: Span,
        word: impl FnOnce() -> Problem,
    ) {
        if self.count((code, Severity::Error), span) {
            self.listed.push(word());
        }
    }

    /// Whether one more problem of this kind is still listed.
    fn count(&mut self, kind: (ProblemCode, Severity), span: Span) -> bool {
        let known = self.tallies.iter().position(|tally| tally.kind == kind);
        let index = known.unwrap_or_else(|| {
            self.tallies.push(Tally { kind, count: 0, first_unlisted: span });
            self.tallies.len() - 1
        });
        let tally = &mut self.tallies[index];
        tally.count += 1;
        if tally.count == MAX_PROBLEMS + 1 {
            tally.first_unlisted = span;
        }
        tally.count <= MAX_PROBLEMS
    }

    /// The problems in the order of the text.
    pub(crate) fn finish(mut self) -> Vec<Problem> {
        for Tally { kind: (code, severity), count, first_unlisted } in self.tallies {
            if count > MAX_PROBLEMS {
                let message = format!(
                    "there are {count} problems of this kind; only the first {MAX_PROBLEMS} are shown"
                );
                self.listed.push(Problem::new(code, severity, first_unlisted, message.into()));
            }
        }
        self.listed.sort_by_key(|problem| problem.span.start());
        self.listed
    }
}
