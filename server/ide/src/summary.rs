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
