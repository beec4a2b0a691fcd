//! What each word is. A grammar cannot tell a step from a state, or `test` from a state so named.

use homing_syntax::fsm::{self, TokenKind};
use homing_syntax::{Mention, Model, Span, line_at, lines_from};

use super::category::Category;

/// A word and what it is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SemanticToken {
    /// The word, which is on one line.
    pub span: Span,
    /// What it is.
    pub kind: Category,
    /// Whether the name is defined here.
    pub is_definition: bool,
}

/// The words in `span`, in order. Foreign formats keep the colours of their own languages.
pub fn semantic_tokens(text: &str, model: &Model, span: Span) -> Vec<SemanticToken> {
    if !model.format.has_token_support() {
        return Vec::new();
    }
    let name = |Mention { span, symbol, .. }| SemanticToken {
        span,
        kind: Category::of(symbol),
        is_definition: model.home(symbol) == span,
    };
    let mut found: Vec<SemanticToken> =
        model.mentions_in(text, span).into_iter().map(name).collect();
    let lines = lines_from(text, line_at(text, span.start()).start());
    for line in lines.take_while(|line| line.start() < span.end()) {
        let written = &text[line.range()];
        // Only a line that begins with a keyword has any, so most lines need no lexing.
        let first_word = written.trim_start_matches(|first: char| !first.is_alphanumeric());
        if !fsm::KEYWORDS.iter().any(|keyword| first_word.starts_with(keyword)) {
            continue;
        }
        let keywords = fsm::tokens(written).into_iter().filter(|it| it.kind == TokenKind::Keyword);
        found.extend(keywords.map(|keyword| SemanticToken {
            span: keyword.span.shifted(line.start()),
            kind: Category::Keyword,
            is_definition: false,
        }));
    }
    found.retain(|token| token.span.start() < span.end() && token.span.end() > span.start());
    found.sort_by_key(|token| token.span);
    found
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::editing::fixture::Fixture;

    /// Draws the tokens from the cursor on, with `!` on a definition.
    #[track_caller]
    fn check(marked: &str, expected: &str) {
        let fixture = Fixture::new(marked);
        let span = Span::new(fixture.cursor, fixture.text.len());
        let tokens = semantic_tokens(&fixture.text, &fixture.model, span);
        let note = |token: SemanticToken| {
            (
                token.span,
                format!("{}{}", token.kind.noun(), if token.is_definition { "!" } else { "" }),
            )
        };
        assert_eq!(fixture.draw(tokens.into_iter().map(note)), expected);
    }

    #[test]
    fn keywords_are_not_reserved() {
        check(
            "test -- states / for -> test\ntest for for test {\n test -- states / for => test\n}",
            "[test]state! -- [states]input! / [for]output! -> [test]state\n\
             [test]keyword [for]test! [for]keyword [test]state {\n \
             [test]step! -- [states]input / [for]output => [test]state\n}",
        );
    }

    #[test]
    fn a_range_gets_only_its_own_words() {
        check("states a\ninitial$0 a # a", "states a\ninitial [a]state # a");
    }
}
