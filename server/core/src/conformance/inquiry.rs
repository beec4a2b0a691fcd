//! A live test, and what a tester does next: repeat a failure, look for its cause, and go on.
//!
//! An inquiry is a row of *rounds*. Each is a live test and a soak, or else a replay. To avoid
//! something, or to go round a failure, a round is given only a part of the machine: the same ids,
//! with some inputs undefined. No test applies an undefined input, so none needs to know why it is.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::coverage::Evidence;
use super::findings::{Failure, Findings, Suspect, changed};
use super::history::History;
use super::live_test::{LiveTest, is_deterministic_from};
use super::missed::missed;
use super::possible::PossibleStates;
use super::report::{EarlyEnd, Mismatch, MissReason, Report, Shortfall};
use super::session::{Session, Stop};
use super::shrink::shrink;
use super::soak::soak;
use super::suspects::{Cell, Search, Statements, cell_of};
use super::system::System;
use crate::goal::Goal;
use crate::ids::{InputId, StateId};
use crate::limits::{Cancel, Error};
use crate::lists::sorted_set;
use crate::machine::{Machine, Transition};
use crate::suite::SuiteError;

/// How often a failing run is repeated.
const REPEATS: usize = 3;
/// How much of the first run is repeated after a failure, to see whether the reset works.
const RESET_CHECK_LENGTH: usize = 50;

/// A [`LiveTest`] that, with a reset, also repeats a failure and names its suspects.
///
/// The test's limit on inputs holds for all of this together.
#[derive(Clone)]
pub struct Inquiry<'a> {
    test: LiveTest<'a>,
    avoided: Goal,
    keeps_going: bool,
    soak: u64,
    replayed: Option<&'a [Vec<InputId>]>,
    statements: Option<Statements<'a>>,
}

/// An inquiry that is under way.
struct Open<'a> {
    inquiry: &'a Inquiry<'a>,
    machine: &'a Machine,
    /// Sorted.
    initial: &'a [StateId],
    /// The machine without what is avoided.
    allowed: &'a Arc<Machine>,
    cancel: &'a Cancel,
    history: History<'a>,
    /// Each failure, with the cells that later rounds keep out of.
    failures: Vec<(Failure, Vec<Cell>)>,
    soaked: u64,
    undefined_input: Option<InputId>,
}

impl<'a> Inquiry<'a> {
    /// An inquiry that ends at the first failure.
    pub fn new(test: LiveTest<'a>) -> Self {
        let avoided = Goal::home([]);
        Inquiry { test, avoided, keeps_going: false, soak: 0, replayed: None, statements: None }
    }

    /// Keeps clear of the inputs and states that this goal avoids. The rest of it does not count.
    pub fn avoid(self, avoided: Goal) -> Self {
        Inquiry { avoided, ..self }
    }

    /// With a reset: after a failure, tests all that can be reached without its transition.
    pub fn keep_going(self, keeps_going: bool) -> Self {
        Inquiry { keeps_going, ..self }
    }

    /// After a test that passed, applies this many more inputs, in long runs that repeat.
    pub fn soak(self, inputs: u64) -> Self {
        Inquiry { soak: inputs, ..self }
    }

    /// Applies these runs in place of the test's own, each after a reset if there is one.
    pub fn replay(self, runs: Option<&'a [Vec<InputId>]>) -> Self {
        Inquiry { replayed: runs, ..self }
    }

    /// Numbers the statements that transitions come from, where one mistake in a statement is one
    /// in each of its transitions. A suspect then need not explain what fails at the others.
    pub fn statements(self, statement_of: &'a dyn Fn(Transition) -> Option<usize>) -> Self {
        Inquiry { statements: Some(statement_of), ..self }
    }

    /// Runs it. It is refused where [`LiveTest::run`] is.
    pub fn run(&self, system: &mut dyn System, cancel: &Cancel) -> Result<Findings, SuiteError> {
        let machine = self.test.machine;
        let allowed = match self.avoided.avoids_anything() {
            true => Arc::new(self.avoided.allowed_part(machine)),
            false => machine.clone(),
        };
        let open = Open {
            inquiry: self,
            machine,
            initial: &sorted_set(self.test.initial.iter().copied()),
            allowed: &allowed,
            cancel,
            history: History::new(system, self.test.has_reset, self.test.options.max_inputs),
            failures: Vec::new(),
            soaked: 0,
            undefined_input: None,
        };
        open.run()
    }
}

