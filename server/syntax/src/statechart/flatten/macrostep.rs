//! Runs one input to completion, in every way that the guards allow.
//!
//! It is a depth-first search whose nodes are situations and whose edges are microsteps. Most steps
//! are one microstep and store nothing. Two runs that reach one situation with the same actions go
//! on alike, so only the first is followed. One that comes back to a situation on its own path has
//! closed a cycle, which `cycles` judges at the end.
//!
//! A condition keeps its value from one microstep to the next. But a chart that polls, as in
//! `Wait --> Wait : [!ready]`, would then never get out. So such a step is searched again, with
//! values that last one microstep. That only adds runs.

use std::borrow::Cow;

use rustc_hash::{FxHashMap, FxHashSet};

use super::budget::Budget;
use super::configuration::{Configuration, Situation};
use super::cycles::{Cycles, SituationId, error_on};
use super::microstep::{Cause, Microstep, Outcome};
use super::rules::{ActionId, EventId, Guess, Rules};
use super::trace::{Moment, Trace};
use crate::problem::Result;
use crate::statechart::decisions::Decisions;

/// A chart that has more events waiting raises them faster than it handles them.
const MAX_WAITING_EVENTS: usize = 1000;
/// Values that are kept tell situations apart. Past this many, the search is better off without.
const MAX_SITUATIONS_WITH_VALUES: usize = 10_000;
/// What a hash table and the path take for each thing that the search notes, roughly.
const BYTES_PER_NOTE: usize = 200;

/// The number of a sequence of actions within one step.
type SequenceId = usize;
const NO_ACTIONS: SequenceId = 0;

pub(super) struct Runner<'a> {
    rules: &'a Rules<'a>,
    entered: Vec<bool>,
    trace: Trace,
}

/// A situation on the search's path, and the ways on from it that are left.
#[derive(Default)]
struct Frame<'s> {
    situation: Cow<'s, Situation>,
    decisions: Decisions,
    /// The first frame has none: it takes the input, so no cycle can come back to it.
    number: Option<SituationId>,
    /// Where the trace stood on reaching it. Each way on starts from there again.
    arrival: Moment,
    /// What the step has shown up to here.
    actions: SequenceId,
}

/// What the search knows within one step.
#[derive(Default)]
struct Search<'s> {
    path: Vec<Frame<'s>>,
    /// For each situation that is on the path, when it was reached.
    on_path: Vec<Option<Moment>>,
    /// Each situation that has been gone on from, with what the step had shown by then.
    followed: FxHashSet<(SituationId, SequenceId)>,
    /// A trie: the number of each sequence, by that of all but its last action, and that action.
    sequences: FxHashMap<(SequenceId, ActionId), SequenceId>,
    cycles: Cycles,
    /// Whether actions tell runs apart. No tester sees those of the start.
    is_watched: bool,
    bytes: usize,
}

impl<'a> Runner<'a> {
    pub(super) fn new(rules: &'a Rules<'a>) -> Self {
        Runner { rules, entered: vec![false; rules.chart().nodes.len()], trace: Trace::default() }
    }

    /// Whether any run has entered each node.
    pub(super) fn into_entered(self) -> Vec<bool> {
        self.entered
    }

    /// Calls `found` with each stable configuration that can follow, and the way there. It may
    /// get one several times.
    pub(super) fn run(
        &mut self,
        from: &Situation,
        cause: Cause,
        budget: &mut Budget,
        mut found: impl FnMut(Configuration, &Trace, &mut Budget) -> Result<()>,
    ) -> Result<()> {
        if !self.search(from, cause, true, budget, &mut found)? {
            self.search(from, cause, false, budget, &mut found)?;
        }
        Ok(())
    }

