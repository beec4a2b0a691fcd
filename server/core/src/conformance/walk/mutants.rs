//! Checks where a turn led, by following the systems in which it leads somewhere else.
//!
//! A *mutant* is the machine with one turn's target changed. Say that the walk has just taken
//! `P -- a / 0 -> Q`. One mutant has gone to `R` instead, and now gets the same inputs as the
//! system:
//!
//! - It is *awake* while it is in another state than the machine.
//! - It is *killed* by an answer that it cannot give. The system is then not that mutant.
//! - If it comes to the machine's state first, it *falls asleep*. Nothing can tell it from the
//!   machine until the walk takes `a` in `P` again, which wakes it in `R`.
//!
//! A turn is checked once all of its mutants are killed. Those of many turns are awake together, so
//! one run checks many turns at once.
//!
//! A step costs the mutants that are awake. A turn starts with one for each other state, and most
//! are killed within a few steps. In a non-observable machine a mutant follows only one of its
//! choices.

use std::collections::VecDeque;
use std::collections::hash_map::Entry;

use fastrand::Rng;
use rustc_hash::{FxHashMap, FxHashSet};

use super::beliefs::{Belief, Beliefs, Risk, Turn, TurnId};
use crate::ids::StateId;

/// How many mutants all turns may start with together: some seconds of work. A larger machine gets
/// a sample for each turn, and the inputs that kill a sample kill most others too.
const MAX_MUTANTS: usize = 1 << 27;
/// The smallest such sample.
const MIN_SAMPLE: usize = 64;
/// How many mutants may sleep (64 MB). Further ones are given up.
const MAX_ASLEEP: usize = 1 << 22;
/// How many mutants may stay awake that no input can kill at present. Each costs every step.
const MAX_HOPELESS_AWAKE: usize = 1 << 14;
/// How many states one search for a killing way may visit: some milliseconds of work.
const MAX_SEARCHED_STATES: usize = 50_000;
/// How often one mutant is pursued. Where chance decides, a way that works one time in four
/// then fails throughout once in a thousand cases. Elsewhere the first pursuit succeeds.
const MAX_PURSUITS: u8 = 24;

#[derive(Clone, Copy)]
struct Mutant {
    /// A [`TurnId`], kept small since there are millions of mutants.
    changed_turn: u32,
    /// Where that turn leads in the mutant.
    wrong_target: StateId,
    /// Where the mutant is now, if it is awake.
    state: StateId,
    pursuits: u8,
}

/// What a turn does to a mutant that is awake.
#[derive(PartialEq, Eq)]
pub(super) enum Fate {
    Killed,
    FallsAsleep,
    GoesTo(StateId),
}

/// Where the machine and a mutant are after the same turns.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Chase {
    belief: Belief,
    state: StateId,
}

#[derive(Default)]
pub(super) struct Mutants {
    awake: Vec<Mutant>,
    /// By the turn that wakes them.
    asleep: FxHashMap<TurnId, Vec<Mutant>>,
    asleep_count: usize,
    /// For each risk, the chases from which no way to a kill was found. They are not searched
    /// again, for any mutant, since mutants in the same state nearly always behave alike.
    hopeless: [FxHashSet<Chase>; 3],
    /// The turns that had a mutant given up.
    given_up: FxHashSet<TurnId>,
}

impl Mutants {
    pub(super) fn awake_count(&self) -> usize {
        self.awake.len()
    }

    /// Starts the mutants of a turn that has just been taken.
    pub(super) fn start(&mut self, beliefs: &Beliefs<'_>, id: TurnId, random: &mut Rng) {
        let sample = MIN_SAMPLE.max(MAX_MUTANTS / beliefs.machine().transition_count());
        // Equivalent states would give mutants that behave alike.
        let states = beliefs.terrain().representatives();
        let stride = states.len().div_ceil(sample);
        let sampled = states.skip(random.usize(..stride)).step_by(stride);
        let wrong = sampled.filter(|&state| !is_among(beliefs, beliefs.turn(id).target, state));
        let mutant =
            |state| Mutant { changed_turn: id as u32, wrong_target: state, state, pursuits: 0 };
        self.awake.extend(wrong.map(mutant));
    }

