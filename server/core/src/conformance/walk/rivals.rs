//! Checks where a move led, by following the systems in which it leads somewhere else.
//!
//! A *rival* is the machine with one move's target changed. It is *awake* while it is in another
//! state than the machine, and is ruled out by an answer that it cannot give. If it comes to the same
//! state first, it *sleeps* until that move is taken again. So one run checks many moves at once.
//!
//! A step costs the rivals that are awake. A move starts with one for each other state, and most are
//! ruled out within a few steps. In a non-observable machine a rival follows only one of its choices.

use std::collections::VecDeque;
use std::collections::hash_map::Entry;

use fastrand::Rng;
use rustc_hash::{FxHashMap, FxHashSet};

use super::positions::{Move, MoveId, Position, Positions, Risk};
use crate::ids::StateId;

/// How many rivals all moves may start with together: some seconds of work. A larger machine gets a
/// sample for each move, and the inputs that rule out a sample rule out most others too.
const MAX_RIVALS: usize = 1 << 27;
/// The smallest such sample.
const MIN_SAMPLE: usize = 64;
/// How many rivals may sleep (64 MB). Further ones are given up.
const MAX_ASLEEP: usize = 1 << 22;
/// How many rivals may stay awake that no input can rule out at present. Each costs every step.
const MAX_HOPELESS_AWAKE: usize = 1 << 14;
/// How many pairs one search for a separating sequence may visit: some milliseconds of work.
const MAX_PAIRS: usize = 50_000;
/// How often one rival is pursued. Where chance decides, a way that works one time in four
/// then fails throughout once in a thousand cases. Elsewhere the first pursuit succeeds.
const MAX_PURSUITS: u8 = 24;

#[derive(Clone, Copy)]
struct Rival {
    changed_move: u32,
    /// Where that move leads in the rival.
    wrong_target: StateId,
    state: StateId,
    pursuits: u8,
}

/// What a move does to a rival that is awake.
pub(super) enum Fate {
    RuledOut,
    FallsAsleep,
    GoesTo(StateId),
}

type Pair = (Position, StateId);

#[derive(Default)]
pub(super) struct Rivals {
    awake: Vec<Rival>,
    asleep: FxHashMap<MoveId, Vec<Rival>>,
    asleep_count: usize,
    /// For each risk, the positions and rivals' states that no sequence was found to separate.
    hopeless: [FxHashSet<Pair>; 3],
    /// The moves that had a rival given up.
    given_up: FxHashSet<MoveId>,
}

impl Rivals {
    pub(super) fn awake_count(&self) -> usize {
        self.awake.len()
    }

    /// Starts the rivals of a move that has just been taken.
    pub(super) fn start(&mut self, positions: &Positions<'_>, id: MoveId, random: &mut Rng) {
        let target = positions.get(id).target();
        let sample = MIN_SAMPLE.max(MAX_RIVALS / positions.machine.transition_count());
        let others = positions.terrain.representatives();
        let stride = others.len().div_ceil(sample);
        let others = others.skip(random.usize(..stride)).step_by(stride);
        self.awake.extend(others.filter(|&state| !is_among(positions, target, state)).map(
            |state| Rival { changed_move: id as u32, wrong_target: state, state, pursuits: 0 },
        ));
    }

    /// Lets every rival take the move that the system has made. True if that ruled one out.
    pub(super) fn follow(&mut self, positions: &Positions<'_>, id: MoveId) -> bool {
        let woken = self.asleep.remove(&id).unwrap_or_default();
        self.asleep_count -= woken.len();
        let (mut awake, mut has_ruled_out) = (std::mem::take(&mut self.awake), false);
        awake.retain_mut(|rival| {
            match fate(positions, rival, rival.state, positions.get(id)) {
                Fate::RuledOut => has_ruled_out = true,
                Fate::FallsAsleep => self.put_to_sleep(*rival),
                Fate::GoesTo(state) => {
                    rival.state = state;
                    return true;
                }
            }
            false
        });
        awake.extend(woken.into_iter().map(|rival| Rival { state: rival.wrong_target, ..rival }));
        self.awake = awake;
        has_ruled_out
    }

    /// A reset brings every rival to the machine's state.
    pub(super) fn reset(&mut self) {
        std::mem::take(&mut self.awake).into_iter().for_each(|rival| self.put_to_sleep(rival));
    }

    /// What the move would do to about `sample` of the rivals that are awake.
    pub(super) fn fates(
        &self,
        positions: &Positions<'_>,
        id: MoveId,
        sample: usize,
    ) -> impl Iterator<Item = Fate> {
        let sampled = self.awake.iter().step_by(self.awake.len().div_ceil(sample).max(1));
        sampled.map(move |rival| fate(positions, rival, rival.state, positions.get(id)))
    }

    /// Whether the move would wake a rival that may then be ruled out at this risk.
    pub(super) fn is_worth_waking(
        &self,
        positions: &Positions<'_>,
        id: MoveId,
        risk: Risk,
    ) -> bool {
        let (target, hopeless) = (positions.get(id).target(), &self.hopeless[risk as usize]);
        let mut asleep = self.asleep.get(&id).into_iter().flatten();
        asleep.any(|rival| !hopeless.contains(&(target, rival.wrong_target)))
    }

