//! Chooses a walk's next input.
//!
//! The walk goes through [`STAGES`] from the harmless to the irreversible, and starts over whenever
//! it gets somewhere new. Within a stage it takes the best input where it stands, or else goes to the
//! nearest one that is worth taking. That is greedy, so the walk is not as short as it could be.

use std::cmp::Reverse;

use fastrand::Rng;

use super::greedy::{RIVALS_ASKED, most_telling, most_useful};
use super::positions::{MoveId, Position, Positions, Risk};
use super::rivals::{Fate, Rivals};
use super::search::Search;
use super::terrain::Terrain;
use super::wishes::Wishes;
use crate::conformance::report::EarlyEnd;
use crate::conformance::session::{Session, Stop};
use crate::ids::InputId;

/// A stage is given up after this many inputs in a row have taught nothing, plus ten for each
/// transition. In a deterministic machine no way is that long, so it only ends runs of bad luck.
const MIN_IDLE_INPUTS: usize = 1_000;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Stage {
    /// Makes the set of possible states smaller.
    Narrow(Risk),
    /// Takes new moves, and rules out their rivals.
    Check(Risk),
    /// Applies each input often enough to meet a rare answer or a hidden state.
    Repeat,
    /// Takes the one-way move behind which there is most to do.
    Leave,
}

const STAGES: [Stage; 6] = [
    Stage::Narrow(Risk::None),
    Stage::Check(Risk::None),
    Stage::Repeat,
    Stage::Narrow(Risk::Certain),
    Stage::Check(Risk::Possible),
    Stage::Leave,
];

/// How hard a walk tries.
#[derive(Clone, Copy, Debug, Default)]
pub(in crate::conformance) struct Effort {
    pub(in crate::conformance) extra_states: usize,
    pub(in crate::conformance) max_inputs: Option<u64>,
    pub(in crate::conformance) seed: u64,
}

pub(in crate::conformance) struct Walk<'s, 'a> {
    session: &'s mut Session<'a>,
    positions: Positions<'s>,
    wishes: Wishes,
    rivals: Rivals,
    search: Search,
    random: Rng,
    /// Whether to go on trying for answers that were given up, until the inputs run out.
    is_persistent: bool,
    position: Position,
    /// The size of the smallest set of possible states so far.
    smallest: usize,
    /// The inputs since one last taught anything.
    idle: usize,
    /// Whether a move has led somewhere new or for good, since the stage began.
    has_arrived: bool,
}

impl<'s, 'a> Walk<'s, 'a> {
    pub(in crate::conformance) fn new(
        session: &'s mut Session<'a>,
        terrain: &'s Terrain,
        effort: Effort,
    ) -> Self {
        let mut positions = Positions::new(session.machine, terrain);
        let possible = session.possible().states();
        Walk {
            position: positions.intern(possible).expect("a new graph has room for one set"),
            smallest: possible.len(),
            positions,
            wishes: Wishes::new(session.machine, effort.extra_states),
            rivals: Rivals::default(),
            search: Search::default(),
            random: Rng::with_seed(effort.seed),
            is_persistent: effort.max_inputs.is_some(),
            idle: 0,
            has_arrived: false,
            session,
        }
    }

    /// Leaves out the transitions that the session has covered, since a proof has checked them.
    pub(in crate::conformance) fn skip_covered(&mut self) {
        self.session.settle_coverage();
        self.wishes.skip_covered(self.session.machine, &self.session.coverage);
    }

    /// Narrows the possible states as far as inputs without risk can.
    pub(in crate::conformance) fn home(&mut self) -> Result<(), Stop> {
        while self.advance(Stage::Narrow(Risk::None))? {}
        Ok(())
    }

