//! Finds the statements of an action that change a variable, and reads them.

use super::expression::{Expression, Operator};
use super::tokens::{Token, tokens};
use super::{VariableId, Variables};
use crate::span::Excerpt;
use crate::text::pieces;

/// The signs that change the name beside them. Those that `Assignment::parse` lacks are here so that
/// they get an error, and are not taken for an action.
const CHANGES: [&str; 11] = ["=", ":=", "++", "--", "+=", "-=", "*=", "%=", "/=", "|=", "&="];

#[derive(Clone, Debug)]
pub(crate) struct Assignment {
    pub(crate) variable: VariableId,
    pub(crate) value: Expression,
}

impl Assignment {
    /// An error says why the statement cannot be computed.
    pub(crate) fn parse(statement: &str, variables: &Variables) -> Result<Self, String> {
        use Token::{Name, Sign};
        const FORMS: &str =
            "it has none of the forms `x = e`, `x := e`, `x++`, `x--`, `x += e` and `x -= e`";
        let all = tokens(statement);
        let (name, sign, operand) = match all[..] {
            [Name(name), Sign(sign @ ("++" | "--"))] | [Sign(sign @ ("++" | "--")), Name(name)] => {
                (name, sign, &[Token::Number(1)][..])
            }
            [Name(name), Sign(sign), ref operand @ ..] if !matches!(sign, "++" | "--") => {
                (name, sign, operand)
            }
            _ => return Err(FORMS.into()),
        };
        let operator = match sign {
            "=" | ":=" => None,
            "++" | "+=" => Some(Operator::Add),
            "--" | "-=" => Some(Operator::Subtract),
            "*=" => Some(Operator::Multiply),
            "%=" => Some(Operator::Remainder),
            _ => return Err(FORMS.into()),
        };
        let variable = variables.find(name).ok_or(FORMS)?;
        // In `a = b = 0` the second `=` is no comparison.
        if operand.contains(&Sign("=")) {
            return Err("it assigns twice".into());
        }
        let mut value = Expression::of_tokens(operand, variables)?;
        if let Some(operator) = operator {
            value = Expression::binary(operator, Expression::Variable(variable), value);
        }
        if variables.all()[variable].is_boolean {
            value = Expression::binary(Operator::Unequal, value, Expression::Number(0));
        }
        Ok(Assignment { variable, value })
    }
}

impl Variables {
    /// Whether a statement changes one of them, in a way that can be computed or not.
    pub(crate) fn are_changed_by(&self, statement: &str) -> bool {
        // To assign `ctx` is to change `ctx.tries` too.
        let is_or_holds = |name: &str, variable: &str| {
            variable.strip_prefix(name).is_some_and(|rest| rest.is_empty() || rest.starts_with('.'))
        };
        let is_declared = |name: &&str| self.0.iter().any(|it| is_or_holds(name, &it.name));
        !self.0.is_empty() && changed_names(statement).iter().any(is_declared)
    }
}

/// For code that changes a name as only a variable can be changed, a declaration of the first one.
pub fn suggested_declaration(code: &str) -> Option<String> {
    statements(Excerpt::whole(code)).into_iter().find_map(|(statement, _)| {
        let name = *changed_names(&statement).first()?;
        let is_boolean = tokens(&statement)
            .iter()
            .any(|it| matches!(it, Token::Boolean(_) | Token::Sign("!" | "not")));
        let declaration = format!("{name} = {}", if is_boolean { "false" } else { "0" });
        let alone = Variables(vec![super::Variable::parse(&declaration).ok()?]);
        Assignment::parse(&statement, &alone).is_ok().then_some(declaration)
    })
}

/// Each statement, and the `;`, `,` or line break after it. None in brackets or quotes counts.
pub(crate) fn statements(code: Excerpt<'_>) -> Vec<(Excerpt<'_>, &str)> {
    let (mut statements, mut start) = (Vec::new(), 0);
    for (at, piece) in pieces(code.as_str()).filter(|it| matches!(it.1, ";" | "," | "\n")) {
        statements.push((code.slice(std::mem::replace(&mut start, at + 1)..at), piece));
    }
    statements.push((code.slice(start..), ""));
    statements
}

/// The names that a statement changes anywhere, as in `if (late) n++`.
fn changed_names(statement: &str) -> Vec<&str> {
    let (mut names, mut depth) = (Vec::new(), 0_isize);
    for pair in tokens(statement).array_windows() {
        depth +=
            isize::from(pair[0] == Token::Sign("(")) - isize::from(pair[0] == Token::Sign(")"));
        match *pair {
            // This is an argument by name, as in `show(tries=3)`.
            [Token::Name(_), Token::Sign("=")] if depth > 0 => {}
            [Token::Name(name), Token::Sign(sign)] if CHANGES.contains(&sign) => names.push(name),
            [Token::Sign("++" | "--"), Token::Name(name)] => names.push(name),
            _ => {}
        }
    }
    names
}