    /// Lets every mutant take the turn that the system has taken. True if that killed one.
    pub(super) fn follow(&mut self, beliefs: &Beliefs<'_>, id: TurnId) -> bool {
        // These are taken out first, since one that falls asleep on this very turn must stay so.
        let woken = self.asleep.remove(&id).unwrap_or_default();
        self.asleep_count -= woken.len();
        let (mut awake, mut has_killed) = (std::mem::take(&mut self.awake), false);
        awake.retain_mut(|mutant| {
            let fate = mutant.fate(beliefs, beliefs.turn(id));
            match fate {
                Fate::Killed => has_killed = true,
                Fate::FallsAsleep => self.put_to_sleep(*mutant),
                Fate::GoesTo(state) => mutant.state = state,
            }
            matches!(fate, Fate::GoesTo(_))
        });
        awake.extend(woken.into_iter().map(|it| Mutant { state: it.wrong_target, ..it }));
        self.awake = awake;
        has_killed
    }

    /// A reset brings every mutant to the machine's state.
    pub(super) fn reset(&mut self) {
        std::mem::take(&mut self.awake).into_iter().for_each(|mutant| self.put_to_sleep(mutant));
    }

    /// What the turn would do to about `sample` of the mutants that are awake.
    pub(super) fn fates(
        &self,
        beliefs: &Beliefs<'_>,
        id: TurnId,
        sample: usize,
    ) -> impl Iterator<Item = Fate> {
        let sampled = self.awake.iter().step_by(self.awake.len().div_ceil(sample).max(1));
        sampled.map(move |mutant| mutant.fate(beliefs, beliefs.turn(id)))
    }

    /// Whether the turn would wake a mutant that may then be killed at this risk.
    pub(super) fn is_worth_waking(&self, beliefs: &Beliefs<'_>, id: TurnId, risk: Risk) -> bool {
        let (belief, hopeless) = (beliefs.turn(id).target, &self.hopeless[risk as usize]);
        let mut asleep = self.asleep.get(&id).into_iter().flatten();
        asleep.any(|mutant| !hopeless.contains(&Chase { belief, state: mutant.wrong_target }))
    }

    /// A way from `belief` whose last input some mutant that is awake answers differently.
    pub(super) fn pursue(
        &mut self,
        beliefs: &mut Beliefs<'_>,
        belief: Belief,
        risk: Risk,
    ) -> Option<Vec<TurnId>> {
        let mut index = 0;
        while let Some(mutant) = self.awake.get_mut(index) {
            let hopeless = &mut self.hopeless[risk as usize];
            if mutant.pursuits == MAX_PURSUITS {
                self.given_up.insert(self.awake.swap_remove(index).changed_turn());
            } else if let Some(way) = mutant.way_to_kill(beliefs, belief, risk, hopeless) {
                mutant.pursuits += 1;
                return Some(way);
            } else {
                index += 1;
            }
        }
        // None can be killed from here. A later stage may do it, so the newest are kept.
        let surplus = self.awake.drain(..self.awake.len().saturating_sub(MAX_HOPELESS_AWAKE));
        self.given_up.extend(surplus.map(Mutant::changed_turn));
        None
    }

    /// Forgets the searches that failed, for when more turns have become open.
    pub(super) fn hope_again(&mut self) {
        self.hopeless = Default::default();
    }

    /// The turns that have a mutant which was not killed.
    pub(super) fn doubted_turns(&self) -> FxHashSet<TurnId> {
        let awake = self.awake.iter().map(|mutant| mutant.changed_turn());
        awake.chain(self.asleep.keys().chain(&self.given_up).copied()).collect()
    }

