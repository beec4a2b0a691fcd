//! A derived test as `.fsm` text.

use homing_core::{Cancel, Derivation, Goal};
use homing_syntax::fsm;

use super::request::GoalRequest;
use super::wording::why_no_test;
use crate::failure::Failure;
use crate::snapshot::{Analysed, Snapshot};

/// A test block, or a refusal that says why there is none. Without a name it gets a free one.
pub fn test_block(
    Analysed { model, findings, .. }: Analysed<'_>,
    goal: &Goal,
    name: Option<&str>,
    line_end: &str,
    cancel: &Cancel,
) -> Result<String, Failure> {
    match &*findings.derive(goal, cancel)? {
        Derivation::Test(derived) => {
            Ok(fsm::write_test(model, goal, &derived.test, &derived.possible, name, line_end))
        }
        none => Err(Failure::Refused(why_no_test(model, goal, none).unwrap_or_default())),
    }
}

/// The whole machine, perhaps with a new test. `None` if the text has no readable machine.
pub fn as_fsm(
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
        text += &test_block(analysed, &goal.resolve(model)?, None, "\n", cancel)?;
    }
    Ok(Some(text))
}
