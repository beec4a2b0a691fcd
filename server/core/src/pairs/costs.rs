//! Estimates which way of running a round is cheapest. It decides speed, never a result.

use super::triangle::Triangle;
use crate::machine::Machine;

/// A visit to a scattered address, in the simple operations that a sweep is counted in.
const VISIT: u64 = 8;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Method {
    Sweep,
    Rescan,
    Backward,
}

pub(super) struct Costs {
    /// A whole sweep, however many pairs are left.
    sweep: u64,
    /// Finding the pairs that are left.
    scan: u64,
    /// Following one pair's transitions.
    per_pair: u64,
}

impl Costs {
    pub(super) fn new(machine: &Machine, alive: &Triangle) -> Self {
        let mut inputs = vec![(0, 0); machine.input_count()];
        for answers in machine.states().flat_map(|state| machine.answer_groups(state)) {
            let (widest, transitions) = &mut inputs[answers[0].input.index()];
            *widest = answers.len().max(*widest);
            *transitions += answers.len();
        }
        let states = machine.state_count() as u64;
        // For each input, a block reads 64 states' answers. For each answer of its widest state, it
        // gathers and transposes a word for each state, and then looks up each transition.
        let per_block: u64 = inputs
            .iter()
            .map(|&(widest, transitions)| 64 + widest as u64 * (3 * states + transitions as u64))
            .sum();
        Costs {
            sweep: per_block.saturating_mul(states.div_ceil(64)),
            scan: alive.words().len() as u64,
            per_pair: VISIT * (1 + machine.transition_count() as u64 / states.max(1)),
        }
    }

    /// Given the pairs that are left, those that the last round removed, and their predecessors if known.
    #[inline]
    pub(super) fn cheapest(&self, alive: u64, removed: u64, predecessors: u64) -> Method {
        let rescan = alive * self.per_pair + self.scan;
        // Going backward follows a removed pair's transitions twice: to its predecessors, and on from them.
        let backward = (2 * removed * self.per_pair).max(predecessors.saturating_mul(VISIT));
        if backward <= self.sweep.min(rescan) {
            Method::Backward
        } else if rescan <= self.sweep {
            Method::Rescan
        } else {
            Method::Sweep
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ids::StateId;
    use crate::pairs::backward::FanIn;
    use crate::testing::machine_of;

    #[test]
    fn each_method_is_chosen_for_the_rounds_that_it_suits() {
        // Half of the states lead to state 0, and half to state 1.
        let machine = machine_of([5_000, 1, 1], (0..5_000).map(|state| [state, 0, 0, state % 2]));
        let costs = Costs::new(&machine, &Triangle::empty(5_000).unwrap());
        assert_eq!(costs.cheapest(6_000_000, 6_000_000, 0), Method::Sweep);
        assert_eq!(costs.cheapest(1_000, 6_000_000, 0), Method::Rescan);
        assert_eq!(costs.cheapest(6_000_000, 1, 0), Method::Backward);

        let predecessors =
            FanIn::new(&machine.reversed()).unwrap().predecessors(&[[0, 1].map(StateId::new)]);
        assert_eq!(
            (predecessors, costs.cheapest(6_000_000, 1, predecessors)),
            (2_500 * 2_500, Method::Sweep)
        );
        assert!(FanIn::new(&machine).is_none());
    }
}