    pub(in crate::conformance) fn run(&mut self) -> Result<(), Stop> {
        if self.session.reset_state().is_some() && self.session.inputs() == 0 {
            self.reset()?;
        }
        loop {
            let inputs = self.session.inputs();
            self.go_through_stages()?;
            let is_all_covered =
                self.session.coverage.taken_count() == self.session.machine.transition_count();
            if !self.is_persistent || is_all_covered || self.session.inputs() == inputs {
                return Ok(());
            }
            self.positions.hope_again();
            self.rivals.hope_again();
        }
    }

    /// How many transitions were taken from a known state, and had all of their rivals ruled out.
    pub(in crate::conformance) fn checked_count(&self) -> usize {
        let doubted = self.rivals.doubted_moves();
        let is_checked =
            |&id: &MoveId| !doubted.contains(&id) && self.positions.transitions(id).count() == 1;
        let known = |&id: &MoveId| self.positions.size(self.positions.get(id).source()) == 1;
        self.wishes.chosen_moves().filter(known).filter(is_checked).count()
    }

    fn go_through_stages(&mut self) -> Result<(), Stop> {
        let mut index = 0;
        while let Some(&stage) = STAGES.get(index) {
            self.has_arrived = false;
            if !self.advance(stage)? {
                (index, self.idle) = (index + 1, 0);
            } else if self.has_arrived && self.idle == 0 && stage.takes_risks() {
                index = 0;
            }
        }
        Ok(())
    }

    /// Applies at least one input or a reset, unless the stage has nothing left to do.
    fn advance(&mut self, stage: Stage) -> Result<bool, Stop> {
        if self.idle > MIN_IDLE_INPUTS + 10 * self.session.machine.transition_count() {
            return Ok(false);
        }
        let moves = self.positions.moves(self.position).ok_or(EarlyEnd::TooManySets)?;
        let way = match stage {
            Stage::Narrow(_) if self.smallest == 1 => None,
            Stage::Narrow(risk) => {
                most_telling(&self.positions, moves, risk, self.smallest, self.session.likeliest())
                    .or_else(|| self.way_to_smaller_set(risk))
            }
            Stage::Check(risk) => {
                let is_new = |id| self.wishes.is_new(&self.positions, &self.session.coverage, id);
                most_useful(&self.positions, moves, risk, &self.rivals, is_new, &mut self.random)
                    .or_else(|| self.rivals.pursue(&mut self.positions, self.position, risk))
                    .or_else(|| self.way_to_wish(self.position, stage))
            }
            Stage::Repeat => self.way_to_wish(self.position, stage),
            Stage::Leave => self.way_out(),
        };
        if let Some(way) = way {
            return self.follow(&way).map(|()| true);
        }
        let initial = self.session.reset_state().map(|state| state.index());
        let Some(way) = initial.and_then(|initial| self.way_to_wish(initial, stage)) else {
            return Ok(false);
        };
        self.reset()?;
        self.follow(&way).map(|()| true)
    }

    fn way_to_smaller_set(&mut self, risk: Risk) -> Option<Vec<MoveId>> {
        let smallest = self.smallest;
        self.search.find(&mut self.positions, self.position, risk, 0, |positions, id| {
            positions.size(positions.get(id).target()) < smallest && positions.get(id).is_open(risk)
        })
    }

    fn way_to_wish(&mut self, start: Position, stage: Stage) -> Option<Vec<MoveId>> {
        let Walk { positions, rivals, wishes, session, random, search, .. } = self;
        let (coverage, turn) = (&session.coverage, random.u32(..) as usize);
        match stage {
            Stage::Check(risk) => search.find(positions, start, risk, turn, |positions, id| {
                let step = positions.get(id);
                step.is_open(risk)
                    && (wishes.wants_check(positions, coverage, id)
                        || step.hits > 0 && rivals.is_worth_waking(positions, id, risk))
            }),
            Stage::Repeat => search.find(positions, start, Risk::None, turn, |positions, id| {
                positions.get(id).is_open(Risk::None)
                    && wishes.wants_repeat(positions, coverage, id)
            }),
            Stage::Narrow(_) | Stage::Leave => None,
        }
    }

