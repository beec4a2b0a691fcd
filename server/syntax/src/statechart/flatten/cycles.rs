//! The situations that one step passes through, and the cycles among them.
//!
//! Arrows with no event may go round, as in `A --> B`, `B --> A` and `B --> C : [g]`. That is
//! harmless if the cycle has a way out and is silent: going round once more changes nothing. With
//! no way out the step never ends, and with an action on the cycle it has endlessly many outputs.

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::configuration::Situation;
use crate::problem::{Problem, Result};
use crate::statechart::chart::{ArrowId, Chart, NodeId};
use crate::text::show_text;

/// How many arrows of a cycle a message shows.
const MAX_SHOWN_ARROWS: usize = 8;

pub(super) type SituationId = usize;

#[derive(Default)]
pub(super) struct Cycles {
    situations: IndexMap<Situation, Passage, FxBuildHasher>,
    cycles: Vec<Cycle>,
    /// The index of a cycle that does something visible.
    loud: Option<usize>,
}

/// How a situation is reached, and left.
#[derive(Default)]
struct Passage {
    predecessors: Vec<SituationId>,
    has_way_out: bool,
}

struct Cycle {
    start: SituationId,
    /// One more than is shown, to tell whether there are more.
    first_arrows: Vec<ArrowId>,
}

impl Cycles {
    /// Notes that a microstep leads to a situation, and gives its number. They count up from 0.
    pub(super) fn arrive(&mut self, from: Option<SituationId>, at: &Situation) -> SituationId {
        let known = self.situations.get_index_of(at);
        let number =
            known.unwrap_or_else(|| self.situations.insert_full(at.clone(), Passage::default()).0);
        self.situations[number].predecessors.extend(from);
        number
    }

    /// Notes that the step can end with one microstep from here.
    pub(super) fn leave(&mut self, from: SituationId) {
        self.situations[from].has_way_out = true;
    }

    /// Notes that these arrows lead from a situation back to it.
    pub(super) fn close(&mut self, start: SituationId, arrows: &[ArrowId], is_loud: bool) {
        if is_loud {
            self.loud = Some(self.cycles.len());
        }
        let first_arrows = arrows.iter().copied().take(MAX_SHOWN_ARROWS + 1).collect();
        self.cycles.push(Cycle { start, first_arrows });
    }

    pub(super) fn has_loud_one(&self) -> bool {
        self.loud.is_some()
    }

    /// Once the step has been searched, fails if one of its cycles is not harmless.
    pub(super) fn check(&mut self, chart: &Chart) -> Result<()> {
        if self.cycles.is_empty() {
            return Ok(());
        }
        self.spread_ways_out();
        if let Some(trap) = self.cycles.iter().find(|it| !self.situations[it.start].has_way_out) {
            let message = "this is on a cycle that has no way out";
            let problem = error_on(chart, &trap.first_arrows, message);
            return Err(problem.with_help("give one of these arrows an event or a guard").into());
        }
        let Some(loud) = self.loud else { return Ok(()) };
        let message = "this is on a cycle that can repeat its actions any number of times";
        Err(error_on(chart, &self.cycles[loud].first_arrows, message)
            .with_note("one input would have endless different outputs, which no machine can hold")
            .with_help("give one of these arrows an event, or hide the cycle's actions")
            .into())
    }

    /// Whatever leads to a situation with a way out has one too.
    fn spread_ways_out(&mut self) {
        let all = &mut self.situations;
        let mut waiting: Vec<SituationId> =
            (0..all.len()).filter(|&it| all[it].has_way_out).collect();
        while let Some(number) = waiting.pop() {
            for before in std::mem::take(&mut all[number].predecessors) {
                if !std::mem::replace(&mut all[before].has_way_out, true) {
                    waiting.push(before);
                }
            }
        }
    }
}

/// An error at the first of some arrows that one step takes, with a note that lists them.
pub(super) fn error_on(chart: &Chart, arrows: &[ArrowId], message: &str) -> Problem {
    let span = arrows.first().map_or(chart.header(), |&arrow| chart.arrows[arrow].span);
    let name = |node: NodeId| match chart.nodes[node].name.as_str() {
        "" => "`[*]`".to_owned(),
        name => show_text(name),
    };
    let mut shown: Vec<String> = Vec::new();
    for arrow in arrows.iter().take(MAX_SHOWN_ARROWS).map(|&arrow| &chart.arrows[arrow]) {
        let target = arrow.targets.first().copied().unwrap_or(arrow.source);
        shown.push(format!("{} -> {}", name(arrow.source), name(target)));
    }
    let more = if arrows.len() > MAX_SHOWN_ARROWS { ", and so on" } else { "" };
    let note = format!("within one step the chart takes {}{more}", shown.join(", then "));
    Problem::syntax(span, message).with_note(note)
}
