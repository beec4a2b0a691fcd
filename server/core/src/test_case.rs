//! Test cases: acyclic graphs of steps.

use rustc_hash::FxHashMap;

use crate::ids::{InputId, OutputId, StateId};
use crate::machine::Machine;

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

/// How a shortest test begins, as the tables for pairs and for single states give it.
#[derive(Clone, Copy)]
pub(crate) struct FirstStep {
    /// The height of the whole test.
    pub(crate) height: u32,
    pub(crate) input: InputId,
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

    /// The dead ends that a run can enter, given the states that are `possible` at each step.
    ///
    /// It takes the whole machine, since the part that a goal allows has dead ends of its own.
    pub(crate) fn dead_ends(&self, possible: &[Vec<StateId>], machine: &Machine) -> Vec<StateId> {
        let mut dead_ends: Vec<StateId> =
            machine.states().filter(|&state| machine.is_dead_end(state)).collect();
        if dead_ends.is_empty() {
            return dead_ends;
        }
        let mut is_entered = vec![false; machine.state_count()];
        for (step, possible) in self.steps.iter().zip(possible) {
            for &state in possible {
                for edge in machine.answers(state, step.input) {
                    is_entered[edge.target.index()] |= edge.target != state;
                }
            }
        }
        dead_ends.retain(|state| is_entered[state.index()]);
        dead_ends
    }
}

impl Step {
    /// The steps that its branches lead to, once for each branch.
    pub(crate) fn following(&self) -> impl Iterator<Item = usize> {
        self.branches.iter().filter_map(|&(_, next)| match next {
            Next::Step(step) => Some(step),
            Next::End(_) => None,
        })
    }
}

/// Merges the steps that do the same from there on, and puts each before those that it leads to.
///
/// It also gives the states that are possible at each step: those of all the steps merged into it.
pub(crate) fn share_equal_steps<S: Iterator<Item = StateId>>(
    mut draft: Test,
    possible_at: impl Fn(usize) -> S,
) -> (Test, Vec<Vec<StateId>>) {
    // Last steps first: once what follows them is shared, two steps do the same only if they are equal.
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
    let steps = order.iter().map(|&it| renumbered(&mut shared.steps[it], &places)).collect();

    let mut possible = vec![Vec::new(); order.len()];
    for (drafted, &number) in shared_numbers.iter().enumerate() {
        possible[places[number]].extend(possible_at(drafted));
    }
    for states in &mut possible {
        // These are mostly a few sorted runs, which the stable sort merges.
        states.sort();
        states.dedup();
    }
    (Test { steps }, possible)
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
