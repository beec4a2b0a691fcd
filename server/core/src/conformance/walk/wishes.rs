//! Which moves a walk still wants to take.
//!
//! The aim is the machine's transitions, and many moves may stand for one. So a move is new only if
//! it tries some transition from a smaller set of possible states than any move before. That keeps
//! the work near the machine's size, however many sets there are.

use super::positions::{MoveId, Positions};
use crate::conformance::coverage::{Coverage, Evidence};
use crate::machine::Machine;

/// How often a move is checked that may be one of several transitions. If one of two is wrong, and
/// the system chooses evenly, it escapes once in 256 cases.
const AMBIGUOUS_CHECKS: u32 = 8;
/// Without a proof to follow, extra states are looked for by applying each input this often at most.
const MAX_REPEATS: u32 = 1_000;

/// What taking a move has done for the walk.
pub(super) struct Lesson {
    /// The move's target is now to be checked.
    pub(super) needs_check: bool,
    /// Its input was still to be repeated.
    pub(super) was_repeat: bool,
}

pub(super) struct Wishes {
    /// For each transition, the size of the smallest set from which it was tried.
    least_doubt: Vec<u32>,
    /// Whether each move was new when it was first taken.
    is_chosen: Vec<bool>,
    is_deterministic: bool,
    /// How often each input is applied for the sake of extra states.
    repeats: u32,
}

impl Wishes {
    pub(super) fn new(machine: &Machine, extra_states: usize) -> Self {
        // A state hidden behind a transition shows on one of this many ways to go on from it.
        let ways = (machine.input_count() as u32).saturating_pow(extra_states.min(32) as u32);
        Wishes {
            least_doubt: vec![u32::MAX; machine.transition_count()],
            is_chosen: Vec::new(),
            is_deterministic: machine.is_deterministic(),
            repeats: if extra_states == 0 { 0 } else { ways.saturating_mul(2).min(MAX_REPEATS) },
        }
    }

    pub(super) fn skip_covered(&mut self, machine: &Machine, coverage: &Coverage<'_>) {
        for (doubt, transition) in self.least_doubt.iter_mut().zip(machine.transitions()) {
            if coverage.evidence(transition) == Evidence::Taken {
                *doubt = 1;
            }
        }
    }

    pub(super) fn chosen_moves(&self) -> impl Iterator<Item = MoveId> {
        (0..self.is_chosen.len()).filter(|&id| self.is_chosen[id])
    }

    pub(super) fn is_new(
        &self,
        positions: &Positions<'_>,
        coverage: &Coverage<'_>,
        id: MoveId,
    ) -> bool {
        positions.get(id).hits == 0 && self.compare_doubt(positions, coverage, id).is_lt()
    }

    /// Whether the move is new, or is ambiguous and has not been checked often enough.
    #[inline]
    pub(super) fn wants_check(
        &self,
        positions: &Positions<'_>,
        coverage: &Coverage<'_>,
        id: MoveId,
    ) -> bool {
        self.is_new(positions, coverage, id)
            || !self.is_deterministic
                && positions.get(id).hits < AMBIGUOUS_CHECKS
                && self.is_ambiguous_choice(positions, coverage, id)
    }

    pub(super) fn wants_repeat(
        &self,
        positions: &Positions<'_>,
        coverage: &Coverage<'_>,
        id: MoveId,
    ) -> bool {
        positions.get(id).tries < self.quota(positions, id)
            && self.compare_doubt(positions, coverage, id).is_le()
    }

    /// Notes a move that `positions` has just counted.
    pub(super) fn record(
        &mut self,
        positions: &Positions<'_>,
        coverage: &Coverage<'_>,
        id: MoveId,
    ) -> Lesson {
        let step = positions.get(id);
        let order = self.compare_doubt(positions, coverage, id);
        if order.is_lt() {
            let size = positions.size(step.source()) as u32;
            for transition in positions.transitions(id) {
                let doubt = &mut self.least_doubt[coverage.number(transition)];
                *doubt = size.min(*doubt);
            }
            self.is_chosen.resize(self.is_chosen.len().max(id + 1), false);
            self.is_chosen[id] = true;
        }
        Lesson {
            needs_check: order.is_lt()
                || step.hits <= AMBIGUOUS_CHECKS
                    && self.is_ambiguous_choice(positions, coverage, id),
            was_repeat: step.tries <= self.quota(positions, id)
                && order.is_le()
                && positions.size(step.source()) == 1,
        }
    }

    /// How often the move's input is to be applied in its position.
    fn quota(&self, positions: &Positions<'_>, id: MoveId) -> u32 {
        // Among k answers that are allowed, one more shows in 5k + 2 tries in 99 cases of 100.
        let for_rare_answers = 5 * positions.get(id).answers + 2;
        self.repeats.max(if self.is_deterministic { 0 } else { for_rare_answers })
    }

    /// Whether the move was chosen, hides a choice, and is still the best way to try that.
    fn is_ambiguous_choice(
        &self,
        positions: &Positions<'_>,
        coverage: &Coverage<'_>,
        id: MoveId,
    ) -> bool {
        self.is_chosen.get(id) == Some(&true)
            && positions.hides_a_choice(id)
            && self.compare_doubt(positions, coverage, id).is_le()
    }

    /// The size of the move's set, against the greatest doubt that remains about its transitions.
    fn compare_doubt(
        &self,
        positions: &Positions<'_>,
        coverage: &Coverage<'_>,
        id: MoveId,
    ) -> std::cmp::Ordering {
        let doubts = positions.transitions(id).map(|it| self.least_doubt[coverage.number(it)]);
        (positions.size(positions.get(id).source()) as u32).cmp(&doubts.max().unwrap_or(0))
    }
}
