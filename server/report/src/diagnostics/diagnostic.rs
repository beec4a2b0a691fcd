//! A diagnostic, whatever its code.

use std::fmt;
use std::sync::Arc;

use homing_core::StateId;
use homing_syntax::{Message, Severity, Span};

use super::context::Context;
use super::fix::Fix;
use super::pair_data::PairData;
use crate::settings::Settings;

/// How many diagnostics of one code are listed. One more gives the full count.
const MAX_OF_A_CODE: usize = 100;

/// Something to tell the user about a place in the text.
#[derive(Clone, Debug)]
pub struct Diagnostic {
    /// The stable name of its kind.
    pub code: &'static str,
    /// As the settings have it.
    pub severity: Severity,
    /// Where it is.
    pub span: Span,
    /// What it says.
    pub message: Message,
    /// Other places that explain it.
    pub related: Vec<Related>,
    /// Whether the text there could go, so that editors fade it.
    pub unnecessary: bool,
    /// Whether another diagnostic sums it up, so that a list for people can leave it out.
    pub summed_up: bool,
    /// For a non-homing pair, its states and witness.
    pub data: Option<PairData>,
    /// What it is about.
    pub subject: Subject,
    fixes: FixList,
    default_severity: Severity,
}

/// A place that explains a diagnostic.
#[derive(Clone, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub struct Related {
    pub span: Span,
    pub message: String,
}

/// What a diagnostic is about, as far as repairs and derived tests need to know.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Subject {
    /// None of the below.
    Other,
    /// A problem that the reader found.
    Problem,
    /// A misspelt name, or another mistake of a statechart as it is written.
    Mistake,
    /// A diagnostic of another machine of a Markdown text.
    OtherDiagram {
        /// The machine's position, from 0.
        diagram: usize,
        /// The position among that machine's diagnostics.
        index: usize,
    },
    /// Two states that cannot be homed.
    Pair([StateId; 2]),
    /// The machine is not homing, or undecided.
    Machine,
    /// The test with this index in the model.
    Test(usize),
}

#[derive(Clone, Copy)]
pub(super) struct Code {
    pub(super) name: &'static str,
    severity: Severity,
    unnecessary: bool,
}

type ListFixes = dyn for<'a> Fn(Context<'a>) -> Vec<Fix<'a>> + Send + Sync;

#[derive(Clone, Default)]
struct FixList(Vec<Arc<ListFixes>>);

impl Code {
    pub(super) const fn new(name: &'static str, severity: Severity) -> Self {
        Code { name, severity, unnecessary: false }
    }

    /// The same, for text that could go.
    pub(super) const fn faded(self) -> Self {
        Code { unnecessary: true, ..self }
    }
}

impl Diagnostic {
    pub(super) fn new(code: Code, span: Span, message: impl Into<Message>) -> Self {
        Diagnostic {
            code: code.name,
            severity: code.severity,
            span,
            message: message.into(),
            related: Vec::new(),
            unnecessary: code.unnecessary,
            summed_up: false,
            data: None,
            subject: Subject::Other,
            fixes: FixList::default(),
            default_severity: code.severity,
        }
    }

    pub(crate) fn about(self, subject: Subject) -> Self {
        Diagnostic { subject, ..self }
    }

    pub(super) fn with_related(mut self, span: Span, message: impl Into<String>) -> Self {
        self.related.push(Related { span, message: message.into() });
        self
    }

    /// `list` runs only when a user asks for this diagnostic's fixes.
    pub(super) fn with_fixes(
        mut self,
        list: impl for<'a> Fn(Context<'a>) -> Vec<Fix<'a>> + Send + Sync + 'static,
    ) -> Self {
        self.fixes.0.push(Arc::new(list));
        self
    }

    /// The same, for fixes that write our own language.
    pub(super) fn with_fsm_fixes(
        self,
        list: impl for<'a> Fn(Context<'a>) -> Vec<Fix<'a>> + Send + Sync + 'static,
    ) -> Self {
        self.with_fixes(move |it| if it.model.format.is_writable() { list(it) } else { Vec::new() })
    }

    /// Makes it a hint, which editors leave out of their list of problems.
    pub(super) fn summed_up(self) -> Self {
        Diagnostic { summed_up: true, default_severity: Severity::Hint, ..self }
    }

    pub(crate) fn fixes<'a>(&self, context: Context<'a>) -> Vec<Fix<'a>> {
        self.fixes.0.iter().flat_map(|list| list(context)).collect()
    }

    /// A copy to show in another text than the one that its subject and fixes refer to.
    pub fn without_fixes(&self) -> Self {
        Diagnostic { subject: Subject::Other, fixes: FixList::default(), ..self.clone() }
    }

    /// `None` if its code is turned off.
    pub(crate) fn shown_with(self, settings: &Settings) -> Option<Self> {
        Some(Diagnostic { severity: settings.severity(self.code, self.default_severity)?, ..self })
    }
}

impl fmt::Debug for FixList {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.len().fmt(formatter)
    }
}

/// Reports the first items, and how many `things` there are if that is not all of them.
pub(super) fn capped<T>(
    mut items: impl Iterator<Item = T>,
    things: &str,
    report: impl FnMut(T) -> Diagnostic,
) -> Vec<Diagnostic> {
    let mut listed: Vec<Diagnostic> = items.by_ref().take(MAX_OF_A_CODE + 1).map(report).collect();
    if let Some(last) = listed.get_mut(MAX_OF_A_CODE) {
        let total = MAX_OF_A_CODE + 1 + items.count();
        let message =
            format!("there are {total} {things}; only the first {MAX_OF_A_CODE} are shown");
        *last = Diagnostic { message: message.into(), related: Vec::new(), ..last.without_fixes() };
    }
    listed
}
