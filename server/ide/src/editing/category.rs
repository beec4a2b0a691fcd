//! The kinds of word.

use homing_syntax::Symbol;

/// What a word is, for an editor's icons and colours.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum Category {
    State,
    Input,
    Output,
    Test,
    Step,
    Keyword,
}

impl Category {
    pub(super) fn of(symbol: Symbol) -> Self {
        match symbol {
            Symbol::State(_) => Category::State,
            Symbol::Input(_) => Category::Input,
            Symbol::Output(_) => Category::Output,
            Symbol::Test(_) => Category::Test,
            Symbol::Step { .. } => Category::Step,
        }
    }

    pub(super) fn noun(self) -> &'static str {
        ["state", "input", "output", "test", "step", "keyword"][self as usize]
    }
}
