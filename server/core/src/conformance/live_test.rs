//! The plan of a live test: the strongest method that the machine and the system allow.
//!
//! A deterministic machine gets its complete suite if the system has a reset. Without one, the
//! system is homed and then gets a checking sequence from that state, if there is one. Whatever is
//! left after that, which for other machines is everything, goes to the adaptive [`Walk`].
//!
//! With a reset, runs for the [`LikelyFaults`] come before and after the suite.
//!
//! Only the part of the machine that the system can get to need be deterministic.

use std::sync::Arc;

use super::coverage::Evidence;
use super::missed::missed;
use super::possible::PossibleStates;
use super::report::{EarlyEnd, Report, Shortfall};
use super::session::{Session, Stop};
use super::shrink::shrink;
use super::system::System;
use super::test_run::TestRun;
use super::walk::{Terrain, Walk, WalkOptions};
use crate::analysis::Analysis;
use crate::goal::Goal;
use crate::ids::{InputId, StateId};
use crate::limits::{Budget, Cancel, Error};
use crate::machine::{Machine, Transition};
use crate::suite::{Gap, Hunt, LikelyFaults, Suite, SuiteBuilder, SuiteError};

/// The runs for likely faults that come first may make a pass longer by this share of its suite.
const OPENING_PERCENT: u64 = 40;

/// Tests a running system against any machine, and never fails one that conforms.
///
/// A system conforms if each of its runs is a run of the machine, as long as only inputs are applied
/// that every possible state defines. So it may give any of the answers that the machine allows.
#[derive(Clone, Debug)]
pub struct LiveTest<'a> {
    pub(super) machine: &'a Arc<Machine>,
    pub(super) initial: Vec<StateId>,
    pub(super) start: Option<StateId>,
    pub(super) has_reset: bool,
    budget: Budget,
    pub(super) options: WalkOptions,
    likely_faults: Option<&'a LikelyFaults>,
}

/// The most states of a system for which a pass is a proof, or why it is none.
type Completeness = Result<usize, Shortfall>;

/// Inputs to apply, each list after a reset.
type Runs = Vec<Vec<InputId>>;

/// What a test has shown so far. It outlasts whatever stops the test. See [`Report`] for the fields.
struct Shown {
    complete_up_to: Completeness,
    checked: usize,
}

impl<'a> LiveTest<'a> {
    /// A test without a reset, of a system that may be in any state.
    pub fn new(machine: &'a Arc<Machine>, initial: StateId) -> Self {
        let (budget, options) = (Budget::default(), WalkOptions::default());
        LiveTest {
            machine,
            initial: vec![initial],
            start: None,
            has_reset: false,
            budget,
            options,
            likely_faults: None,
        }
    }

    /// More states that the system may begin in. Each reset may lead to any of them.
    pub fn more_initial_states(mut self, states: impl IntoIterator<Item = StateId>) -> Self {
        self.initial.extend(states);
        self
    }

    /// Whether [`System::reset`] may be used. If so, the test begins with it.
    pub fn reset(self, has_reset: bool) -> Self {
        LiveTest { has_reset, ..self }
    }

    /// The state that a system without a reset is known to be in.
    pub fn start(self, start: Option<StateId>) -> Self {
        LiveTest { start, ..self }
    }

    /// How many states the system may have beyond the machine's.
    pub fn extra_states(self, extra_states: usize) -> Self {
        LiveTest { options: WalkOptions { extra_states, ..self.options }, ..self }
    }

    /// The most inputs to apply. With a limit, answers that have not come are tried for up to it.
    pub fn max_inputs(self, max_inputs: Option<u64>) -> Self {
        LiveTest { options: WalkOptions { max_inputs, ..self.options }, ..self }
    }

    /// Chooses among inputs that are equally good. The same seed and answers give the same inputs.
    pub fn seed(self, seed: u64) -> Self {
        LiveTest { options: WalkOptions { seed, ..self.options }, ..self }
    }

    /// How much work may go into a homing strategy, and into making a suite short.
    pub fn budget(self, budget: Budget) -> Self {
        LiveTest { budget, ..self }
    }

    /// What to look for first, and wrong systems that must not pass. They count only if there is a
    /// reset that leads to one state, and leave what a pass proves as it is.
    pub fn likely_faults(self, faults: &'a LikelyFaults) -> Self {
        LiveTest { likely_faults: Some(faults), ..self }
    }

