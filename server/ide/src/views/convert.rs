//! The same machine as `.fsm` text, perhaps with a test.

use homing_core::Cancel;
use homing_syntax::fsm;
use serde::Deserialize;
use serde_json::json;

use super::{GoalRequest, View};
use crate::failure::Failure;
use crate::snapshot::Snapshot;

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

pub(crate) fn as_fsm(
    snapshot: &Snapshot,
    test: Option<&GoalRequest>,
    cancel: &Cancel,
) -> Result<Option<String>, Failure> {
    let Some(model) = snapshot.parsed().readable_model() else { return Ok(None) };
    let mut text = fsm::write_machine(model);
    if let Some(goal) = test
        && let Some(analysed) = snapshot.analysed_or_limit()?
    {
        text += "\n";
        text += &analysed.test_block(&goal.resolve(model)?, None, "\n", cancel)?;
    }
    Ok(Some(text))
}
