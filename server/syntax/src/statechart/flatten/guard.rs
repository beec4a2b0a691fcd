//! What can be told of a guard without its variables: what `In()` decides, and its opposite.

use crate::span::{Excerpt, is_blank};
use crate::statechart::chart::NodeId;
use crate::text::{inside, pieces};

/// A longer guard is not looked into. This bounds the recursion, which is quadratic at worst.
const MAX_GUARD_BYTES: usize = 1000;

/// Each sign, the sign of the question that it asks, and the answer on which it holds. So `a >= b`
/// holds where `a < b` does not.
const COMPARISONS: [(&str, &str, bool); 12] = [
    ("<", "<", true),
    (">=", "<", false),
    ("≥", "<", false),
    (">", ">", true),
    ("<=", ">", false),
    ("≤", ">", false),
    ("==", "==", true),
    ("=", "==", true),
    ("!=", "==", false),
    ("≠", "==", false),
    ("===", "===", true),
    ("!==", "===", false),
];

/// A guard's logic.
#[derive(Debug, PartialEq, Eq)]
pub(super) enum Condition {
    /// It depends on the variables.
    Unknown,
    /// One of these states is active. There are several only if they share a name.
    In(Vec<NodeId>),
    Not(Box<Condition>),
    All(Vec<Condition>),
    Any(Vec<Condition>),
}

impl Condition {
    /// `find` gives the states with a name.
    pub(super) fn parse(guard: &str, find: &impl Fn(&str) -> Vec<NodeId>) -> Self {
        if guard.len() > MAX_GUARD_BYTES {
            return Condition::Unknown;
        }
        let parse_all = |parts: Vec<&str>| parts.iter().map(|it| Self::parse(it, find)).collect();
        match shape(guard) {
            Shape::Any(parts) => Condition::Any(parse_all(parts)),
            Shape::All(parts) => Condition::All(parse_all(parts)),
            Shape::Not(inner) => Condition::Not(Self::parse(inner, find).into()),
            Shape::Term(term) => state_test(term, find).map_or(Condition::Unknown, Condition::In),
            Shape::Comparison(..) | Shape::Other => Condition::Unknown,
        }
    }

    /// Its value in Kleene's logic, where `None` is unknown.
    pub(super) fn value(&self, is_active: &impl Fn(NodeId) -> bool) -> Option<bool> {
        // One false part decides an `All`, and one true part an `Any`, whatever is unknown.
        let combine = |parts: &[Condition], decisive: bool| {
            let mut all = Some(!decisive);
            for part in parts {
                match part.value(is_active) {
                    Some(value) if value == decisive => return Some(decisive),
                    Some(_) => {}
                    None => all = None,
                }
            }
            all
        };
        match self {
            Condition::Unknown => None,
            Condition::In(states) => Some(states.iter().any(|&state| is_active(state))),
            Condition::Not(inner) => inner.value(is_active).map(|value| !value),
            Condition::All(parts) => combine(parts, false),
            Condition::Any(parts) => combine(parts, true),
        }
    }
}

/// The question that a guard asks, and the answer on which it holds. Opposites ask the same one.
pub(super) fn question(guard: &str) -> (String, bool) {
    if guard.len() > MAX_GUARD_BYTES {
        return (guard.to_owned(), true);
    }
    let compact = |text: &str| -> String {
        let is_quoted = text.contains(['"', '\'']);
        if is_quoted { text.trim().to_owned() } else { text.replace(is_blank, "") }
    };
    match shape(guard) {
        Shape::Not(inner) => {
            let (question, answer) = question(inner);
            (question, !answer)
        }
        Shape::Comparison(left, (_, sign, answer), right) => {
            (format!("{} {sign} {}", compact(left), compact(right)), answer)
        }
        _ => (compact(bare(guard)), true),
    }
}

