//! Shortens a failing run, by trying shorter ones on the system after a reset.
//!
//! First each stretch of the run is replaced by the machine's shortest way between the same two
//! states, which also drops loops. Then ever smaller blocks of inputs are left out, as in delta
//! debugging. Only a run that really failed is kept. It is short, but need not be the shortest, and
//! it may show another fault of the system than the first run did.

use super::report::Mismatch;
use super::session::{Session, Stop};
use crate::ids::{InputId, StateId};
use crate::machine::Machine;
use crate::structure::Routes;

/// A reset may take a real system a second, so this many keep the wait to minutes.
const MAX_ATTEMPTS: usize = 400;
/// How often a run is tried on a nondeterministic machine. It finds 9 in 10 of the runs that fail
/// one time in four.
const NONDETERMINISTIC_TRIES: usize = 8;

/// The attempts are used up, or the system can take no more inputs.
struct GiveUp;

struct Shrinker<'s, 'a> {
    session: &'s mut Session<'a>,
    best: Mismatch,
    attempts_left: usize,
    /// How often each run is tried.
    tries: usize,
}

/// `is_deterministic` says that the machine allows one run for any inputs after a reset.
pub(super) fn shrink(
    session: &mut Session<'_>,
    mismatch: Mismatch,
    is_deterministic: bool,
) -> Mismatch {
    let tries = if is_deterministic { 1 } else { NONDETERMINISTIC_TRIES };
    let first_length = mismatch.first_length;
    let mut shrinker = Shrinker { session, best: mismatch, attempts_left: MAX_ATTEMPTS, tries };
    while let Ok(true) = shrinker.shorten_once() {}
    Mismatch { first_length, ..shrinker.best }
}

impl Shrinker<'_, '_> {
    fn shorten_once(&mut self) -> Result<bool, GiveUp> {
        Ok(self.take_a_short_cut()? || self.leave_out_a_block()?)
    }

    /// Replaces the inputs between two points by a shorter way. True once such a run has failed.
    fn take_a_short_cut(&mut self) -> Result<bool, GiveUp> {
        let (inputs, states) = (self.inputs(), self.states_before_each_input());
        for from in 0..inputs.len() - 1 {
            // The search counts as an attempt, or a long run on a large machine would take too long.
            self.spend_attempt()?;
            let ways = shortest_ways(self.session.machine(), states[from]);
            // A fault tends to lie shortly before the answer that shows it, so the end is kept,
            // and ever more of it.
            let kept_lengths = std::iter::successors(Some(1), |kept| Some(kept + 1 + kept / 8));
            for kept in kept_lengths.take_while(|kept| from + kept < inputs.len()) {
                let to = inputs.len() - kept;
                let way = ways.way_to(states[to].index() as u32);
                if way.len() < to - from
                    && self.fails(&[&inputs[..from], &way, &inputs[to..]].concat())?
                {
                    return Ok(true);
                }
            }
        }
        Ok(false)
    }

    /// Leaves out halves, then quarters and so on, but never the last input, which shows the fault.
    fn leave_out_a_block(&mut self) -> Result<bool, GiveUp> {
        let inputs = self.inputs();
        let halves = std::iter::successors(Some(inputs.len() / 2), |width| Some(width / 2));
        for width in halves.take_while(|&width| width > 0) {
            for from in (0..inputs.len() - width).step_by(width) {
                if self.fails(&[&inputs[..from], &inputs[from + width..]].concat())? {
                    return Ok(true);
                }
            }
        }
        Ok(false)
    }

    /// Tries the inputs, and keeps the run if it fails.
    fn fails(&mut self, inputs: &[InputId]) -> Result<bool, GiveUp> {
        for _ in 0..self.tries {
            self.spend_attempt()?;
            match self.session.play(inputs) {
                // A run that was cut may come to an input that is undefined there, and so pass.
                Ok(_) => {}
                // A crash must not turn into a wrong answer, nor the other way round.
                Err(Stop::Mismatch(other)) if other.is_breakdown != self.best.is_breakdown => {}
                Err(Stop::Early(_)) => return Err(GiveUp),
                Err(Stop::Mismatch(mismatch)) => {
                    self.best = mismatch;
                    return Ok(true);
                }
            }
        }
        Ok(false)
    }

    fn spend_attempt(&mut self) -> Result<(), GiveUp> {
        self.attempts_left = self.attempts_left.checked_sub(1).ok_or(GiveUp)?;
        Ok(())
    }

    fn inputs(&self) -> Vec<InputId> {
        self.best.trace.iter().map(|&(input, _)| input).collect()
    }

    /// One state that is possible before each input of the run.
    fn states_before_each_input(&self) -> Vec<StateId> {
        let mut possible = self.best.starts.clone();
        let before = self.best.trace.iter().map(|&(input, output)| {
            let after = self.session.machine().states_after(&possible, input, output);
            std::mem::replace(&mut possible, after)[0]
        });
        before.collect()
    }
}

/// The shortest ways from the start to all states.
fn shortest_ways(machine: &Machine, start: StateId) -> Routes<InputId> {
    let mut routes = Routes::default();
    routes.restart(start.index() as u32);
    while let Some((state, distance)) = routes.next_node() {
        for edge in machine.edges(StateId::new(state as usize)) {
            routes.reach(state, edge.input, edge.target.index() as u32, distance + 1);
        }
    }
    routes
}
