//! What the cursor is on.

use homing_report::Failure;
use homing_syntax::{Model, Symbol, line_at};
use serde::{Deserialize, Serialize};
use ts_rs::TS;

use super::chart::node_at;
use super::request::{Context, Position, Request};

#[derive(Debug, Deserialize, TS)]
pub(super) struct StateAtRequest {
    position: Position,
}

#[derive(Debug, Serialize, TS)]
pub(super) struct Cursor {
    /// The state that is named there, or whose transition it is.
    state: Option<String>,
    /// That state's row in the pair matrix.
    row: Option<usize>,
    step: Option<StepOfTest>,
    /// The statechart's node that is named there, or whose arrow it is.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[ts(optional)]
    node: Option<usize>,
}

#[derive(Debug, Serialize, TS)]
struct StepOfTest {
    test: String,
    index: usize,
}

impl Request for StateAtRequest {
    const METHOD: &'static str = "homing/stateAt";
    const ACTIVITY: &'static str = "Finding the state";
    type Response = Cursor;

    fn answer(&self, context: Context<'_>) -> Result<Option<Cursor>, Failure> {
        let (parsed, offset) = (context.snapshot.parsed(), (context.offset)(self.position));
        let Some(model) = parsed.readable_model() else { return Ok(None) };
        let state = parsed.state_at(offset);
        let step = step_at(parsed.text(), model, offset);
        Ok(Some(Cursor {
            state: state.map(|state| model.state_name(state).into()),
            node: model.statechart.as_deref().and_then(|chart| node_at(chart, offset)),
            row: state.map(|state| state.index()),
            step: step.map(|(test, index)| StepOfTest {
                test: model.tests[test].name.to_string(),
                index,
            }),
        }))
    }
}

fn step_at(text: &str, model: &Model, offset: usize) -> Option<(usize, usize)> {
    if let Some(Symbol::Step { test, step }) = model.mention_at(text, offset).map(|it| it.symbol) {
        return Some((test, step));
    }
    let test = model.test_at(offset)?;
    let line = line_at(text, offset);
    let mut steps = model.tests[test].steps.iter();
    Some((test, steps.position(|step| step.branches.iter().any(|it| line.touches(it.start())))?))
}
