//! The same machine as `.fsm` text, perhaps with a test.

use homing_report::Failure;
use homing_report::derivation::as_fsm;
use homing_syntax::NamedGoal;
use serde::{Deserialize, Serialize};
use ts_rs::TS;

use super::request::{Context, Request};

#[derive(Debug, Deserialize, TS)]
#[ts(optional_fields)]
pub(super) struct ConvertRequest {
    #[ts(inline)]
    to: Target,
    test: Option<NamedGoal>,
}

#[derive(Clone, Copy, Debug, Deserialize, TS)]
#[serde(rename_all = "lowercase")]
enum Target {
    Fsm,
}

#[derive(Debug, Serialize, TS)]
pub(super) struct Converted {
    text: String,
}

impl Request for ConvertRequest {
    const METHOD: &'static str = "homing/convert";
    const ACTIVITY: &'static str = "Converting to .fsm";
    type Response = Converted;

    fn answer(&self, context: Context<'_>) -> Result<Option<Converted>, Failure> {
        let Target::Fsm = self.to;
        let text = as_fsm(context.snapshot, self.test.as_ref(), context.cancel)?;
        Ok(text.map(|text| Converted { text }))
    }
}
