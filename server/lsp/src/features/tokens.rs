//! Semantic tokens.

use homing_ide::editing;
use homing_syntax::Span;
use tower_lsp::lsp_types::*;

use super::kinds::{TOKEN_TYPES, kinds};
use crate::session::Source;

/// An answer covers no more text than this. Past it, each keystroke would cost megabytes.
const MAX_COLOURED_BYTES: usize = 1 << 20;

pub(crate) fn legend() -> SemanticTokensLegend {
    let token_modifiers = vec![SemanticTokenModifier::DEFINITION];
    SemanticTokensLegend { token_types: TOKEN_TYPES.into(), token_modifiers }
}

/// The tokens in `range`, or in the whole text. `None` leaves the colours to the editor's grammar.
pub(crate) fn tokens(source: &Source, range: Option<Range>) -> Option<SemanticTokens> {
    let span = range.map_or(Span::new(0, source.text.len()), |range| source.span(range));
    if span.range().len() > MAX_COLOURED_BYTES {
        return None;
    }
    // The protocol gives each token's place as its distance from the one before.
    let mut previous = Position::default();
    let encode = |token: editing::SemanticToken| {
        let Range { start, end } = source.range(token.span);
        let previous = std::mem::replace(&mut previous, start);
        let origin = if start.line == previous.line { previous.character } else { 0 };
        SemanticToken {
            delta_line: start.line - previous.line,
            delta_start: start.character - origin,
            length: end.character - start.character,
            token_type: kinds(token.kind).token,
            token_modifiers_bitset: token.is_definition.into(),
        }
    };
    let data: Vec<_> =
        editing::semantic_tokens(source.text, source.model, span).into_iter().map(encode).collect();
    (!data.is_empty()).then_some(SemanticTokens { result_id: None, data })
}
