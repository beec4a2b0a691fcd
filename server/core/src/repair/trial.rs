//! Tries an edit on the machine, and measures what it achieves.

use super::edit::Edit;
use crate::analysis::Analysis;
use crate::limits::{Budget, Cancel, Error};
use crate::machine::Machine;
use crate::verdict::Verdict;

/// A candidate that needs a longer search than this is not worth waiting for.
const TRIAL_BUDGET: u64 = 200_000;
/// Copying, sorting and indexing a transition costs about as much as following it this often.
const WORK_PER_TRANSITION: u64 = 40;
/// The fixpoint treats pairs a word at a time, so several cost as much as one transition.
const PAIRS_PER_WORK: u64 = 4;

/// How far a machine is from homing. Less is better.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Distance {
    not_proved_homing: bool,
    open_pairs: u64,
}

impl Distance {
    pub(super) fn of(analysis: &Analysis) -> Self {
        Distance {
            not_proved_homing: analysis.verdict() != Verdict::Homing,
            open_pairs: analysis.non_homing_pair_count() + analysis.undecided_pair_count(),
        }
    }
}

/// About how much one trial costs, counted in transitions followed.
pub(super) fn trial_work(machine: &Machine) -> u64 {
    let (states, transitions) = (machine.state_count() as u64, machine.transition_count() as u64);
    WORK_PER_TRANSITION * transitions + states * states / PAIRS_PER_WORK + TRIAL_BUDGET
}

/// `None` if the edit gives no machine that can be analysed, as when that is over a limit.
pub(super) fn trial(
    machine: &Machine,
    edit: &Edit,
    cancel: &Cancel,
) -> Result<Option<Analysis>, Error> {
    let analyse = |edited: Machine| Analysis::new(edited.into(), Budget(TRIAL_BUDGET), cancel);
    match edit.apply(machine).and_then(analyse) {
        Err(Error::Cancelled) => Err(Error::Cancelled),
        analysis => Ok(analysis.ok()),
    }
}