    /// Runs the test. A test that is cancelled still gives its report.
    ///
    /// It is refused if a state is not the machine's, or if the extra states make the suite too large
    /// and there is no limit on inputs.
    pub fn run(&self, system: &mut dyn System, cancel: &Cancel) -> Result<Report, SuiteError> {
        let machine: &Machine = self.machine;
        let initial = PossibleStates::new(machine, self.initial.iter().copied())?;
        let start = match self.start {
            Some(start) => PossibleStates::new(machine, [start])?,
            None => PossibleStates::new(machine, machine.states())?,
        };
        let first = if self.has_reset { &initial } else { &start };
        let shortfall = if !is_deterministic_from(first) {
            Shortfall::Nondeterministic
        } else if self.has_reset && initial.states().len() > 1 {
            Shortfall::SeveralInitialStates
        } else {
            Shortfall::Unfinished
        };
        let has_suite = self.has_reset && shortfall == Shortfall::Unfinished;
        let suite = has_suite.then(|| {
            SuiteBuilder::new(machine, self.initial[0])
                .extra_states(self.options.extra_states)
                .budget(self.budget)
                .build(cancel)
        });
        // The user asked for more than can be done. Say so now, rather than test less in silence.
        if let Some(Err(error)) = &suite
            && !matches!(error, SuiteError::TooManyStates | SuiteError::Core(_))
            && self.options.extra_states > 0
            && self.options.max_inputs.is_none()
        {
            return Err(error.clone());
        }

        let max_inputs = self.options.max_inputs.unwrap_or(u64::MAX);
        let mut session = Session::new(system, start, initial, self.has_reset, max_inputs, cancel);
        let mut shown = Shown { complete_up_to: Err(shortfall), checked: 0 };
        let (mismatch, early_end) = match self.run_methods(&mut session, suite, &mut shown) {
            Ok(()) => (None, None),
            Err(Stop::Early(end)) => (None, Some(end)),
            Err(Stop::Mismatch(mismatch)) => {
                // The walk may fail a system that passed the suite, if it has more states.
                shown.complete_up_to = Err(Shortfall::Unfinished);
                match self.has_reset {
                    true => (Some(shrink(&mut session, mismatch, has_suite)), None),
                    false => (Some(mismatch), None),
                }
            }
        };
        session.settle_coverage();
        let is_covered = |it: &Transition| session.coverage().evidence(*it) == Evidence::Taken;
        let covered: Vec<Transition> = machine.transitions().filter(is_covered).collect();
        Ok(Report {
            missed: missed(&session, &self.initial, mismatch.is_some() || early_end.is_some()),
            checked: shown.checked.min(covered.len()),
            covered,
            mismatch,
            complete_up_to: shown.complete_up_to,
            inputs: session.inputs(),
            possible: session.possible().states().to_vec(),
            early_end,
        })
    }

    fn run_methods(
        &self,
        session: &mut Session<'_>,
        suite: Option<Result<Suite, SuiteError>>,
        shown: &mut Shown,
    ) -> Result<(), Stop> {
        let terrain = Terrain::new(session.machine(), self.has_reset, session.cancel())
            .map_err(|_| EarlyEnd::Cancelled)?;
        let mut options = self.options;
        let (opening, closing) = self.hunt(session, suite.as_ref().and_then(|it| it.as_ref().ok()));
        self.run_sequences(session, &opening)?;
        if let Some(suite) = suite {
            shown.complete_up_to = self.run_suite(session, suite)?;
        } else if !self.has_reset {
            self.home(session, &terrain)?;
            if is_deterministic_from(session.possible()) {
                shown.complete_up_to = self.run_checking_sequence(session, &terrain)?;
            }
        }
        // After a proof the walk is left with the transitions of equivalent states, and with the
        // extra states that a checking sequence says nothing about.
        let is_proved = shown.complete_up_to.is_ok();
        if is_proved {
            shown.checked = session.coverage().taken_count();
            if self.has_reset {
                options.extra_states = 0;
            } else if options.extra_states > 0 {
                shown.complete_up_to = Err(Shortfall::Gap(Gap::ExtraStates));
            }
        }
        self.run_sequences(session, &closing)?;
        let mut walk = Walk::new(session, &terrain, options);
        if is_proved {
            walk.skip_covered();
        }
        let ended = walk.run();
        shown.checked += walk.checked_count();
        ended
    }

    /// The runs for likely faults that come before the suite, and those that come after it.
    fn hunt(&self, session: &Session<'_>, suite: Option<&Suite>) -> (Runs, Runs) {
        let (Some(faults), Some(&[start])) = (self.likely_faults, session.after_reset()) else {
            return Default::default();
        };
        let limit = session.inputs_left();
        let suite = suite.filter(|suite| suite.input_count() <= limit);
        let max_size = match suite {
            // A suite that fits the limit on inputs must still fit after the opening.
            Some(suite) => {
                let size = suite.input_count() + suite.sequences().len() as u64;
                (size * OPENING_PERCENT / 100).min(limit - suite.input_count())
            }
            // The walk takes longer than this, since it takes each transition at least once.
            None => limit.min(self.machine.transition_count() as u64) * OPENING_PERCENT / 100,
        };
        let mut hunt = Hunt::new(session.machine(), start, faults);
        (hunt.opening(max_size), hunt.closing(suite.into_iter().flat_map(Suite::sequences)))
    }

