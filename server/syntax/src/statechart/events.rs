//! Which arrows take an event, and the events that a chart makes for itself.

use rustc_hash::FxHashSet;

use super::chart::{Action, Chart, Dialect};
use crate::message::Remedy;
use crate::problem::Problem;
use crate::text::show_text;

/// What SCXML writes on an arrow that takes every event.
pub(crate) const ANY_EVENT: &str = "*";

/// The events that the arrows of a chart name.
pub(crate) struct NamedEvents<'a> {
    names: FxHashSet<&'a str>,
    /// They spare hashing each prefix of a name that has very many dots.
    lengths: FxHashSet<usize>,
    dialect: Dialect,
}

impl<'a> NamedEvents<'a> {
    pub(crate) fn of(chart: &'a Chart) -> Self {
        let events = chart.arrows.iter().flat_map(|arrow| &arrow.events);
        let names: FxHashSet<&str> = events.map(|event| event.text.as_str()).collect();
        let lengths = names.iter().map(|name| name.len()).collect();
        NamedEvents { names, lengths, dialect: chart.dialect }
    }

    /// The longest name that takes an event, and so the input that stands for it.
    pub(crate) fn taking(&self, event: &str) -> Option<&'a str> {
        let find = |name: &str| self.names.get(name).copied();
        if self.dialect == Dialect::Uml {
            return find(event);
        }
        let possible = prefixes(event).filter(|prefix| self.lengths.contains(&prefix.len()));
        possible.filter_map(find).last().or_else(|| find(ANY_EVENT))
    }
}

/// `a`, `a.b` and `a.b.c`, for `a.b.c`.
pub(super) fn prefixes(name: &str) -> impl Iterator<Item = &str> {
    let ends = name.match_indices('.').map(|(at, _)| at).filter(|&at| at > 0);
    ends.chain([name.len()]).map(|end| &name[..end])
}

/// A note on each event that the chart makes and takes itself, where it first makes it.
///
/// Nothing in a chart says whether the outside may send such an event too, so it stays an input.
pub(crate) fn own_event_notes(chart: &Chart) -> Vec<Problem> {
    let named = NamedEvents::of(chart);
    let mut made: Vec<_> = (chart.actions())
        .filter_map(|action| match action {
            Action::Raise(event) => Some((event, false)),
            Action::Send(event) => Some((event, true)),
            _ => None,
        })
        .collect();
    made.sort_by_key(|(event, _)| event.span);
    let mut noted = FxHashSet::default();
    made.retain(|&(event, is_sent)| noted.insert((event.text.as_str(), is_sent)));
    let wait = "it is handled within the same step, so an adapter must wait for that to answer";
    let notes = made.into_iter().filter_map(|(event, is_sent)| {
        let (input, name) = (named.taking(&event.text)?, show_text(&event.text));
        let note = if input != ANY_EVENT {
            let input = if input == event.text { "it".to_owned() } else { show_text(input) };
            let message =
                format!("{name} is the chart's own event, but a test may send {input} too");
            Problem::remark(event.span, message).with_help(Remedy::AvoidInput)
        } else if is_sent {
            Problem::remark(event.span, format!("the chart sends {name} to itself"))
        } else {
            return None;
        };
        Some(if is_sent { note.with_note(wait) } else { note })
    });
    notes.collect()
}
