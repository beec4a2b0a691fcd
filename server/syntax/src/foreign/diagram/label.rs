//! The label of an arrow, `event [guard] / action`, in which each part may be missing.

use rustc_hash::FxHashSet;

use super::shown::Shown;
use crate::span::{Excerpt, is_blank};
use crate::statechart::Phrase;
use crate::text::{pieces, split_outside};

/// What one transition does.
#[derive(Clone, Default)]
pub(super) struct Behaviour {
    pub(super) events: Vec<Phrase>,
    pub(super) guard: Option<Phrase>,
    /// What follows the separator, if there is one. It may be empty.
    pub(super) action: Option<Phrase>,
}

/// The transitions of a label: one, or one for each line if all have an event and an action.
pub(super) fn behaviours(shown: &Shown) -> Vec<Behaviour> {
    let text = shown.text().trim();
    let is_whole = |line: Excerpt| {
        split(line).is_some_and(|(trigger, action)| !trigger.is_empty() && !action.is_empty())
    };
    let lines = if text.contains('\n') { split_outside(text, b'\n') } else { Vec::new() };
    if lines.len() > 1 && lines.iter().all(|&line| is_whole(line)) {
        return lines.into_iter().flat_map(|line| parse(shown, line)).collect();
    }
    parse(shown, text)
}

/// One transition, or several where the events of a list have guards of their own.
pub(super) fn parse(shown: &Shown, text: Excerpt) -> Vec<Behaviour> {
    let (trigger, action) = split(text).map_or((text, None), |(it, action)| (it, Some(action)));
    let action = action.map(|action| shown.phrase(action));
    // Most labels have one event and no guard, and need no search for either.
    if !trigger.contains([',', '[']) {
        let events = if trigger.is_empty() { Vec::new() } else { vec![shown.phrase(trigger)] };
        return vec![Behaviour { events, guard: None, action }];
    }
    let mut items: Vec<Behaviour> =
        split_outside(trigger, b',').into_iter().map(|item| event_and_guard(shown, item)).collect();
    let last = items.pop().unwrap_or_default();
    // In `a, b [g]` the guard is for both events.
    if items.iter().all(|item| item.guard.is_none()) {
        let events = items.into_iter().flat_map(|item| item.events).chain(last.events).collect();
        return vec![Behaviour { events, guard: last.guard, action }];
    }
    items.push(last);
    items.into_iter().map(|item| Behaviour { action: action.clone(), ..item }).collect()
}

/// What stands before and after the separator.
///
/// That is a line of dashes, else the first `/` with space on both sides, else the first `/`. None
/// in brackets or quotes counts, nor one in a path, which starts with a space before it or with
/// `://`.
///
/// | Label | Event | Why |
/// |---|---|---|
/// | `I/O done / log` | `I/O done` | A spaced `/` beats an earlier one |
/// | `go [ready]/a / b` | `go [ready]` | So does one just after a guard, or at the start of a line |
/// | `GET /a/b / 200` | `GET /a/b` | A path lasts up to the next blank |
pub(super) fn split(text: Excerpt<'_>) -> Option<(Excerpt<'_>, Excerpt<'_>)> {
    let around = |start: usize, end: usize| (text.slice(..start).trim(), text.slice(end..).trim());
    let (mut first, mut spaced, mut is_in_path) = (None, None, false);
    let mut follows_guard = false;
    for (at, piece) in pieces(&text) {
        let (before, after) = (&text[..at], &text[at + piece.len()..]);
        match piece {
            "\n" if after.starts_with("--") => {
                let rest = after.trim_start_matches('-');
                if rest.is_empty() || rest.starts_with('\n') {
                    return Some(around(at, text.len() - rest.len()));
                }
            }
            "/" if !is_in_path => {
                let has_space_before = before.ends_with(is_blank);
                let has_space_after = after.is_empty() || after.starts_with(is_blank);
                if follows_guard || before.ends_with('\n') || has_space_before && has_space_after {
                    spaced.get_or_insert(at);
                } else if has_space_before || before.ends_with(':') && after.starts_with('/') {
                    is_in_path = true;
                } else {
                    first.get_or_insert(at);
                }
            }
            _ => {}
        }
        if piece.starts_with(is_blank) {
            is_in_path = false;
        } else {
            follows_guard = first.is_none() && is_guard(piece);
        }
    }
    // A label that starts with `/` has no event, whatever slashes its action has.
    let at = first.filter(|&at| at == 0).or(spaced).or(first)?;
    Some(around(at, at + 1))
}

