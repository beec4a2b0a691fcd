//! What an inquiry found, beyond a live test's report.

use super::report::{Mismatch, Report};
use crate::ids::InputId;
use crate::limits::Error;
use crate::machine::{Machine, Transition};

/// The result of an [`Inquiry`](super::Inquiry).
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Findings {
    /// All of its tests together. The mismatch is that of the first failure.
    pub report: Report,
    /// In the order in which they were found.
    pub failures: Vec<Failure>,
    /// Whether the same inputs after a reset got different answers, where the machine has just one.
    pub has_conflicting_runs: bool,
    /// How many inputs the last soak applied.
    pub soaked: u64,
    /// An input of a replayed run that could not be applied, since a possible state lacks it.
    pub undefined_input: Option<InputId>,
}

/// A mismatch, and what more runs have shown of it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Failure {
    /// The run that failed, shrunk if there is a reset.
    pub mismatch: Mismatch,
    /// How often its inputs were applied again.
    pub repeats: usize,
    /// How many of those runs failed too.
    pub failed_repeats: usize,
    /// Likeliest first. `None` without a reset, for a breakdown, or if the search was cut short.
    pub suspects: Option<Vec<Suspect>>,
}

/// A change to one transition, with which the machine gives the runs that were seen.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub struct Suspect {
    /// The machine's transition.
    pub transition: Transition,
    /// What the system seems to do. It has the same source and input, and its output may be an
    /// answer that the machine lacks.
    pub instead: Transition,
}

/// The machine with these changes. It gains the outputs that they need.
pub(super) fn changed(machine: &Machine, changes: &[Suspect]) -> Result<Machine, Error> {
    let change = |old| changes.iter().find(|it| it.transition == old).map_or(old, |it| it.instead);
    let needed = changes.iter().map(|it| it.instead.output.index() + 1);
    let outputs = needed.fold(machine.output_count(), usize::max);
    Machine::new(
        machine.state_count(),
        machine.input_count(),
        outputs,
        machine.transitions().map(change),
    )
}
