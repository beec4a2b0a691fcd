//! The notations that `derive` writes in.

use clap::ValueEnum;
use homing_syntax::Export;

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(super) enum TestStyle {
    /// A test block, ready to append to the .fsm file
    #[value(alias = "fsm")]
    Text,
    Json,
    Python,
    Rust,
    C,
    Dot,
    Mermaid,
}

impl TestStyle {
    /// `None` unless it is a programming language.
    pub(super) fn code(self) -> Option<Export> {
        self.export().filter(|export| export.is_code())
    }

    /// `None` for the two styles that can also say why there is no test.
    pub(super) fn export(self) -> Option<Export> {
        match self {
            TestStyle::Text | TestStyle::Json => None,
            TestStyle::Python => Some(Export::Python),
            TestStyle::Rust => Some(Export::Rust),
            TestStyle::C => Some(Export::C),
            TestStyle::Dot => Some(Export::Dot),
            TestStyle::Mermaid => Some(Export::Mermaid),
        }
    }
}
