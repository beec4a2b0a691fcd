//! Test cases: acyclic graphs of steps.

use rustc_hash::FxHashMap;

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

/// A step on a cycle, given the test's [forward order](Test::forward_order).
///
/// Each step that `order` leaves out follows another such step, so walking back must repeat one.
pub(crate) fn step_on_cycle(test: &Test, order: &[usize]) -> Option<usize> {
    let mut left_out = vec![true; test.steps.len()];
    for &step in order {
        left_out[step] = false;
    }
    let mut before = vec![0; test.steps.len()];
    for step in (0..test.steps.len()).filter(|&step| left_out[step]) {
        for next in test.steps[step].following() {
            before[next] = step;
        }
    }
    let first = left_out.iter().position(|&left_out| left_out)?;
    Some((0..test.steps.len()).fold(first, |step, _| before[step]))
}

/// Merges the steps that do the same from there on, and orders them. Also says where each one went.
pub(crate) fn share_equal_steps(mut draft: Test) -> (Test, Vec<usize>) {
    let mut shared_numbers = vec![0; draft.steps.len()];
    let mut known: FxHashMap<Step, usize> = FxHashMap::default();
    let mut shared = Test::default();
    for number in draft.forward_order().into_iter().rev() {
        let step = renumbered(&mut draft.steps[number], &shared_numbers);
        shared_numbers[number] = *known.entry(step).or_insert_with_key(|step| {
            shared.steps.push(step.clone());
            shared.steps.len() - 1
        });
    }
    let order = shared.forward_order();
    let mut places = vec![0; order.len()];
    for (place, &number) in order.iter().enumerate() {
        places[number] = place;
    }
    let steps =
        order.iter().map(|&number| renumbered(&mut shared.steps[number], &places)).collect();
    (Test { steps }, shared_numbers.iter().map(|&number| places[number]).collect())
}

/// Takes the step's branches.
fn renumbered(step: &mut Step, numbers: &[usize]) -> Step {
    let mut branches = std::mem::take(&mut step.branches);
    for (_, next) in &mut branches {
        if let Next::Step(number) = next {
            *number = numbers[*number];
        }
    }
    Step { input: step.input, branches }
}
