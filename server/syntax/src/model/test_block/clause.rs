//! The clauses that a goal is made of: the one table behind parsing, writing and completing them.

use crate::model::symbol::Kind;

/// A part of a test's header.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum Clause {
    Identify,
    For,
    Goto,
    Preset,
    AvoidInput,
    AvoidState,
}

/// What follows a clause's keywords.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum Operand {
    Nothing,
    One(Kind),
    List(Kind),
}

impl Clause {
    /// In the order in which they are written.
    pub const ALL: [Clause; 6] = [
        Clause::Identify,
        Clause::For,
        Clause::Goto,
        Clause::Preset,
        Clause::AvoidInput,
        Clause::AvoidState,
    ];

    /// Its one or two keywords, and what follows them.
    pub const fn grammar(self) -> (&'static str, Operand) {
        match self {
            Clause::Identify => ("identify", Operand::Nothing),
            Clause::For => ("for", Operand::List(Kind::State)),
            Clause::Goto => ("goto", Operand::One(Kind::State)),
            Clause::Preset => ("preset", Operand::Nothing),
            Clause::AvoidInput => ("avoid input", Operand::List(Kind::Input)),
            Clause::AvoidState => ("avoid state", Operand::List(Kind::State)),
        }
    }

    /// Its keywords, with a space between two.
    pub const fn keywords(self) -> &'static str {
        self.grammar().0
    }

    /// The kind of the names that it takes, if it takes any.
    pub const fn kind(self) -> Option<Kind> {
        match self.grammar().1 {
            Operand::Nothing => None,
            Operand::One(kind) | Operand::List(kind) => Some(kind),
        }
    }

    /// Whether a header may have it more than once.
    pub const fn may_repeat(self) -> bool {
        matches!(self, Clause::AvoidInput | Clause::AvoidState)
    }

    /// Whether no test can be asked for both.
    pub fn conflicts_with(self, other: Clause) -> bool {
        let excludes = |a, b| a == Clause::Identify && matches!(b, Clause::Goto | Clause::Preset);
        excludes(self, other) || excludes(other, self)
    }
}
