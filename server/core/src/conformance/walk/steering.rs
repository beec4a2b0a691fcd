//! Chooses a walk's next input.
//!
//! Without a reset some inputs cannot be undone. Take a connection that can be opened and then
//! closed for good: all of the open connection must be tested before it is closed. So the walk goes
//! through [`STAGES`] from the harmless to the irreversible, and starts over whenever a risk has
//! taken it somewhere new. With a reset nothing is a risk.
//!
//! Within a stage it takes the best input where it stands, or else goes to the nearest one that is
//! worth taking. That is greedy, so the walk is not as short as it could be.

use std::cmp::Reverse;
use std::ops::Range;

use fastrand::Rng;

use super::beliefs::{Belief, Beliefs, Risk, TurnId};
use super::greedy::{MUTANTS_ASKED, most_telling, most_useful};
use super::mutants::{Fate, Mutants};
use super::terrain::Terrain;
use super::ways::find_way;
use super::wishes::Wishes;
use crate::conformance::report::EarlyEnd;
use crate::conformance::session::{Session, Stop};
use crate::ids::InputId;
use crate::machine::Machine;
use crate::structure::Routes;

/// A stage is given up after this many inputs in a row have taught nothing, plus ten for each
/// transition. In a deterministic machine no way is that long, so it only ends runs of bad luck.
const MIN_IDLE_INPUTS: usize = 1_000;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Stage {
    /// Makes the set of possible states smaller.
    Narrow(Risk),
    /// Takes new turns, and kills their mutants.
    Check(Risk),
    /// Applies each input often enough to meet a rare answer or a hidden state.
    Repeat,
    /// Takes the one-way turn behind which there is most to do.
    Leave,
}

const STAGES: [Stage; 6] = [
    Stage::Narrow(Risk::None),
    Stage::Check(Risk::None),
    Stage::Repeat,
    // Knowing the state is worth any risk, since a transition counts only if it was surely taken.
    Stage::Narrow(Risk::Certain),
    Stage::Check(Risk::Possible),
    Stage::Leave,
];

impl Stage {
    fn takes_risks(self) -> bool {
        !matches!(self, Stage::Narrow(Risk::None) | Stage::Check(Risk::None) | Stage::Repeat)
    }
}

/// The options of a live test that a walk heeds.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct WalkOptions {
    pub(crate) extra_states: usize,
    pub(crate) max_inputs: Option<u64>,
    pub(crate) seed: u64,
}

pub(crate) struct Walk<'s, 'a> {
    session: &'s mut Session<'a>,
    machine: &'a Machine,
    beliefs: Beliefs<'s>,
    wishes: Wishes<'a>,
    mutants: Mutants,
    routes: Routes<TurnId>,
    random: Rng,
    /// Whether to go on trying for answers that were given up, until the inputs run out.
    is_persistent: bool,
    /// The session's possible states.
    belief: Belief,
    /// Where a reset leads, if the system has one.
    after_reset: Option<Belief>,
    /// The size of the smallest belief so far. Hidden choices can widen a belief again, so only one
    /// that is smaller than this is progress.
    smallest: usize,
    /// The inputs since one last taught anything.
    idle: usize,
    /// Whether the latest way has led somewhere new, or somewhere for good.
    has_arrived: bool,
}

impl<'s, 'a> Walk<'s, 'a> {
    pub(in crate::conformance) fn new(
        session: &'s mut Session<'a>,
        terrain: &'s Terrain,
        options: WalkOptions,
    ) -> Self {
        let (machine, possible) = (session.machine(), session.possible().states());
        let mut beliefs = Beliefs::new(machine, terrain);
        let mut intern =
            |states| beliefs.intern(states).expect("a new graph has room for two sets");
        Walk {
            belief: intern(possible),
            after_reset: session.after_reset().map(intern),
            smallest: possible.len(),
            machine,
            beliefs,
            wishes: Wishes::new(machine, options.extra_states),
            mutants: Mutants::default(),
            routes: Routes::default(),
            random: Rng::with_seed(options.seed),
            is_persistent: options.max_inputs.is_some(),
            idle: 0,
            has_arrived: false,
            session,
        }
    }

    /// Leaves out the transitions that the session has covered, since a proof has checked them.
    pub(in crate::conformance) fn skip_covered(&mut self) {
        self.session.settle_coverage();
        self.wishes.skip_covered(self.session.coverage());
    }

    /// Narrows the possible states as far as inputs without risk can.
    pub(in crate::conformance) fn home(&mut self) -> Result<(), Stop> {
        while self.advance(Stage::Narrow(Risk::None))? {}
        Ok(())
    }