    /// Moves from `position` whose last input some rival that is awake answers differently.
    pub(super) fn pursue(
        &mut self,
        positions: &mut Positions<'_>,
        position: Position,
        risk: Risk,
    ) -> Option<Vec<MoveId>> {
        let mut index = 0;
        while let Some(&rival) = self.awake.get(index) {
            if rival.pursuits == MAX_PURSUITS {
                self.given_up.insert(self.awake.swap_remove(index).changed_move as MoveId);
            } else if let Some(way) = self.separate(positions, position, &rival, risk) {
                self.awake[index].pursuits += 1;
                return Some(way);
            } else {
                index += 1;
            }
        }
        let surplus = self.awake.drain(..self.awake.len().saturating_sub(MAX_HOPELESS_AWAKE));
        self.given_up.extend(surplus.map(|rival| rival.changed_move as MoveId));
        None
    }

    /// Forgets the searches that failed, for when more moves have become open.
    pub(super) fn hope_again(&mut self) {
        self.hopeless = Default::default();
    }

    /// The moves that have a rival which was not ruled out.
    pub(super) fn doubted_moves(&self) -> FxHashSet<MoveId> {
        let awake = self.awake.iter().map(|rival| rival.changed_move as MoveId);
        awake.chain(self.asleep.keys().chain(&self.given_up).copied()).collect()
    }

    fn put_to_sleep(&mut self, rival: Rival) {
        if self.asleep_count < MAX_ASLEEP {
            self.asleep.entry(rival.changed_move as MoveId).or_default().push(rival);
            self.asleep_count += 1;
        } else {
            self.given_up.insert(rival.changed_move as MoveId);
        }
    }

    /// Searches breadth first over pairs of the machine's position and the rival's state.
    fn separate(
        &mut self,
        positions: &mut Positions<'_>,
        position: Position,
        rival: &Rival,
        risk: Risk,
    ) -> Option<Vec<MoveId>> {
        let (start, hopeless) = ((position, rival.state), &mut self.hopeless[risk as usize]);
        if hopeless.contains(&start) {
            return None;
        }
        let mut before: FxHashMap<Pair, Option<(Pair, MoveId)>> = FxHashMap::default();
        before.insert(start, None);
        let (mut queue, mut visited) = (VecDeque::from([start]), 0);
        while let Some(pair) = queue.pop_front().filter(|_| visited < MAX_PAIRS) {
            visited += positions.size(pair.0);
            for id in positions.moves(pair.0).unwrap_or_default() {
                let step = positions.get(id);
                let fate = fate(positions, rival, pair.1, step);
                let differs = matches!(fate, Fate::RuledOut) || answers_more(positions, pair, step);
                if differs && step.risk <= risk && step.is_likely() {
                    let steps = std::iter::successors(Some((pair, id)), |step| before[&step.0]);
                    let mut way: Vec<MoveId> = steps.map(|step| step.1).collect();
                    way.reverse();
                    return Some(way);
                }
                if let Fate::GoesTo(state) = fate
                    && step.is_open(risk)
                    && !hopeless.contains(&(step.target(), state))
                    && let Entry::Vacant(entry) = before.entry((step.target(), state))
                {
                    entry.insert(Some((pair, id)));
                    queue.push_back((step.target(), state));
                }
            }
        }
        hopeless.extend(before.into_keys().filter(|&pair| queue.is_empty() || pair == start));
        None
    }
}

/// What `step` does to the rival if that is in `state`.
#[inline]
fn fate(positions: &Positions<'_>, rival: &Rival, state: StateId, step: &Move) -> Fate {
    let answers = positions.machine.answers(state, step.input);
    let Some(edge) = answers.iter().find(|edge| edge.output == step.output) else {
        return Fate::RuledOut;
    };
    let changed = positions.get(rival.changed_move as MoveId);
    let is_changed = (changed.input, changed.output) == (step.input, step.output)
        && positions.states(changed.source()).binary_search(&state).is_ok();
    let target = if is_changed { rival.wrong_target } else { edge.target };
    if is_among(positions, step.target(), target) {
        Fate::FallsAsleep
    } else {
        Fate::GoesTo(target)
    }
}

/// Whether the rival can give an answer to the move's input that the machine cannot.
///
/// No answer then rules the rival out, but a system that is this rival may fail.
fn answers_more(positions: &Positions<'_>, (position, state): Pair, step: &Move) -> bool {
    let machine = positions.machine;
    let is_allowed = |output| {
        let mut answers =
            positions.states(position).iter().flat_map(|&it| machine.answers(it, step.input));
        answers.any(|edge| edge.output == output)
    };
    machine.answers(state, step.input).iter().any(|edge| !is_allowed(edge.output))
}

/// Whether the position has this state, or one equivalent to it. A large set is asked only the first.
#[inline]
fn is_among(positions: &Positions<'_>, position: Position, state: StateId) -> bool {
    let states = positions.states(position);
    positions.terrain.are_equivalent(states[0], state) || states.binary_search(&state).is_ok()
}
