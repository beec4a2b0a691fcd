//! Which test `run` follows.

use homing_core::{Analysis, Cancel, Derivation, Derived, Error, Goal, Limit, Strategy};

pub(super) enum Plan<'a> {
    Written(Derived),
    /// The test is too large to hold.
    OnTheFly(Box<Strategy<'a>>),
    /// Why there is no test.
    None(Derivation),
}

impl<'a> Plan<'a> {
    /// Each input costs time on real equipment, so a short test is worth a search.
    pub(super) fn new(analysis: &'a Analysis, goal: &Goal) -> Result<Self, Error> {
        match analysis.derive(goal, &Cancel::default()) {
            Ok(Derivation::Test(derived)) => Ok(Plan::Written(derived)),
            Ok(why) => Ok(Plan::None(why)),
            Err(Error::Limit { limit: Limit::TestSize | Limit::TestWork, .. }) => {
                let strategy = analysis.strategy(goal, &Cancel::default())?;
                Ok(strategy.map_or_else(Plan::None, |strategy| Plan::OnTheFly(Box::new(strategy))))
            }
            Err(error) => Err(error),
        }
    }
}
