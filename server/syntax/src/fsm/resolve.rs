//! Names that must exist already: every name of a declared kind, and those in `initial` and tests.

use rustc_hash::FxHashMap;

use super::statement::declaration_keyword;
use crate::model::{Kind, Model, WrittenTransition};
use crate::problem::{Problem, ProblemCode, Problems};
use crate::span::Span;
use crate::text::{nearest, quote, show, unquote};

/// After this many comparisons, further unknown names get no suggestion.
const SUGGESTION_BUDGET: usize = 500_000;
/// How many names a message lists when none is near.
const LISTED_NAMES: usize = 6;

#[derive(Default)]
pub(super) struct Resolver<'a> {
    pub(super) text: &'a str,
    /// Where each kind's last declaration ends.
    declaration_ends: [usize; 3],
    /// Whether a broken line may have been meant to declare a name of the kind.
    declarations_in_doubt: [bool; 3],
    /// Whether a broken line may have been meant to use a name.
    uses_in_doubt: bool,
    suggestions: FxHashMap<(Kind, &'a str), Option<String>>,
    compared: usize,
}

impl<'a> Resolver<'a> {
    pub(super) fn new(text: &'a str) -> Self {
        Resolver { text, ..Resolver::default() }
    }

    /// Notes a declaration that ends at `end`, or a broken one.
    pub(super) fn declaration(&mut self, kind: Kind, end: Option<usize>) {
        match end {
            Some(end) => self.declaration_ends[kind as usize] = end,
            None => self.declarations_in_doubt[kind as usize] = true,
        }
    }

    pub(super) fn distrust_uses(&mut self) {
        self.uses_in_doubt = true;
    }

    /// Reports the undeclared names in transitions. Only their lines are read again.
    pub(super) fn check_transitions(&mut self, model: &Model, problems: &mut Problems) {
        let known = Kind::ALL.map(|kind| known_count(model, kind));
        if known == Kind::ALL.map(|kind| model.names(kind).len()) {
            return;
        }
        let [states, inputs, outputs] = known;
        let is_undeclared = |WrittenTransition { transition, .. }: &WrittenTransition| {
            transition.source.max(transition.target).index() >= states
                || transition.input.index() >= inputs
                || transition.output.index() >= outputs
        };
        let statements = model.written.chunk_by(|a, b| a.span == b.span);
        for statement in statements.filter(|statement| statement.iter().any(is_undeclared)) {
            for mention in model.mentions_in(self.text, statement[0].span) {
                if let Some((kind, _)) = mention.symbol.in_machine() {
                    self.find(model, kind, mention.span, ProblemCode::UndeclaredName, problems);
                }
            }
        }
    }

    /// The nearest of `candidates`, while the budget lasts.
    pub(super) fn suggest<'n>(
        &mut self,
        name: &str,
        candidates: impl ExactSizeIterator<Item = &'n str>,
    ) -> Option<&'n str> {
        if self.compared > SUGGESTION_BUDGET {
            return None;
        }
        // A comparison of long names counts as several.
        self.compared += candidates.len() * (1 + name.len().min(100).pow(2) / 100);
        nearest(name, candidates)
    }

    /// The number of the name at `span`. `code` is for one that an undeclared kind lacks.
    pub(super) fn find(
        &mut self,
        model: &Model,
        kind: Kind,
        span: Span,
        code: ProblemCode,
        problems: &mut Problems,
    ) -> Option<usize> {
        let (name, declared) = (unquote(&self.text[span.range()]), model.declares(kind));
        let found = model.find(kind, &name).filter(|&index| index < known_count(model, kind));
        let in_doubt = self.declarations_in_doubt[kind as usize] || !declared && self.uses_in_doubt;
        if found.is_none() && !in_doubt {
            let code = if declared { ProblemCode::UndeclaredName } else { code };
            problems.error_with(code, span, || self.unknown(model, kind, span, code));
        }
        found
    }

    fn unknown(&mut self, model: &Model, kind: Kind, span: Span, code: ProblemCode) -> Problem {
        let written = &self.text[span.range()];
        let name = unquote(written);
        let (declared, known) = (model.declares(kind), known_count(model, kind));
        let candidates = model.names(kind).iter().take(known);
        let suggestion = self.suggestions.get(&(kind, written)).cloned();
        let suggestion = suggestion
            .unwrap_or_else(|| self.suggest(&name, candidates.clone()).map(str::to_owned));
        self.suggestions.insert((kind, written), suggestion.clone());

        let (noun, plural, shown) = (kind.noun(), declaration_keyword(kind), show(&name));
        let mut message = match declared {
            true => format!("{noun} {shown} is not declared"),
            false => format!("no transition has the {noun} {shown}"),
        };
        if let Some(suggestion) = &suggestion {
            message += &format!("; did you mean {}?", show(suggestion));
        } else if (1..=LISTED_NAMES).contains(&known) {
            let names: Vec<String> = candidates.map(show).collect();
            message += &format!("; the {plural} are {}", names.join(", "));
        }
        let mut problem = Problem::error(code, span, message);
        if let Some(suggestion) = suggestion {
            problem = with_replacement(problem, &suggestion);
        }
        if declared {
            let end = Span::at(self.declaration_ends[kind as usize]);
            let edits = [(end, format!(", {written}"))];
            problem = problem.with_fix(format!("Declare {noun} {shown}"), edits);
        }
        problem
    }
}

/// Adds the fix that puts `name` where the problem is.
pub(super) fn with_replacement(problem: Problem, name: &str) -> Problem {
    let edits = [(problem.span, quote(name))];
    problem.with_fix(format!("Change to {}", show(name)), edits)
}

/// How many names of a kind may be used. They are the first.
fn known_count(model: &Model, kind: Kind) -> usize {
    if model.declares(kind) { model.declared_count(kind) } else { model.names(kind).len() }
}