    /// Goes through the stages once, or with a limit on inputs again and again.
    pub(in crate::conformance) fn run(&mut self) -> Result<(), Stop> {
        // A test with a reset begins with it, unless a suite has come first.
        if let Some(initial) = self.after_reset.filter(|_| self.session.inputs() == 0) {
            self.reset(initial)?;
        }
        loop {
            let inputs = self.session.inputs();
            self.go_through_stages()?;
            let is_all_covered =
                self.session.coverage().taken_count() == self.machine.transition_count();
            if !self.is_persistent || is_all_covered || self.session.inputs() == inputs {
                return Ok(());
            }
            self.beliefs.hope_again();
            self.mutants.hope_again();
        }
    }

    /// How many transitions were taken from a known state, and had all of their mutants killed.
    pub(in crate::conformance) fn checked_count(&self) -> usize {
        let (beliefs, doubted) = (&self.beliefs, self.mutants.doubted_turns());
        let is_one_transition =
            |id| beliefs.size(beliefs.turn(id).source) == 1 && beliefs.transitions(id).count() == 1;
        self.wishes
            .fulfilled()
            .filter(|&id| is_one_transition(id) && !doubted.contains(&id))
            .count()
    }

    fn go_through_stages(&mut self) -> Result<(), Stop> {
        let mut index = 0;
        while let Some(&stage) = STAGES.get(index) {
            self.has_arrived = false;
            if !self.advance(stage)? {
                (index, self.idle) = (index + 1, 0);
            } else if stage.takes_risks() && self.has_arrived && self.idle == 0 {
                // There may be harmless things to do here, and the next risk could lose them. Only
                // an input that has taught something starts over, so this cannot go on for ever.
                index = 0;
            }
        }
        Ok(())
    }

    /// Applies at least one input or a reset, unless the stage has nothing left to do.
    fn advance(&mut self, stage: Stage) -> Result<bool, Stop> {
        if self.idle > MIN_IDLE_INPUTS + 10 * self.machine.transition_count() {
            return Ok(false);
        }
        if let Some(way) = self.way_from_here(stage)? {
            self.follow(&way)?;
        } else if let Some(initial) = self.after_reset
            && let Some(way) = self.way_to_wish(initial, stage)
        {
            self.reset(initial)?;
            self.follow(&way)?;
        } else {
            return Ok(false);
        }
        Ok(true)
    }

    /// What the stage would do next without a reset. Each search is tried only if the cheaper fail.
    fn way_from_here(&mut self, stage: Stage) -> Result<Option<Vec<TurnId>>, Stop> {
        let turns = self.turns_here()?;
        Ok(match stage {
            Stage::Narrow(_) if self.smallest == 1 => None,
            Stage::Narrow(risk) => {
                most_telling(&self.beliefs, turns, risk, self.smallest, self.session.likeliest())
                    .or_else(|| self.way_to_smaller_belief(risk))
            }
            Stage::Check(risk) => {
                // Mutants that are awake come before far wishes, since on the way they might fall
                // asleep.
                let is_new = |id| self.wishes.is_new(&self.beliefs, id);
                most_useful(&self.beliefs, turns, risk, &self.mutants, is_new, &mut self.random)
                    .or_else(|| self.mutants.pursue(&mut self.beliefs, self.belief, risk))
                    .or_else(|| self.way_to_wish(self.belief, stage))
            }
            Stage::Repeat => self.way_to_wish(self.belief, stage),
            Stage::Leave => self.way_out(),
        })
    }

    fn way_to_smaller_belief(&mut self, risk: Risk) -> Option<Vec<TurnId>> {
        find_way(&mut self.routes, &mut self.beliefs, self.belief, risk, 0, |beliefs, id| {
            let turn = beliefs.turn(id);
            beliefs.size(turn.target) < self.smallest && turn.is_open(risk)
        })
    }

    /// The way to the nearest turn that the stage still wants to take.
    fn way_to_wish(&mut self, start: Belief, stage: Stage) -> Option<Vec<TurnId>> {
        let Walk { beliefs, mutants, wishes, random, routes, .. } = self;
        let rotation = random.u32(..) as usize;
        match stage {
            Stage::Check(risk) => {
                find_way(routes, beliefs, start, risk, rotation, |beliefs, id| {
                    let turn = beliefs.turn(id);
                    // Only a turn that was taken has mutants, and asking that is quicker than a
                    // look-up.
                    let wakes = || turn.hits() > 0 && mutants.is_worth_waking(beliefs, id, risk);
                    turn.is_open(risk) && (wishes.wants_check(beliefs, id) || wakes())
                })
            }
            Stage::Repeat => {
                find_way(routes, beliefs, start, Risk::None, rotation, |beliefs, id| {
                    beliefs.turn(id).is_open(Risk::None) && wishes.wants_repeat(beliefs, id)
                })
            }
            Stage::Narrow(_) | Stage::Leave => None,
        }
    }

