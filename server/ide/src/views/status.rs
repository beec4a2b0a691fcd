//! The verdict and the size of a document's machine.

use homing_report::{FileVerdict, Snapshot, Summary};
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
    /// Why the verdict says little, in words that can follow "but".
    #[serde(skip_serializing_if = "Option::is_none")]
    #[ts(optional)]
    caveat: Option<String>,
    /// True if nothing shows that a verdict is wanted, so that it should not be shown.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[ts(optional)]
    guest: Option<bool>,
}

impl Status {
    /// The status of one version of a document.
    pub fn new(uri: String, version: i32, snapshot: &Snapshot) -> Self {
        let verdict = snapshot.summary().map(|summary| summary.verdict);
        let Summary { states, inputs, outputs, transitions, non_homing_pairs, .. } =
            snapshot.summary().unwrap_or_default();
        let caveat = snapshot.caveat();
        Status {
            uri,
            version,
            verdict,
            states,
            inputs,
            outputs,
            transitions,
            non_homing_pairs,
            caveat,
            guest: snapshot.parsed().is_guest().then_some(true),
        }
    }
}
