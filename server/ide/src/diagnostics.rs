//! What the command line and the editor report: a file for each code.

mod codes;
mod duplicate_transition;
mod invalid_test;
mod limit;
mod misspelt_name;
mod non_homing_pair;
mod not_homing;
mod not_observable;
mod undecided;
mod undefined_input;
mod unreachable_state;
mod unreachable_step;
mod unused_name;
mod usage;

use homing_core::{Cancel, StateId, Transition};
use homing_syntax::{Model, Problem, Severity, Span, Symbol};

use self::codes::Code;
pub use self::codes::{codes, documentation_link, explain};
pub(crate) use self::invalid_test::why_invalid;
pub use self::non_homing_pair::PairData;
pub(crate) use self::not_homing::{otherwise_remedy, why_not_homing};
pub(crate) use self::undecided::BUDGET_REMEDY;
use self::usage::Usage;
use crate::failure::Cancelled;
use crate::parsed::Parsed;
use crate::settings::Settings;
use crate::snapshot::Snapshot;
use crate::words::Words;

/// How many diagnostics of one code are listed. One more gives the full count.
pub(crate) const MOST_OF_A_CODE: usize = 100;

/// Something to tell the user about a place in the text.
#[derive(Clone, Debug)]
pub struct Diagnostic {
    /// One of [`codes`].
    pub code: &'static str,
    /// As the settings have it.
    pub severity: Severity,
    /// Where it is.
    pub span: Span,
    /// One line of plain text, without control characters.
    pub message: String,
    /// Other places that explain it.
    pub related: Vec<Related>,
    /// Whether the text there could go, so that editors fade it.
    pub unnecessary: bool,
    /// For a non-homing pair, its states and witness.
    pub data: Option<PairData>,
    pub(crate) subject: Subject,
    default_severity: Severity,
}

/// A place that explains a diagnostic.
#[derive(Clone, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub struct Related {
    pub span: Span,
    pub message: String,
}

/// What a diagnostic is about. Fixes are made from this, and only when asked for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Subject {
    Nothing,
    /// An index into the model's problems.
    Problem(usize),
    Pair([StateId; 2]),
    /// It is not homing, or undecided.
    Machine,
    /// An index into the model's tests.
    Test(usize),
    UnreachableStep {
        test: usize,
        step: usize,
    },
    UndefinedInputs(StateId),
    /// They differ only in their targets.
    NotObservable([Transition; 2]),
    /// An index into the written transitions, and whether its whole statement is a repeat.
    Duplicate {
        written: usize,
        whole: bool,
    },
    Misspelt {
        written: Symbol,
        meant: Symbol,
    },
    /// Unused, or unreachable.
    Needless(Symbol),
}

impl Diagnostic {
    fn new(code: Code, span: Span, message: String, subject: Subject) -> Self {
        Diagnostic {
            code: code.name,
            severity: code.severity,
            span,
            message,
            related: Vec::new(),
            unnecessary: code.unnecessary,
            data: None,
            subject,
            default_severity: code.severity,
        }
    }

    fn with_related(mut self, span: Span, message: impl Into<String>) -> Self {
        self.related.push(Related { span, message: message.into() });
        self
    }

    /// A copy to show in another text than the one that its subject refers to.
    pub(crate) fn without_fixes(&self) -> Self {
        Diagnostic { subject: Subject::Nothing, ..self.clone() }
    }

    /// `None` if its code is turned off.
    pub(crate) fn shown_with(self, settings: &Settings) -> Option<Self> {
        Some(Diagnostic { severity: settings.severity(self.code, self.default_severity)?, ..self })
    }
}

/// What each code's check reads.
#[derive(Clone, Copy)]
struct Context<'a> {
    parsed: &'a Parsed,
    model: &'a Model,
    words: Words<'a>,
}

impl Context<'_> {
    fn home(self, state: StateId) -> Span {
        self.model.home(Symbol::State(state))
    }

    /// Where to say something about the whole machine.
    fn machine_span(self) -> Span {
        self.model.machine.states().next().map_or(Span::at(0), |state| self.home(state))
    }
}

pub(crate) fn collect(snapshot: &Snapshot, cancel: &Cancel) -> Result<Vec<Diagnostic>, Cancelled> {
    let parsed = &**snapshot.parsed();
    let Some(model) = parsed.model() else { return Ok(Vec::new()) };
    let context = Context { parsed, model, words: Words::plain(model) };
    let mut all: Vec<Diagnostic> = model.problems.iter().enumerate().map(from_problem).collect();
    match &snapshot.findings {
        Some(Ok(findings)) => {
            all.extend(non_homing_pair::check(context, findings));
            all.extend(not_homing::check(context, findings));
            all.extend(undecided::check(context, findings));
        }
        Some(Err(error)) => all.push(limit::of_analysis(context, error)),
        None => {}
    }
    if model.is_readable() {
        cancel.check().map_err(|_| Cancelled)?;
        all.extend(invalid_test::check(context, snapshot));
        all.extend(limit::of_tests(context, snapshot));
        all.extend(unreachable_step::check(context));
        all.extend(lints(context));
    }
    Ok(all.into_iter().filter_map(|it| it.shown_with(&parsed.settings)).collect())
}

fn lints(context: Context<'_>) -> Vec<Diagnostic> {
    let usage = Usage::new(context.model);
    let mut all = misspelt_name::check(context, &usage);
    all.extend(not_observable::check(context));
    all.extend(duplicate_transition::check(context));
    all.extend(undefined_input::check(context));
    all.extend(unreachable_state::check(context, &usage));
    all.extend(unused_name::check(context, &usage));
    all
}

fn from_problem((index, problem): (usize, &Problem)) -> Diagnostic {
    let code = Code::new(problem.code.as_str(), problem.severity);
    let diagnostic =
        Diagnostic::new(code, problem.span, problem.message.clone(), Subject::Problem(index));
    problem.related.iter().fold(diagnostic, |it, (span, message)| it.with_related(*span, message))
}

/// Reports the first items, and how many `things` there are if that is not all of them.
fn capped<T>(
    mut items: impl Iterator<Item = T>,
    things: &str,
    report: impl FnMut(T) -> Diagnostic,
) -> Vec<Diagnostic> {
    let mut listed: Vec<Diagnostic> = items.by_ref().take(MOST_OF_A_CODE + 1).map(report).collect();
    if let Some(last) = listed.get_mut(MOST_OF_A_CODE) {
        let total = MOST_OF_A_CODE + 1 + items.count();
        last.message =
            format!("there are {total} {things}; only the first {MOST_OF_A_CODE} are shown");
        (last.related, last.subject) = (Vec::new(), Subject::Nothing);
    }
    listed
}
