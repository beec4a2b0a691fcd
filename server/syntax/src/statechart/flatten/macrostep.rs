//! Runs one event to completion, in every way that the guards allow.
//!
//! It is a depth-first search over situations. Most steps are one microstep and store nothing.
//! A situation that comes up again on the same path closes a cycle. That is harmless only if the
//! cycle has a way out and does nothing visible; otherwise the step has no end, or endless outputs.

use rustc_hash::{FxHashMap, FxHashSet};

use super::budget::{Budget, Result};
use super::microstep::{Cause, Microstep, Progress};
use super::rules::Rules;
use super::situation::{Configuration, Decisions, Situation, Trace};
use crate::problem::Problem;
use crate::statechart::NodeId;
use crate::text::show::show_text;

/// A chart that has more events waiting raises them faster than it handles them.
const MAX_WAITING_EVENTS: usize = 1000;
/// How many arrows of a cycle a message shows.
const MAX_SHOWN_ARROWS: usize = 8;
/// What a microstep costs besides the states and arrows that it looks at, mostly in allocation.
const WORK_PER_MICROSTEP: usize = 50;
/// What a hash table and the path take for each thing that the search notes, roughly.
const BYTES_PER_NOTE: usize = 200;

pub(crate) struct Runner<'a> {
    pub(crate) rules: &'a Rules<'a>,
    pub(crate) budget: Budget,
    /// Whether any run has entered each node.
    pub(crate) entered: Vec<bool>,
    trace: Trace,
}

/// A situation on the search's path, and the ways on from it that are left.
struct Frame {
    situation: Situation,
    /// Its number in the [`Search`]. The situation that the step starts from has none.
    number: Option<usize>,
    cause: Cause,
    decisions: Decisions,
    is_exhausted: bool,
    /// How long the trace was on arrival.
    lengths: [usize; 3],
    /// The number of the sequence of actions so far.
    output: usize,
}

/// What is known of the situations within one step.
#[derive(Default)]
struct Search {
    numbers: FxHashMap<Situation, usize>,
    visits: Vec<Visit>,
    /// Numbers each sequence of actions, by that of all but its last action, and that one.
    outputs: FxHashMap<(usize, usize), usize>,
    /// Each situation with each output that it has been reached with.
    seen: FxHashSet<(usize, usize)>,
    /// A situation on each cycle, and the cycle's first arrows.
    cycles: Vec<(usize, Vec<usize>)>,
    /// Which of `cycles` does something visible.
    loud_cycle: Option<usize>,
    bytes: usize,
}

#[derive(Default)]
struct Visit {
    /// Its index in the path, while it is on it.
    depth: Option<usize>,
    predecessors: Vec<usize>,
    has_way_out: bool,
}

impl<'a> Runner<'a> {
    pub(crate) fn new(rules: &'a Rules<'a>, budget: Budget) -> Self {
        Runner { rules, budget, entered: vec![false; rules.nodes.len()], trace: Trace::default() }
    }

    /// Calls `found` with each stable configuration that can follow, and the way there.
    pub(crate) fn run(
        &mut self,
        from: &Configuration,
        cause: Cause,
        found: &mut impl FnMut(Configuration, &Trace, &mut Budget) -> Result<()>,
    ) -> Result<()> {
        let situation = Situation { configuration: from.clone(), ..Situation::default() };
        let mut path = vec![Frame::new(situation, None, cause, [0; 3], 0)];
        let mut search = Search::default();
        // No tester sees the start, so its actions tell no runs apart.
        let is_watched = !matches!(cause, Cause::Start);
        while let Some(frame) = path.last_mut() {
            if frame.is_exhausted {
                frame.number.inspect(|&number| search.visits[number].depth = None);
                path.pop();
                continue;
            }
            let (progress, next) = self.microstep(frame)?;
            if let Progress::Unsettled = progress {
                self.descend(next, &mut path, &mut search, is_watched)?;
                continue;
            }
            frame.number.inspect(|&number| search.visits[number].has_way_out = true);
            if let Progress::Stable = progress {
                self.budget.spend(self.trace.lengths().iter().sum())?;
                found(
                    self.without_stale_history(next.configuration),
                    &self.trace,
                    &mut self.budget,
                )?;
            }
        }
        self.budget.bytes -= search.bytes;
        search.check_cycles(self.rules)
    }

    fn microstep(&mut self, frame: &mut Frame) -> Result<(Progress, Situation)> {
        let Runner { rules, budget, entered, trace } = self;
        trace.truncate(frame.lengths);
        let (situation, decisions) = (frame.situation.clone(), &mut frame.decisions);
        budget.spend(WORK_PER_MICROSTEP + situation.configuration.history.len())?;
        let mut step = Microstep { rules, situation, decisions, trace, budget, entered };
        let progress = step.run(frame.cause)?;
        let next = step.situation;
        frame.is_exhausted = !frame.decisions.advance();
        Ok((progress, next))
    }