    /// The way to the one-way move that leaves most to do, and then rules out most rivals.
    fn way_out(&mut self) -> Option<Vec<MoveId>> {
        let Walk { positions, rivals, wishes, session, search, position, .. } = self;
        let mut exits = Vec::new();
        search.find(positions, *position, Risk::Possible, 0, |positions, id| {
            let step = positions.get(id);
            if step.is_one_way
                && step.is_likely()
                && wishes.is_new(positions, &session.coverage, id)
            {
                exits.push(id);
            }
            false
        });
        let best = exits.into_iter().min_by_key(|&id| {
            let step = positions.get(id);
            let targets = positions.states(step.target()).iter();
            let worth = targets.map(|&state| positions.terrain.worth(state)).max();
            let fates = rivals.fates(positions, id, RIVALS_ASKED);
            let ruled_out = fates.filter(|fate| matches!(fate, Fate::RuledOut));
            Reverse((worth, if step.source() == *position { ruled_out.count() } else { 0 }))
        })?;
        search.find(positions, *position, Risk::Possible, 0, |_, id| id == best)
    }

    /// Applies the way's inputs for as long as the system gives the way's answers.
    fn follow(&mut self, way: &[MoveId]) -> Result<(), Stop> {
        for &planned in way {
            let taken = self.apply(self.positions.get(planned).input)?;
            let step = self.positions.get(taken);
            let has_hidden_choice =
                !self.session.machine.is_observable() && self.positions.size(self.position) > 1;
            if has_hidden_choice && step.answers > 1 && step.source() == step.target() {
                return self.renew_hidden_choice();
            }
            if taken != planned {
                break;
            }
        }
        Ok(())
    }

    /// Lets the system make a hidden choice again, if a move does that and keeps the position.
    ///
    /// Otherwise the system may sit in the one possible state that never gives the wanted answer.
    fn renew_hidden_choice(&mut self) -> Result<(), Stop> {
        let moves = self.positions.moves(self.position).unwrap_or_default();
        let renewing: Vec<MoveId> = moves
            .filter(|&id| {
                let step = self.positions.get(id);
                step.target() == self.position
                    && step.is_open(Risk::None)
                    && self.positions.hides_a_choice(id)
            })
            .collect();
        let input = self.random.choice(renewing).map(|id| self.positions.get(id).input);
        input.map_or(Ok(()), |input| self.apply(input).map(drop))
    }

    fn apply(&mut self, input: InputId) -> Result<MoveId, Stop> {
        let moves = self.positions.moves(self.position).ok_or(EarlyEnd::TooManySets)?;
        let output = self.session.apply(input)?;
        let id = self.positions.record(moves, input, output);
        let lesson = self.wishes.record(&self.positions, &self.session.coverage, id);
        let has_ruled_out = self.rivals.follow(&self.positions, id);
        if lesson.needs_check {
            self.rivals.start(&self.positions, id, &mut self.random);
        }
        let step = self.positions.get(id);
        self.position = step.target();
        let size = self.positions.size(self.position);
        let has_narrowed = size < self.smallest;
        self.smallest = self.smallest.min(size);
        self.has_arrived |=
            has_narrowed || step.is_one_way || self.positions.is_untried(self.position);
        let has_learnt = lesson.needs_check || lesson.was_repeat || has_ruled_out || has_narrowed;
        self.idle = if has_learnt { 0 } else { self.idle + 1 };
        Ok(id)
    }

    fn reset(&mut self) -> Result<(), Stop> {
        self.session.reset()?;
        self.rivals.reset();
        (self.position, self.smallest) = (self.session.possible().states()[0].index(), 1);
        Ok(())
    }
}

impl Stage {
    fn takes_risks(self) -> bool {
        !matches!(self, Stage::Narrow(Risk::None) | Stage::Check(Risk::None) | Stage::Repeat)
    }
}
