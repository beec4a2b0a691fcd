//! A file's verdict, and its class of exit status.

use homing_core::Verdict;
use homing_syntax::ProblemCode;
use serde::Serialize;

use crate::snapshot::Snapshot;

/// The verdict on a file's machine.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
#[allow(missing_docs)]
pub enum FileVerdict {
    Homing,
    NotHoming,
    /// The budget ran out, or the analysis is over a limit.
    Undecided,
    /// The text cannot be read.
    Invalid,
}

impl From<Verdict> for FileVerdict {
    fn from(verdict: Verdict) -> Self {
        match verdict {
            Verdict::Homing => FileVerdict::Homing,
            Verdict::NotHoming => FileVerdict::NotHoming,
            Verdict::Undecided => FileVerdict::Undecided,
        }
    }
}

/// A machine in figures, in the order of `check`'s JSON. If invalid, they are of what was understood.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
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

/// How a check ended. Of several files, the greatest counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Outcome {
    /// Homing, and every test is valid.
    Passed,
    /// Nothing is known to be wrong, but something is not proved.
    Undecided,
    /// Not homing, or a test is wrong.
    Failed,
    /// The text cannot be read.
    Unreadable,
}

impl Outcome {
    /// The command line's exit status.
    pub fn exit_code(self) -> u8 {
        match self {
            Outcome::Passed => 0,
            Outcome::Failed => 1,
            Outcome::Unreadable => 2,
            Outcome::Undecided => 3,
        }
    }
}

impl From<FileVerdict> for Outcome {
    fn from(verdict: FileVerdict) -> Self {
        match verdict {
            FileVerdict::Homing => Outcome::Passed,
            FileVerdict::NotHoming => Outcome::Failed,
            FileVerdict::Undecided => Outcome::Undecided,
            FileVerdict::Invalid => Outcome::Unreadable,
        }
    }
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

    /// The verdict and the tests together. Severity settings have no say in it.
    pub fn outcome(&self) -> Outcome {
        let machine = self.summary().map_or(Outcome::Unreadable, |it| it.verdict.into());
        let tests = self.checks.iter().map(|check| match check {
            Some(Ok(check)) if check.fault.is_none() => Outcome::Passed,
            Some(Err(_)) => Outcome::Undecided,
            _ => Outcome::Failed,
        });
        let problems = self.parsed().model().into_iter().flat_map(|model| &model.problems);
        let malformed = problems.filter(|problem| problem.code == ProblemCode::InvalidTest);
        tests.chain(malformed.map(|_| Outcome::Failed)).fold(machine, Outcome::max)
    }
}

#[cfg(test)]
mod tests {
    use homing_core::Cancel;
    use homing_syntax::Format;
    use serde_json::json;

    use crate::testing::{BLIND_LAMP, LAMP, PARTIAL_TRAP, codes, snapshot_with};
    use crate::{Parsed, Settings, Snapshot};

    fn check(text: &str, budget: Option<u64>) -> (serde_json::Value, u8) {
        let parsed =
            Parsed::once(text.to_owned(), Format::Fsm, &Settings { budget, ..Settings::default() });
        let snapshot = Snapshot::once(parsed, &Cancel::default()).unwrap();
        (json!(snapshot.summary().unwrap().verdict), snapshot.outcome().exit_code())
    }

    #[test]
    fn each_class_has_its_status() {
        assert_eq!(check(LAMP, None), (json!("homing"), 0));
        assert_eq!(check(BLIND_LAMP, None), (json!("not-homing"), 1));
        assert_eq!(check("a -- x", None), (json!("invalid"), 2));
        assert_eq!(check("states a\na -- x / 0 -> b", None), (json!("invalid"), 2));
        assert_eq!(check(PARTIAL_TRAP, Some(1)), (json!("undecided"), 3));
    }

    #[test]
    fn a_wrong_test_fails_the_file_but_leaves_the_verdict() {
        for step in ["t0 -- look / dark => off", "t0 -- look / dark -> nowhere"] {
            assert_eq!(check(&format!("{LAMP}test t {{\n{step}\n}}"), None), (json!("homing"), 1));
        }
        assert_eq!(
            check(&format!("{PARTIAL_TRAP}test t {{\n}}"), Some(1)),
            (json!("undecided"), 1)
        );
    }

    #[test]
    fn severities_change_what_is_shown_and_nothing_else() {
        let with = |level| {
            snapshot_with(
                "a.fsm",
                BLIND_LAMP,
                json!({"diagnostics": {"severity": {"non-homing-pair": level}}}),
            )
        };
        assert_eq!(with("hint").diagnostics()[0].severity, crate::Severity::Hint);
        assert_eq!((codes(&with("off")).len(), with("off").outcome().exit_code()), (0, 1));
    }

    #[test]
    fn a_graph_that_is_no_machine_gets_nothing() {
        let snapshot = snapshot_with("a.dot", "digraph { a -> b }", json!({}));
        assert_eq!((snapshot.summary(), codes(&snapshot).len()), (None, 0));
        assert_eq!(crate::lenses(&snapshot), []);
    }
}
