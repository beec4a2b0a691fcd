//! Test cases, and what they are meant to achieve.

use crate::ids::{InputId, OutputId, StateId};

/// An adaptive test: an acyclic graph of steps that starts at step 0.
///
/// A test without steps applies nothing.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Test {
    /// The steps, which [`Next::Step`] refers to by position.
    pub steps: Vec<Step>,
}

/// Applies one input and branches on the output.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Step {
    /// The input to apply.
    pub input: InputId,
    /// What follows each output. Any other output means that the system does not match the machine.
    pub branches: Vec<(OutputId, Next)>,
}

/// What follows an output.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Next {
    /// Go on with this step.
    Step(usize),
    /// The test ends, and the machine is in this state.
    End(StateId),
}

/// What a test must achieve.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Goal {
    /// The states that the machine may start in: sorted, each once.
    pub states: Vec<StateId>,
    /// The state that every run must end in, if it matters.
    pub goto: Option<StateId>,
    /// Whether every run must apply the same inputs.
    pub preset: bool,
}

impl Test {
    /// The number of inputs in the longest run. Steps on a cycle do not count.
    pub fn height(&self) -> usize {
        let mut depths = vec![0; self.steps.len()];
        if let Some(start) = depths.first_mut() {
            *start = 1;
        }
        for step in self.forward_order() {
            if depths[step] > 0 {
                for next in self.steps[step].following() {
                    depths[next] = depths[next].max(depths[step] + 1);
                }
            }
        }
        depths.into_iter().max().unwrap_or(0)
    }

    /// Each step before those that it leads to. Steps on or behind a cycle are left out.
    pub(crate) fn forward_order(&self) -> Vec<usize> {
        let mut waiting = vec![0usize; self.steps.len()];
        for next in self.steps.iter().flat_map(Step::following) {
            waiting[next] += 1;
        }
        let mut order: Vec<usize> =
            (0..self.steps.len()).filter(|&step| waiting[step] == 0).collect();
        let mut done = 0;
        while let Some(&step) = order.get(done) {
            done += 1;
            for next in self.steps[step].following() {
                waiting[next] -= 1;
                if waiting[next] == 0 {
                    order.push(next);
                }
            }
        }
        order
    }
}

impl Step {
    pub(crate) fn following(&self) -> impl Iterator<Item = usize> {
        self.branches.iter().filter_map(|&(_, next)| match next {
            Next::Step(step) => Some(step),
            Next::End(_) => None,
        })
    }
}

impl Goal {
    /// Find out the current state, having started in any of `states`.
    pub fn home(states: impl IntoIterator<Item = StateId>) -> Self {
        let mut states: Vec<StateId> = states.into_iter().collect();
        states.sort_unstable();
        states.dedup();
        Goal { states, goto: None, preset: false }
    }

    /// Also end in this state.
    pub fn goto(self, goto: Option<StateId>) -> Self {
        Goal { goto, ..self }
    }

    /// Also apply one fixed sequence of inputs.
    pub fn preset(self, preset: bool) -> Self {
        Goal { preset, ..self }
    }
}