    /// Returns false if it gave up because of the values that it kept.
    fn search(
        &mut self,
        from: &Situation,
        cause: Cause,
        keeps_values: bool,
        budget: &mut Budget,
        found: &mut impl FnMut(Configuration, &Trace, &mut Budget) -> Result<()>,
    ) -> Result<bool> {
        let Runner { rules, entered, trace } = self;
        let mut situations_with_values = 0;
        let mut search = Search { is_watched: !matches!(cause, Cause::Start), ..Search::default() };
        search.path.push(Frame { situation: Cow::Borrowed(from), ..Frame::default() });
        while let Some(Frame { situation, decisions, number, arrival, .. }) = search.next_run() {
            trace.go_back_to(*arrival);
            let (situation, number) = (Situation::clone(situation), *number);
            let microstep = Microstep { rules, situation, decisions, trace, budget, entered };
            match microstep.run(if number.is_none() { cause } else { Cause::Pending })? {
                Outcome::Unsettled(mut next) => {
                    next.assumed.retain(|_| keeps_values);
                    situations_with_values += usize::from(!next.assumed.is_empty());
                    if situations_with_values > MAX_SITUATIONS_WITH_VALUES {
                        budget.release(search.bytes);
                        return Ok(false);
                    }
                    check_waiting_events(&next, trace, rules)?;
                    search.descend(next, trace, budget)?;
                }
                Outcome::Stable(configuration) => {
                    budget.spend(trace.size())?;
                    found(configuration, trace, budget)?;
                    if let Some(number) = number {
                        search.cycles.leave(number);
                    }
                }
                // No such run exists, so it is neither an answer nor a way out of a cycle.
                Outcome::Impossible => {}
            }
        }
        budget.release(search.bytes);
        match search.cycles.check(rules.chart()) {
            Err(_) if situations_with_values > 0 => Ok(false),
            checked => checked.map(|()| true),
        }
    }
}

impl<'s> Search<'s> {
    /// The deepest frame that has a way left to try. Those that have none leave the path.
    fn next_run(&mut self) -> Option<&mut Frame<'s>> {
        while let Some(done) = self.path.pop_if(|frame| !frame.decisions.next_run()) {
            if let Some(number) = done.number {
                self.on_path[number] = None;
            }
        }
        self.path.last_mut()
    }

    /// Goes on to where a microstep from the last frame has led, unless that is nothing new.
    fn descend(&mut self, next: Situation, trace: &Trace, budget: &mut Budget) -> Result<()> {
        let Frame { number: from, arrival, actions: before, .. } = self.path[self.path.len() - 1];
        // A cycle with an action gives ever new sequences, so the search would not end. Once one is
        // known the chart is refused anyway, and only the ways out still matter.
        let is_watched = self.is_watched && !self.cycles.has_loud_one();
        let (before, added) =
            if is_watched { (before, trace.actions_since(arrival)) } else { (NO_ACTIONS, &[][..]) };
        self.charge(&next, added.len(), budget)?;

        let actions = self.extend(before, added);
        let number = self.cycles.arrive(from, &next);
        self.on_path.resize(self.on_path.len().max(number + 1), None);
        if let Some(earlier) = self.on_path[number] {
            let is_loud = is_watched && !trace.actions_since(earlier).is_empty();
            self.cycles.close(number, trace.arrows_since(earlier), is_loud);
        } else if self.followed.insert((number, actions)) {
            let (situation, arrival) = (Cow::Owned(next), trace.now());
            self.on_path[number] = Some(arrival);
            let (decisions, number) = (Decisions::default(), Some(number));
            self.path.push(Frame { situation, decisions, number, arrival, actions });
        }
        Ok(())
    }

    /// A situation is held twice, on the path and among the cycles, and copying it is work too.
    fn charge(&mut self, next: &Situation, actions: usize, budget: &mut Budget) -> Result<()> {
        let own = next.configuration.bytes()
            + next.waiting() * size_of::<EventId>()
            + next.assumed.len() * size_of::<Guess>();
        let bytes = 2 * own + BYTES_PER_NOTE * (1 + actions);
        self.bytes += bytes;
        budget.hold(bytes)?;
        budget.spend(bytes / size_of::<u32>())
    }

    fn extend(&mut self, sequence: SequenceId, actions: &[ActionId]) -> SequenceId {
        actions.iter().fold(sequence, |sequence, &action| {
            let unused = NO_ACTIONS + 1 + self.sequences.len();
            *self.sequences.entry((sequence, action)).or_insert(unused)
        })
    }
}

/// A queue that grows for ever never repeats a situation, so it is not seen as a cycle.
fn check_waiting_events(situation: &Situation, trace: &Trace, rules: &Rules) -> Result<()> {
    if situation.waiting() <= MAX_WAITING_EVENTS {
        return Ok(());
    }
    let last = trace.arrows_since(Moment::START).last().copied();
    let message = format!("this raises events without end: over {MAX_WAITING_EVENTS} wait");
    Err(error_on(rules.chart(), last.as_slice(), &message).into())
}
