//! Expressions over variables and literals. The notation is what C, JavaScript and Python share.

use super::tokens::{Token, tokens};
use super::{VariableId, Variables};
use crate::text::show_text;

/// This bounds the recursion, both in reading an expression and in computing it.
const MAX_TOKENS: usize = 200;

/// How tightly operators bind, loosest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Level {
    Whole,
    Or,
    And,
    Comparison,
    Sum,
    Product,
}

#[derive(Clone, Debug)]
pub(crate) enum Expression {
    Number(i64),
    Variable(VariableId),
    Binary(Operator, Box<[Expression; 2]>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Operator {
    Or,
    And,
    Equal,
    Unequal,
    Less,
    AtMost,
    Greater,
    AtLeast,
    Add,
    Subtract,
    Multiply,
    Remainder,
}

/// What `-1 % 3` is. Languages differ.
#[derive(Clone, Copy)]
pub(crate) enum Remainder {
    /// It is 2, as in Python and as a counter that wraps round needs.
    SignOfDivisor,
    /// It is -1, as in JavaScript.
    SignOfDividend,
}

/// Why an expression has no value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Fault {
    Overflow,
    RemainderByZero,
}

struct Parser<'a> {
    rest: &'a [Token<'a>],
    variables: &'a Variables,
}

impl Expression {
    /// An error says why the text cannot be computed.
    pub(crate) fn parse(text: &str, variables: &Variables) -> Result<Self, String> {
        Expression::of_tokens(&tokens(text), variables)
    }

    pub(super) fn of_tokens(tokens: &[Token], variables: &Variables) -> Result<Self, String> {
        if tokens.len() > MAX_TOKENS {
            return Err(format!("it has more than {MAX_TOKENS} names, numbers and signs"));
        }
        let mut parser = Parser { rest: tokens, variables };
        let expression = parser.tighter_than(Level::Whole)?;
        if parser.rest.is_empty() { Ok(expression) } else { Err(unexpected(parser.rest.first())) }
    }

    pub(super) fn binary(operator: Operator, left: Self, right: Self) -> Self {
        Expression::Binary(operator, Box::new([left, right]))
    }

    /// For a comparison, the same with a number added to its right side.
    pub(crate) fn with_limit_moved(&self, by: i64) -> Option<Self> {
        use Operator::{Add, AtLeast, AtMost, Equal, Greater, Less, Unequal};
        let Expression::Binary(operator, operands) = self else { return None };
        matches!(operator, Equal | Unequal | Less | AtMost | Greater | AtLeast).then(|| {
            let [left, right] = (**operands).clone();
            Expression::binary(
                *operator,
                left,
                Expression::binary(Add, right, Expression::Number(by)),
            )
        })
    }

    /// The largest of its literals, whatever their signs.
    pub(crate) fn largest_number(&self) -> u64 {
        match self {
            Expression::Number(number) => number.unsigned_abs(),
            Expression::Variable(_) => 0,
            Expression::Binary(_, both) => both[0].largest_number().max(both[1].largest_number()),
        }
    }

    /// A comparison gives 0 or 1, and any number but 0 counts as true.
    pub(crate) fn value(&self, values: &[i64], remainder: Remainder) -> Result<i64, Fault> {
        let (operator, [left, right]) = match self {
            Expression::Number(number) => return Ok(*number),
            Expression::Variable(variable) => return Ok(values[*variable]),
            Expression::Binary(operator, operands) => (*operator, &**operands),
        };
        let left = left.value(values, remainder)?;
        let right = || right.value(values, remainder);
        Ok(match operator {
            Operator::Or => i64::from(left != 0 || right()? != 0),
            Operator::And => i64::from(left != 0 && right()? != 0),
            Operator::Equal => i64::from(left == right()?),
            Operator::Unequal => i64::from(left != right()?),
            Operator::Less => i64::from(left < right()?),
            Operator::AtMost => i64::from(left <= right()?),
            Operator::Greater => i64::from(left > right()?),
            Operator::AtLeast => i64::from(left >= right()?),
            Operator::Add => left.checked_add(right()?).ok_or(Fault::Overflow)?,
            Operator::Subtract => left.checked_sub(right()?).ok_or(Fault::Overflow)?,
            Operator::Multiply => left.checked_mul(right()?).ok_or(Fault::Overflow)?,
            Operator::Remainder => remainder.of(left, right()?)?,
        })
    }
}

