//! Whether one state can be told from all the rest, which need not be told from each other.
//!
//! It is the game of identification with two groups: the state, and all others as if they were one
//! start. That is hard even for a deterministic machine, so it has a budget.

use super::game::PositionGame;
use super::graph::PositionGraph;
use super::position::position_of;
use crate::ids::StateId;
use crate::limits::{Budget, Cancel, Error};
use crate::machine::Machine;
use crate::work::{Work, unless_exhausted};

/// Whether a test can find out if the machine started in a given state.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Distinction {
    /// A test of this height does, which need not be the least.
    Possible(usize),
    /// None does, for these other states are equivalent to it.
    Equivalent(Vec<StateId>),
    /// None does, for no test is sure to tell it from this one state.
    NotFrom(StateId),
    /// None does, though no single state was found to be the cause.
    Impossible,
    /// The budget ran out first.
    Undecided,
}

/// Decides whether some test tells `state` from all other states of the machine.
pub fn single_out(
    machine: &Machine,
    state: StateId,
    budget: Budget,
    cancel: &Cancel,
) -> Result<Distinction, Error> {
    if !machine.has_states([&state]) {
        return Err(Error::UnknownId);
    }
    let classes = machine.equivalence_classes(cancel)?;
    let others = |it: &StateId| *it != state;
    let twins = classes.members(classes.class_of(state));
    if twins.len() > 1 {
        return Ok(Distinction::Equivalent(twins.iter().copied().filter(others).collect()));
    }
    let rest: Vec<StateId> = machine.states().filter(others).collect();
    let mut graph = PositionGraph::new(machine, &classes, None);
    let Some(root) = unless_exhausted(graph.intern(&position_of([&[state], &rest[..]])))? else {
        return Ok(Distinction::Undecided);
    };
    let work = || Work::new(budget.0, cancel);
    let wins = unless_exhausted(PositionGame::new(&mut graph, work()).wins(root))?;
    if wins == Some(true) {
        graph.shorten(root, budget, cancel)?;
        return Ok(Distinction::Possible(graph.standing(root).score.height as usize));
    }
    // One state to blame is the plainer answer, and may be found although the whole game was not decided.
    let pairs = rest.iter().map(|&other| [state, other]);
    let pair = unless_exhausted(PositionGame::new(&mut graph, work()).lost_pair(pairs))?;
    Ok(match (pair.flatten(), wins) {
        (Some([_, other]), _) => Distinction::NotFrom(other),
        (None, Some(_)) => Distinction::Impossible,
        (None, None) => Distinction::Undecided,
    })
}
