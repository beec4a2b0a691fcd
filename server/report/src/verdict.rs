//! The verdict on a file.

use homing_core::Verdict;
use serde::Serialize;

/// The verdict on a file's machine.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, ts_rs::TS)]
#[ts(rename = "Verdict")]
#[serde(rename_all = "kebab-case")]
#[allow(missing_docs)]
pub enum FileVerdict {
    Homing,
    NotHoming,
    /// The budget ran out, or the analysis is over a limit.
    Undecided,
    /// The text cannot be read.
    #[default]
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
