//! Which arrows take an event, and the events that a chart makes for itself.

use rustc_hash::FxHashSet;

use super::chart::{Action, Chart, Dialect, Phrase};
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

/// A note on the events that the chart makes and takes itself, where it makes the first of them.
///
/// Nothing in a chart says whether the outside may send such an event too, so it stays an input.
pub(crate) fn own_event_notes(chart: &Chart) -> Vec<Problem> {
    let named = NamedEvents::of(chart);
    let own = chart.actions().filter_map(|action| {
        let (Action::Raise(event) | Action::Send(event)) = action else { return None };
        Some(OwnEvent {
            event,
            input: named.taking(&event.text)?,
            is_sent: matches!(action, Action::Send(_)),
        })
    });
    let mut own = Vec::from_iter(own);
    own.sort_by_key(|it| it.event.span);
    let (inputs, mut taken_as_any): (Vec<_>, Vec<_>) =
        own.into_iter().partition(|it| it.input != ANY_EVENT);
    taken_as_any.retain(|it| it.is_sent);
    [inputs, taken_as_any].iter().filter_map(|events| own_event_note(events)).collect()
}

struct OwnEvent<'a> {
    event: &'a Phrase,
    /// The input that stands for it.
    input: &'a str,
    is_sent: bool,
}

fn own_event_note(events: &[OwnEvent]) -> Option<Problem> {
    const MAX_NAMED: usize = 20;
    let &OwnEvent { event, input, .. } = events.first()?;
    let name = show_text(&event.text);
    let mut note = if input == ANY_EVENT {
        Problem::remark(event.span, format!("the chart sends {name} to itself"))
    } else {
        let input = if input == event.text { "it".to_owned() } else { show_text(input) };
        let message = format!("{name} is the chart's own event, but a test may send {input} too");
        Problem::remark(event.span, message).with_help(Remedy::AvoidInput)
    };
    if events.iter().any(|it| it.is_sent) {
        note = note.with_note(
            "it is handled within the same step, so an adapter must wait for that to answer",
        );
    }
    let mut seen = FxHashSet::from_iter([event.text.as_str()]);
    let mut others = events.iter().map(|it| it.event.text.as_str()).filter(|it| seen.insert(it));
    let mut named: Vec<String> = others.by_ref().take(MAX_NAMED).map(show_text).collect();
    named.extend(Some(others.count()).filter(|&more| more > 0).map(|more| format!("{more} more")));
    if !named.is_empty() {
        note = note.with_note(format!("the same holds for {}", named.join(", ")));
    }
    Some(note)
}
