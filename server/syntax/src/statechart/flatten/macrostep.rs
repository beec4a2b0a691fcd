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
use super::control::Setting;
use super::cycles::{Cycles, SituationId, error_on};
use super::microstep::{Cause, Microstep, Outcome};
use super::rules::{ActionId, EventId, Guess, Rules};
use super::trace::{Moment, Trace};
use crate::problem::{Problem, Result};
use crate::statechart::decisions::Decisions;
use crate::variables::VariableId;

/// A chart that has more events waiting raises them faster than it handles them.
const MAX_WAITING_EVENTS: usize = 1000;
/// Values that are kept tell situations apart. Past this many, the search is better off without.
const MAX_SITUATIONS_WITH_VALUES: usize = 10_000;
/// A variable may be outside its range within a step, as in `n++, n = n % 3`, but not for longer.
const MAX_SITUATIONS_OUT_OF_RANGE: usize = 1000;
/// What a hash table and the path take for each thing that the search notes, roughly.
const BYTES_PER_NOTE: usize = 200;

/// The number of a sequence of actions within one step.
type SequenceId = usize;
const NO_ACTIONS: SequenceId = 0;

/// Why the runs of a step make no transition of a machine.
pub(super) enum Undefined {
    /// One of them takes this variable out of its range.
    LeavesRange(VariableId),
    /// One of them goes round in a cycle that is not harmless.
    Cycles(Box<Problem>),
}

/// How a search ends.
enum Ending {
    Done(Option<Undefined>),
    /// The values of conditions that it kept were in its way.
    GaveUp,
}

pub(super) struct Runner<'a> {
    rules: &'a Rules<'a>,
    entered: Vec<bool>,
    trace: Trace,
    /// Whether the last search may have missed a sequence of actions. Only the start's can.
    has_missed_actions: bool,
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
    /// Whether any run has done an action, and whether one came to a situation that was not new.
    has_acted: bool,
    has_met_again: bool,
    bytes: usize,
}

impl<'a> Runner<'a> {
    pub(super) fn new(rules: &'a Rules<'a>) -> Self {
        let entered = vec![false; rules.chart().nodes.len()];
        Runner { rules, entered, trace: Trace::default(), has_missed_actions: false }
    }

    pub(super) fn has_missed_actions(&self) -> bool {
        self.has_missed_actions
    }

    /// Whether any run has entered each node.
    pub(super) fn into_entered(self) -> Vec<bool> {
        self.entered
    }

    /// Calls `found` with each stable configuration that can follow, and the way there. It may
    /// get one several times. If the step is undefined, what was found does not count.
    pub(super) fn run(
        &mut self,
        from: &Situation,
        cause: Cause,
        setting: &mut Setting,
        budget: &mut Budget,
        mut found: impl FnMut(Configuration, &Trace, &mut Budget) -> Result<()>,
    ) -> Result<Option<Undefined>> {
        let mut keeps_values = true;
        loop {
            match self.search(from, cause, keeps_values, setting, budget, &mut found)? {
                Ending::Done(undefined) => return Ok(undefined),
                // A search that keeps no values never gives up.
                Ending::GaveUp => keeps_values = false,
            }
        }
    }

    fn search(
        &mut self,
        from: &Situation,
        cause: Cause,
        keeps_values: bool,
        setting: &mut Setting,
        budget: &mut Budget,
        found: &mut impl FnMut(Configuration, &Trace, &mut Budget) -> Result<()>,
    ) -> Result<Ending> {
        let Runner { rules, entered, trace, has_missed_actions } = self;
        let (mut situations_with_values, mut situations_out_of_range) = (0, 0);
        let out_of_range = |it: &Configuration| rules.options().variables.out_of_range(it.values());
        let mut early_ending = None;
        let mut search = Search { is_watched: !matches!(cause, Cause::Start), ..Search::default() };
        search.path.push(Frame { situation: Cow::Borrowed(from), ..Frame::default() });
        while let Some(Frame { situation, decisions, number, arrival, .. }) = search.next_run() {
            trace.go_back_to(*arrival);
            let (situation, number) = (Situation::clone(situation), *number);
            let microstep =
                Microstep { rules, situation, decisions, setting, trace, budget, entered };
            match microstep.run(if number.is_none() { cause } else { Cause::Pending })? {
                Outcome::Unsettled(mut next) => {
                    next.assumed.retain(|_| keeps_values);
                    situations_with_values += usize::from(!next.assumed.is_empty());
                    if situations_with_values > MAX_SITUATIONS_WITH_VALUES {
                        early_ending = Some(Ending::GaveUp);
                        break;
                    } else if let Some(variable) = out_of_range(&next.configuration) {
                        situations_out_of_range += 1;
                        if situations_out_of_range > MAX_SITUATIONS_OUT_OF_RANGE {
                            early_ending =
                                Some(Ending::Done(Some(Undefined::LeavesRange(variable))));
                            break;
                        }
                    }
                    check_waiting_events(&next, trace, rules)?;
                    search.descend(next, trace, budget)?;
                }
                Outcome::Stable(configuration) => {
                    if let Some(variable) = out_of_range(&configuration) {
                        early_ending = Some(Ending::Done(Some(Undefined::LeavesRange(variable))));
                        break;
                    }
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
        *has_missed_actions = !search.is_watched && search.has_acted && search.has_met_again;
        Ok(early_ending.unwrap_or_else(|| match search.cycles.check(rules.chart()) {
            Err(_) if situations_with_values > 0 => Ending::GaveUp,
            checked => Ending::Done(checked.err().map(Undefined::Cycles)),
        }))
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
        self.has_acted |= !trace.actions_since(arrival).is_empty();
        self.has_met_again |= number < self.on_path.len();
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
