//! Decides which transitions a drawing does better without.
//!
//! A learned model answers every input in every state, so most of its transitions say only "this
//! closes the connection" or "this is ignored". Those are the edges into a dead end and the
//! self-loops with the commonest output. Finding them takes one pass over the machine.

use std::cmp::Reverse;

use homing_core::{Machine, OutputId, StateId, Transition};

/// A machine with no more transitions than this can be read with all of them drawn.
const MAX_UNFOLDED_TRANSITIONS: usize = 30;
/// A pattern is folded if one state in this many has it. A rarer one is news, and not noise.
const RARITY: usize = 4;
/// Below this many states with a pattern, the sentence that explains a fold is no saving.
const FEWEST_STATES: usize = 3;

/// The transitions to leave out.
#[derive(Debug, Default)]
pub(super) struct Folding {
    /// Sorted. Every edge into one of these from another state is folded.
    pub(super) dead_ends: Vec<StateId>,
    /// Every self-loop with this output is folded.
    pub(super) loop_output: Option<OutputId>,
}

impl Folding {
    pub(super) fn of(machine: &Machine) -> Self {
        if machine.transition_count() <= MAX_UNFOLDED_TRANSITIONS {
            return Folding::default();
        }
        let mut sources = vec![Tally::default(); machine.state_count()];
        let mut loops = vec![Tally::default(); machine.output_count()];
        for Transition { source, output, target, .. } in machine.transitions() {
            match source == target {
                true => loops[output.index()].add(source),
                false => sources[target.index()].add(source),
            }
        }
        let is_common = |tally: &Tally| {
            tally.states >= FEWEST_STATES && tally.states * RARITY >= machine.state_count()
        };
        let is_folded =
            |state: &StateId| is_common(&sources[state.index()]) && machine.is_dead_end(*state);
        let common_loops = loops.iter().enumerate().filter(|(_, tally)| is_common(tally));
        let commonest = common_loops.min_by_key(|(_, tally)| Reverse(tally.transitions));
        Folding {
            dead_ends: machine.states().filter(is_folded).collect(),
            loop_output: commonest.map(|(output, _)| OutputId::new(output)),
        }
    }

    pub(super) fn hides(&self, transition: Transition) -> bool {
        match transition.source == transition.target {
            true => self.loop_output == Some(transition.output),
            false => self.dead_ends.binary_search(&transition.target).is_ok(),
        }
    }
}

/// Counts transitions that come sorted by their source, and the different sources.
#[derive(Clone, Default)]
struct Tally {
    transitions: usize,
    states: usize,
    last_source: Option<StateId>,
}

impl Tally {
    fn add(&mut self, source: StateId) {
        self.transitions += 1;
        self.states += usize::from(self.last_source.replace(source) != Some(source));
    }
}
