//! A test that is never written out: each input is picked from the states that are possible now.

use std::marker::PhantomData;
use std::sync::Arc;

use super::decide::decide;
use super::derivation::Derivation;
use super::greedy::{Greedy, GreedyChoice};
use super::preset;
use crate::goal::Goal;
use crate::ids::{InputId, OutputId, StateId};
use crate::limits::{Budget, Cancel, Error};
use crate::pairs::{Pair, PairFacts};
use crate::sets::{Forcing, Rules};
use crate::work::within_test_work;

/// Meets a goal step by step, in room that does not grow with the size of the test.
pub struct Strategy<'a> {
    facts: Arc<PairFacts>,
    forcing: Option<Forcing>,
    greedy: Greedy,
    /// For a preset goal, the inputs that are still to come, the next one last.
    sequence: Option<Vec<InputId>>,
    possible: Vec<StateId>,
    pursued: Option<Pair>,
    /// The input that was last given out, until its answer comes.
    awaiting: Option<GreedyChoice>,
    /// It borrows nothing, but its lifetime is a part of the released API.
    analysis: PhantomData<&'a ()>,
}

impl Strategy<'_> {
    /// The goal must be valid, and the facts those of the part of the machine that it allows.
    pub(crate) fn new(
        facts: Arc<PairFacts>,
        goal: &Goal,
        budget: Budget,
        cancel: &Cancel,
    ) -> Result<Result<Self, Derivation>, Error> {
        let forcing = goal.goto.map(|target| Forcing::new(facts.machine(), target));
        let rules = Rules { facts: &facts, forcing: forcing.as_ref() };
        let greedy = match decide(rules, &goal.states, budget, cancel)? {
            Ok(greedy) => greedy,
            Err(failure) => return Ok(Err(failure)),
        };
        let mut sequence = None;
        if goal.preset && !rules.is_done(&goal.states) {
            let best = &mut greedy.best_tests(rules, cancel)?;
            match preset::search(best, &goal.states, budget, cancel)? {
                Ok(found) => sequence = Some(found.shortest().iter().rev().copied().collect()),
                Err(failure) => return Ok(Err(failure)),
            }
        }
        Ok(Ok(Strategy {
            facts,
            forcing,
            greedy,
            sequence,
            possible: goal.states.clone(),
            pursued: None,
            awaiting: None,
            analysis: PhantomData,
        }))
    }

    /// The states that the system may be in now, sorted.
    pub fn possible(&self) -> &[StateId] {
        &self.possible
    }

    /// The input to apply, or `None` once the goal is met.
    pub fn next_input(&mut self, cancel: &Cancel) -> Result<Option<InputId>, Error> {
        let rules = Rules { facts: &self.facts, forcing: self.forcing.as_ref() };
        self.awaiting = match &self.sequence {
            Some(sequence) => sequence.last().copied().map(GreedyChoice::of),
            None if rules.is_done(&self.possible) => None,
            None => Some(within_test_work(cancel, |work| {
                self.greedy.choose(rules, &self.possible, self.pursued, work)
            })?),
        };
        Ok(self.awaiting.map(|choice| choice.input))
    }

    /// Takes the system's answer to the last input. False, and no change, if no possible state gives it.
    pub fn observe(&mut self, output: OutputId) -> bool {
        let Some(choice) = self.awaiting else { return false };
        let machine = self.facts.machine();
        let possible = machine.states_after(&self.possible, choice.input, output);
        if possible.is_empty() {
            return false;
        }
        self.possible = possible;
        self.pursued = choice.pursued_after(machine, output);
        self.awaiting = None;
        self.sequence.as_mut().and_then(Vec::pop);
        true
    }
}
