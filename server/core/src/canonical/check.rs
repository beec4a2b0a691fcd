//! Checks a canonical test against its definition. It shares no logic with the search.
//!
//! The listed inputs and the heights are checked node by node. That each input that is left out can
//! lose is checked by striking sets off a list until none can go, which is quadratic in the sets.

use std::collections::{BTreeMap, BTreeSet};

use super::graph::{CanonicalNode, CanonicalTest};
use crate::check::{may_apply, may_end_in};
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
    let check = CanonicalCheck { machine, goal, nodes: &test.nodes };
    let sets: BTreeSet<&Set> = test.nodes.iter().map(|node| &node.states).collect();
    let is_sound = test.nodes.first().is_some_and(|root| root.states == goal.states)
        && sets.len() == test.nodes.len()
        && sets.into_iter().all(|states| machine.has_states(states))
        && test.nodes.iter().all(|node| check.is_right(node))
        && check.reaches_every_node();
    Ok(is_sound && check.leaves_out_only_losing_inputs(cancel)?)
}

struct CanonicalCheck<'a> {
    machine: &'a Machine,
    goal: &'a Goal,
    nodes: &'a [CanonicalNode],
}

impl CanonicalCheck<'_> {
    /// The set after each output. `None` if the input is undefined or avoided there.
    fn after(&self, states: &[StateId], input: InputId) -> Option<Vec<(OutputId, Set)>> {
        let is_allowed = input.index() < self.machine.input_count()
            && states.iter().all(|&state| may_apply(self.machine, self.goal, state, input));
        if is_allowed { self.machine.successors(states, input) } else { None }
    }

    /// Whether each choice leads where it says, and the node's height is the least of theirs.
    fn is_right(&self, node: &CanonicalNode) -> bool {
        if may_end_in(self.goal, &node.states) {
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
                Next::End(state) => {
                    (states == [state] && may_end_in(self.goal, &states)).then_some(0)
                }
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
        let lost = self.lost_sets(cancel)?;
        Ok(self.nodes.iter().filter(|node| node.height > 0).all(|node| {
            let wins = |&input: &InputId| {
                let after = self.after(&node.states, input);
                after.is_some_and(|after| after.iter().all(|(_, set)| !lost.contains(set)))
            };
            self.machine.inputs().filter(wins).eq(node.choices.iter().map(|step| step.input))
        }))
    }

    /// The sets that can be reached from the goal's states, and have no test.
    fn lost_sets(&self, cancel: &Cancel) -> Result<BTreeSet<Set>, Error> {
        // The sets that are not yet known to have a test, with what each input can leave.
        let (mut doubtful, mut size) = (BTreeMap::new(), 0);
        let mut pending = vec![self.goal.states.clone()];
        while let Some(states) = pending.pop() {
            cancel.check()?;
            if !may_end_in(self.goal, &states) && !doubtful.contains_key(&states) {
                let moves: Vec<_> =
                    self.machine.inputs().filter_map(|it| self.after(&states, it)).collect();
                pending.extend(moves.iter().flatten().map(|(_, set)| set.clone()));
                size += states.len() + moves.iter().flatten().count();
                Limit::CanonicalSize.check(size as u64)?;
                doubtful.insert(states, moves);
            }
        }
        loop {
            cancel.check()?;
            let wins = |after: &Vec<(_, Set)>| after.iter().all(|it| !doubtful.contains_key(&it.1));
            let won = doubtful.iter().filter(|(_, moves)| moves.iter().any(wins));
            let won: Vec<Set> = won.map(|(states, _)| states.clone()).collect();
            if won.is_empty() {
                return Ok(doubtful.into_keys().collect());
            }
            won.iter().for_each(|states| _ = doubtful.remove(states));
        }
    }
}
