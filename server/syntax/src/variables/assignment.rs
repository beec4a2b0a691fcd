//! Finds the statements of an action that change a variable, and reads them.

use super::expression::{Expression, Operator};
use super::tokens::{Token, tokens};
use super::{VariableId, Variables};
use crate::span::Excerpt;
use crate::text::pieces;

/// The signs that change the name beside them. Those that `Assignment::parse` lacks are here so that
/// they get an error, and are not taken for an action.
const CHANGES: [&str; 22] = [
    "=", ":=", "++", "--", "+=", "-=", "*=", "%=", "/=", "|=", "&=", "^=", "<<=", ">>=", ">>>=",
    "**=", "//=", "&&=", "||=", "??=", "←", "≔",
];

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
        } else if joins_integers_by_logic(&value, variables) {
            return Err("languages differ on which number `&&` and `||` give".into());
        }
        Ok(Assignment { variable, value })
    }
}

/// Whether the value rests on one like that of `n || 3`, which is 1 in C but `n` or 3 in JavaScript
/// and Python.
fn joins_integers_by_logic(value: &Expression, variables: &Variables) -> bool {
    use Operator::{Add, And, Multiply, Or, Remainder, Subtract};
    match value {
        Expression::Binary(Or | And, _) => !is_truth_value(value, variables),
        Expression::Binary(Add | Subtract | Multiply | Remainder, both) => {
            both.iter().any(|it| joins_integers_by_logic(it, variables))
        }
        _ => false,
    }
}

/// Whether it is 0 or 1 in every language.
fn is_truth_value(value: &Expression, variables: &Variables) -> bool {
    use Operator::{Add, And, Multiply, Or, Remainder, Subtract};
    match value {
        Expression::Number(number) => matches!(number, 0 | 1),
        Expression::Variable(variable) => variables.all()[*variable].is_boolean,
        Expression::Binary(Or | And, both) => both.iter().all(|it| is_truth_value(it, variables)),
        Expression::Binary(operator, _) => {
            !matches!(operator, Add | Subtract | Multiply | Remainder)
        }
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

    /// Whether a condition is beyond a tester, even if it cannot be computed: it changes one of
    /// them, or it names some of them and nothing else.
    pub(crate) fn rule_out_control_of(&self, condition: &str) -> bool {
        let all = tokens(condition);
        let names = all.iter().filter(|it| matches!(it, Token::Name(_))).count();
        // In a condition `=` compares.
        let changes = !all.contains(&Token::Sign("=")) && self.are_changed_by(condition);
        changes || names > 0 && names == self.named_in(condition).len()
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
    use Token::{Name, Sign};
    let all = tokens(statement);
    let mut names = names_assigned_together(&all);
    // How many parentheses are open, from those of the outermost call on.
    let mut depth = 0_usize;
    // In the body of `x => { n = 0 }` an `=` assigns, though a call may be around it.
    let has_function = all.contains(&Sign("=>"));
    for (at, pair) in all.array_windows().enumerate() {
        depth = depth.saturating_sub(usize::from(pair[0] == Sign(")")));
        match *pair {
            [before, Sign("(")] if depth > 0 || matches!(before, Name(_)) => depth += 1,
            // This is an argument by name, as in `show(tries=3)`.
            [Name(_), Sign("=")] if depth > 0 && !has_function => {}
            [Name(name), Sign(sign)] if CHANGES.contains(&sign) => names.push(name),
            [Name(name), Sign("<")] if at == 0 && statement.contains("<- ") => names.push(name),
            [Sign("++" | "--"), Name(name)] => names.push(name),
            _ => {}
        }
    }
    names
}

/// The names in the brackets of `[a, b] = [1, 2]` or `(a, b) = (1, 2)`.
fn names_assigned_together<'a>(statement: &[Token<'a>]) -> Vec<&'a str> {
    let [Token::Sign("(" | "["), rest @ ..] = statement else { return Vec::new() };
    let closing = rest.iter().position(|it| matches!(it, Token::Sign(")" | "]")));
    let (inside, after) = rest.split_at(closing.unwrap_or(rest.len()));
    let is_assigned = matches!(after, [_, Token::Sign(sign), ..] if CHANGES.contains(sign));
    let name = |token: &Token<'a>| if let Token::Name(name) = *token { Some(name) } else { None };
    inside.iter().filter(|_| is_assigned).filter_map(name).collect()
}
