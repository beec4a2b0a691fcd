//! Checks the tests that a file holds against its machine.

use homing_core::{Cancel, TestCheck, check_test};
use homing_syntax::Model;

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
    let (machine, mut states_followed) = (&model.machine, 0);
    let checks = model.tests.iter().map(|block| {
        let (aim, test) = block.aim.as_ref().zip(block.test.as_ref())?;
        if states_followed > MAX_STATES_FOLLOWED {
            let limit =
                format!("{MAX_STATES_FOLLOWED} possible states in the steps of a file's tests");
            return Some(Ok(Err(format!("over the limit of {limit}"))));
        }
        let goal = aim.goal(machine);
        let check = check_test(machine, &goal, test, cancel);
        states_followed += match &check {
            Ok(check) => check.possible.iter().map(Vec::len).sum::<usize>().max(goal.states.len()),
            Err(_) => MAX_STATES_FOLLOWED / 2,
        };
        Some(unless_cancelled(check).map(|check| check.map_err(|error| error.to_string())))
    });
    checks.map(Option::transpose).collect()
}
