//! The same machine as `.fsm` text, perhaps with a test.

use homing_core::Cancel;
use homing_report::Snapshot;
use homing_report::derivation::as_fsm;
use serde::Deserialize;
use serde_json::json;

use super::{GoalRequest, View};

/// The parameters of `homing/convert`.
#[derive(Clone, Debug, Deserialize)]
pub struct ConvertRequest {
    to: Target,
    test: Option<GoalRequest>,
}

#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Target {
    Fsm,
}

/// `{text}`
pub fn convert(snapshot: &Snapshot, request: &ConvertRequest, cancel: &Cancel) -> View {
    let Target::Fsm = request.to;
    Ok(as_fsm(snapshot, request.test.as_ref(), cancel)?.map(|text| json!({ "text": text })))
}
