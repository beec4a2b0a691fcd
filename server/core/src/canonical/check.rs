//! Checks a canonical test against its definition. It shares no logic with the search.
//!
//! The listed inputs and the heights are checked node by node. That each input that is left out can
//! lose is checked by striking sets off a list until none can go, which is quadratic in the sets.

use std::collections::{BTreeMap, BTreeSet};

use super::graph::{CanonicalNode, CanonicalTest, MAX_CANONICAL_SIZE};
use crate::goal::{Goal, GoalKind};
use crate::ids::{InputId, OutputId, StateId};
use crate::limits::{Cancel, Error, Limit};
use crate::machine::Machine;
use crate::test_case::{Next, Step};

type Set = Vec<StateId>;

/// Whether `test` is the canonical test for the goal, up to the order of its nodes.
pub fn check_canonical_test(
    machine: &Machine,
    goal: &Goal,
    test: &CanonicalTest,
    cancel: &Cancel,
) -> Result<bool, Error> {
    goal.validate(GoalKind::Home, machine)?;
    let checker = Checker { machine, goal, nodes: &test.nodes };
    let sets: BTreeSet<&Set> = test.nodes.iter().map(|node| &node.states).collect();
    let is_sound = test.nodes.first().is_some_and(|root| root.states == goal.states)
        && sets.len() == test.nodes.len()
        && sets.into_iter().all(|states| machine.has_states(states))
        && test.nodes.iter().all(|node| checker.is_right(node))
        && checker.reaches_every_node();
    Ok(is_sound && checker.leaves_out_only_losing_inputs(cancel)?)
}

struct Checker<'a> {
    machine: &'a Machine,
    goal: &'a Goal,
    nodes: &'a [CanonicalNode],
}

impl Checker<'_> {
    fn may_end_in(&self, states: &[StateId]) -> bool {
        match states {
            [] => true,
            [only] => self.goal.goto.is_none_or(|goto| goto == *only),
            _ => false,
        }
    }

    /// The set after each output. `None` if the input is undefined or avoided there.
    fn after(&self, states: &[StateId], input: InputId) -> Option<Vec<(OutputId, Set)>> {
        let enters_avoided = |&state: &StateId| {
            let mut targets = self.machine.answers(state, input).iter().map(|edge| edge.target);
            targets.any(|target| target != state && self.goal.avoided_states.contains(&target))
        };
        let is_barred = input.index() >= self.machine.input_count()
            || self.goal.avoided_inputs.contains(&input)
            || states.iter().any(enters_avoided);
        if is_barred { None } else { self.machine.successors(states, input) }
    }

    fn is_right(&self, node: &CanonicalNode) -> bool {
        if self.may_end_in(&node.states) {
            return node.height == 0 && node.choices.is_empty();
        }
        let heights: Option<Vec<usize>> =
            node.choices.iter().map(|step| self.height_by(node, step)).collect();
        heights.is_some_and(|heights| heights.into_iter().min() == Some(node.height))
    }

    /// The least height of a test that begins with the step. `None` if a branch is wrong.
    fn height_by(&self, node: &CanonicalNode, step: &Step) -> Option<usize> {
        let after = self.after(&node.states, step.input)?;
        let mut highest = (after.len() == step.branches.len()).then_some(0)?;
        for (output, states) in after {
            let rest = match step.branches.iter().find(|branch| branch.0 == output)?.1 {
                Next::End(state) => (states == [state] && self.may_end_in(&states)).then_some(0),
                Next::Step(next) => {
                    let next = self.nodes.get(next).filter(|next| next.states == states);
                    next.map(|next| next.height).filter(|&height| height > 0)
                }
            };
            highest = highest.max(rest?);
        }
        highest.checked_add(1)
    }

    fn reaches_every_node(&self) -> bool {
        let (mut reached, mut pending) = (BTreeSet::from([0]), vec![0]);
        while let Some(node) = pending.pop() {
            let following = self.nodes[node].choices.iter().flat_map(Step::following);
            pending.extend(following.filter(|&next| reached.insert(next)));
        }
        reached.len() == self.nodes.len()
    }

    fn leaves_out_only_losing_inputs(&self, cancel: &Cancel) -> Result<bool, Error> {
        let moves = |states: &Set| {
            let after = self.machine.inputs().filter_map(|it| Some((it, self.after(states, it)?)));
            let sets = |(input, after): (_, Vec<(_, Set)>)| {
                (input, after.into_iter().map(|branch| branch.1).collect())
            };
            after.map(sets).collect::<Vec<(InputId, Vec<Set>)>>()
        };
        // The sets that are not yet known to have a test, with their moves.
        let (mut doubtful, mut size) = (BTreeMap::new(), 0);
        let mut pending = vec![self.goal.states.clone()];
        while let Some(states) = pending.pop() {
            cancel.check()?;
            if !self.may_end_in(&states) && !doubtful.contains_key(&states) {
                let (moves, known) = (moves(&states), pending.len());
                pending.extend(moves.iter().flat_map(|(_, sets)| sets.iter().cloned()));
                size += states.len() + pending.len() - known;
                Limit::CanonicalSize.check(size as u64, MAX_CANONICAL_SIZE)?;
                doubtful.insert(states, moves);
            }
        }
        loop {
            cancel.check()?;
            let wins = |sets: &[Set]| sets.iter().all(|set| !doubtful.contains_key(set));
            let won = doubtful.iter().filter(|(_, moves)| moves.iter().any(|it| wins(&it.1)));
            let won: Vec<Set> = won.map(|(states, _)| states.clone()).collect();
            if won.is_empty() {
                return Ok(self.nodes.iter().filter(|node| node.height > 0).all(|node| {
                    let winning = moves(&node.states).into_iter().filter(|it| wins(&it.1));
                    winning.map(|it| it.0).eq(node.choices.iter().map(|step| step.input))
                }));
            }
            won.iter().for_each(|states| _ = doubtful.remove(states));
        }
    }
}