/// Whether an event looks like `run /start()`, whose `/` was more likely meant as a separator.
pub(super) fn hides_an_action(event: &str) -> bool {
    const METHODS: [&str; 7] = ["GET", "HEAD", "POST", "PUT", "PATCH", "DELETE", "OPTIONS"];
    let Some((at, _)) = pieces(event).find(|&(_, piece)| piece == "/") else { return false };
    let is_request = event[..at].split(is_blank).any(|word| METHODS.contains(&word));
    event[..at].ends_with(is_blank) && !is_request && !event[at + 1..].contains('/')
}

fn is_guard(piece: &str) -> bool {
    piece.len() > 1 && piece.starts_with('[')
}

/// Parts `a [g] b [h]` into the event `a b` and the guard `g && h`.
fn event_and_guard(shown: &Shown, item: Excerpt) -> Behaviour {
    let (mut event, mut guard, mut start) = (None, None, 0);
    let append = |all: &mut Option<Phrase>, mark: &str, part: Excerpt| match all {
        _ if part.trim().is_empty() => {}
        None => *all = Some(shown.phrase(part)),
        Some(all) => {
            all.text.extend([mark, &part.one_line()]);
            all.span = all.span.cover(shown.span(part.trim()));
        }
    };
    for (at, piece) in pieces(&item).filter(|(_, piece)| is_guard(piece)) {
        let before = item.slice(std::mem::replace(&mut start, at + piece.len())..at);
        // Guards side by side must all hold, unless a word between them says otherwise.
        let mark = match before.trim().to_ascii_lowercase().as_str() {
            "or" | "||" if guard.is_some() => " || ",
            "and" | "&&" if guard.is_some() => " && ",
            _ => {
                append(&mut event, " ", before);
                " && "
            }
        };
        append(&mut guard, mark, item.slice(at + 1..start - 1));
    }
    append(&mut event, " ", item.slice(start..));
    Behaviour { events: event.into_iter().collect(), guard, action: None }
}

/// Whether an action looks like `beep [armed]`, whose last part was more likely meant as a guard.
pub(super) fn ends_in_guard(action: &str) -> bool {
    let last = action.ends_with(']').then(|| pieces(action).last()).flatten();
    last.is_some_and(|(at, piece)| {
        let before = &action[..at];
        is_guard(piece)
            && (at == 0 || before.ends_with(is_blank))
            && !before.trim_end().ends_with('=')
    })
}

/// The parts of an action between its `;`s.
pub(super) fn parts_of_action(action: &Phrase) -> impl Iterator<Item = &str> {
    split_outside(Excerpt::whole(&action.text), b';').into_iter().map(Excerpt::as_str)
}

/// The event of `raise e` or `raise(e)`. Unless the chart has that event, as in `raise barrier`, it
/// is an action like any other.
pub(super) fn raised_event<'a>(part: &'a str, events: &FxHashSet<&str>) -> Option<&'a str> {
    let argument = part.strip_prefix("raise").filter(|rest| rest.starts_with([' ', '(']))?.trim();
    let inner = argument.strip_prefix('(').and_then(|it| it.strip_suffix(')')).unwrap_or(argument);
    Some(inner.trim().trim_matches(['"', '\''])).filter(|event| events.contains(event))
}
