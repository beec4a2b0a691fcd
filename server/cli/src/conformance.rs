//! How a system, or its log, stands to a machine.

use std::fmt;

use serde::Serialize;

use crate::outcome::Outcome;

#[derive(Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Conformance {
    Pass,
    Fail,
    Inconclusive,
    /// The adapter ended, stayed silent or said too much.
    Error,
}

impl fmt::Display for Conformance {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.serialize(formatter)
    }
}

impl From<Conformance> for Outcome {
    fn from(conformance: Conformance) -> Self {
        match conformance {
            Conformance::Pass => Outcome::Passed,
            Conformance::Fail => Outcome::Failed,
            Conformance::Inconclusive => Outcome::Undecided,
            Conformance::Error => Outcome::Unreadable,
        }
    }
}
