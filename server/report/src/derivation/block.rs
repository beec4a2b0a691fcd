//! A derived test as `.fsm` text.

use homing_core::Cancel;
use homing_syntax::{NamedGoal, fsm};

use crate::failure::Failure;
use crate::snapshot::{Analysed, Snapshot};

/// A test block, or a refusal that says why there is none. Without a name it gets a free one.
pub fn test_block(
    analysed: Analysed<'_>,
    goal: &NamedGoal,
    name: Option<&str>,
    line_end: &str,
    cancel: &Cancel,
) -> Result<String, Failure> {
    let model = analysed.model;
    let solution = analysed.solve(goal.resolve(model)?, cancel)?;
    let test = solution.useful_test().ok_or_else(|| solution.why_not(model).unwrap_or_default())?;
    Ok(fsm::write_test(model, test.view, &solution.remarks(model), name, line_end))
}

/// The whole machine, perhaps with a new test. `None` if the text has no readable machine.
pub fn as_fsm(
    snapshot: &Snapshot,
    test: Option<&NamedGoal>,
    cancel: &Cancel,
) -> Result<Option<String>, Failure> {
    let Some(model) = snapshot.parsed().readable_model() else { return Ok(None) };
    let mut text = fsm::write_machine(model);
    if let Some(goal) = test
        && let Some(analysed) = snapshot.analysed_or_limit()?
    {
        text += "\n";
        text += &test_block(analysed, goal, None, "\n", cancel)?;
    }
    Ok(Some(text))
}
