//! One of the runs that a log interleaves. A log that names no sessions has just one.

use std::rc::Rc;

use homing_core::{InputId, OutputId, StateId};

/// A report can show at least this many steps before a failure, and at most twice as many.
const KEPT_STEPS: usize = 100;

/// An input and its output, after their line in the log.
type Step = (u64, InputId, OutputId);

/// Steps in a row, and the states that were possible before the first.
struct Stretch {
    /// Shared, since each of many sessions may begin with all of the machine's states.
    starts: Rc<[StateId]>,
    steps: Vec<Step>,
}

pub(super) struct Session {
    pub(super) name: Option<String>,
    pub(super) possible: Vec<StateId>,
    pub(super) steps: u64,
    /// The number of steps after which one state was first left.
    pub(super) known_after: Option<u64>,
    /// The stretch before the current one, and the current one. A report replays them, so only
    /// two sets of states are kept, and not one for each step.
    stretches: [Stretch; 2],
}

impl Session {
    pub(super) fn new(name: Option<&str>, starts: &Rc<[StateId]>) -> Self {
        let stretch = || Stretch { starts: Rc::clone(starts), steps: Vec::new() };
        Session {
            name: name.map(str::to_owned),
            possible: starts.to_vec(),
            steps: 0,
            known_after: (starts.len() == 1).then_some(0),
            stretches: [stretch(), stretch()],
        }
    }

    /// Adds a step that fits the machine, and leaves these states possible.
    pub(super) fn record(&mut self, step: Step, possible: &[StateId]) {
        possible.clone_into(&mut self.possible);
        self.possible.shrink_to_fit();
        self.steps += 1;
        if possible.len() == 1 {
            self.known_after.get_or_insert(self.steps);
        }
        self.stretches[1].steps.push(step);
        if self.stretches[1].steps.len() == KEPT_STEPS {
            self.stretches.swap(0, 1);
            self.stretches[1] = Stretch { starts: possible.into(), steps: Vec::new() };
        }
    }

    /// The last steps, and the states that were possible before them.
    pub(super) fn last_steps(&self) -> (&[StateId], impl Iterator<Item = Step>) {
        let steps = self.stretches.iter().flat_map(|stretch| &stretch.steps);
        (&self.stretches[0].starts, steps.copied())
    }
}
