//! What the cursor is on.

use homing_report::Snapshot;
use homing_syntax::{Model, Symbol, line_at};
use serde_json::json;

use super::View;

/// `{state, row, step}`: the state that is named there or whose transition it is, and the test's step.
pub fn state_at(snapshot: &Snapshot, offset: usize) -> View {
    let parsed = snapshot.parsed();
    let Some(model) = parsed.readable_model() else { return Ok(None) };
    let state = parsed.state_at(offset);
    let step = step_at(parsed.text(), model, offset);
    Ok(Some(json!({
        "state": state.map(|state| model.state_name(state)),
        "row": state.map(|state| state.index()),
        "step": step.map(|(test, index)| json!({ "test": model.tests[test].name, "index": index })),
    })))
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
