//! A test as code that runs it, or as a drawing.

mod code;
mod drawing;

use homing_core::{Goal, Next, StateId, Test};

use crate::Model;

/// The most states that are named for a step.
const MAX_NAMED_STATES: usize = 8;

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
    /// A Mermaid flowchart.
    Mermaid,
}

/// Writes a test that meets `goal`. `possible` has the states that each step may be in.
pub fn export_test(
    model: &Model,
    goal: &Goal,
    test: &Test,
    possible: &[Vec<StateId>],
    export: Export,
) -> String {
    let start = match goal.states.first() {
        Some(&only) if test.steps.is_empty() => Next::End(only),
        _ => Next::Step(0),
    };
    let plan = Plan { model, test, possible, start };
    match export {
        Export::Python => code::write(&plan, &code::PYTHON),
        Export::Rust => code::write(&plan, &code::RUST),
        Export::C => code::write(&plan, &code::C),
        Export::Dot => drawing::dot(&plan),
        Export::Mermaid => drawing::mermaid(&plan),
    }
}

struct Plan<'a> {
    model: &'a Model,
    test: &'a Test,
    possible: &'a [Vec<StateId>],
    start: Next,
}

impl Plan<'_> {
    /// The states that a step may be in, each written by `show`.
    fn states(&self, step: usize, show: impl Fn(&str) -> String) -> String {
        let states = &self.possible[step];
        let names =
            states.iter().take(MAX_NAMED_STATES).map(|&state| show(self.model.state_name(state)));
        let names = names.collect::<Vec<_>>().join(", ");
        match states.len().saturating_sub(MAX_NAMED_STATES) {
            0 => names,
            more => format!("{names} or {more} more"),
        }
    }
}
