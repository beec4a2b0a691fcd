//! Which test `run` follows.

use homing_core::{Analysis, Cancel, Derivation, Goal, Limit, Strategy, Test, check_test};
use homing_syntax::fsm;

use crate::error::{Error, Result};
use crate::outcome::Outcome;
use crate::source::Source;

pub(super) enum Plan<'a> {
    Written(Test),
    /// The test is too large to hold.
    OnTheFly(Box<Strategy<'a>>),
    /// Why there is no test.
    None(Derivation),
}

impl<'a> Plan<'a> {
    /// Each input costs time on real equipment, so a short test is worth a search.
    pub(super) fn new(
        analysis: &'a Analysis,
        goal: &Goal,
    ) -> std::result::Result<Self, homing_core::Error> {
        match analysis.derive(goal, &Cancel::default()) {
            Ok(Derivation::Test(derived)) => Ok(Plan::Written(derived.test)),
            Ok(why) => Ok(Plan::None(why)),
            Err(homing_core::Error::Limit { limit: Limit::TestSize | Limit::TestWork, .. }) => {
                let strategy = analysis.strategy(goal, &Cancel::default())?;
                Ok(strategy.map_or_else(Plan::None, |strategy| Plan::OnTheFly(Box::new(strategy))))
            }
            Err(error) => Err(error),
        }
    }
}

/// A test of the file. A wrong one could name a wrong state, so it is refused.
pub(super) fn checked_test_block<'a>(source: &'a Source, name: &str) -> Result<(Goal, &'a Test)> {
    let model = source.model();
    let Some(block) = model.tests.iter().find(|block| block.name == name) else {
        let names = model.tests.iter().map(|block| block.name.as_str());
        let hint = homing_syntax::nearest(name, names)
            .map(|nearest| format!("; did you mean {}?", fsm::show(nearest)))
            .unwrap_or_default();
        let (file, name) = (&source.name, fsm::show(name));
        return Err(Error::new(format_args!("{file} has no test {name}{hint}")));
    };
    if let Some((aim, test)) = block.aim.as_ref().zip(block.test.as_ref()) {
        let goal = aim.goal(&model.machine);
        if check_test(&model.machine, &goal, test, &Cancel::default())?.fault.is_none() {
            return Ok((goal, test));
        }
    }
    let message = format_args!(
        "the test {} is wrong, so it was not run; `homing check` shows why",
        fsm::show(name)
    );
    Err(Error::new(message).with_outcome(Outcome::Failed))
}