impl<'a> Open<'a> {
    fn run(mut self) -> Result<Findings, SuiteError> {
        let Inquiry { test, keeps_going, .. } = self.inquiry;
        let mut report = self.round(self.allowed)?;
        while let Some(mismatch) = report.mismatch.take() {
            self.look_into(mismatch)?;
            if !(*keeps_going && test.has_reset) {
                break;
            }
            // Each failure takes at least one more cell out, so the rounds come to an end.
            let later = self.round(&Arc::new(without(self.allowed, &self.blamed())))?;
            report =
                Report { covered: sorted_set([report.covered, later.covered].concat()), ..later };
        }
        if *keeps_going && report.early_end.is_none() {
            report.early_end = self.look_for_masked_failures()?;
        }
        if self.failures.len() > 1 {
            self.review();
        }
        self.explain_misses(&mut report);
        if !self.failures.is_empty() {
            report.complete_up_to = Err(Shortfall::Unfinished);
        } else if report.missed.iter().any(|&(_, reason)| reason == MissReason::Avoided) {
            report.complete_up_to = Err(Shortfall::Avoided);
        }
        report.inputs = self.history.answered();
        report.mismatch = self.failures.first().map(|(failure, _)| failure.mismatch.clone());
        Ok(Findings {
            report,
            has_conflicting_runs: self.has_one_run_for_any_inputs(self.machine)?
                && self.history.has_conflict(),
            failures: self.failures.into_iter().map(|(failure, _)| failure).collect(),
            soaked: self.soaked,
            undefined_input: self.undefined_input,
        })
    }

    fn round(&mut self, part: &Arc<Machine>) -> Result<Report, SuiteError> {
        let Inquiry { test, replayed, soak: inputs, .. } = self.inquiry;
        if let Some(runs) = replayed {
            return Ok(self.replay(part, runs)?);
        }
        let report = self.test(part)?;
        let is_over = report.early_end.is_some_and(|end| end != EarlyEnd::TooManySets);
        if *inputs == 0 || is_over || report.mismatch.is_some() {
            return Ok(report);
        }
        let seed = test.options.seed;
        let soaked = self.follow(part, &report.possible, |session| soak(session, *inputs, seed))?;
        self.soaked = soaked.inputs;
        let mut mismatch = soaked.mismatch;
        if let Some(mismatch) = mismatch.as_mut().filter(|_| !test.has_reset) {
            // With no reset between them, the test and the soak are one run.
            let tested = self.history.runs()[0].iter().take(report.inputs as usize);
            mismatch.trace = tested.chain(&mismatch.trace).copied().collect();
            (mismatch.starts, mismatch.first_length) = (self.starts(), mismatch.trace.len());
        }
        Ok(Report {
            covered: sorted_set([report.covered, soaked.covered].concat()),
            mismatch,
            possible: soaked.possible,
            early_end: soaked.early_end.or(report.early_end),
            ..report
        })
    }

    fn test(&mut self, part: &Arc<Machine>) -> Result<Report, SuiteError> {
        let mut test = self.inquiry.test.clone();
        test.machine = part;
        test.options.max_inputs = test.options.max_inputs.map(|_| self.history.inputs_left());
        match test.run(&mut self.history, self.cancel) {
            // A part may need a far larger suite than the whole, which must not lose the failures.
            Err(_) if !self.failures.is_empty() => {
                test.extra_states(0).run(&mut self.history, self.cancel)
            }
            report => report,
        }
    }

    /// A blamed input may be all that tells two states apart. Without it, a wrong target that mixes
    /// them up cannot show. So the machine is also tested with each likeliest suspect as a change.
    ///
    /// A failure there counts only if it is one of the unchanged machine, with no blamed cell
    /// before its last step. Else the changes on its way are given up, and their cells left out.
    fn look_for_masked_failures(&mut self) -> Result<Option<EarlyEnd>, SuiteError> {
        let mut given_up: Vec<Cell> = Vec::new();
        loop {
            let mut changes = self.likeliest_suspects();
            changes.retain(|it| !given_up.contains(&cell_of(it.transition)));
            if changes.is_empty() {
                return Ok(None);
            }
            let blamed = self.blamed();
            let mut left_out = blamed.clone();
            left_out.retain(|&cell| changes.iter().all(|it| cell_of(it.transition) != cell));
            let part = changed(&without(self.allowed, &left_out), &changes)?;
            let report = self.test(&Arc::new(self.inquiry.avoided.allowed_part(&part)))?;
            let Some(mismatch) = report.mismatch else { return Ok(report.early_end) };
            // The run failed on the changed machine. This is how the unchanged one takes it.
            let (mut cells, fits) = self.search().cells(&mismatch.trace);
            let is_at_end = !fits && cells.len() == mismatch.trace.len();
            let last = cells.pop().unwrap_or_default();
            let mut culprits = cells.concat();
            culprits.retain(|cell| blamed.contains(cell));
            if is_at_end && culprits.is_empty() {
                self.look_into(mismatch)?;
                // A cell that is blamed twice has no one change to trust.
                culprits.extend(self.failures.last().into_iter().flat_map(|it| &it.1));
            } else if culprits.is_empty() {
                // The two machines part only at a change, so that must be in the last step.
                culprits = last;
            }
            given_up.extend(culprits.into_iter().filter(|cell| blamed.contains(cell)));
        }
    }

