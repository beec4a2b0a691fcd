//! A file in figures.

use homing_syntax::ProblemCode;
use serde::Serialize;

use crate::snapshot::Snapshot;
use crate::verdict::FileVerdict;

/// A machine in figures, in the order of `check`'s JSON. If invalid, they are of what was understood.
/// The default is for a file that gave no machine at all.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
#[allow(missing_docs)]
pub struct Summary {
    pub verdict: FileVerdict,
    pub states: usize,
    pub inputs: usize,
    pub outputs: usize,
    pub transitions: usize,
    pub complete: bool,
    pub observable: bool,
    pub deterministic: bool,
    pub non_homing_pairs: u64,
}

/// What is known of the tests in a file, from best to worst.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum TestsVerdict {
    /// Each is valid, or there is none.
    Valid,
    /// None is known to be wrong, but one is too large to check.
    Unchecked,
    /// One is wrong.
    Wrong,
}

impl Snapshot {
    /// `None` if the text is not a machine at all.
    pub fn summary(&self) -> Option<Summary> {
        let model = self.parsed().model()?;
        let machine = &model.machine;
        let verdict = match self.analysis() {
            Some(analysis) => analysis.verdict().into(),
            None if model.is_readable() => FileVerdict::Undecided,
            None => FileVerdict::Invalid,
        };
        Some(Summary {
            verdict,
            states: machine.state_count(),
            inputs: machine.input_count(),
            outputs: machine.output_count(),
            transitions: machine.transition_count(),
            complete: machine.is_complete(),
            observable: machine.is_observable(),
            deterministic: machine.is_deterministic(),
            non_homing_pairs: self.analysis().map_or(0, |it| it.non_homing_pair_count()),
        })
    }

    /// Why the verdict says little, if it does.
    pub fn caveat(&self) -> Option<String> {
        crate::caveat(self.parsed().model()?)
    }

    /// The worst that is known of its tests. Severity settings have no say in it.
    pub fn tests_verdict(&self) -> TestsVerdict {
        let checked = self.checks.iter().map(|check| match check {
            Some(Ok(check)) if check.fault.is_none() => TestsVerdict::Valid,
            Some(Err(_)) => TestsVerdict::Unchecked,
            _ => TestsVerdict::Wrong,
        });
        let problems = self.parsed().model().into_iter().flat_map(|model| &model.problems);
        let malformed = problems.filter(|problem| problem.code == ProblemCode::InvalidTest);
        checked.chain(malformed.map(|_| TestsVerdict::Wrong)).max().unwrap_or(TestsVerdict::Valid)
    }
}

#[cfg(test)]
mod tests {
    use homing_syntax::Severity;
    use serde_json::json;

    use crate::FileVerdict;
    use crate::testing::{BLIND_LAMP, codes, snapshot_with};

    #[test]
    fn severities_change_what_is_shown_and_nothing_else() {
        let with = |level| {
            snapshot_with(
                "a.fsm",
                BLIND_LAMP,
                json!({"diagnostics": {"severity": {"non-homing-pair": level}}}),
            )
        };
        assert_eq!(with("hint").diagnostics()[0].severity, Severity::Hint);
        assert_eq!(codes(&with("off")), [""; 0]);
        assert_eq!(with("off").summary().unwrap().verdict, FileVerdict::NotHoming);
    }

    #[test]
    fn a_graph_that_is_no_machine_gets_nothing() {
        let snapshot = snapshot_with("a.dot", "digraph { a -> b }", json!({}));
        assert_eq!((snapshot.summary(), codes(&snapshot).len()), (None, 0));
    }
}
