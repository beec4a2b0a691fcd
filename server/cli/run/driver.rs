//! Where `run` gets its next input from.

use homing_core::{
    Cancel, Goal, InputId, Machine, Next, OutputId, StateId, Strategy, Test, check_test,
};
use homing_syntax::fsm;

use crate::error::{Error, Result};
use crate::outcome::Outcome;
use crate::source::Source;

pub(super) enum Driver<'a> {
    /// A valid test. `step` is `None` once it has ended.
    Written {
        machine: &'a Machine,
        test: Test,
        step: Option<usize>,
        possible: Vec<StateId>,
    },
    OnTheFly(Box<Strategy<'a>>),
}

impl<'a> Driver<'a> {
    pub(super) fn written(machine: &'a Machine, test: Test, goal: &Goal) -> Self {
        Driver::Written {
            machine,
            step: (!test.steps.is_empty()).then_some(0),
            test,
            possible: goal.states.clone(),
        }
    }

    pub(super) fn on_the_fly(strategy: Strategy<'a>) -> Self {
        Driver::OnTheFly(Box::new(strategy))
    }

    /// A wrong test could name a wrong state, so it is never run.
    pub(super) fn of_test_block(source: &'a Source, name: &str) -> Result<Self> {
        let model = source.model();
        let Some(block) = model.tests.iter().find(|block| block.name == name) else {
            let nearest =
                homing_syntax::nearest(name, model.tests.iter().map(|block| block.name.as_str()));
            let hint = nearest
                .map(|nearest| format!("; did you mean {}?", fsm::show(nearest)))
                .unwrap_or_default();
            return Err(Error::new(format_args!(
                "{} has no test {}{hint}",
                source.name,
                fsm::show(name)
            )));
        };
        if let Some((aim, test)) = block.aim.as_ref().zip(block.test.as_ref()) {
            let goal = aim.goal(&model.machine);
            if check_test(&model.machine, &goal, test, &Cancel::default())?.fault.is_none() {
                return Ok(Driver::written(&model.machine, test.clone(), &goal));
            }
        }
        let message = format_args!(
            "the test {} is wrong, so it was not run; `homing check` shows why",
            fsm::show(name)
        );
        Err(Error::new(message).with_outcome(Outcome::Failed))
    }

    pub(super) fn possible(&self) -> &[StateId] {
        match self {
            Driver::Written { possible, .. } => possible,
            Driver::OnTheFly(strategy) => strategy.possible(),
        }
    }

    pub(super) fn next_input(&mut self) -> Result<Option<InputId>> {
        match self {
            Driver::Written { test, step, .. } => Ok(step.map(|step| test.steps[step].input)),
            Driver::OnTheFly(strategy) => Ok(strategy.next_input(&Cancel::default())?),
        }
    }

    /// False, and no change, if no possible state gives the output, even where a shared step lists it.
    pub(super) fn observe(&mut self, output: OutputId) -> bool {
        let (machine, test, step, possible) = match self {
            Driver::Written { machine, test, step, possible } => (machine, test, step, possible),
            Driver::OnTheFly(strategy) => return strategy.observe(output),
        };
        let Some(current) = step.map(|step| &test.steps[step]) else { return false };
        let after = machine
            .successors(possible, current.input)
            .into_iter()
            .flatten()
            .find(|branch| branch.0 == output);
        let Some(((_, after), &(_, next))) =
            after.zip(current.branches.iter().find(|branch| branch.0 == output))
        else {
            return false;
        };
        *possible = after;
        *step = if let Next::Step(next) = next { Some(next) } else { None };
        true
    }
}
