//! Finds the outermost operator in the text of a guard, whatever language that is written in.

use crate::span::{Excerpt, is_blank};
use crate::text::{inside, pieces};

/// The outermost operator of an expression.
pub(super) enum Shape<'a> {
    Any(Vec<&'a str>),
    All(Vec<&'a str>),
    Not(&'a str),
    /// A condition, and its value where the comparison holds. For `a >= b` the condition `a < b`
    /// fails.
    Comparison {
        text: &'a str,
        name: String,
        holds: bool,
    },
    /// It has no operator, or those whose precedence differs between languages.
    Term(&'a str),
}

/// What `In('a')`, `in(a)` or `in a` asks for.
pub(super) struct TestedState<'a> {
    pub(super) name: &'a str,
    /// Whether it is spelt as SCXML spells it.
    pub(super) is_standard: bool,
}

pub(super) fn shape(guard: &str) -> Shape<'_> {
    let text = bare(guard);
    let operators = operators(text);
    let split = |names: [&str; 2]| {
        let is_named = |word: &str| names.iter().any(|name| name.eq_ignore_ascii_case(word));
        let (mut parts, mut start) = (Vec::new(), 0);
        for &(at, operator) in operators.iter().filter(|(_, operator)| is_named(operator)) {
            parts.push(&text[std::mem::replace(&mut start, at + operator.len())..at]);
        }
        (!parts.is_empty()).then(|| parts.into_iter().chain([&text[start..]]).collect::<Vec<_>>())
    };
    if operators.iter().any(|(_, operator)| operator.contains(['?', ',', ';'])) {
        return Shape::Term(text);
    }
    let is_negation = |operator: &str| matches!(operator, "!" | "¬");
    // The loosest operator is the outermost.
    let found = (split(["||", "or"]).map(Shape::Any))
        .or_else(|| split(["&&", "and"]).map(Shape::All))
        .or_else(|| match operators[..] {
            // `not a == b` negates the comparison, but `!a == b` only its left side.
            [(0, word), ..] if word.eq_ignore_ascii_case("not") => Some(Shape::Not(&text[3..])),
            [(0, sign), ..] if operators.iter().all(|it| is_negation(it.1)) => {
                Some(Shape::Not(&text[sign.len()..]))
            }
            [(at, sign)] => comparison(text, at, sign),
            _ => None,
        });
    let has_operands = |shape: &Shape| match shape {
        Shape::Any(parts) | Shape::All(parts) => parts.iter().all(|it| !it.trim().is_empty()),
        Shape::Not(inner) => !inner.trim().is_empty(),
        Shape::Comparison { .. } | Shape::Term(_) => true,
    };
    found.filter(has_operands).unwrap_or(Shape::Term(text))
}

/// Each comparison is turned into one by `<`, `==` or `===`, so that its opposite has the same name.
fn comparison<'a>(text: &'a str, at: usize, sign: &str) -> Option<Shape<'a>> {
    let (left, right) = (without_blanks(&text[..at]), without_blanks(&text[at + sign.len()..]));
    let sorted = if left <= right { [&left, &right] } else { [&right, &left] };
    let ([first, second], sign, holds) = match sign {
        "<" => ([&left, &right], "<", true),
        ">=" | "≥" => ([&left, &right], "<", false),
        ">" => ([&right, &left], "<", true),
        "<=" | "≤" => ([&right, &left], "<", false),
        "==" | "=" => (sorted, "==", true),
        "!=" | "≠" | "<>" => (sorted, "==", false),
        "===" => (sorted, "===", true),
        "!==" => (sorted, "===", false),
        _ => return None,
    };
    Some(Shape::Comparison { text, name: format!("{first} {sign} {second}"), holds })
}

/// The text by which two conditions are the same. Blanks count only where there are quotes.
pub(in crate::statechart) fn without_blanks(text: &str) -> String {
    if text.contains(['"', '\'']) { text.trim().to_owned() } else { text.replace(is_blank, "") }
}

/// The answer that `yes`, `no`, `true` or `false` is.
pub(super) fn answer(guard: &str) -> Option<bool> {
    let word = bare(guard).trim_matches(['"', '\'']);
    let is_among = |words: [&str; 2]| words.iter().any(|it| it.eq_ignore_ascii_case(word));
    is_among(["yes", "true"]).then_some(true).or(is_among(["no", "false"]).then_some(false))
}

/// The expression without parentheses around it, and without the `if` of Mermaid's examples.
fn bare(guard: &str) -> &str {
    let mut text = Excerpt::whole(guard).trim();
    while let Some(inner) = inside(text, '(')
        .or_else(|| Some(text.strip_prefix("if ").or(text.strip_prefix("IF "))?.trim()))
    {
        text = inner;
    }
    text.as_str()
}

/// The operators outside brackets that bind no more tightly than a comparison, and `!`.
fn operators(text: &str) -> Vec<(usize, &str)> {
    let is_sign = |piece: &str| piece.starts_with(|char| "<>=!&|^?,;≤≥≠¬".contains(char));
    let is_letter =
        |piece: &str| piece.starts_with(|c: char| c.is_alphanumeric() || "_.".contains(c));
    let mut runs: Vec<(usize, &str)> = Vec::new();
    for (at, piece) in pieces(text).filter(|(_, piece)| is_sign(piece) || is_letter(piece)) {
        match runs.last_mut() {
            // A `!` starts an operator of its own, as in `a&&!b`.
            Some((start, run))
                if *start + run.len() == at && is_sign(run) == is_sign(piece) && piece != "!" =>
            {
                *run = &text[*start..at + piece.len()];
            }
            _ => runs.push((at, piece)),
        }
    }
    let is_keyword = |run: &str| ["and", "or", "not"].iter().any(|it| it.eq_ignore_ascii_case(run));
    let is_member_access = |at: usize, run: &str| run == ">" && text[..at].ends_with('-');
    runs.retain(|&(at, run)| is_keyword(run) || is_sign(run) && !is_member_access(at, run));
    runs
}

pub(super) fn tested_state(term: &str) -> Option<TestedState<'_>> {
    let (keyword, rest) = term.split_at_checked(2)?;
    let is_call = rest.starts_with(|char| char == '(' || is_blank(char));
    let argument = Excerpt::whole(bare(rest));
    let quoted = inside(argument, '\'').or_else(|| inside(argument, '"'));
    let name = quoted.unwrap_or(argument).as_str();
    let tested = TestedState { name, is_standard: keyword == "In" && quoted.is_some() };
    (keyword.eq_ignore_ascii_case("in") && is_call).then_some(tested)
}
