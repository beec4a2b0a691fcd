//! A test that is written in the file.

mod clause;
mod named_goal;

use homing_core::Test;
use homing_core::identification::SharedEnds;

pub use self::clause::{Clause, Operand};
pub use self::named_goal::NamedGoal;
use crate::span::Span;

/// A `test` block.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TestBlock {
    /// Its name.
    pub name: String,
    /// Where the name is written.
    pub name_span: Span,
    /// From `test` to `{`.
    pub header: Span,
    /// From `test` to `}`, or to the last line of a block that is not closed.
    pub span: Span,
    /// What the header asks for. `None` if it has a problem.
    pub goal: Option<NamedGoal>,
    /// The steps in the order of their first lines, which is their order in `test`.
    pub steps: Vec<WrittenStep>,
    /// The test, still to be checked against the machine. `None` if the block has a problem.
    pub test: Option<Test>,
    /// The test's ends that name several starts, as in `=> a, b`.
    pub shared_ends: SharedEnds,
}

/// A step of a [`TestBlock`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct WrittenStep {
    /// Its name.
    pub name: String,
    /// The name on the step's first line.
    pub name_span: Span,
    /// The statement of each branch, in the order of the step's branches in the test.
    pub branches: Vec<Span>,
}
