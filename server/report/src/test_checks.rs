//! Checks the tests that a file holds against its machine.

use homing_core::identification::check_identifying_test;
use homing_core::{Cancel, Error, Goal, GoalKind, TestCheck, check_test};
use homing_syntax::{Model, TestBlock};

use crate::failure::{Cancelled, unless_cancelled};

/// A short test can stand for every state, so many of them could multiply without bound.
const MAX_STATES_FOLLOWED: usize = 50_000_000;

/// A test's check, or words that begin "over the limit".
pub type Checked = Result<TestCheck, String>;

/// One result for each test block; `None` where the block has a problem.
pub(crate) fn check_tests(
    model: &Model,
    cancel: &Cancel,
) -> Result<Vec<Option<Checked>>, Cancelled> {
    let mut states_followed = 0;
    let checks = model.tests.iter().map(|block| {
        block.test.as_ref()?;
        if states_followed > MAX_STATES_FOLLOWED {
            let limit =
                format!("{MAX_STATES_FOLLOWED} possible states in the steps of a file's tests");
            return Some(Ok(Err(format!("over the limit of {limit}"))));
        }
        let (goal, check) = check_block(model, block, cancel)?;
        states_followed += match &check {
            Ok(check) => check.possible.iter().map(Vec::len).sum::<usize>().max(goal.states.len()),
            // A check that met its own limit has done much work, so the file gets only a few of those.
            Err(_) => MAX_STATES_FOLLOWED / 2,
        };
        Some(unless_cancelled(check).map(|check| check.map_err(|error| error.to_string())))
    });
    checks.map(Option::transpose).collect()
}

/// A block's goal, and its test's check by that goal's checker. `None` if the block has a problem.
pub fn check_block(
    model: &Model,
    block: &TestBlock,
    cancel: &Cancel,
) -> Option<(Goal, Result<TestCheck, Error>)> {
    let (goal, test) = (block.goal.as_ref()?.resolve(model).ok()?, block.test.as_ref()?);
    let check = match goal.kind {
        GoalKind::Identify => {
            check_identifying_test(&model.machine, &goal, test, &block.shared_ends, cancel)
        }
        _ => check_test(&model.machine, &goal, test, cancel),
    };
    Some((goal, check))
}
