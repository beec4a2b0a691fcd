//! Which single states the tester can force to a target, and in how many steps.
//!
//! It goes backwards from the target, breadth first. An input forces its state once the last of its
//! answers is forced. It takes the state to be known after each step, so it is exact for an
//! observable machine and gives only lower bounds for any other.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use crate::ids::{InputId, StateId};
use crate::machine::Machine;
use crate::test_case::FirstStep;

pub(crate) struct Forcing {
    target: StateId,
    steps: Vec<Option<FirstStep>>,
    reaches_all: bool,
}

impl Forcing {
    pub(crate) fn new(machine: &Machine, target: StateId) -> Self {
        let reversed = machine.reversed();
        let mut steps = vec![None; machine.state_count()];
        steps[target.index()] = Some(FirstStep { height: 0, input: InputId::default() });
        let mut unforced_answers = FxHashMap::default();
        let mut queue = VecDeque::from([(target, 0)]);
        while let Some((state, height)) = queue.pop_front() {
            for edge in reversed.edges(state) {
                let (source, input) = (edge.target, edge.input);
                if steps[source.index()].is_some() {
                    continue;
                }
                let left = unforced_answers
                    .entry((source, input))
                    .or_insert(machine.answers(source, input).len());
                *left -= 1;
                // States come in the order of their heights, so the last answer is the highest.
                if *left == 0 {
                    steps[source.index()] = Some(FirstStep { height: height + 1, input });
                    queue.push_back((source, height + 1));
                }
            }
        }
        Forcing { target, reaches_all: steps.iter().all(Option::is_some), steps }
    }

    pub(crate) fn target(&self) -> StateId {
        self.target
    }

    /// `None` if the system can keep away from the target for ever.
    pub(crate) fn first_step(&self, state: StateId) -> Option<FirstStep> {
        self.steps[state.index()]
    }

    /// Whether every state can be forced to the target.
    pub(crate) fn reaches_all(&self) -> bool {
        self.reaches_all
    }
}
