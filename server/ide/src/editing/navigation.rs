//! Definition, references and highlights, in every format.

use homing_syntax::{Mention, Model, Role, Span, Symbol};

/// A place that names the thing under the cursor.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Reference {
    /// The name as written.
    pub span: Span,
    /// Whether [`definition`] leads here.
    pub is_definition: bool,
    /// Whether it declares the name or gives it a transition.
    pub is_write: bool,
}

/// Where the name at `offset` is declared, else first a source, else first used.
///
/// From a state's declaration it leads on to the state's first transition.
pub fn definition(text: &str, model: &Model, offset: usize) -> Option<Span> {
    let Mention { symbol, role, .. } = model.mention_at(text, offset)?;
    if role == Role::Declaration && matches!(symbol, Symbol::State(_)) {
        let mut mentions = mentions_of(text, model, symbol).into_iter();
        if let Some(source) = mentions.find(|mention| mention.role == Role::Source) {
            return Some(source.span);
        }
    }
    Some(model.home(symbol))
}

/// Every place that names the thing at `offset`, in order.
pub fn references(text: &str, model: &Model, offset: usize) -> Vec<Reference> {
    let Some(Mention { symbol, .. }) = model.mention_at(text, offset) else { return Vec::new() };
    let reference = |Mention { span, role, .. }| Reference {
        span,
        is_definition: span == model.home(symbol),
        is_write: role != Role::Use,
    };
    mentions_of(text, model, symbol).into_iter().map(reference).collect()
}

pub(super) fn mentions_of(text: &str, model: &Model, symbol: Symbol) -> Vec<Mention> {
    let scope = match symbol {
        Symbol::Test(test) | Symbol::Step { test, .. } => model.tests[test].span,
        _ => Span::new(0, text.len()),
    };
    let mut mentions = model.mentions_in(text, scope);
    mentions.retain(|mention| mention.symbol == symbol);
    mentions
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::editing::fixture::Fixture;

    #[track_caller]
    fn check_definition(marked: &str, expected: &str) {
        let fixture = Fixture::new(marked);
        let span = definition(&fixture.text, &fixture.model, fixture.cursor);
        assert_eq!(fixture.draw(span.map(|span| (span, String::new()))), expected);
    }

    /// Draws the definition as `d` and other writes as `w`.
    #[track_caller]
    fn check_references(marked: &str, expected: &str) {
        let fixture = Fixture::new(marked);
        let found = references(&fixture.text, &fixture.model, fixture.cursor);
        let note = |found: Reference| match found {
            Reference { is_definition: true, span, .. } => (span, "d".into()),
            Reference { is_write: true, span, .. } => (span, "w".into()),
            Reference { span, .. } => (span, String::new()),
        };
        assert_eq!(fixture.draw(found.into_iter().map(note)), expected);
    }

    #[test]
    fn a_state_is_defined_by_its_declaration_or_else_its_first_transition() {
        check_definition("a -- x / o -> b$0\nstates a, b", "a -- x / o -> b\nstates a, [b]");
        check_definition(
            "a -- x / o -> $0b\nb -- x / o -> a",
            "a -- x / o -> b\n[b] -- x / o -> a",
        );
        check_definition("states $0a\na -- x / o -> a", "states a\n[a] -- x / o -> a");
    }

    #[test]
    fn punctuation_keywords_and_comments_lead_nowhere() {
        for marked in ["a -$0- x / o -> a", "sta$0tes states", "a -- x / o -> a # $0a", "$0"] {
            check_definition(marked, &marked.replace("$0", ""));
        }
    }

    #[test]
    fn references_keep_to_their_namespace_and_reach_into_tests() {
        check_references(
            "initial a\n$0a -- a / a -> \"a\"\ntest a goto a for a {\n a -- a / a => a\n}",
            "initial [a]\n[a]d -- a / a -> [\"a\"]\ntest a goto [a] for [a] {\n a -- a / a => [a]\n}",
        );
    }

    #[test]
    fn a_step_belongs_to_its_test() {
        check_references(
            "test p {\n t -- x / o -> u$0\n u -- x / o => u\n u -- x / p => u\n}\ntest q {\n u -- x / o => a\n}",
            "test p {\n t -- x / o -> [u]\n [u]d -- x / o => u\n [u]w -- x / p => u\n}\ntest q {\n u -- x / o => a\n}",
        );
    }

    #[test]
    fn a_half_typed_line_counts() {
        check_references("😀\r\na -- x / o -> a\ra$0 -- ", "😀\r\n[a]d -- x / o -> [a]\r[a]w -- ");
    }
}
