//! Follows the runs of a test one step at a time, for the checkers of homing and identifying tests.
//!
//! A run's future depends only on its step and state, so the cost is the number of those that can
//! occur, not the number of runs. A checker chooses which of them to follow, and judges the ends.
//! All else that can be wrong with a test is found here.

use std::borrow::Cow;
use std::collections::BTreeSet;

use super::definitions::{avoided, may_end_in};
use super::fault::{FaultKind, TestCheck, TestFault};
use crate::goal::Goal;
use crate::ids::{OutputId, StateId};
use crate::limits::Error;
use crate::machine::{Edge, Machine, Transition};
use crate::test_case::{Next, Step, Test};

/// The runs of one test that have been followed, and what they have shown.
pub(crate) struct Runs<'a> {
    machine: &'a Machine,
    goal: &'a Goal,
    test: &'a Test,
    /// Each step's branches, sorted by output.
    branches: Vec<Cow<'a, [(OutputId, Next)]>>,
    /// The arrivals that have been followed. Their positions are their numbers.
    followed: Vec<Arrival>,
    dead_ends: BTreeSet<StateId>,
    /// The first that was found. Runs are followed past it, so that the possible states help to
    /// mend the test.
    fault: Option<TestFault>,
}

/// One way to begin a step in a state.
#[derive(Clone, Copy)]
pub(crate) struct Arrival {
    pub(crate) step: usize,
    pub(crate) state: StateId,
    /// The number of the arrival before, and the output that it got.
    from: Option<(u32, OutputId)>,
}

impl Arrival {
    pub(crate) fn start(state: StateId) -> Self {
        Arrival { step: 0, state, from: None }
    }
}

/// A branch that ends the test, and the state that it names.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Ending {
    pub(crate) step: usize,
    pub(crate) output: OutputId,
    pub(crate) claimed: StateId,
}

impl<'a> Runs<'a> {
    pub(crate) fn new(machine: &'a Machine, goal: &'a Goal, test: &'a Test) -> Result<Self, Error> {
        let has_known_ids = |step: &Step| {
            step.input.index() < machine.input_count()
                && step.following().all(|next| next < test.steps.len())
        };
        if !goal.has_ids_of(machine) || !test.steps.iter().all(has_known_ids) {
            return Err(Error::UnknownId);
        }
        let mut branches: Vec<_> = test.steps.iter().map(|it| Cow::from(&it.branches)).collect();
        for unsorted in branches.iter_mut().filter(|it| !it.is_sorted_by_key(|&(output, _)| output))
        {
            unsorted.to_mut().sort_by_key(|&(output, _)| output);
        }
        let (followed, dead_ends) = Default::default();
        Ok(Runs { machine, goal, test, branches, followed, dead_ends, fault: None })
    }

    /// Looks for the faults that show without a run. True if there is none, and there are steps.
    ///
    /// `order` is the test's [forward order](Test::forward_order).
    pub(crate) fn can_start(&mut self, order: &[usize]) -> bool {
        let repeated = self.branches.iter().enumerate().find_map(|(step, branches)| {
            let [(output, _), _] = *branches.array_windows().find(|[a, b]| a.0 == b.0)?;
            Some((FaultKind::RepeatedBranch { output }, step))
        });
        let is_empty = self.test.steps.is_empty();
        let is_idle = is_empty && !may_end_in(self.goal, &self.goal.states);
        let found = repeated
            .or_else(|| step_on_cycle(self.test, order).map(|step| (FaultKind::Cycle, step)))
            .or(is_idle.then_some((FaultKind::Empty, 0)));
        let fault =
            |(kind, step)| TestFault { kind, step, start: None, run: vec![], avoided: None };
        self.fault = found.map(fault);
        !is_empty && self.fault.is_none()
    }

    /// Applies the arrival's input, and returns how many transitions that followed.
    ///
    /// Where the test ends, `judge` gets the machine's state. Where it goes on, `go_on` is told.
    #[inline]
    pub(crate) fn follow(
        &mut self,
        arrival @ Arrival { step, state, .. }: Arrival,
        mut judge: impl FnMut(Ending, StateId) -> Option<FaultKind>,
        mut go_on: impl FnMut(Arrival),
    ) -> u64 {
        let (number, input) = (self.followed.len(), self.test.steps[step].input);
        self.followed.push(arrival);
        let edges = self.machine.answers(state, input);
        let avoided = avoided(self.machine, self.goal, state, input);
        if (edges.is_empty() || avoided.is_some()) && self.fault.is_none() {
            let fault = self.fault_at(number, FaultKind::UndefinedInput { state }, None);
            self.fault = Some(TestFault { avoided, ..fault });
        }
        for &edge @ Edge { output, target, .. } in edges {
            if target != state && self.machine.is_dead_end(target) {
                self.dead_ends.insert(target);
            }
            let kind = match self.branch(step, output) {
                None => Some(FaultKind::MissingBranch { output }),
                Some(Next::End(claimed)) => judge(Ending { step, output, claimed }, target),
                Some(Next::Step(step)) => {
                    go_on(Arrival { step, state: target, from: Some((number as u32, output)) });
                    None
                }
            };
            if let (Some(kind), None) = (kind, &self.fault) {
                self.fault = Some(self.fault_at(number, kind, Some(edge)));
            }
        }
        edges.len() as u64
    }

    pub(super) fn followed(&self) -> &[Arrival] {
        &self.followed
    }

    /// Frees the room of the runs so far. No arrival that they led to may be followed afterwards.
    pub(crate) fn forget(&mut self) {
        self.followed.clear();
    }

    pub(crate) fn has_fault(&self) -> bool {
        self.fault.is_some()
    }

    pub(crate) fn finish(self, possible: Vec<Vec<StateId>>) -> TestCheck {
        TestCheck { possible, fault: self.fault, dead_ends: self.dead_ends.into_iter().collect() }
    }

    pub(super) fn branch(&self, step: usize, output: OutputId) -> Option<Next> {
        let branches = &self.branches[step];
        let index = branches.binary_search_by_key(&output, |&(output, _)| output).ok()?;
        Some(branches[index].1)
    }

    /// The fault, with the run that leads to the arrival of this number and then takes `last`.
    pub(super) fn fault_at(&self, number: usize, kind: FaultKind, last: Option<Edge>) -> TestFault {
        let mut here = self.followed[number];
        let (step, mut run) = (here.step, Vec::from_iter(last.map(|edge| edge.from(here.state))));
        while let Some((number, output)) = here.from {
            let before = self.followed[number as usize];
            let input = self.test.steps[before.step].input;
            run.push(Transition { source: before.state, input, output, target: here.state });
            here = before;
        }
        run.reverse();
        TestFault { kind, step, start: Some(here.state), run, avoided: None }
    }
}

/// A step on a cycle.
///
/// Each step that `order` leaves out follows another such step. So walking back from one never
/// ends, and after as many steps as the test has, it is on a cycle.
fn step_on_cycle(test: &Test, order: &[usize]) -> Option<usize> {
    let mut left_out = vec![true; test.steps.len()];
    order.iter().for_each(|&step| left_out[step] = false);
    let first = left_out.iter().position(|&left_out| left_out)?;
    let mut before = vec![0; test.steps.len()];
    for step in (0..test.steps.len()).filter(|&step| left_out[step]) {
        test.steps[step].following().for_each(|next| before[next] = step);
    }
    Some((0..test.steps.len()).fold(first, |step, _| before[step]))
}
