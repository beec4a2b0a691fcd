//! The mistakes of a chart as it is written. They need no action, option or flat machine.
//!
//! One cause is reported once. So a misspelt state is mended before the chart's ways are followed,
//! and a state that another mistake cuts off is not also called unreachable.

mod dead_end;
mod misspelt_name;
mod mistake;
mod never_taken;
mod no_initial_state;
mod reach;
#[cfg(test)]
mod tests;
mod unreachable_state;

use std::borrow::Cow;

pub(crate) use self::mistake::Readings;
pub use self::mistake::{Mend, Mistake};
use self::reach::Starts;
use super::chart::{Chart, Links};
use super::origins::Statechart;
use crate::span::Span;

#[derive(Default)]
pub(crate) struct Mistakes {
    found: Vec<Mistake>,
    /// The nodes for which nothing that has been reported explains why no run enters them.
    should_be_entered: Vec<bool>,
}

impl Mistakes {
    /// `is_doubted` tells whether the reader has warned of its own reading of a place.
    pub(crate) fn of(chart: &Chart, readings: Readings, is_doubted: impl Fn(Span) -> bool) -> Self {
        let (mut found, merged) = misspelt_name::find(chart);
        // With no event at all, it is that which keeps arrows from being taken.
        let has_events = chart.arrows.iter().any(|arrow| !arrow.events.is_empty());
        let mut is_open = vec![true; chart.arrows.len()];
        for beaten in if has_events { never_taken::find(chart) } else { Vec::new() } {
            is_open[beaten.arrow] = false;
            let is_explained = beaten.bare_winner.is_some_and(&is_doubted);
            if (readings == Readings::Ours || beaten.holds_under_any_reading) && !is_explained {
                found.push(beaten.problem.into());
            }
        }

        let mut chart = Cow::Borrowed(chart);
        if !merged.is_empty() {
            for arrow in &mut chart.to_mut().arrows {
                let ends = arrow.targets.iter_mut().chain([&mut arrow.source]);
                ends.for_each(|end| *end = merged.get(end).copied().unwrap_or(*end));
            }
        }
        let (chart, links) = (&*chart, &Links::of(&chart.nodes, &chart.arrows));
        let starts = match readings {
            Readings::Ours => Starts::AnyInComposites,
            Readings::Any => Starts::Any,
        };
        let entered = reach::entered(chart, links, starts, |_| true);
        let is_lost = |node: usize| !entered[node] && !merged.contains_key(&node);
        let lost = Vec::from_iter((0..chart.nodes.len()).map(is_lost));
        found.extend(unreachable_state::find(chart, links, &lost));
        found.extend(no_initial_state::find(chart, links, readings));
        found.extend(dead_end::find(chart, links, &entered, readings));

        let mut should_be_entered = vec![false; chart.nodes.len()];
        // Runs follow the misspelt arrows, so what those cut off is explained already.
        if has_events && merged.is_empty() && readings == Readings::Ours {
            never_taken::after_bare_arrows(chart, links).for_each(|it| is_open[it] = false);
            should_be_entered = reach::entered(chart, links, Starts::First, |it| is_open[it]);
        }
        Mistakes { found, should_be_entered }
    }

    /// Only those that lines which could not be read cannot explain.
    pub(crate) fn of_a_part(chart: &Chart) -> Self {
        Mistakes { found: misspelt_name::find(chart).0, ..Mistakes::default() }
    }

    /// With the flat machine come the states that only running the chart shows to be unreachable,
    /// as behind a guard on a variable.
    pub(crate) fn finish(mut self, statechart: Option<&Statechart>) -> Vec<Mistake> {
        self.found.sort_by_key(|it| it.problem.span.start());
        if let Some(statechart @ Statechart { chart, .. }) = statechart {
            let mut lost = vec![false; chart.nodes.len()];
            for &node in statechart.unreached() {
                lost[chart.subtree(node)].fill(self.should_be_entered.get(node) == Some(&true));
            }
            let links = Links::of(&chart.nodes, &chart.arrows);
            self.found.extend(unreachable_state::find(chart, &links, &lost));
        }
        self.found
    }
}
