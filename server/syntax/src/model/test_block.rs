//! A test that is written in the file.

mod clause;
mod named_goal;

use homing_core::identification::SharedEnds;
use homing_core::{Goal, Machine, StateId, Test};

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
    /// The same by ids, for a homing test.
    pub aim: Option<Aim>,
    /// The steps in the order of their first lines, which is their order in `test`.
    pub steps: Vec<WrittenStep>,
    /// The test, still to be checked against the machine. `None` if the block has a problem.
    pub test: Option<Test>,
    /// The test's ends that name several starts, as in `=> a, b`.
    pub shared_ends: SharedEnds,
}

/// What a test's header asks for.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Aim {
    /// The states after `for`, sorted. `None` means all.
    pub states: Option<Vec<StateId>>,
    /// The state after `goto`.
    pub goto: Option<StateId>,
    /// Whether it says `preset`.
    pub preset: bool,
}

impl Aim {
    /// The same, for the analysis.
    pub fn goal(&self, machine: &Machine) -> Goal {
        let states = self.states.clone().unwrap_or_else(|| machine.states().collect());
        Goal::home(states).goto(self.goto).preset(self.preset)
    }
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
