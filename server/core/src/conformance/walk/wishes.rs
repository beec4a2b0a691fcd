//! Which turns a walk still wants to take.
//!
//! The aim is the machine's transitions, and many turns may stand for one. A transition's *doubt*
//! is the size of the smallest belief from which it was tried. A turn is *new* only if it would
//! lower some doubt. So after `a` was tried in `{P, Q}` and in `{Q, R}`, it is new in `{P}`, but
//! not in `{P, Q, R}`. This keeps the work near the machine's size, however many beliefs there are.

use std::cmp::Ordering;

use super::beliefs::{Beliefs, TurnId};
use crate::conformance::coverage::{Coverage, Evidence};
use crate::machine::Machine;

/// How often a turn is checked that may be one of several transitions. If one of two is wrong, and
/// the system chooses evenly, it escapes once in 256 cases.
const AMBIGUOUS_CHECKS: u32 = 8;
/// Without a proof to follow, extra states are looked for by applying each input this often at most.
const MAX_REPEATS: u32 = 1_000;

/// What taking a turn has done for the walk.
pub(super) struct Lesson {
    /// The turn's target is now to be checked.
    pub(super) needs_check: bool,
    /// Its input was still to be repeated.
    pub(super) was_repeat: bool,
}

pub(super) struct Wishes<'a> {
    machine: &'a Machine,
    /// For each transition. One that was never tried has the greatest.
    doubts: Vec<u32>,
    /// For each turn, whether it was new when it was first taken.
    was_new: Vec<bool>,
    /// How often each input is applied for the sake of extra states.
    repeats: u32,
}

impl<'a> Wishes<'a> {
    pub(super) fn new(machine: &'a Machine, extra_states: usize) -> Self {
        // A state hidden behind a transition shows on one of this many ways to go on from it.
        let ways = (machine.input_count() as u32).saturating_pow(extra_states.min(32) as u32);
        Wishes {
            machine,
            doubts: vec![u32::MAX; machine.transition_count()],
            was_new: Vec::new(),
            repeats: if extra_states == 0 { 0 } else { ways.saturating_mul(2).min(MAX_REPEATS) },
        }
    }

    /// Counts the transitions that were surely taken as tried from a known state.
    pub(super) fn skip_covered(&mut self, coverage: &Coverage<'_>) {
        for (doubt, transition) in self.doubts.iter_mut().zip(self.machine.transitions()) {
            if coverage.evidence(transition) == Evidence::Taken {
                *doubt = 1;
            }
        }
    }

    /// The turns that were taken while they were new, and so were given mutants.
    pub(super) fn fulfilled(&self) -> impl Iterator<Item = TurnId> {
        (0..self.was_new.len()).filter(|&id| self.was_new[id])
    }

    pub(super) fn is_new(&self, beliefs: &Beliefs<'_>, id: TurnId) -> bool {
        beliefs.turn(id).hits() == 0 && self.compare_doubt(beliefs, id).is_lt()
    }

    /// Whether the turn is new, or is ambiguous and has not been checked often enough.
    #[inline]
    pub(super) fn wants_check(&self, beliefs: &Beliefs<'_>, id: TurnId) -> bool {
        self.is_new(beliefs, id)
            || !self.machine.is_deterministic()
                && beliefs.turn(id).hits() < AMBIGUOUS_CHECKS
                && self.is_ambiguous(beliefs, id)
    }

    /// Whether the input is still to be repeated here, as no smaller belief has tried all of this.
    pub(super) fn wants_repeat(&self, beliefs: &Beliefs<'_>, id: TurnId) -> bool {
        beliefs.turn(id).tries() < self.quota(beliefs, id)
            && self.compare_doubt(beliefs, id).is_le()
    }

    /// Notes a turn that `beliefs` has just counted, so that its counts include this time.
    pub(super) fn record(&mut self, beliefs: &Beliefs<'_>, id: TurnId) -> Lesson {
        let turn = beliefs.turn(id);
        let (size, order) = (beliefs.size(turn.source) as u32, self.compare_doubt(beliefs, id));
        if order.is_lt() {
            for transition in beliefs.transitions(id) {
                let doubt = &mut self.doubts[self.machine.transition_index(transition)];
                *doubt = size.min(*doubt);
            }
            self.was_new.resize(self.was_new.len().max(id + 1), false);
            self.was_new[id] = true;
        }
        Lesson {
            needs_check: order.is_lt()
                || turn.hits() <= AMBIGUOUS_CHECKS && self.is_ambiguous(beliefs, id),
            // Sets can be countless, so only a repeat in a known state keeps a stage going.
            was_repeat: turn.tries() <= self.quota(beliefs, id) && order.is_le() && size == 1,
        }
    }

    /// How often the turn's input is to be applied in its belief.
    fn quota(&self, beliefs: &Beliefs<'_>, id: TurnId) -> u32 {
        // Among k answers that are allowed, one more shows in 5k + 2 tries in 99 cases of 100.
        let for_rare_answers = 5 * beliefs.turn(id).answers + 2;
        self.repeats.max(if self.machine.is_deterministic() { 0 } else { for_rare_answers })
    }

    /// Whether the turn was new, hides a choice, and is still the best way to try that.
    fn is_ambiguous(&self, beliefs: &Beliefs<'_>, id: TurnId) -> bool {
        self.was_new.get(id) == Some(&true)
            && beliefs.hides_a_choice(id)
            && self.compare_doubt(beliefs, id).is_le()
    }

    /// The size of the turn's belief, against the greatest doubt among its transitions.
    fn compare_doubt(&self, beliefs: &Beliefs<'_>, id: TurnId) -> Ordering {
        let doubts =
            beliefs.transitions(id).map(|it| self.doubts[self.machine.transition_index(it)]);
        (beliefs.size(beliefs.turn(id).source) as u32).cmp(&doubts.max().unwrap_or(0))
    }
}
