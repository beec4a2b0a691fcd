//! Follows a log on the machine, and keeps only its last steps.

use std::ops::ControlFlow;

use homing_core::conformance::PossibleStates;
use homing_core::{InputId, OutputId, StateId};
use homing_syntax::Model;

use super::entry::Entry;
use crate::error::Result;
use crate::run::transcript::Transcript;
use crate::run::verdict::Verdict;
use crate::source::Source;

/// A report can show at least this many steps before a failure, and at most twice as many.
const KEPT_STEPS: usize = 100;

/// The entry that could not be followed.
pub(super) struct Obstacle {
    pub(super) line: u64,
    pub(super) input: String,
    pub(super) output: String,
    /// The input, if a possible state defines it. It is then the output that is wrong.
    pub(super) defined: Option<InputId>,
}

/// Steps in a row, each with its line, and the states that were possible before the first.
struct Stretch {
    starts: Vec<StateId>,
    steps: Vec<(u64, InputId, OutputId)>,
}

pub(super) struct Watch<'a> {
    model: &'a Model,
    pub(super) possible: PossibleStates<'a>,
    pub(super) steps: u64,
    /// The number of steps after which one state was first left.
    pub(super) known_after: Option<u64>,
    /// The first line whose input some possible states defined, and others did not.
    pub(super) partly_defined_line: Option<u64>,
    pub(super) obstacle: Option<Obstacle>,
    /// The stretch before the current one, and the current one.
    stretches: [Stretch; 2],
}

impl<'a> Watch<'a> {
    pub(super) fn new(model: &'a Model, starts: Vec<StateId>) -> Result<Self> {
        Ok(Watch {
            model,
            possible: PossibleStates::new(&model.machine, starts.iter().copied())?,
            steps: 0,
            known_after: (starts.len() == 1).then_some(0),
            partly_defined_line: None,
            obstacle: None,
            stretches: [starts.clone(), starts].map(|starts| Stretch { starts, steps: Vec::new() }),
        })
    }

    pub(super) fn observe(&mut self, entry: Entry<'_>) -> ControlFlow<()> {
        let input = self.model.find_input(entry.input);
        if self.partly_defined_line.is_none() && input.is_some_and(|it| !self.possible.allows(it)) {
            self.partly_defined_line = Some(entry.line);
        }
        let step = input.zip(self.model.classify_output(entry.output));
        let Some((input, output)) = step.filter(|step| self.possible.observe(step.0, step.1))
        else {
            self.obstacle = Some(Obstacle {
                line: entry.line,
                input: entry.input.to_owned(),
                output: entry.output.to_owned(),
                defined: input.filter(|&input| self.possible.transitions(input).next().is_some()),
            });
            return ControlFlow::Break(());
        };
        self.steps += 1;
        if self.possible.states().len() == 1 {
            self.known_after.get_or_insert(self.steps);
        }
        self.stretches[1].steps.push((entry.line, input, output));
        if self.stretches[1].steps.len() == KEPT_STEPS {
            self.stretches.swap(0, 1);
            self.stretches[1] =
                Stretch { starts: self.possible.states().to_vec(), steps: Vec::new() };
        }
        ControlFlow::Continue(())
    }

    pub(super) fn verdict(&self) -> Verdict {
        match &self.obstacle {
            None => Verdict::Pass,
            Some(Obstacle { defined: Some(_), .. }) => Verdict::Fail,
            Some(_) => Verdict::Inconclusive,
        }
    }

    /// The last steps up to a wrong output, and the line of each.
    pub(super) fn failure<'s>(&self, source: &'s Source) -> Option<(Transcript<'s>, Vec<u64>)> {
        let obstacle = self.obstacle.as_ref()?;
        let mut transcript = Transcript::new(source, self.stretches[0].starts.clone());
        let steps = self.stretches.iter().flat_map(|stretch| &stretch.steps);
        for &(_, input, output) in steps.clone() {
            transcript.push(input, self.model.output_name(output).to_owned());
        }
        transcript.push(obstacle.defined?, obstacle.output.clone());
        Some((transcript, steps.map(|step| step.0).chain([obstacle.line]).collect()))
    }
}
