//! The verdict and the size of a document's machine.

use homing_report::{FileVerdict, Snapshot};
use serde::Serialize;
use ts_rs::TS;

/// The parameters of the notification `homing/status`.
#[derive(Debug, Serialize, TS)]
#[serde(rename_all = "camelCase")]
pub struct Status {
    uri: String,
    version: i32,
    /// Null where the document is not a machine at all.
    verdict: Option<FileVerdict>,
    states: usize,
    inputs: usize,
    outputs: usize,
    transitions: usize,
    non_homing_pairs: u64,
}

impl Status {
    /// The status of one version of a document.
    pub fn new(uri: String, version: i32, snapshot: &Snapshot) -> Self {
        let summary = snapshot.summary();
        let summary = summary.as_ref();
        Status {
            uri,
            version,
            verdict: summary.map(|it| it.verdict),
            states: summary.map_or(0, |it| it.states),
            inputs: summary.map_or(0, |it| it.inputs),
            outputs: summary.map_or(0, |it| it.outputs),
            transitions: summary.map_or(0, |it| it.transitions),
            non_homing_pairs: summary.map_or(0, |it| it.non_homing_pairs),
        }
    }
}