impl Remainder {
    fn of(self, dividend: i64, divisor: i64) -> Result<i64, Fault> {
        if divisor == 0 {
            return Err(Fault::RemainderByZero);
        }
        let rest = dividend.wrapping_rem(divisor);
        let has_other_sign = rest != 0 && (rest < 0) != (divisor < 0);
        Ok(if has_other_sign && matches!(self, Remainder::SignOfDivisor) {
            rest + divisor
        } else {
            rest
        })
    }
}

impl Parser<'_> {
    /// Reads on for as long as the operators bind more tightly than those of `level`.
    fn tighter_than(&mut self, level: Level) -> Result<Expression, String> {
        let (mut left, mut last) = (self.operand()?, level);
        while let Some(&Token::Sign(sign)) = self.rest.first()
            && let Some((operator, own)) = operator(sign).filter(|&(_, own)| own > level)
        {
            if (last, own) == (Level::Comparison, Level::Comparison) {
                return Err("languages differ on what a chain of comparisons means".into());
            }
            self.rest = &self.rest[1..];
            (left, last) = (Expression::binary(operator, left, self.tighter_than(own)?), own);
        }
        Ok(left)
    }

    fn operand(&mut self) -> Result<Expression, String> {
        let with_zero = |operator, it| Expression::binary(operator, Expression::Number(0), it);
        Ok(match self.rest.split_off_first() {
            Some(&Token::Number(number)) => Expression::Number(number),
            Some(&Token::Boolean(value)) => Expression::Number(value.into()),
            Some(&Token::Name(name)) => match self.variables.find(name) {
                Some(variable) => Expression::Variable(variable),
                None => return Err(format!("{} is no declared variable", show_text(name))),
            },
            Some(Token::Sign("-")) => with_zero(Operator::Subtract, self.operand()?),
            Some(Token::Sign("!")) => with_zero(Operator::Equal, self.operand()?),
            Some(Token::Sign("not")) => with_zero(Operator::Equal, self.tighter_than(Level::And)?),
            Some(Token::Sign("(")) => {
                let inner = self.tighter_than(Level::Whole)?;
                match self.rest.split_off_first() {
                    Some(Token::Sign(")")) => inner,
                    other => return Err(unexpected(other)),
                }
            }
            other => return Err(unexpected(other)),
        })
    }
}

fn operator(sign: &str) -> Option<(Operator, Level)> {
    Some(match sign {
        "||" | "or" => (Operator::Or, Level::Or),
        "&&" | "and" => (Operator::And, Level::And),
        "==" | "===" | "=" => (Operator::Equal, Level::Comparison),
        "!=" | "!==" | "<>" | "≠" => (Operator::Unequal, Level::Comparison),
        "<" => (Operator::Less, Level::Comparison),
        "<=" | "≤" => (Operator::AtMost, Level::Comparison),
        ">" => (Operator::Greater, Level::Comparison),
        ">=" | "≥" => (Operator::AtLeast, Level::Comparison),
        "+" => (Operator::Add, Level::Sum),
        "-" => (Operator::Subtract, Level::Sum),
        "*" => (Operator::Multiply, Level::Product),
        "%" => (Operator::Remainder, Level::Product),
        _ => return None,
    })
}

fn unexpected(token: Option<&Token>) -> String {
    let text = match token {
        None => return "it ends too early".into(),
        Some(Token::Name(text) | Token::Sign(text)) => (*text).to_owned(),
        Some(Token::Number(number)) => number.to_string(),
        Some(Token::Boolean(value)) => value.to_string(),
    };
    format!("{} is not understood there", show_text(&text))
}
