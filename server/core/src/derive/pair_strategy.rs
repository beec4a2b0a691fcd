//! A homing test as a table with an input for each pair, which stays quadratic where the graph of
//! sets does not. The loop that runs it is written at [`PairStrategy`].

use std::sync::Arc;

use crate::goal::Goal;
use crate::ids::{InputId, StateId};
use crate::limits::{Cancel, Error, Limit};
use crate::machine::Machine;
use crate::pairs::{Heights, PairFacts, ordered};
use crate::sets::{Forcing, Rules};

/// A test that is run by a loop over the possible states, and takes one input's room for each pair.
///
/// Pick any two possible states. Apply their [input](Self::input), and let the answer move both
/// them and the possible states. Once the two are no longer two, pick again, or take the last state
/// twice. The test ends where there is no input.
pub struct PairStrategy {
    facts: Arc<PairFacts>,
    forcing: Option<Forcing>,
    max_inputs: u64,
}

impl PairStrategy {
    /// The most states that its machine may have.
    pub const MAX_STATES: usize = Limit::StrategyStates.max() as usize;

    /// The goal must be valid, and the facts those of the part of the machine that it allows.
    pub(crate) fn new(
        facts: Arc<PairFacts>,
        goal: &Goal,
        cancel: &Cancel,
    ) -> Result<Option<Self>, Error> {
        if goal.preset {
            return Err(Error::UnsupportedGoal);
        }
        let machine = facts.machine();
        let forcing = goal.goto.map(|target| Forcing::new(machine, target));
        let rules = Rules { facts: &facts, forcing: forcing.as_ref() };
        let is_enough = rules.homing_is_enough() && !goal.states.is_empty();
        let Some(part) = facts.pair_by_pair().filter(|_| is_enough) else { return Ok(None) };
        Limit::StrategyStates.check(machine.state_count() as u64)?;
        // Each pair's test leaves at least one state fewer, since no input of the part adds any.
        let to_home = (goal.states.len() as u64 - 1) * u64::from(part.heights(cancel)?.max());
        let steps = machine.states().filter_map(|state| forcing.as_ref()?.first_step(state));
        let max_inputs = to_home + steps.map(|step| u64::from(step.height)).max().unwrap_or(0);
        Ok(Some(PairStrategy { facts, forcing, max_inputs }))
    }

    /// The part of the machine that the goal [allows](Goal::allowed_part).
    pub fn machine(&self) -> &Machine {
        self.facts.machine()
    }

    /// No run applies more inputs than this.
    pub fn max_inputs(&self) -> u64 {
        self.max_inputs
    }

    /// The input for two states, in either order. For one state twice, it is the input that leads
    /// towards the goal's state, or `None` if the test ends there.
    ///
    /// Panics if a state is not the machine's.
    pub fn input(&self, a: StateId, b: StateId) -> Option<InputId> {
        self.machine().expect_states(&[a, b]);
        let step = if a == b {
            self.forcing.as_ref()?.first_step(a).filter(|step| step.height > 0)
        } else {
            self.heights().first_step(ordered(a, b))
        };
        step.map(|step| step.input)
    }

    fn heights(&self) -> &Heights {
        let part = self.facts.pair_by_pair().expect("`new` found this part");
        part.heights(&Cancel::default()).expect("`new` made the heights")
    }
}