    fn replay(&mut self, part: &Machine, runs: &[Vec<InputId>]) -> Result<Report, Error> {
        let starts = self.starts();
        let mut undefined_input = None;
        let report = self.follow(part, &starts, |session| {
            for run in runs {
                undefined_input = undefined_input.or(session.play(run)?);
            }
            Ok(())
        });
        self.undefined_input = undefined_input;
        report
    }

    /// Applies the inputs that `plan` chooses, and shrinks a mismatch as a live test does.
    fn follow(
        &mut self,
        part: &Machine,
        starts: &[StateId],
        plan: impl FnOnce(&mut Session<'_>) -> Result<(), Stop>,
    ) -> Result<Report, Error> {
        let (initial, is_deterministic) = (self.initial, self.has_one_run_for_any_inputs(part)?);
        let mut session = self.session(part, starts)?;
        let (mismatch, early_end) = match plan(&mut session) {
            Ok(()) => (None, None),
            Err(Stop::Early(end)) => (None, Some(end)),
            Err(Stop::Mismatch(mismatch)) if session.after_reset().is_some() => {
                (Some(shrink(&mut session, mismatch, is_deterministic)), None)
            }
            Err(Stop::Mismatch(mismatch)) => (Some(mismatch), None),
        };
        session.settle_coverage();
        let is_covered = |it: &Transition| session.coverage().evidence(*it) == Evidence::Taken;
        Ok(Report {
            mismatch,
            complete_up_to: Err(Shortfall::Unfinished),
            inputs: session.inputs(),
            covered: part.transitions().filter(is_covered).collect(),
            checked: 0,
            missed: missed(&session, initial, true),
            possible: session.possible().states().to_vec(),
            early_end,
        })
    }

    /// Adds a failure. With a reset it is repeated, and gets its suspects.
    fn look_into(&mut self, mismatch: Mismatch) -> Result<(), Error> {
        let mut failure = Failure { mismatch, repeats: 0, failed_repeats: 0, suspects: None };
        let mut cells = Vec::new();
        if self.inquiry.test.has_reset {
            self.repeat(&mut failure)?;
            cells = self.find_suspects(&mut failure);
        }
        self.failures.push((failure, cells));
        Ok(())
    }

    fn repeat(&mut self, failure: &mut Failure) -> Result<(), Error> {
        let inputs_of = |run: &[(InputId, _)]| Vec::from_iter(run.iter().map(|&(input, _)| input));
        let first_run = self.history.runs().first().filter(|_| self.failures.is_empty());
        let first_inputs =
            first_run.map(|run| inputs_of(&run[..run.len().min(RESET_CHECK_LENGTH)]));
        let (inputs, allowed) = (inputs_of(&failure.mismatch.trace), self.allowed);
        let mut session = self.session(allowed, self.initial)?;
        while failure.repeats < REPEATS {
            match session.play(&inputs) {
                Err(Stop::Early(_)) => return Ok(()),
                Err(Stop::Mismatch(again))
                    if again.is_breakdown == failure.mismatch.is_breakdown =>
                {
                    failure.failed_repeats += 1;
                }
                _ => {}
            }
            failure.repeats += 1;
        }
        // A reset that does nothing may leave the system where the same run fails every time. The
        // first run began elsewhere, so it would now go differently, which the history shows.
        if let Some(inputs) = first_inputs.filter(|_| !failure.mismatch.is_breakdown) {
            let _ = session.play(&inputs);
        }
        Ok(())
    }

    /// Gives the cells to blame: that of the likeliest suspect, or else those of the last input.
    fn find_suspects(&mut self, failure: &mut Failure) -> Vec<Cell> {
        let blamed = self.blamed();
        let allowed = without(self.allowed, &blamed);
        let search = Search { allowed: &allowed, blamed: &blamed, ..self.search() };
        let Mismatch { trace, is_breakdown, .. } = &failure.mismatch;
        if !is_breakdown {
            failure.suspects = search.suspects(trace, &mut self.history).ok();
        }
        // A wrong target may lead to another failure's transition, and so to its wrong answer. Such
        // a run is explained only together with that failure's change.
        let changes = self.likeliest_suspects();
        if failure.suspects.as_ref().is_some_and(Vec::is_empty)
            && !changes.is_empty()
            && let Ok(machine) = changed(self.machine, &changes)
        {
            let search = Search { machine: &machine, ..search };
            let (_, fits) = search.cells(trace);
            if !fits && let Ok(mut suspects) = search.suspects(trace, &mut self.history) {
                suspects.retain(|it| !blamed.contains(&cell_of(it.transition)));
                failure.suspects = Some(suspects);
            }
        }
        let likeliest = failure.suspects.iter().flatten().next();
        likeliest.map_or_else(
            || search.cells(trace).0.pop().unwrap_or_default(),
            |it| vec![cell_of(it.transition)],
        )
    }

    /// Each failure was looked into before the later ones were known. With those it may turn out
    /// to be one of them, or get better suspects.
    fn review(&mut self) {
        // Each is taken from the front, held against all others, and put back at the end.
        for _ in 0..self.failures.len() {
            let (mut failure, _) = self.failures.remove(0);
            let mut likeliest = self.likeliest_suspects().into_iter();
            if likeliest.any(|suspect| self.search().explains(suspect, &failure.mismatch.trace)) {
                continue;
            }
            let earlier = failure.suspects.take();
            let cells = self.find_suspects(&mut failure);
            failure.suspects = failure.suspects.or(earlier);
            self.failures.push((failure, cells));
        }
    }

    /// The last round gave reasons for its own part. This gives them for the whole machine.
    fn explain_misses(&self, report: &mut Report) {
        let reasons = FxHashMap::from_iter(std::mem::take(&mut report.missed));
        let within_reach = |machine: &Machine| {
            let states = sorted_set(machine.reachable_from(self.initial.iter().copied()));
            move |it: Transition| states.binary_search(&it.source).is_ok()
        };
        let (is_reachable, is_allowed) = (within_reach(self.machine), within_reach(self.allowed));
        let is_left_out = |it: Transition| self.allowed.answers(it.source, it.input).is_empty();
        let reason = |it: Transition| match reasons.get(&it) {
            Some(&reason) if reason != MissReason::Unreachable => reason,
            _ if !is_reachable(it) => MissReason::Unreachable,
            _ if !is_allowed(it) || is_left_out(it) => MissReason::Avoided,
            _ => MissReason::BehindFailure,
        };
        let missed =
            self.machine.transitions().filter(|it| report.covered.binary_search(it).is_err());
        report.missed = missed.map(|it| (it, reason(it))).collect();
    }

    /// Where the system may be before the first input or reset.
    fn starts(&self) -> Vec<StateId> {
        self.inquiry.test.start.map_or_else(|| self.machine.states().collect(), |state| vec![state])
    }

    /// The first of each failure that has any.
    fn likeliest_suspects(&self) -> Vec<Suspect> {
        self.failures.iter().filter_map(|it| it.0.suspects.as_ref()?.first()).copied().collect()
    }

    fn blamed(&self) -> Vec<Cell> {
        sorted_set(self.failures.iter().flat_map(|(_, cells)| cells.iter().copied()))
    }

    fn has_one_run_for_any_inputs(&self, machine: &Machine) -> Result<bool, Error> {
        let initial = PossibleStates::new(machine, self.initial.iter().copied())?;
        Ok(self.initial.len() == 1 && is_deterministic_from(&initial))
    }

    fn session<'s>(
        &'s mut self,
        part: &'s Machine,
        starts: &[StateId],
    ) -> Result<Session<'s>, Error> {
        let start = PossibleStates::new(part, starts.iter().copied())?;
        let initial = PossibleStates::new(part, self.initial.iter().copied())?;
        let (has_reset, max_inputs) = (self.inquiry.test.has_reset, self.history.inputs_left());
        Ok(Session::new(&mut self.history, start, initial, has_reset, max_inputs, self.cancel))
    }

    fn search(&self) -> Search<'a> {
        Search {
            machine: self.machine,
            initial: self.initial,
            allowed: self.allowed,
            blamed: &[],
            statements: self.inquiry.statements,
            expects_other_faults: self.inquiry.keeps_going,
            cancel: self.cancel,
        }
    }
}

/// The machine in which these cells, which are sorted, are undefined.
fn without(machine: &Machine, cells: &[Cell]) -> Machine {
    machine
        .keep_answers(|source, answers| cells.binary_search(&(source, answers[0].input)).is_err())
}
