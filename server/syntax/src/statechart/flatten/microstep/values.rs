//! The values that a run need not guess: the active states, the variables, and the tester's setting.

use super::Microstep;
use crate::problem::{Problem, Result};
use crate::span::Span;
use crate::statechart::chart::{Dialect, Phrase};
use crate::statechart::conditions::Decider;
use crate::statechart::formula::Atom;
use crate::text::show_text;
use crate::variables::{Assignment, Expression, Fault, Remainder};

impl Microstep<'_> {
    /// The value of a part of a guard, or `None` if it may hold or not.
    pub(super) fn known(&mut self, atom: Atom) -> Result<Option<bool>> {
        let number = match atom {
            Atom::Active(state) => return Ok(Some(self.configuration().is_active(state))),
            Atom::Condition(number) => number,
        };
        let condition = &self.rules.conditions()[number];
        let text_holds = match &condition.decider {
            Decider::Nobody => None,
            Decider::Tester => self.setting.value(number),
            Decider::Variables(it) => Some(self.value(it, &condition.text, condition.span)? != 0),
        };
        Ok(text_holds.map(|holds| holds == condition.agrees_with_text))
    }

    pub(super) fn assign(&mut self, assignment: &Assignment, statement: &Phrase) -> Result<()> {
        let value = self.value(&assignment.value, &statement.text, statement.span)?;
        self.situation.configuration.assign(assignment.variable, value);
        self.budget.growth.note(assignment.variable, value, statement.span)
    }

    /// `text` and `span` are what an error shows.
    fn value(&self, expression: &Expression, text: &str, span: Span) -> Result<i64> {
        let remainder = match self.rules.chart().dialect {
            Dialect::Uml => Remainder::SignOfDivisor,
            Dialect::Scxml => Remainder::SignOfDividend,
        };
        let (variables, values) = (&self.rules.options().variables, self.configuration().values());
        expression.value(values, remainder).map_err(|fault| {
            let (cause, help) = match fault {
                Fault::Overflow => ("a value is over 64 bits", "give its variables a range"),
                Fault::RemainderByZero => ("it divides by zero", "rule that out by a guard"),
            };
            let mut named = variables.named_in(text);
            named.sort_unstable();
            named.dedup();
            let shown = named.iter().map(|&it| show_text(&variables.all()[it].show(values[it])));
            let message = format!("{} cannot be computed: {cause}", show_text(text));
            let problem = Problem::syntax(span, message).with_help(help);
            let note = format!("a run gets here with {}", shown.collect::<Vec<_>>().join(", "));
            if named.is_empty() { problem } else { problem.with_note(note) }.into()
        })
    }
}
