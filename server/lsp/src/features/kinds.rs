//! The protocol's nearest word for each kind of name. All are in the sets that every client knows.

use homing_ide::editing::Category;
use tower_lsp::lsp_types::{CompletionItemKind, SemanticTokenType, SymbolKind};

/// The legend of the semantic tokens.
pub(super) const TOKEN_TYPES: [SemanticTokenType; 6] = [
    SemanticTokenType::CLASS,
    SemanticTokenType::FUNCTION,
    SemanticTokenType::STRING,
    SemanticTokenType::NAMESPACE,
    SemanticTokenType::VARIABLE,
    SemanticTokenType::KEYWORD,
];

pub(super) struct Kinds {
    /// An index into [`TOKEN_TYPES`].
    pub(super) token: u32,
    pub(super) completion: CompletionItemKind,
    pub(super) symbol: SymbolKind,
}

pub(super) fn kinds(category: Category) -> Kinds {
    let (token, completion, symbol) = match category {
        Category::State => (0, CompletionItemKind::CLASS, SymbolKind::CLASS),
        Category::Input => (1, CompletionItemKind::FUNCTION, SymbolKind::FUNCTION),
        Category::Output => (2, CompletionItemKind::VALUE, SymbolKind::STRING),
        Category::Test => (3, CompletionItemKind::MODULE, SymbolKind::NAMESPACE),
        Category::Step => (4, CompletionItemKind::VARIABLE, SymbolKind::VARIABLE),
        Category::Keyword => (5, CompletionItemKind::KEYWORD, SymbolKind::CONSTANT),
    };
    Kinds { token, completion, symbol }
}
