//! What each finder of mistakes is told, and what it gives.

use crate::problem::Problem;
use crate::span::Span;

/// Something in a statechart that its author cannot have meant.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Mistake {
    /// What is said of it. It has no fixes, since a chart does not know its text.
    pub problem: Problem,
    /// The change that mends it, where one is clear.
    pub mend: Option<Mend>,
}

/// A change to a chart, for whoever has the text to make edits of.
#[derive(Clone, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum Mend {
    /// Write another name in each of these places.
    Respell { places: Vec<Span>, written: String, meant: String },
    /// Give the composite at the problem's place an initial arrow to this state.
    StartIn(String),
    /// Lead this state, which lies at the top, to `[*]`.
    MakeFinal(String),
}

/// Under which readings of a chart something must be a mistake, to be reported.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Readings {
    /// The one that the manual describes, by which the machine is made.
    Ours,
    /// Any that an author may have in mind. Rival arrows may mean "either", a bare arrow "when it
    /// is done", and a block with a start of its own may be another machine in the same picture.
    Any,
}

impl From<Problem> for Mistake {
    fn from(problem: Problem) -> Self {
        Mistake { problem, mend: None }
    }
}
