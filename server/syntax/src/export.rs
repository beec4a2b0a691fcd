//! A test as code that runs it, or as a drawing.

mod code;
mod dot;
mod drawing;
mod mermaid;
mod named_test;
mod strategy;

use homing_core::{PairStrategy, StateId};

use self::named_test::NamedTest;
use crate::fsm::TestView;
use crate::model::Model;

/// What a test can be written as, besides a `test` block.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Export {
    /// A module for Python 3.9 or later.
    Python,
    /// A Rust module.
    Rust,
    /// A C99 source file.
    C,
    /// A Graphviz graph.
    Dot,
    /// A Mermaid diagram.
    Mermaid,
}

impl Export {
    /// Whether it is a programming language, and not a drawing.
    pub fn is_code(self) -> bool {
        matches!(self, Export::Python | Export::Rust | Export::C)
    }
}

/// A test in another notation.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Exported {
    /// The code or the drawing.
    pub text: String,
    /// How many arrows a drawing lacks, because its renderer would refuse more. It says so itself.
    pub arrows_left_out: usize,
}

/// Writes a test that has no cycle. Each of `remarks` is one line, and is shown with it.
pub fn export_test(
    model: &Model,
    view: TestView<'_>,
    remarks: &[String],
    export: Export,
) -> Exported {
    let test = NamedTest { model, view, remarks };
    let (text, arrows_left_out) = match export {
        Export::Python => (code::write(&test, &code::PYTHON), 0),
        Export::Rust => (code::write(&test, &code::RUST), 0),
        Export::C => (code::write(&test, &code::C), 0),
        Export::Dot => (dot::write(&test), 0),
        Export::Mermaid => mermaid::write(&test),
    };
    Exported { text, arrows_left_out }
}

/// Writes a strategy as code that has the interface of a test's. `None` if `export` is a drawing.
pub fn export_strategy(
    model: &Model,
    strategy: &PairStrategy,
    starts: &[StateId],
    remarks: &[String],
    export: Export,
) -> Option<String> {
    let language = match export {
        Export::Python => &code::PYTHON,
        Export::Rust => &code::RUST,
        Export::C => &code::C,
        Export::Dot | Export::Mermaid => return None,
    };
    Some(strategy::write(model, strategy, starts, remarks, language))
}
