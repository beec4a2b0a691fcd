//! The integers and Booleans that a statechart keeps, as `homing: variable` declares them.
//!
//! `expression` computes with them, and `assignment` finds where an action changes one.

mod assignment;
mod expression;
#[cfg(test)]
mod tests;
mod tokens;

use std::ops::RangeInclusive;

pub(crate) use self::assignment::Assignment;
pub(crate) use self::assignment::statements;
pub use self::assignment::suggested_declaration;
pub(crate) use self::expression::{Expression, Fault, Remainder};
use self::tokens::{Token, tokens};
use crate::span::Span;
use crate::text::show_text;

/// A variable's place among the [`Variables`], and among the values of a configuration.
pub(crate) type VariableId = usize;

/// Each is held in every configuration.
const MAX_VARIABLES: usize = 100;

/// One declaration. A Boolean is held as 0 or 1.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Variable {
    pub(crate) name: String,
    pub(crate) initial: i64,
    pub(crate) range: Option<RangeInclusive<i64>>,
    pub(crate) is_boolean: bool,
    /// Its comment. One from the options has none.
    pub(crate) comment: Option<Span>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Variables(Vec<Variable>);

impl Variable {
    /// Reads `NAME = VALUE [in LOW..HIGH]`, or says what is wrong with it.
    pub fn parse(declaration: &str) -> Result<Self, String> {
        const EXPECTED: &str = "expected `NAME = VALUE`, or `NAME = VALUE in LOW..HIGH`";
        let number = |text: &str| text.trim().parse::<i64>().ok();
        let (name, rest) = declaration.split_once('=').ok_or(EXPECTED)?;
        let [Token::Name(name)] = tokens(name)[..] else { return Err(EXPECTED.into()) };
        let (value, range) = rest.split_once(" in ").map_or((rest, None), |(a, b)| (a, Some(b)));
        let (initial, is_boolean) = match (&tokens(value)[..], number(value)) {
            ([Token::Boolean(value)], _) => (i64::from(*value), true),
            (_, Some(value)) => (value, false),
            _ => return Err(format!("{} is no integer and no Boolean", show_text(value.trim()))),
        };
        let bounds = |text: &str| {
            let (low, high) = text.split_once("..")?;
            Some(number(low)?..=number(high.trim_start_matches('='))?)
        };
        let range = range.map(|text| bounds(text).ok_or(EXPECTED)).transpose()?;
        match &range {
            Some(_) if is_boolean => Err("a Boolean has no range".into()),
            Some(range) if !range.contains(&initial) => {
                Err(format!("the first value, {initial}, is outside the range"))
            }
            _ => Ok(Variable { name: name.to_owned(), initial, range, is_boolean, comment: None }),
        }
    }

    /// As the name of a state has it: `tries=1` or `locked=true`.
    pub(crate) fn show(&self, value: i64) -> String {
        self.show_range(&(value..=value))
    }

    /// The same for the least and the greatest of several values, as in `tries=0..2`.
    pub(crate) fn show_range(&self, values: &RangeInclusive<i64>) -> String {
        let [least, greatest] = [*values.start(), *values.end()]
            .map(|it| if self.is_boolean { (it != 0).to_string() } else { it.to_string() });
        match least == greatest {
            true => format!("{}={least}", self.name),
            false => format!("{}={least}..{greatest}", self.name),
        }
    }
}

impl Variables {
    /// A comment replaces what the options say of the same name, as it does for `otherwise`.
    pub(crate) fn declare(&mut self, new: Variable) -> Result<(), String> {
        let is_full = self.0.len() == MAX_VARIABLES;
        match self.find(&new.name).map(|known| &mut self.0[known]) {
            Some(old) if old.comment.is_some() == new.comment.is_some() => {
                return Err(format!("{} is declared twice", show_text(&new.name)));
            }
            Some(old) => *old = new,
            None if is_full => {
                return Err(format!("it is over the limit of {MAX_VARIABLES} variables"));
            }
            None => self.0.push(new),
        }
        Ok(())
    }

    pub(crate) fn all(&self) -> &[Variable] {
        &self.0
    }

    /// The same variables, with each range wider by `margin` at both ends.
    pub(crate) fn with_wider_ranges(&self, margin: i64) -> Self {
        let mut wider = self.clone();
        for range in wider.0.iter_mut().filter_map(|variable| variable.range.as_mut()) {
            *range = range.start().saturating_sub(margin)..=range.end().saturating_add(margin);
        }
        wider
    }

    /// The first variable whose value lies outside its range.
    pub(crate) fn out_of_range(&self, values: &[i64]) -> Option<VariableId> {
        let is_outside =
            |(it, value): (&Variable, _)| it.range.as_ref().is_some_and(|it| !it.contains(value));
        self.0.iter().zip(values).position(is_outside)
    }

    /// The variables that a text names.
    pub(crate) fn named_in(&self, text: &str) -> Vec<VariableId> {
        if self.0.is_empty() {
            return Vec::new();
        }
        let variable = |token| if let Token::Name(name) = token { self.find(name) } else { None };
        tokens(text).into_iter().filter_map(variable).collect()
    }

    pub(crate) fn find(&self, name: &str) -> Option<VariableId> {
        self.0.iter().position(|variable| variable.name == name)
    }
}
