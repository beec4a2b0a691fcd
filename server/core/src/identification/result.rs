//! What the search for an identifying test returns, and its checkers take.

use std::collections::BTreeMap;

use crate::ids::{InputId, OutputId, StateId};
use crate::lists::sorted_set;
use crate::test_case::{Next, Test};

/// An identifying test, and what keeps it from being full if it is not.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Identification {
    /// The test. Here [`Next::End`] names the state that the machine *started* in, or the first of
    /// several. Each step leads only to later ones. With no steps it tells nothing apart.
    pub test: Test,
    /// The ends that leave several starts possible.
    pub shared_ends: SharedEnds,
    /// The states that the machine may be in as each step begins, sorted.
    pub possible: Vec<Vec<StateId>>,
    /// The number of inputs in the longest run.
    pub height: usize,
    /// No test that tells apart as much has a smaller height than this.
    pub lower_bound: usize,
    /// The [dead ends](crate::Machine::is_dead_end) that a run can enter, sorted.
    pub dead_ends: Vec<StateId>,
    /// Each set of starts that a run can leave together, largest first.
    pub confusions: Vec<Confusion>,
    /// Whether it is proved that there is no full test. If this one is partial and that is not
    /// proved, the budget ran out.
    pub has_no_full_test: bool,
    /// That proof, unless it is past the size limit of a witness.
    pub obstacle: Option<Obstacle>,
    /// Whether it is proved that no test tells apart more. For a deterministic machine that means
    /// more pairs of starts. For any other it means that its largest end is smaller.
    pub tells_most: bool,
}

impl Identification {
    /// Whether every run leaves one start possible.
    pub fn is_full(&self) -> bool {
        self.confusions.is_empty()
    }

    /// Whether it is proved that no test that tells apart as much has a smaller height.
    pub fn is_shortest(&self) -> bool {
        self.height == self.lower_bound
    }
}

/// The ends of a test that name several states, since a [`Next::End`] has room for one.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct SharedEnds(BTreeMap<(usize, OutputId), Vec<StateId>>);

impl SharedEnds {
    /// No end names several states.
    pub const fn new() -> Self {
        SharedEnds(BTreeMap::new())
    }

    /// Makes the branch of `step` for `output` name `states`, which must not be empty.
    pub fn end(&mut self, step: usize, output: OutputId, states: &[StateId]) -> Next {
        let states = sorted_set(states.to_vec());
        let first = states[0];
        if states.len() > 1 {
            self.0.insert((step, output), states);
        }
        Next::End(first)
    }

    /// The states that a branch of `step` names, sorted. There are none if it leads to a step.
    pub fn named_by<'a>(&'a self, step: usize, branch: &'a (OutputId, Next)) -> &'a [StateId] {
        match branch {
            (_, Next::Step(_)) => &[],
            (output, Next::End(only)) => {
                self.0.get(&(step, *output)).map_or(std::slice::from_ref(only), Vec::as_slice)
            }
        }
    }

    /// The states of each end that names several.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = &[StateId]> {
        self.0.values().map(Vec::as_slice)
    }
}

/// Starts that a test can leave together, and why it does.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Confusion {
    /// Two or more starts, sorted.
    pub starts: Vec<StateId>,
    /// Whether they are equivalent, so that no test could tell any two of them apart.
    pub are_equivalent: bool,
    /// The inputs of one such run that take some of them to the same state, or to equivalent ones.
    pub merged_by: Vec<InputId>,
    /// The states that this run may leave the machine in, sorted.
    pub left_in: Vec<StateId>,
}

/// The answers by which a system can keep two starts possible for ever, beginning at node 0.
///
/// The groups of node 0 are two or more of the asked states, each alone.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Obstacle {
    /// The nodes, which answers refer to by position.
    pub nodes: Vec<ObstacleNode>,
}

/// Two or more starts that the tester has not told apart.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ObstacleNode {
    /// For each start, states that it may have led to, sorted. An observable machine has one each.
    pub groups: Vec<Vec<StateId>>,
    /// For each input that may be applied in all of those states: an output, and what it does.
    pub answers: Vec<(InputId, OutputId, Setback)>,
}

/// How an answer keeps the tester from knowing the start.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Setback {
    /// Two starts are merged.
    Merge {
        /// States of two different groups, which can both give the answer.
        sources: [StateId; 2],
        /// Where both can go with it.
        target: StateId,
    },
    /// The groups of this node are possible after it.
    Node(usize),
}
