//! Checks a test by pushing the possible states through its steps, in order.
//!
//! A run's future depends only on its step and state, so the cost is the number of those that can
//! occur, not the number of runs.

use std::collections::BTreeSet;

use crate::goal::{Goal, GoalKind};
use crate::ids::{InputId, OutputId, StateId};
use crate::limits::{Cancel, Error, Limit, MAX_TEST_WORK};
use crate::machine::{Machine, Transition};
use crate::test_case::{Next, Test, step_on_cycle};

/// What [`check_test`] found.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct TestCheck {
    /// The states that are possible as each step begins, sorted. Empty where no run gets there.
    pub possible: Vec<Vec<StateId>>,
    /// The first fault, or `None` if the test is valid.
    pub fault: Option<TestFault>,
    /// The [dead ends](Machine::is_dead_end) that a run can enter from another state, sorted.
    pub dead_ends: Vec<StateId>,
}

/// A run that breaks a test.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct TestFault {
    /// What goes wrong.
    pub kind: FaultKind,
    /// The step where it does (0 for a test without steps).
    pub step: usize,
    /// The state that the run starts in. `None` for a fault that needs no run.
    pub start: Option<StateId>,
    /// The run's transitions. For a kind with an `output`, the last one gives that output.
    pub run: Vec<Transition>,
    /// Set if the step does what the goal avoids. The kind is then [`FaultKind::UndefinedInput`],
    /// for the input is defined in that state but may not be used there.
    pub avoided: Option<Avoided>,
}

/// What a step does although its goal avoids it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Avoided {
    /// It applies this input.
    Input(InputId),
    /// It can take this transition, into an avoided state.
    State(Transition),
}

/// The ways in which a test can be wrong.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum FaultKind {
    /// There are no steps, but something is left to do.
    Empty,
    /// The step lies on a cycle.
    Cycle,
    /// The step has two branches for this output.
    RepeatedBranch { output: OutputId },
    /// This possible state does not define the step's input.
    UndefinedInput { state: StateId },
    /// This output can come, and has no branch.
    MissingBranch { output: OutputId },
    /// The test ends in `claimed`, but the machine can be in `actual`.
    WrongEnd { output: OutputId, claimed: StateId, actual: StateId },
    /// The test truly ends in `actual`, which is not the state to go to.
    WrongGoal { output: OutputId, actual: StateId },
    /// Another run does something else at this point: it applies `other`, or (`None`) it has ended.
    NotPreset { other: Option<InputId> },
}

/// Checks `test` against the machine and the goal.
pub fn check_test(
    machine: &Machine,
    goal: &Goal,
    test: &Test,
    cancel: &Cancel,
) -> Result<TestCheck, Error> {
    if goal.kind != GoalKind::Home {
        return Err(Error::UnsupportedGoal);
    }
    if !ids_are_known(machine, goal, test) {
        return Err(Error::UnknownId);
    }
    let branches: Vec<Vec<(OutputId, Next)>> =
        test.steps.iter().map(|step| sorted_by_output(&step.branches)).collect();
    let order = test.forward_order();
    let arrivals = vec![Vec::new(); test.steps.len()];
    let mut checker =
        Checker { machine, goal, test, branches, arrivals, dead_ends: BTreeSet::new() };
    let fault = match checker.fault_of_shape(&order) {
        Some((kind, step)) => {
            Some(TestFault { kind, step, start: None, run: Vec::new(), avoided: None })
        }
        None => checker.follow_runs(&order, cancel)?.or_else(|| checker.fault_of_preset(&order)),
    };
    let possible = checker
        .arrivals
        .iter()
        .map(|arrivals| arrivals.iter().map(|arrival| arrival.state).collect())
        .collect();
    let dead_ends = checker.dead_ends.into_iter().collect();
    Ok(TestCheck { possible, fault, dead_ends })
}

struct Checker<'a> {
    machine: &'a Machine,
    goal: &'a Goal,
    test: &'a Test,
    branches: Vec<Vec<(OutputId, Next)>>,
    arrivals: Vec<Vec<Arrival>>,
    dead_ends: BTreeSet<StateId>,
}

/// One way to begin a step in a state.
#[derive(Clone, Copy)]
struct Arrival {
    state: StateId,
    /// The step before, the arrival there, and the output that it got.
    from: Option<(u32, u32, OutputId)>,
}

