//! Long runs that repeat inputs and cycles, for faults that must build up: a leak, a full queue or
//! a counter that wraps.
//!
//! A soak is a row of bursts. Each walks until it has a pattern, and repeats that. Every second
//! burst is short, every fourth twice as long, and so on, so that each length gets the same share
//! of the inputs. A reset would undo what has built up, so it is used only to get back.

use fastrand::Rng;
use rustc_hash::FxHashMap;

use super::report::EarlyEnd;
use super::session::{Session, Stop};
use super::walk::Terrain;
use crate::ids::{InputId, StateId};

const FEWEST_REPEATS: u64 = 4;
/// Where only a reset leads back, one comes after about this many bursts.
const BURSTS_BEYOND_RETURN: usize = 8;

struct Soak<'s, 'a> {
    session: &'s mut Session<'a>,
    terrain: &'s Terrain,
    random: Rng,
    /// How often each input was chosen in each state.
    chosen: FxHashMap<(StateId, InputId), u64>,
    inputs_left: u64,
}

/// Applies this many inputs, or fewer if it comes to where none can be applied or undone.
pub(super) fn soak(session: &mut Session<'_>, inputs: u64, seed: u64) -> Result<(), Stop> {
    let has_reset = session.after_reset().is_some();
    let terrain = Terrain::new(session.machine(), has_reset, session.cancel())
        .map_err(|_| EarlyEnd::Cancelled)?;
    let (random, chosen) = (Rng::with_seed(seed), FxHashMap::default());
    let mut soak = Soak { session, terrain: &terrain, random, chosen, inputs_left: inputs };
    match soak.run() {
        Err(Stop::Early(EarlyEnd::InputLimit)) if soak.inputs_left == 0 => Ok(()),
        ended => ended,
    }
}

impl Soak<'_, '_> {
    fn run(&mut self) -> Result<(), Stop> {
        let initial = self.session.after_reset().map(|states| states[0]);
        let mut wants_reset = initial.is_some();
        for burst in 1u64.. {
            if wants_reset && self.inputs_left > 0 {
                self.session.reset()?;
            }
            let pattern = self.find_pattern()?;
            if pattern.is_empty() && (wants_reset || initial.is_none()) {
                break;
            }
            self.repeat(&pattern, FEWEST_REPEATS << burst.trailing_zeros())?;
            wants_reset = initial.is_some_and(|initial| {
                let is_cut_off = !self.terrain.reach_each_other(self.here(), initial);
                self.inputs(true).is_empty()
                    || is_cut_off && self.random.usize(..BURSTS_BEYOND_RETURN) == 0
            });
        }
        Ok(())
    }

    /// One input, a cycle, or a cycle with stops on its way. Empty only if no input can be applied.
    fn find_pattern(&mut self) -> Result<Vec<InputId>, Stop> {
        let (is_one_input, has_stops) = (self.random.usize(..3) == 0, self.random.bool());
        let (mut way, mut arrivals) = (Vec::new(), FxHashMap::from_iter([(self.here(), 0)]));
        while !is_one_input
            && !self.inputs(true).is_empty()
            && let Some(input) = self.choose(!has_stops)
        {
            let (before, is_stop) = (self.here(), !self.may_move(input));
            self.apply(input)?;
            way.push(input);
            if is_stop && self.here() == before {
                continue;
            }
            if let Some(arrival) = arrivals.insert(self.here(), way.len()) {
                return Ok(way.split_off(arrival));
            }
        }
        // A way that has led to a dead end is a pattern too, though it cannot be repeated.
        Ok(self.choose(false).map_or(way, |input| vec![input]))
    }

    fn repeat(&mut self, pattern: &[InputId], times: u64) -> Result<(), Stop> {
        for &input in (0..times).flat_map(|_| pattern) {
            if !self.is_safe(input) {
                break;
            }
            self.apply(input)?;
        }
        Ok(())
    }

    /// The input that was chosen least often here, so that the walk spreads over the machine.
    fn choose(&mut self, must_move: bool) -> Option<InputId> {
        let (here, mut inputs) = (self.here(), self.inputs(must_move));
        self.random.shuffle(&mut inputs);
        let input = inputs.into_iter().min_by_key(|&input| self.chosen.get(&(here, input)))?;
        *self.chosen.entry((here, input)).or_default() += 1;
        Some(input)
    }

    fn inputs(&self, must_move: bool) -> Vec<InputId> {
        let defined = self.session.machine().defined_inputs(self.here());
        defined.filter(|&it| self.is_safe(it) && (!must_move || self.may_move(it))).collect()
    }

    fn may_move(&self, input: InputId) -> bool {
        self.session.possible().transitions(input).any(|it| it.source != it.target)
    }

    fn is_safe(&self, input: InputId) -> bool {
        let (possible, has_reset) = (self.session.possible(), self.session.after_reset().is_some());
        let mut transitions = possible.transitions(input);
        possible.allows(input)
            && (has_reset
                || transitions.all(|it| self.terrain.reach_each_other(it.source, it.target)))
    }

    /// One of the possible states stands for all. That only makes a pattern less exact.
    fn here(&self) -> StateId {
        self.session.possible().states()[0]
    }

    fn apply(&mut self, input: InputId) -> Result<(), Stop> {
        self.inputs_left = self.inputs_left.checked_sub(1).ok_or(EarlyEnd::InputLimit)?;
        self.session.apply(input).map(drop)
    }
}
