//! Shortens a failing run, by trying shorter ones on the system after a reset.
//!
//! First each stretch of the run is replaced by the machine's shortest way between the same two
//! states, which also drops loops. Then ever smaller blocks of inputs are left out, as in delta
//! debugging. Only a run that really failed is kept. It is short, but need not be the shortest, and
//! it may show another fault of the system than the first run did.

use std::collections::VecDeque;

use super::coverage::with_label;
use super::report::Mismatch;
use super::session::{Session, Stop};
use crate::ids::{InputId, StateId};
use crate::machine::Machine;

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
}

pub(super) fn shrink(session: &mut Session<'_>, mismatch: Mismatch) -> Mismatch {
    let first_length = mismatch.first_length;
    let mut shrinker = Shrinker { session, best: mismatch, attempts_left: MAX_ATTEMPTS };
    while let Ok(true) = shrinker.shorten_once() {}
    Mismatch { first_length, ..shrinker.best }
}

impl Shrinker<'_, '_> {
    fn shorten_once(&mut self) -> Result<bool, GiveUp> {
        Ok(self.take_a_short_cut()? || self.leave_out_a_block()?)
    }

    fn take_a_short_cut(&mut self) -> Result<bool, GiveUp> {
        let (inputs, states) = (self.inputs(), self.states_before_each_input());
        for from in 0..inputs.len() - 1 {
            self.spend_attempt()?;
            let ways = ShortestWays::new(self.session.machine, states[from]);
            // A fault tends to lie shortly before the answer that shows it, so the end is kept,
            // and ever more of it.
            let kept_lengths = std::iter::successors(Some(1), |kept| Some(kept + 1 + kept / 8));
            for kept in kept_lengths.take_while(|kept| from + kept < inputs.len()) {
                let to = inputs.len() - kept;
                let way = ways.to(states[to]);
                if way.len() < to - from
                    && self.fails(&[&inputs[..from], &way, &inputs[to..]].concat())?
                {
                    return Ok(true);
                }
            }
        }
        Ok(false)
    }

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
        let is_deterministic = self.session.machine.is_deterministic();
        for _ in 0..if is_deterministic { 1 } else { NONDETERMINISTIC_TRIES } {
            self.spend_attempt()?;
            match self.replay(inputs) {
                Ok(()) => {}
                Err(Stop::Early(_)) => return Err(GiveUp),
                Err(Stop::Mismatch(mismatch)) => {
                    self.best = mismatch;
                    return Ok(true);
                }
            }
        }
        Ok(false)
    }

    fn replay(&mut self, inputs: &[InputId]) -> Result<(), Stop> {
        self.session.reset()?;
        for &input in inputs {
            if !self.session.possible().allows(input) {
                break;
            }
            self.session.apply(input)?;
        }
        Ok(())
    }

    fn spend_attempt(&mut self) -> Result<(), GiveUp> {
        self.attempts_left = self.attempts_left.checked_sub(1).ok_or(GiveUp)?;
        Ok(())
    }

    fn inputs(&self) -> Vec<InputId> {
        self.best.trace.iter().map(|step| step.0).collect()
    }

    /// One state that is possible before each input of the run.
    fn states_before_each_input(&self) -> Vec<StateId> {
        let mut possible = self.best.starts.clone();
        let before = self.best.trace.iter().map(|&(input, output)| {
            let transitions = with_label(self.session.machine, &possible, input, output);
            let mut after: Vec<StateId> = transitions.map(|it| it.target).collect();
            after.sort_unstable();
            after.dedup();
            std::mem::replace(&mut possible, after)[0]
        });
        before.collect()
    }
}

/// A breadth-first tree: for each state that was reached, the state and the input before it.
struct ShortestWays(Vec<Option<(StateId, InputId)>>);

impl ShortestWays {
    fn new(machine: &Machine, start: StateId) -> Self {
        let mut before = vec![None; machine.state_count()];
        let mut queue = VecDeque::from([start]);
        while let Some(state) = queue.pop_front() {
            for edge in machine.edges(state) {
                if edge.target != start && before[edge.target.index()].is_none() {
                    before[edge.target.index()] = Some((state, edge.input));
                    queue.push_back(edge.target);
                }
            }
        }
        ShortestWays(before)
    }

    fn to(&self, state: StateId) -> Vec<InputId> {
        let steps = std::iter::successors(self.0[state.index()], |step| self.0[step.0.index()]);
        let mut inputs: Vec<InputId> = steps.map(|step| step.1).collect();
        inputs.reverse();
        inputs
    }
}