    /// Narrows the possible states as far as that does no harm. The walk does the rest.
    fn home(&self, session: &mut Session<'_>, terrain: &Terrain) -> Result<(), Stop> {
        // A strategy is sure to home, but takes no care to stay where it can come back from. So the
        // walk's harmless inputs come first, except in a partial machine: there a hopeful input can
        // lead to states that have no input in common.
        if !session.machine().is_complete() {
            self.follow_homing_strategy(session)?;
        }
        match Walk::new(session, terrain, self.options).home() {
            // A strategy needs no graph of sets, and the next walk starts a new one.
            Ok(()) | Err(Stop::Early(EarlyEnd::TooManySets)) => {}
            Err(stop) => return Err(stop),
        }
        if session.machine().is_complete() && terrain.is_strongly_connected() {
            self.follow_homing_strategy(session)?;
        }
        Ok(())
    }

    /// Does nothing if the state is known, or if no strategy is found within the limits.
    fn follow_homing_strategy(&self, session: &mut Session<'_>) -> Result<(), Stop> {
        let (start, cancel) = (session.possible().clone(), session.cancel());
        if start.states().len() == 1 {
            return Ok(());
        }
        let goal = Goal::home(start.states().iter().copied());
        let Ok(analysis) = Analysis::new(self.machine.clone(), self.budget, cancel) else {
            return Ok(());
        };
        let Ok(Ok(strategy)) = analysis.strategy(&goal, cancel) else { return Ok(()) };
        let mut run = TestRun::on_the_fly(start, strategy);
        while let Ok(Some(input)) = run.next_input(cancel) {
            run.observe(session.apply(input)?);
        }
        Ok(())
    }

    /// Runs a checking sequence from the state that homing has found, if there is one.
    fn run_checking_sequence(
        &self,
        session: &mut Session<'_>,
        terrain: &Terrain,
    ) -> Result<Completeness, Stop> {
        let possible = session.possible().states();
        let state = possible[0];
        if possible.iter().any(|&other| !terrain.are_equivalent(state, other)) {
            let is_connected = terrain.is_strongly_connected();
            return Ok(Err(match is_connected {
                true => Shortfall::StateUnknown,
                false => Shortfall::Gap(Gap::NotStronglyConnected),
            }));
        }
        // A sequence proves something only of the part that can be reached from where it starts.
        let reaches = |&initial| possible.iter().any(|&it| terrain.reach_each_other(it, initial));
        if !self.initial.iter().all(reaches) {
            return Ok(Err(Shortfall::Gap(Gap::NotStronglyConnected)));
        }
        let sequence = SuiteBuilder::new(session.machine(), state)
            .budget(self.budget)
            .checking_sequence(session.cancel());
        // One that proves nothing is a plain tour, and the walk finds more faults than that.
        match sequence.as_ref().ok().and_then(Suite::gap) {
            Some(gap) => Ok(Err(Shortfall::Gap(gap))),
            None => self.run_suite(session, sequence),
        }
    }

    /// Runs a whole suite or none of it, since the walk covers more with the same inputs.
    fn run_suite(
        &self,
        session: &mut Session<'_>,
        suite: Result<Suite, SuiteError>,
    ) -> Result<Completeness, Stop> {
        let suite = match suite {
            Ok(suite) => suite,
            Err(SuiteError::Core(Error::Cancelled)) => return Err(EarlyEnd::Cancelled.into()),
            Err(_) => return Ok(Err(Shortfall::TooLarge)),
        };
        if suite.input_count() > session.inputs_left() {
            return Ok(Err(Shortfall::TooLong(suite.input_count())));
        }
        self.run_sequences(session, suite.sequences())?;
        let extra_states = if self.has_reset { self.options.extra_states } else { 0 };
        let bound = suite.state_count() + extra_states;
        Ok(suite.gap().map_or(Ok(bound), |gap| Err(Shortfall::Gap(gap))))
    }

    fn run_sequences(
        &self,
        session: &mut Session<'_>,
        sequences: impl IntoIterator<Item = impl AsRef<[InputId]>>,
    ) -> Result<(), Stop> {
        for sequence in sequences {
            if self.has_reset {
                session.reset()?;
            }
            sequence.as_ref().iter().try_for_each(|&input| session.apply(input).map(drop))?;
        }
        Ok(())
    }
}

/// Whether no run from these states comes to an input with several transitions.
pub(super) fn is_deterministic_from(possible: &PossibleStates<'_>) -> bool {
    let machine = possible.machine();
    let has_no_choice = |state| machine.answer_groups(state).all(|answers| answers.len() == 1);
    machine.is_deterministic()
        || machine.reachable_from(possible.states().iter().copied()).into_iter().all(has_no_choice)
}
