//! The things that have names, and the places that name them.

use homing_core::{InputId, OutputId, StateId};

use crate::span::Span;

/// The kinds of name that make up a machine.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[allow(missing_docs)]
pub enum Kind {
    State,
    Input,
    Output,
}

impl Kind {
    /// Every kind.
    pub const ALL: [Kind; 3] = [Kind::State, Kind::Input, Kind::Output];

    /// `state`, `input` or `output`.
    pub const fn noun(self) -> &'static str {
        ["state", "input", "output"][self as usize]
    }

    /// The name of this kind with this number.
    pub const fn symbol(self, index: usize) -> Symbol {
        match self {
            Kind::State => Symbol::State(StateId::new(index)),
            Kind::Input => Symbol::Input(InputId::new(index)),
            Kind::Output => Symbol::Output(OutputId::new(index)),
        }
    }
}

/// Something that has a name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[allow(missing_docs)]
pub enum Symbol {
    State(StateId),
    Input(InputId),
    Output(OutputId),
    /// An index into the model's tests.
    Test(usize),
    /// Indices into the model's tests and into that test's steps.
    Step {
        test: usize,
        step: usize,
    },
}

impl Symbol {
    /// The kind and number of a state, input or output.
    pub const fn in_machine(self) -> Option<(Kind, usize)> {
        match self {
            Symbol::State(id) => Some((Kind::State, id.index())),
            Symbol::Input(id) => Some((Kind::Input, id.index())),
            Symbol::Output(id) => Some((Kind::Output, id.index())),
            Symbol::Test(_) | Symbol::Step { .. } => None,
        }
    }
}

/// What a mention does for its name. The strongest sorts first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Role {
    /// It lists the name: a header, a node statement, a table's column.
    Declaration,
    /// It is the source of a transition, or of a test's branch.
    Source,
    /// Any other.
    Use,
}

/// A place where a name is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Mention {
    /// The name as written, with any quotes.
    pub span: Span,
    /// What it names.
    pub symbol: Symbol,
    /// What it does there.
    pub role: Role,
}