    fn descend(
        &mut self,
        next: Situation,
        path: &mut Vec<Frame>,
        search: &mut Search,
        is_watched: bool,
    ) -> Result<()> {
        let Runner { rules, budget, trace, .. } = self;
        if next.waiting() > MAX_WAITING_EVENTS {
            let last = &trace.arrows[trace.arrows.len().saturating_sub(1)..];
            let message = format!("this raises events without end: over {MAX_WAITING_EVENTS} wait");
            return Err(cycle_error(rules, last, &message).into());
        }
        let frame = &path[path.len() - 1];
        // Once a loud cycle is known, only the ways out matter.
        let is_watched = is_watched && search.loud_cycle.is_none();
        let new_actions = if is_watched { &trace.actions[frame.lengths[2]..] } else { &[] };
        let bytes = 2 * (next.configuration.bytes() + next.waiting() * size_of::<usize>())
            + BYTES_PER_NOTE * (1 + new_actions.len());
        search.bytes += bytes;
        budget.hold(bytes)?;
        budget.spend(bytes / size_of::<u32>())?;

        let output = search.extend(if is_watched { frame.output } else { 0 }, new_actions);
        let number = search.number(&next);
        search.visits[number].predecessors.extend(frame.number);
        if let Some(depth) = search.visits[number].depth {
            let [arrows, _, actions] = path[depth].lengths;
            if is_watched && trace.actions.len() > actions {
                search.loud_cycle = Some(search.cycles.len());
            }
            let shown = trace.arrows[arrows..].iter().take(MAX_SHOWN_ARROWS + 1);
            search.cycles.push((number, shown.copied().collect()));
        } else if search.seen.insert((number, output)) {
            search.visits[number].depth = Some(path.len());
            path.push(Frame::new(next, Some(number), Cause::Pending, trace.lengths(), output));
        }
        Ok(())
    }

    /// An active state records its history anew before that is read, unless it is read from inside.
    fn without_stale_history(&self, mut configuration: Configuration) -> Configuration {
        let mut history = std::mem::take(&mut configuration.history);
        history.retain(|&(node, _)| {
            let node = node as NodeId;
            self.rules.nodes[node].is_read_inside
                || !configuration.is_active(self.rules.parent(node))
        });
        Configuration { history, ..configuration }
    }
}

impl Frame {
    fn new(
        situation: Situation,
        number: Option<usize>,
        cause: Cause,
        lengths: [usize; 3],
        output: usize,
    ) -> Self {
        let decisions = Decisions::default();
        Frame { situation, number, cause, decisions, is_exhausted: false, lengths, output }
    }
}

impl Search {
    fn number(&mut self, situation: &Situation) -> usize {
        self.numbers.get(situation).copied().unwrap_or_else(|| {
            self.numbers.insert(situation.clone(), self.visits.len());
            self.visits.push(Visit::default());
            self.visits.len() - 1
        })
    }

    fn extend(&mut self, output: usize, actions: &[usize]) -> usize {
        actions.iter().fold(output, |output, &action| {
            let new = self.outputs.len() + 1;
            *self.outputs.entry((output, action)).or_insert(new)
        })
    }

    fn check_cycles(mut self, rules: &Rules) -> Result<()> {
        if self.cycles.is_empty() {
            return Ok(());
        }
        let mut waiting: Vec<usize> =
            (0..self.visits.len()).filter(|&it| self.visits[it].has_way_out).collect();
        while let Some(number) = waiting.pop() {
            for before in std::mem::take(&mut self.visits[number].predecessors) {
                if !std::mem::replace(&mut self.visits[before].has_way_out, true) {
                    waiting.push(before);
                }
            }
        }
        if let Some((_, arrows)) = self.cycles.iter().find(|it| !self.visits[it.0].has_way_out) {
            let problem = cycle_error(rules, arrows, "this is on a cycle that has no way out");
            return Err(problem.with_help("give one of these arrows an event or a guard").into());
        }
        let Some(loud) = self.loud_cycle else { return Ok(()) };
        let message = "this is on a cycle that can repeat its actions any number of times";
        Err(cycle_error(rules, &self.cycles[loud].1, message)
            .with_note("one input would have endless different outputs, which no machine can hold")
            .with_help("give one of these arrows an event, or hide the cycle's actions")
            .into())
    }
}

fn cycle_error(rules: &Rules, arrows: &[usize], message: &str) -> Problem {
    let chart = rules.chart;
    let arrows: Vec<_> = arrows.iter().map(|&arrow| &chart.arrows[arrow]).collect();
    let span = arrows.first().map_or(chart.nodes[0].span, |arrow| arrow.span);
    let name = |node: NodeId| match chart.nodes[node].name.as_str() {
        "" => "`[*]`".to_owned(),
        name => show_text(name),
    };
    let mut shown: Vec<String> = Vec::new();
    for arrow in arrows.iter().take(MAX_SHOWN_ARROWS) {
        let target = arrow.targets.first().copied().unwrap_or(arrow.source);
        shown.push(format!("{} -> {}", name(arrow.source), name(target)));
    }
    let more = if arrows.len() > MAX_SHOWN_ARROWS { ", and so on" } else { "" };
    let note = format!("within one step the chart takes {}{more}", shown.join(", then "));
    Problem::syntax(span, message).with_note(note)
}
