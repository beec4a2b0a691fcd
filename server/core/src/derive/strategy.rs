//! A test that is never written out: each input is picked from the states that are possible now.

use super::route::{Choice, Route};
use super::{Derivation, find_route, forcing_for, within_test_work};
use crate::goal::Goal;
use crate::ids::{InputId, OutputId, StateId};
use crate::limits::{Budget, Cancel, Error};
use crate::pairs::{Pair, PairFacts};
use crate::sets::{Forcing, Rules};

/// Meets a goal step by step, in room that does not grow with the size of the test.
pub struct Strategy<'a> {
    facts: &'a PairFacts,
    forcing: Option<Forcing>,
    route: Route,
    possible: Vec<StateId>,
    pursued: Option<Pair>,
    awaiting: Option<Choice>,
}

impl<'a> Strategy<'a> {
    pub(crate) fn new(
        facts: &'a PairFacts,
        goal: &Goal,
        budget: Budget,
        cancel: &Cancel,
    ) -> Result<Result<Self, Derivation>, Error> {
        let forcing = forcing_for(facts, goal)?;
        let route =
            find_route(Rules { facts, forcing: forcing.as_ref() }, &goal.states, budget, cancel)?;
        Ok(route.map(|route| Strategy {
            facts,
            forcing,
            route,
            possible: goal.states.clone(),
            pursued: None,
            awaiting: None,
        }))
    }

    /// The states that the system may be in now, sorted.
    pub fn possible(&self) -> &[StateId] {
        &self.possible
    }

    /// The input to apply, or `None` once the goal is met.
    pub fn next_input(&mut self, cancel: &Cancel) -> Result<Option<InputId>, Error> {
        let rules = Rules { facts: self.facts, forcing: self.forcing.as_ref() };
        if rules.is_done(&self.possible) {
            return Ok(None);
        }
        let choice = within_test_work(cancel, |work| {
            self.route.choose(rules, &self.possible, self.pursued, work)
        })?;
        Ok(Some(self.awaiting.insert(choice).input))
    }

    /// Takes the system's answer to the last input. False, and no change, if no possible state gives it.
    pub fn observe(&mut self, output: OutputId) -> bool {
        let Some(choice) = self.awaiting else { return false };
        let machine = &self.facts.machine;
        let branches = machine.successors(&self.possible, choice.input).unwrap_or_default();
        let Some((_, possible)) = branches.into_iter().find(|branch| branch.0 == output) else {
            return false;
        };
        self.possible = possible;
        self.pursued = choice.pursued_after(machine, output);
        self.awaiting = None;
        true
    }
}
