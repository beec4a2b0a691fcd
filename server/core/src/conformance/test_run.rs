//! Follows a test against a system: says which input comes next, and takes the answer.

use super::possible::PossibleStates;
use crate::derive::Strategy;
use crate::ids::{InputId, OutputId};
use crate::limits::{Cancel, Error};
use crate::test_case::{Next, Test};

/// One run of a test, whether that is written out or made up on the way.
pub struct TestRun<'a> {
    possible: PossibleStates<'a>,
    source: InputSource<'a>,
    /// The input that was last given out, until its answer comes.
    awaiting: Option<InputId>,
}

enum InputSource<'a> {
    /// `step` is `None` once the test has ended.
    Written {
        test: &'a Test,
        step: Option<usize>,
    },
    OnTheFly(Box<Strategy<'a>>),
}

impl<'a> TestRun<'a> {
    /// Follows a test that is valid for the states of `start`.
    pub fn written(start: PossibleStates<'a>, test: &'a Test) -> Self {
        let step = (!test.steps.is_empty()).then_some(0);
        TestRun { possible: start, source: InputSource::Written { test, step }, awaiting: None }
    }

    /// Follows a strategy for the states of `start`.
    pub fn on_the_fly(start: PossibleStates<'a>, strategy: Strategy<'a>) -> Self {
        let source = InputSource::OnTheFly(Box::new(strategy));
        TestRun { possible: start, source, awaiting: None }
    }

    /// The states that the system may be in now.
    pub fn possible(&self) -> &PossibleStates<'a> {
        &self.possible
    }

    /// The input to apply, or `None` once the test has ended.
    pub fn next_input(&mut self, cancel: &Cancel) -> Result<Option<InputId>, Error> {
        self.awaiting = match &mut self.source {
            InputSource::Written { step: None, .. } => None,
            InputSource::Written { test, step: Some(step) } => {
                Some(test.steps.get(*step).ok_or(Error::UnknownId)?.input)
            }
            InputSource::OnTheFly(strategy) => strategy.next_input(cancel)?,
        };
        Ok(self.awaiting)
    }

    /// Takes the answer to that input. False, and no change, if no possible state gives it.
    ///
    /// That holds even where a step that several runs share lists the output.
    pub fn observe(&mut self, output: OutputId) -> bool {
        let Some(input) = self.awaiting else { return false };
        let mut after = self.possible.clone();
        let is_taken = after.observe(input, output) && self.source.advance(output);
        if is_taken {
            (self.possible, self.awaiting) = (after, None);
        }
        is_taken
    }
}

impl InputSource<'_> {
    fn advance(&mut self, output: OutputId) -> bool {
        match self {
            InputSource::Written { test, step } => {
                let branches = step.iter().flat_map(|&step| &test.steps[step].branches);
                let next = branches.copied().find(|&(listed, _)| listed == output);
                let Some((_, next)) = next else { return false };
                *step = if let Next::Step(next) = next { Some(next) } else { None };
                true
            }
            InputSource::OnTheFly(strategy) => strategy.observe(output),
        }
    }
}