    fn put_to_sleep(&mut self, mutant: Mutant) {
        if self.asleep_count < MAX_ASLEEP {
            self.asleep.entry(mutant.changed_turn()).or_default().push(mutant);
            self.asleep_count += 1;
        } else {
            self.given_up.insert(mutant.changed_turn());
        }
    }
}

impl Mutant {
    fn changed_turn(self) -> TurnId {
        self.changed_turn as TurnId
    }

    #[inline]
    fn fate(self, beliefs: &Beliefs<'_>, turn: &Turn) -> Fate {
        let answers = beliefs.machine().answers(self.state, turn.input);
        let Some(edge) = answers.iter().find(|edge| edge.output == turn.output) else {
            return Fate::Killed;
        };
        // While it is astray, the mutant may come to its own changed transition again.
        let changed = beliefs.turn(self.changed_turn());
        let is_changed = (changed.input, changed.output) == (turn.input, turn.output)
            && beliefs.states(changed.source).binary_search(&self.state).is_ok();
        let target = if is_changed { self.wrong_target } else { edge.target };
        if is_among(beliefs, turn.target, target) {
            Fate::FallsAsleep
        } else {
            Fate::GoesTo(target)
        }
    }

    /// Whether it can give an answer to the turn's input that the machine cannot.
    ///
    /// No allowed answer need then kill it, but a system that is this mutant may fail.
    fn answers_more(self, beliefs: &Beliefs<'_>, turn: &Turn) -> bool {
        let outputs =
            |state| beliefs.machine().answers(state, turn.input).iter().map(|it| it.output);
        let allowed = || beliefs.states(turn.source).iter().flat_map(|&state| outputs(state));
        outputs(self.state).any(|output| allowed().all(|other| other != output))
    }

    /// Searches breadth first over chases, for a turn that the mutant answers differently.
    fn way_to_kill(
        self,
        beliefs: &mut Beliefs<'_>,
        belief: Belief,
        risk: Risk,
        hopeless: &mut FxHashSet<Chase>,
    ) -> Option<Vec<TurnId>> {
        let start = Chase { belief, state: self.state };
        if hopeless.contains(&start) {
            return None;
        }
        let mut came_from: FxHashMap<Chase, Option<(Chase, TurnId)>> = FxHashMap::default();
        came_from.insert(start, None);
        let (mut queue, mut searched) = (VecDeque::from([start]), 0);
        while let Some(chase) = queue.pop_front().filter(|_| searched < MAX_SEARCHED_STATES) {
            searched += beliefs.size(chase.belief);
            let mutant = Mutant { state: chase.state, ..self };
            for id in beliefs.turns(chase.belief).unwrap_or_default() {
                let turn = beliefs.turn(id);
                let fate = mutant.fate(beliefs, turn);
                // The last turn need not be open, since the way does not go on after it.
                if turn.may_be_tried(risk)
                    && (fate == Fate::Killed || mutant.answers_more(beliefs, turn))
                {
                    let steps = std::iter::successors(Some((chase, id)), |(it, _)| came_from[it]);
                    let mut way: Vec<TurnId> = steps.map(|(_, id)| id).collect();
                    way.reverse();
                    return Some(way);
                }
                if let Fate::GoesTo(state) = fate
                    && let next = (Chase { belief: turn.target, state })
                    && turn.is_open(risk)
                    && !hopeless.contains(&next)
                    && let Entry::Vacant(entry) = came_from.entry(next)
                {
                    entry.insert(Some((chase, id)));
                    queue.push_back(next);
                }
            }
        }
        // A search that was cut short says nothing of the chases that it passed.
        hopeless.extend(came_from.into_keys().filter(|&chase| queue.is_empty() || chase == start));
        None
    }
}

/// Whether the belief has this state, or one equivalent to it. To stay quick on a large set, only
/// its first state is asked about equivalence.
#[inline]
fn is_among(beliefs: &Beliefs<'_>, belief: Belief, state: StateId) -> bool {
    let states = beliefs.states(belief);
    beliefs.terrain().are_equivalent(states[0], state) || states.binary_search(&state).is_ok()
}
