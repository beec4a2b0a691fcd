//! Estimates which way of running a round is cheapest, and how much work it is worth to try to
//! do without the table. It decides speed, never a result.

use super::intersection::{ordered, pair_count, settling_input};
use super::triangle::Triangle;
use crate::ids::StateId;
use crate::limits::Limit;
use crate::machine::Machine;

/// A visit to a scattered address, in the simple operations that a sweep is counted in.
const VISIT: u64 = 8;
/// A transition that a search over sets follows, likewise. Its target is also grouped, sorted and hashed.
const FOLLOWED_TRANSITION: u64 = 4 * VISIT;
/// A quick test that is not found may have cost one part in this many of the table.
const QUICK_TEST_SHARE: u64 = 10;
/// So many pairs are asked how many survive the first round.
const SAMPLED_PAIRS: u64 = 256;
/// Where they all do, the table is taken to need this many more rounds.
const MAX_FORESEEN_ROUNDS: usize = 32;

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
    pub(super) fn new(machine: &Machine, table_words: usize) -> Self {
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
            scan: table_words as u64,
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

/// The work that the search for a quick test may do, in transitions followed.
///
/// The table costs its first round, and for each other one a sweep or a visit to each pair that is
/// left. Every round is taken to leave the same share of the pairs as the first does.
pub(super) fn quick_test_allowance(machine: &Machine) -> u64 {
    let (states, most) = (machine.state_count(), Limit::TestWork.max());
    let Ok(table_words) = Triangle::words_for(states) else { return most };
    let mut random = fastrand::Rng::with_seed(0);
    let mut state = || StateId::new(random.u32(..states as u32) as usize);
    let sample = (0..SAMPLED_PAIRS).map(|_| ordered(state(), state()));
    let surviving = sample.filter(|&pair| settling_input(machine, pair, |_| true).is_none());
    let surviving = surviving.count() as u64;
    let after_round = |alive: &u64| Some(alive / SAMPLED_PAIRS * surviving);
    let alive = std::iter::successors(after_round(&pair_count(states)), after_round);

    let costs = Costs::new(machine, table_words);
    let later_rounds = alive.map(|alive| costs.sweep.min(alive * costs.per_pair));
    let first_round = machine.transition_count() as u64 * states as u64 / 64;
    let table = first_round + later_rounds.take(MAX_FORESEEN_ROUNDS).sum::<u64>();
    (table / QUICK_TEST_SHARE / FOLLOWED_TRANSITION).min(most)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::pairs::backward::FanIn;
    use crate::testing::machine_of;

    #[test]
    fn each_method_is_chosen_for_the_rounds_that_it_suits() {
        // Half of the states lead to state 0, and half to state 1.
        let machine = machine_of([5_000, 1, 1], (0..5_000).map(|state| [state, 0, 0, state % 2]));
        let costs = Costs::new(&machine, Triangle::words_for(5_000).unwrap());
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