    /// The way to the new one-way turn that leaves most to do, and of those kills most mutants.
    fn way_out(&mut self) -> Option<Vec<TurnId>> {
        let Walk { beliefs, mutants, wishes, routes, belief: here, .. } = self;
        // A search that accepts no goal sees every turn within reach.
        let mut exits = Vec::new();
        find_way(routes, beliefs, *here, Risk::Possible, 0, |beliefs, id| {
            let turn = beliefs.turn(id);
            if turn.is_one_way && turn.is_open(Risk::Certain) && wishes.is_new(beliefs, id) {
                exits.push(id);
            }
            false
        });
        // Of equals, `min_by_key` gives the first, which is the nearest.
        let best = exits.into_iter().min_by_key(|&id| {
            let turn = beliefs.turn(id);
            let targets = beliefs.states(turn.target).iter();
            let worth = targets.map(|&state| beliefs.terrain().worth(state)).max();
            // Where the mutants will be is known only for a turn that starts here.
            let kills = mutants.fates(beliefs, id, MUTANTS_ASKED).filter(|it| *it == Fate::Killed);
            Reverse((worth, if turn.source == *here { kills.count() } else { 0 }))
        })?;
        find_way(routes, beliefs, *here, Risk::Possible, 0, |_, id| id == best)
    }

    /// Applies the way's inputs for as long as the system gives the way's answers.
    fn follow(&mut self, way: &[TurnId]) -> Result<(), Stop> {
        for &planned in way {
            let taken = self.apply(self.beliefs.turn(planned).input)?;
            let turn = self.beliefs.turn(taken);
            let is_state_hidden =
                !self.machine.is_observable() && self.beliefs.size(self.belief) > 1;
            if is_state_hidden && turn.answers > 1 && turn.source == turn.target {
                return self.renew_hidden_choice();
            }
            if taken != planned {
                break;
            }
        }
        Ok(())
    }

    /// Lets the system make a hidden choice again, if a turn does that and keeps the belief.
    ///
    /// Say that the belief is `{P, Q}`, and only `Q` can give the answer that the walk wants. If
    /// the system sits in `P`, asking again is of no use. An input that may silently take it to `Q`
    /// is.
    fn renew_hidden_choice(&mut self) -> Result<(), Stop> {
        let turns = self.turns_here().unwrap_or_default();
        let renews = |&id: &TurnId| {
            let turn = self.beliefs.turn(id);
            turn.target == self.belief
                && turn.is_open(Risk::None)
                && self.beliefs.hides_a_choice(id)
        };
        if let Some(id) = self.random.choice(Vec::from_iter(turns.filter(renews))) {
            self.apply(self.beliefs.turn(id).input)?;
        }
        Ok(())
    }

    fn turns_here(&mut self) -> Result<Range<TurnId>, EarlyEnd> {
        self.beliefs.turns(self.belief).ok_or(EarlyEnd::TooManySets)
    }

    /// Applies an input, tells every part of the walk the answer, and gives the turn that it was.
    fn apply(&mut self, input: InputId) -> Result<TurnId, Stop> {
        let turns = self.turns_here()?;
        let id = self.beliefs.record(turns, input, self.session.apply(input)?);
        let lesson = self.wishes.record(&self.beliefs, id);
        // The turn's own mutants start at its target, so only the others follow it.
        let has_killed = self.mutants.follow(&self.beliefs, id);
        if lesson.needs_check {
            self.mutants.start(&self.beliefs, id, &mut self.random);
        }
        let turn = self.beliefs.turn(id);
        self.belief = turn.target;
        let size = self.beliefs.size(self.belief);
        let has_narrowed = size < self.smallest;
        self.smallest = self.smallest.min(size);
        self.has_arrived |= has_narrowed || turn.is_one_way || self.beliefs.is_untried(self.belief);
        let has_learnt = lesson.needs_check || lesson.was_repeat || has_killed || has_narrowed;
        self.idle = if has_learnt { 0 } else { self.idle + 1 };
        Ok(id)
    }

    fn reset(&mut self, initial: Belief) -> Result<(), Stop> {
        self.session.reset()?;
        self.mutants.reset();
        self.belief = initial;
        self.smallest = self.smallest.min(self.beliefs.size(initial));
        Ok(())
    }
}