impl Checker<'_> {
    fn fault_of_shape(&self, order: &[usize]) -> Option<(FaultKind, usize)> {
        if self.test.steps.is_empty() {
            let states = &self.goal.states;
            let done = states.len() < 2
                && states.iter().all(|&state| self.goal.goto.is_none_or(|goto| goto == state));
            return (!done).then_some((FaultKind::Empty, 0));
        }
        for (step, branches) in self.branches.iter().enumerate() {
            if let Some(twice) = branches.windows(2).find(|two| two[0].0 == two[1].0) {
                return Some((FaultKind::RepeatedBranch { output: twice[0].0 }, step));
            }
        }
        step_on_cycle(self.test, order).map(|step| (FaultKind::Cycle, step))
    }

    /// Goes on past a fault, so that `possible` helps to mend the test.
    fn follow_runs(
        &mut self,
        order: &[usize],
        cancel: &Cancel,
    ) -> Result<Option<TestFault>, Error> {
        if let Some(first) = self.arrivals.first_mut() {
            first.extend(self.goal.states.iter().map(|&state| Arrival { state, from: None }));
        }
        let (mut fault, mut work) = (None, 0);
        for &step in order {
            cancel.check()?;
            self.arrivals[step].sort_by_key(|arrival| arrival.state);
            self.arrivals[step].dedup_by_key(|arrival| arrival.state);
            let input = self.test.steps[step].input;
            for index in 0..self.arrivals[step].len() {
                let state = self.arrivals[step][index].state;
                let edges = self.machine.answers(state, input);
                work += edges.len() as u64;
                Limit::TestWork.check(work, MAX_TEST_WORK)?;
                let avoided = self.avoided(state, input);
                if (edges.is_empty() || avoided.is_some()) && fault.is_none() {
                    let kind = FaultKind::UndefinedInput { state };
                    fault = Some(TestFault { avoided, ..self.fault(kind, step, index) });
                }
                for edge in edges {
                    let (output, target) = (edge.output, edge.target);
                    if target != state && self.machine.is_dead_end(target) {
                        self.dead_ends.insert(target);
                    }
                    if let Some(kind) = self.follow_branch(step, index, output, target)
                        && fault.is_none()
                    {
                        let found = fault.insert(self.fault(kind, step, index));
                        found.run.push(edge.from(state));
                    }
                }
            }
        }
        Ok(fault)
    }

    fn avoided(&self, state: StateId, input: InputId) -> Option<Avoided> {
        if self.goal.avoided_inputs.contains(&input) {
            return Some(Avoided::Input(input));
        }
        let mut leaving =
            self.machine.answers(state, input).iter().filter(|edge| edge.target != state);
        let entering = leaving.find(|edge| self.goal.avoided_states.contains(&edge.target))?;
        Some(Avoided::State(entering.from(state)))
    }

    fn follow_branch(
        &mut self,
        step: usize,
        arrival: usize,
        output: OutputId,
        actual: StateId,
    ) -> Option<FaultKind> {
        match self.branch(step, output) {
            None => Some(FaultKind::MissingBranch { output }),
            Some(Next::End(claimed)) if claimed != actual => {
                Some(FaultKind::WrongEnd { output, claimed, actual })
            }
            Some(Next::End(_)) => self
                .goal
                .goto
                .filter(|&goto| goto != actual)
                .map(|_| FaultKind::WrongGoal { output, actual }),
            Some(Next::Step(next)) => {
                self.arrivals[next].push(Arrival {
                    state: actual,
                    from: Some((step as u32, arrival as u32, output)),
                });
                None
            }
        }
    }

    fn branch(&self, step: usize, output: OutputId) -> Option<Next> {
        let branches = &self.branches[step];
        branches
            .binary_search_by_key(&output, |branch| branch.0)
            .ok()
            .map(|index| branches[index].1)
    }

    /// Every run must do at each depth what the first run to get there did.
    fn fault_of_preset(&self, order: &[usize]) -> Option<TestFault> {
        let first = self.test.steps.first().filter(|_| self.goal.preset)?;
        let mut sequence = vec![Some(first.input)];
        let mut depths = vec![None; self.test.steps.len()];
        depths[0] = Some(0);
        for &step in order {
            let Some(depth) = depths[step] else { continue };
            let input = self.test.steps[step].input;
            for (index, arrival) in self.arrivals[step].iter().enumerate() {
                for edge in self.machine.answers(arrival.state, input) {
                    let (then, uneven) = match self.branch(step, edge.output) {
                        Some(Next::Step(next)) => (
                            Some(self.test.steps[next].input),
                            *depths[next].get_or_insert(depth + 1) != depth + 1,
                        ),
                        _ => (None, false),
                    };
                    if sequence.len() == depth + 1 {
                        sequence.push(then);
                    }
                    // Runs that meet at different depths go on alike, so one ends before the other.
                    if uneven || sequence[depth + 1] != then {
                        let other = sequence[depth + 1].filter(|&other| Some(other) != then);
                        let mut fault = self.fault(FaultKind::NotPreset { other }, step, index);
                        fault.run.push(edge.from(arrival.state));
                        return Some(fault);
                    }
                }
            }
        }
        None
    }

    fn fault(&self, kind: FaultKind, step: usize, arrival: usize) -> TestFault {
        let mut run = Vec::new();
        let mut here = self.arrivals[step][arrival];
        while let Some((step, arrival, output)) = here.from {
            let before = self.arrivals[step as usize][arrival as usize];
            run.push(Transition {
                source: before.state,
                input: self.test.steps[step as usize].input,
                output,
                target: here.state,
            });
            here = before;
        }
        run.reverse();
        TestFault { kind, step, start: Some(here.state), run, avoided: None }
    }
}

fn sorted_by_output(branches: &[(OutputId, Next)]) -> Vec<(OutputId, Next)> {
    let mut branches = branches.to_vec();
    branches.sort_by_key(|branch| branch.0);
    branches
}

fn ids_are_known(machine: &Machine, goal: &Goal, test: &Test) -> bool {
    machine.has_states(goal.states.iter().chain(&goal.goto).chain(&goal.avoided_states))
        && goal.avoided_inputs.iter().all(|input| input.index() < machine.input_count())
        && test.steps.iter().all(|step| {
            step.input.index() < machine.input_count()
                && step.following().all(|next| next < test.steps.len())
        })
}
