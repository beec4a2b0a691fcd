//! Notices a variable that has no range and keeps taking new values.
//!
//! Whether it would ever stop cannot be known. But a counter that stops is mostly compared with a
//! number, so each variable may take as many values as the chart's largest number, and some more.

use rustc_hash::FxHashSet;

use crate::problem::{Problem, ProblemCode, Result};
use crate::span::Span;
use crate::text::show_text;
use crate::variables::{Variable, VariableId};

const SPARE_VALUES: usize = 1000;
/// When another limit is reached, a variable that has taken this many values is the likely cause.
const SUSPICIOUS_VALUES: usize = 50;

#[derive(Default)]
pub(super) struct Growth {
    /// By variable. One with a range has none.
    watched: Vec<Option<Watched>>,
    largest_number: usize,
}

struct Watched {
    variable: Variable,
    values: FxHashSet<i64>,
    /// The assignment that gave the newest value.
    last_change: Span,
}

impl Growth {
    pub(super) fn new(variables: &[Variable], largest_number: u64) -> Self {
        let watch = |variable: &Variable| {
            let (values, last_change) = Default::default();
            (variable.range.is_none()).then(|| Watched {
                variable: variable.clone(),
                values,
                last_change,
            })
        };
        let largest_number = largest_number.try_into().unwrap_or(usize::MAX);
        Growth { watched: variables.iter().map(watch).collect(), largest_number }
    }

    /// Notes that the assignment at `span` has given a variable a value.
    pub(super) fn note(&mut self, variable: VariableId, value: i64, span: Span) -> Result<()> {
        let Some(watched) = &mut self.watched[variable] else { return Ok(()) };
        if watched.values.insert(value) {
            watched.last_change = span;
        }
        match watched.values.len() > self.largest_number.saturating_add(SPARE_VALUES) {
            true => Err(watched.refusal()),
            false => Ok(()),
        }
    }

    /// The refusal that names a variable, if one is the likely cause of a chart's size.
    pub(super) fn likely_cause(&self) -> Option<Box<Problem>> {
        let busiest = self.watched.iter().flatten().max_by_key(|it| it.values.len())?;
        (busiest.values.len() >= SUSPICIOUS_VALUES).then(|| busiest.refusal())
    }
}

impl Watched {
    fn refusal(&self) -> Box<Problem> {
        let Variable { name, initial, .. } = &self.variable;
        let message = format!(
            "the variable {} has no range, and has taken {} values with no end in sight",
            show_text(name),
            self.values.len(),
        );
        let (low, high) = match self.values.iter().any(|value| value > initial) {
            true => (*initial, initial.saturating_add(5)),
            false => (initial.saturating_sub(5), *initial),
        };
        let example = show_text(&format!("variable {name} = {initial} in {low}..{high}"));
        Problem::error(ProblemCode::Limit, self.last_change, message)
            .with_note("an input that would leave a variable's range is undefined there")
            .with_help(format!("give it a range, as in {example}"))
            .into()
    }
}
