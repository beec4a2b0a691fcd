//! Derives tests: first one that is sure to work, then shorter ones while the budget lasts.

mod assemble;
mod beam;
mod fewest_steps;
mod pair_search;
mod plan;
mod preset;
mod route;
mod shorten;
mod strategy;

pub(crate) use pair_search::PairSearch;
pub use strategy::Strategy;

use crate::goal::{Goal, GoalKind};
use crate::ids::StateId;
use crate::limits::{Budget, Cancel, Error, Limit, MAX_TEST_WORK};
use crate::pairs::PairFacts;
use crate::sets::{Forcing, Game, Rules, WitnessBuilder};
use crate::test_case::Test;
use crate::witness::Witness;
use crate::work::{Halt, Work, unless_exhausted};
use plan::Plan;
use route::Route;

/// A test for a goal, or the reason why there is none.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Derivation {
    /// This test meets the goal.
    Test(Derived),
    /// No test homes the states.
    NotHoming(Witness),
    /// No test is sure to bring these states to the one to go to.
    Unforceable(Vec<StateId>),
    /// An adaptive test meets the goal, but no fixed sequence does.
    OnlyAdaptive,
    /// The budget ran out first.
    Undecided,
}

/// A derived test.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Derived {
    /// The test. Each step leads only to later ones.
    pub test: Test,
    /// The states that are possible as each step begins, sorted.
    pub possible: Vec<Vec<StateId>>,
    /// The number of inputs in the longest run.
    pub height: usize,
    /// No test for the goal has a smaller height than this.
    pub lower_bound: usize,
}

impl Derived {
    /// Whether it is proved that no test has a smaller height.
    pub fn is_shortest(&self) -> bool {
        self.height == self.lower_bound
    }
}

pub(crate) fn derive(
    facts: &PairFacts,
    goal: &Goal,
    budget: Budget,
    cancel: &Cancel,
) -> Result<Derivation, Error> {
    let forcing = forcing_for(facts, goal)?;
    let rules = Rules { facts, forcing: forcing.as_ref() };
    if rules.is_done(&goal.states) {
        return Ok(Derivation::Test(Derived {
            test: Test::default(),
            possible: Vec::new(),
            height: 0,
            lower_bound: 0,
        }));
    }
    let mut route = match find_route(rules, &goal.states, budget, cancel)? {
        Ok(route) => route,
        Err(failure) => return Ok(failure),
    };
    let mut plan = Plan::new(rules, cancel)?;
    if goal.preset {
        return preset::derive(&mut plan, &goal.states, budget, cancel);
    }
    let root = within_test_work(cancel, |work| plan.follow_route(&goal.states, &mut route, work))?;
    shorten::shorten(&mut plan, root, budget, cancel)?;
    let mut derived = within_test_work(cancel, |work| plan.write_out(root, work))?;
    if let Some(smaller) = fewest_steps::search(&mut plan, root, budget, cancel)?
        && smaller.test.steps.len() < derived.test.steps.len()
    {
        derived = smaller;
    }
    Ok(Derivation::Test(derived))
}

fn forcing_for(facts: &PairFacts, goal: &Goal) -> Result<Option<Forcing>, Error> {
    goal.validate(GoalKind::Home, &facts.machine)?;
    Ok(goal.goto.map(|target| Forcing::new(&facts.machine, target)))
}

/// A sure way to meet the goal, or else why there is none.
fn find_route<'a>(
    rules: Rules<'a>,
    states: &[StateId],
    budget: Budget,
    cancel: &Cancel,
) -> Result<Result<Route, Derivation>, Error> {
    let facts = rules.facts;
    if let Some(forcing) = rules.forcing {
        let unforceable: Vec<StateId> =
            states.iter().copied().filter(|&state| forcing.first_step(state).is_none()).collect();
        if !unforceable.is_empty() {
            return Ok(Err(Derivation::Unforceable(unforceable)));
        }
    }
    if let Some(pair) = facts.non_homing().find_within(states) {
        return Ok(Err(Derivation::NotHoming(
            WitnessBuilder::new(facts, None, cancel).build(states, &pair)?,
        )));
    }
    if rules.is_plainly_won(states)
        || rules.homing_is_enough() && facts.homes_pair_by_pair(cancel)?
    {
        return Ok(Ok(Route::pair_by_pair()));
    }
    let mut game = Game::new(rules);
    let mut work = Work::new(budget.0, cancel);
    Ok(match unless_exhausted(game.wins(states, &mut work))? {
        None => Err(Derivation::Undecided),
        Some(true) => Ok(Route::searched(game.winning_inputs())),
        Some(false) if rules.forcing.is_none() => Err(Derivation::NotHoming(
            WitnessBuilder::new(facts, Some(&game.lost_sets()), cancel).build(states, states)?,
        )),
        Some(false) => match find_route(Rules::home(facts), states, budget, cancel)? {
            Err(witness @ Derivation::NotHoming(_)) => Err(witness),
            _ => Err(Derivation::Unforceable(lost_alone_or_all(&mut game, states, &mut work)?)),
        },
    })
}

/// The states that are lost even if the start is known; if there are none, it is the doubt that loses.
fn lost_alone_or_all(
    game: &mut Game<'_>,
    states: &[StateId],
    work: &mut Work<'_>,
) -> Result<Vec<StateId>, Error> {
    let mut lost = Vec::new();
    for &state in states {
        match unless_exhausted(game.wins(&[state], work))? {
            None => break,
            Some(true) => {}
            Some(false) => lost.push(state),
        }
    }
    Ok(if lost.is_empty() { states.to_vec() } else { lost })
}

/// Runs work that no budget may cut short, since it is known to succeed, but that has a size limit.
fn within_test_work<T>(
    cancel: &Cancel,
    run: impl FnOnce(&mut Work<'_>) -> Result<T, Halt>,
) -> Result<T, Error> {
    unless_exhausted(run(&mut Work::new(MAX_TEST_WORK, cancel)))?
        .ok_or(Error::Limit { limit: Limit::TestWork, max: MAX_TEST_WORK })
}
