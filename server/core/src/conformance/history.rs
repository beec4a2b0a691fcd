//! Remembers every run of a system, across the sessions of one inquiry.

use super::system::{Progress, System};
use crate::ids::{InputId, OutputId};

/// Each input with its answer, since a reset.
pub(super) type Run = Vec<(InputId, OutputId)>;

/// A system, with all that it has answered. It is a [`System`] itself, so nothing passes it by.
pub(super) struct History<'a> {
    system: &'a mut dyn System,
    /// Just one without a reset. A breakdown is no answer, so it is left out.
    runs: Vec<Run>,
    answered: u64,
    inputs_left: u64,
    /// The most that any one session has covered.
    covered: usize,
    is_lost: bool,
}

impl<'a> History<'a> {
    pub(super) fn new(
        system: &'a mut dyn System,
        has_reset: bool,
        max_inputs: Option<u64>,
    ) -> Self {
        let runs = if has_reset { Vec::new() } else { vec![Run::new()] };
        let inputs_left = max_inputs.unwrap_or(u64::MAX);
        History { system, runs, answered: 0, inputs_left, covered: 0, is_lost: false }
    }

    pub(super) fn runs(&self) -> &[Run] {
        &self.runs
    }

    pub(super) fn answered(&self) -> u64 {
        self.answered
    }

    pub(super) fn inputs_left(&self) -> u64 {
        self.inputs_left
    }

    /// Whether two runs went alike up to an input, and then answered it differently.
    pub(super) fn has_conflict(&self) -> bool {
        // Sorting puts two such runs side by side, if there are any.
        let mut runs: Vec<&Run> = self.runs.iter().collect();
        runs.sort_unstable();
        runs.windows(2).any(|pair| {
            let parting = pair[0].iter().zip(pair[1]).find(|(a, b)| a != b);
            parting.is_some_and(|((input, _), (other_input, _))| input == other_input)
        })
    }
}

impl System for History<'_> {
    fn apply(&mut self, input: InputId) -> Option<OutputId> {
        if self.is_lost {
            return None;
        }
        self.inputs_left = self.inputs_left.checked_sub(1)?;
        let output = self.system.apply(input);
        self.is_lost = output.is_none();
        if let Some(output) = output.filter(|&it| !self.system.is_breakdown(it)) {
            self.answered += 1;
            if let Some(run) = self.runs.last_mut() {
                run.push((input, output));
            }
        }
        output
    }

    fn reset(&mut self) -> bool {
        self.is_lost = self.is_lost || !self.system.reset();
        self.runs.push(Run::new());
        !self.is_lost
    }

    fn is_breakdown(&self, output: OutputId) -> bool {
        self.system.is_breakdown(output)
    }

    fn progress(&mut self, progress: Progress) {
        self.covered = self.covered.max(progress.covered);
        self.system.progress(Progress { inputs: self.answered, covered: self.covered });
    }
}