/// The outermost operator of an expression.
enum Shape<'a> {
    Any(Vec<&'a str>),
    All(Vec<&'a str>),
    Not(&'a str),
    /// Its two sides, around a row of [`COMPARISONS`].
    Comparison(&'a str, (&'static str, &'static str, bool), &'a str),
    /// It has no operator.
    Term(&'a str),
    /// It has operators whose precedence differs between languages.
    Other,
}

fn shape(guard: &str) -> Shape<'_> {
    let text = bare(guard);
    let operators = operators(text);
    let split = |names: [&str; 2]| {
        let is_named = |word: &str| names.iter().any(|name| name.eq_ignore_ascii_case(word));
        let (mut parts, mut start) = (Vec::new(), 0);
        for &(at, operator) in operators.iter().filter(|(_, operator)| is_named(operator)) {
            parts.push(&text[std::mem::replace(&mut start, at + operator.len())..at]);
        }
        (!parts.is_empty()).then(|| parts.into_iter().chain([&text[start..]]).collect())
    };
    if operators.iter().any(|(_, operator)| operator.contains(['?', ',', ';'])) {
        return Shape::Other;
    }
    // The loosest operator is the outermost.
    if let Some(parts) = split(["||", "or"]) {
        return Shape::Any(parts);
    } else if let Some(parts) = split(["&&", "and"]) {
        return Shape::All(parts);
    }
    match operators[..] {
        [] => Shape::Term(text),
        [(0, "!" | "¬")] => Shape::Not(&text[operators[0].1.len()..]),
        [(0, word), ..] if word.eq_ignore_ascii_case("not") => Shape::Not(&text[word.len()..]),
        [(at, operator)] => match COMPARISONS.into_iter().find(|known| known.0 == operator) {
            Some(known) => Shape::Comparison(&text[..at], known, &text[at + operator.len()..]),
            None => Shape::Other,
        },
        _ => Shape::Other,
    }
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

/// The states that `In('a')`, `in(a)` or `in a` asks for.
fn state_test(term: &str, find: &impl Fn(&str) -> Vec<NodeId>) -> Option<Vec<NodeId>> {
    let (keyword, rest) = term.split_at_checked(2)?;
    let is_call = rest.starts_with(|char| char == '(' || is_blank(char));
    let argument = Excerpt::whole(bare(rest));
    let quoted = inside(argument, '\'').or_else(|| inside(argument, '"'));
    let states = find(&quoted.unwrap_or(argument));
    // Anything but the standard's own spelling may be a function of the user's.
    let is_meant = !states.is_empty() || keyword == "In" && quoted.is_some();
    (keyword.eq_ignore_ascii_case("in") && is_call && is_meant).then_some(states)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn are_opposite(a: &str, b: &str) -> bool {
        let [(a, a_holds), (b, b_holds)] = [a, b].map(question);
        a == b && a_holds != b_holds
    }

    #[test]
    fn plain_opposites_are_told() {
        for (a, b) in [
            ("g", "!g"),
            ("ready()", "not ready()"),
            ("door open", "NOT door open"),
            ("sum<3", "sum >= 3"),
            ("p->n + 1 > max", "p->n+1 <= max"),
            ("x == 'a'", "x != 'a'"),
            ("x === -1", "x !== -1"),
            ("a && b", "!(a && b)"),
            ("if n < 0", "if n >= 0"),
            ("x < 3", "not x < 3"),
        ] {
            assert!(are_opposite(a, b), "{a} and {b}");
        }
    }

    #[test]
    fn guards_that_can_both_fail_are_no_opposites() {
        for (a, b) in [
            ("x < 3", "x > 3"),
            ("x < 3", "y >= 3"),
            ("a && b", "!a && b"),
            ("a and b", "not a and b"),
            ("a && x < 3", "a && x >= 3"),
            ("a == b", "!a == b"),
            ("x & 1 == 0", "x & 1 != 0"),
            ("c ? x < 1 : y", "c ? x >= 1 : y"),
            ("x == 'a b'", "x != 'ab'"),
            ("x === 1", "x != 1"),
            ("ice", "notice"),
        ] {
            assert!(!are_opposite(a, b), "{a} and {b}");
        }
    }

    #[test]
    fn the_active_states_decide_what_they_can() {
        let find =
            |name: &str| ["on", "off"].iter().position(|it| *it == name).into_iter().collect();
        for (guard, value) in [
            ("In('on')", Some(true)),
            ("!In(\"on\")", Some(false)),
            ("in off", Some(false)),
            ("In('nowhere')", Some(false)),
            ("in(range)", None),
            ("inon", None),
            ("In('off')&&!x", Some(false)),
            ("In('on') && x", None),
            ("x or (In('on') and not In('off'))", Some(true)),
            ("In('on') == x", None),
        ] {
            assert_eq!(Condition::parse(guard, &find).value(&|node| node == 0), value, "{guard}");
        }
    }
}
