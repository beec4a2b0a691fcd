//! Tells suspects apart, by finding out which of their machines the system is.
//!
//! There may be thousands, and a [`Fingerprint`] compares each two of its candidates. So a trial
//! takes the likeliest suspect and a few rivals. Its runs mostly rule out many others too.
//!
//! Only the history takes note of the answers. They are not judged here, since a trial leaves the
//! machine on purpose.

use rustc_hash::FxHashSet;

use crate::comparison::{Candidate, Fingerprint, Move};
use crate::conformance::findings::{Suspect, changed};
use crate::conformance::history::History;
use crate::conformance::system::System;
use crate::ids::StateId;
use crate::limits::{Budget, Cancel, Error};
use crate::machine::Machine;

const RIVALS: usize = 5;
const MAX_TRIALS: usize = 24;
/// Planning a trial takes time in proportion to the machine, so a large one gets fewer.
const MAX_TRIALS_TIMES_TRANSITIONS: usize = 500_000;
/// A reset may take a real system a second.
const MAX_RESETS: usize = 60;
/// A nondeterministic system may never give the answer that would end a trial.
const MIN_MOVES: usize = 100;

pub(super) struct Trials<'a> {
    machine: &'a Machine,
    initial: &'a [StateId],
    /// The pairs of a leader and a rival that have had their trial.
    tried: FxHashSet<[Suspect; 2]>,
    trials_left: usize,
    resets_left: usize,
    max_moves: usize,
}

impl<'a> Trials<'a> {
    /// `failing_length` is that of the failing run, and so about the way to the suspects.
    pub(super) fn new(machine: &'a Machine, initial: &'a [StateId], failing_length: usize) -> Self {
        let affordable = MAX_TRIALS_TIMES_TRANSITIONS / machine.transition_count().max(1);
        Trials {
            machine,
            initial,
            tried: FxHashSet::default(),
            trials_left: affordable.clamp(2, MAX_TRIALS),
            resets_left: MAX_RESETS,
            max_moves: MIN_MOVES + RIVALS * failing_length,
        }
    }

    /// Runs one trial among the suspects. False if there is none to run.
    pub(super) fn run_next(
        &mut self,
        suspects: &[Suspect],
        history: &mut History<'_>,
        cancel: &Cancel,
    ) -> bool {
        let Some((&leader, others)) = suspects.split_first() else { return false };
        let rivals = others.iter().copied().filter(|&rival| self.tried.insert([leader, rival]));
        let field: Vec<Suspect> = [leader].into_iter().chain(rivals.take(RIVALS)).collect();
        if field.len() == 1 || self.trials_left == 0 || self.resets_left == 0 {
            return false;
        }
        self.trials_left -= 1;
        // A trial that is cancelled or too large leaves the suspects as they are.
        self.run(&field, history, cancel).is_ok()
    }

    fn run(
        &mut self,
        field: &[Suspect],
        history: &mut History<'_>,
        cancel: &Cancel,
    ) -> Result<(), Error> {
        let candidates = field.iter().map(|&it| self.candidate(it));
        let candidates = candidates.collect::<Result<Vec<_>, _>>()?;
        // This is enough to cross the machine a few times, with all of the candidates in step.
        let budget = Budget((100_000 + 4 * field.len() * self.machine.transition_count()) as u64);
        let mut fingerprint = Fingerprint::new(&candidates, true, budget, cancel)?;
        for _ in 0..self.max_moves {
            cancel.check()?;
            match fingerprint.next_move(cancel)? {
                Move::Apply(input) => fingerprint.observe(history.apply(input)),
                Move::Reset if self.resets_left > 0 && history.inputs_left() > 0 => {
                    self.resets_left -= 1;
                    history.reset();
                }
                Move::Reset | Move::Stop(_) => break,
            }
        }
        Ok(())
    }

    fn candidate(&self, suspect: Suspect) -> Result<Candidate, Error> {
        Candidate::new(changed(self.machine, &[suspect])?, self.initial[0], self.machine.inputs())?
            .more_initial_states(self.initial.iter().copied())
    }
}
