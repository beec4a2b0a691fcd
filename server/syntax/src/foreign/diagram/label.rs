//! The label of an arrow, `event [guard] / action`, in which each part may be missing.

use rustc_hash::FxHashSet;

use super::shown::Shown;
use crate::span::{Excerpt, is_blank};
use crate::statechart::Phrase;
use crate::text::{cut_at, inside, pieces, split_outside};
use crate::variables;

/// What one transition does. The last three fields say how it is written, for `guesses` to judge.
#[derive(Clone, Default)]
pub(crate) struct Behaviour {
    pub(crate) events: Vec<Phrase>,
    pub(crate) guard: Option<Phrase>,
    /// What follows the separator, if there is one. It may be empty.
    pub(crate) action: Option<Phrase>,
    /// The statements of the action, if any of them may be an assignment.
    pub(crate) statements: Vec<Statement>,
    pub(crate) separator: Separator,
    /// The lines of the event, if it has several.
    pub(crate) event_lines: Vec<String>,
    /// Whether it is the `b [g]` of `a | b [g]`, whose guard `a` does not get.
    pub(crate) keeps_guard_to_itself: bool,
}

/// A part of an action, up to a `;`, a `,` or a line break. `Phrase` has lost the line breaks.
#[derive(Clone)]
pub(crate) struct Statement {
    pub(crate) phrase: Phrase,
    /// Its text as drawn, with the blanks around it and the mark after it.
    pub(crate) drawn: String,
}

/// The statements of an action. There are none unless it has a sign that assigns.
pub(crate) fn statements(shown: &Shown, action: Excerpt) -> Vec<Statement> {
    if !["=", "++", "--"].iter().any(|sign| action.contains(sign)) {
        return Vec::new();
    }
    let all = variables::statements(inside(action, '{').unwrap_or(action)).into_iter();
    let statement = |(text, mark): (Excerpt, &str)| Statement {
        phrase: shown.phrase(text),
        drawn: [text.as_str(), mark].concat(),
    };
    all.filter(|(text, _)| !text.trim().is_empty()).map(statement).collect()
}

/// What stands before an action. Prose has slashes too, as in `Up/Down key`.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum Separator {
    /// One that prose does not have: a `/` that starts a line, a line of dashes, or a keyword.
    #[default]
    Sure,
    /// `a / b`
    Spaced,
    /// `a/b`
    Tight,
}

/// The transitions of a label: one, or one for each line and each part between ` | `, if all of
/// those have an event and an action.
pub(crate) fn behaviours(shown: &Shown) -> Vec<Behaviour> {
    let text = shown.text().trim();
    if !text.contains(['\n', '|']) {
        return parse(shown, text);
    }
    let lines = if_all_whole(split_outside(text, b'\n'), text);
    let parts = lines.into_iter().flat_map(|line| if_all_whole(alternatives(line), line));
    parts.flat_map(|part| parse(shown, part)).collect()
}

/// The `parts` of `text` if each has an event and an action, and else just the text.
fn if_all_whole<'a>(parts: Vec<Excerpt<'a>>, text: Excerpt<'a>) -> Vec<Excerpt<'a>> {
    let is_whole = |&part: &Excerpt| {
        split(part).is_some_and(|(trigger, action)| !trigger.is_empty() && !action.is_empty())
    };
    if parts.len() > 1 && parts.iter().all(is_whole) { parts } else { vec![text] }
}

/// One transition, or several where the events of a list have guards of their own.
pub(crate) fn parse(shown: &Shown, text: Excerpt) -> Vec<Behaviour> {
    let text = text.trim();
    let (trigger, action) = split(text).map_or((text, None), |(it, action)| (it, Some(action)));
    let separator = action.map_or(Separator::Sure, |action| separator(text, trigger, action));
    let statements = action.map(|action| statements(shown, action)).unwrap_or_default();
    let action = action.map(|action| shown.phrase(action));
    // Most labels have one event and no guard, and need no search for either.
    if !trigger.contains([',', '[', '|', '\n']) {
        let events = if trigger.is_empty() { Vec::new() } else { vec![shown.phrase(trigger)] };
        return vec![Behaviour { events, action, statements, separator, ..Behaviour::default() }];
    }
    let mut all: Vec<Behaviour> =
        alternatives(trigger).into_iter().flat_map(|it| listed(shown, it)).collect();
    if let [earlier @ .., last] = &mut all[..] {
        let is_only_guard = last.guard.is_some() && earlier.iter().all(|it| it.guard.is_none());
        last.keeps_guard_to_itself = is_only_guard && !earlier.is_empty();
    }
    let with_action =
        |it| Behaviour { action: action.clone(), statements: statements.clone(), separator, ..it };
    all.into_iter().map(with_action).collect()
}

/// The parts between ` | `, with which pytransitions and others draw several arrows as one.
///
/// `FIN|ACK` is one name, and in `e [g] | [h]` the bar joins two guards.
fn alternatives(text: Excerpt<'_>) -> Vec<Excerpt<'_>> {
    let is_cut = |&(at, piece): &(usize, &str)| {
        let is_apart = || text[..at].ends_with(is_blank) && text[at + 1..].starts_with(is_blank);
        piece == "|" && is_apart() && !text[at + 1..].trim_start().starts_with(['[', '|'])
    };
    cut_at(text, pieces(&text).filter(is_cut).map(|(at, _)| at))
}

/// The events and guards of `a, b [g]`, where the guard is for both, or of `a [g], b [h]`.
fn listed(shown: &Shown, list: Excerpt) -> Vec<Behaviour> {
    let mut items: Vec<Behaviour> =
        split_outside(list, b',').into_iter().map(|item| event_and_guard(shown, item)).collect();
    let mut last = items.pop().unwrap_or_default();
    if items.iter().all(|item| item.guard.is_none()) {
        last.events.splice(..0, items.drain(..).flat_map(|item| item.events));
    }
    items.push(last);
    items
}

/// What [`split`] has found between the two parts of a trimmed text.
fn separator(text: Excerpt, trigger: Excerpt, action: Excerpt) -> Separator {
    let between = &text[trigger.len()..text.len() - action.len()];
    match between.split('/').next() {
        _ if trigger.is_empty() => Separator::Sure,
        Some(before) if before.contains('\n') => Separator::Sure,
        _ if between == "/" => Separator::Tight,
        _ => Separator::Spaced,
    }
}

/// What stands before and after the separator.
///
/// That is a line of dashes, else the first `/` with space on both sides, else the first `/`. None
/// in brackets or quotes counts, nor one in a path, which starts with a space before it, with `://`
/// or with `../`.
///
/// | Label | Event | Why |
/// |---|---|---|
/// | `I/O done / log` | `I/O done` | A spaced `/` beats an earlier one |
/// | `go [ready]/a / b` | `go [ready]` | So does one just after a guard, or at the start of a line |
/// | `GET /a/b / 200` | `GET /a/b` | A path lasts up to the next blank |
pub(crate) fn split(text: Excerpt<'_>) -> Option<(Excerpt<'_>, Excerpt<'_>)> {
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
                } else if has_space_before || starts_path(before, after) {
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

/// Whether a `/` between these is that of `http://host`, `cd ../up` or `POST .../done`.
fn starts_path(before: &str, after: &str) -> bool {
    let has_dots = before.ends_with("..") || before.ends_with('…');
    before.ends_with(':') && after.starts_with('/')
        || has_dots && before.trim_end_matches(['.', '…']).ends_with(is_blank)
}

pub(super) fn is_guard(piece: &str) -> bool {
    piece.len() > 1 && piece.starts_with('[')
}

/// Parts `a [g] b [h]` into the event `a b` and the guard `g && h`.
fn event_and_guard(shown: &Shown, item: Excerpt) -> Behaviour {
    let (mut words, mut guards, mut start) = (Vec::new(), Vec::new(), 0);
    for (at, piece) in pieces(&item).filter(|(_, piece)| is_guard(piece)) {
        let before = item.slice(std::mem::replace(&mut start, at + piece.len())..at).trim();
        // Guards side by side must all hold, unless a word between them says otherwise.
        let operator = match before.to_ascii_lowercase().as_str() {
            "or" | "||" | "|" if !guards.is_empty() => " || ",
            "and" | "&&" | "&" if !guards.is_empty() => " && ",
            _ => {
                words.push(before);
                " && "
            }
        };
        let guard = item.slice(at + 1..start - 1).trim();
        guards.extend((!guard.is_empty()).then(|| (operator, shown.phrase(guard))));
    }
    words.push(item.slice(start..).trim());
    if guards.len() > 1 {
        for (_, guard) in guards.iter_mut().filter(|(_, guard)| has_or(&guard.text)) {
            guard.text = format!("({})", guard.text);
        }
    }
    let event = joined(words.iter().filter(|it| !it.is_empty()).map(|&it| (" ", shown.phrase(it))));
    let lines = words.iter().filter(|it| it.contains('\n')).flat_map(|it| it.lines());
    Behaviour {
        events: event.into_iter().collect(),
        guard: joined(guards),
        event_lines: lines.map(|line| line.to_string()).collect(),
        ..Behaviour::default()
    }
}

/// Whether a guard would fall apart beside an `&&`.
fn has_or(guard: &str) -> bool {
    guard.contains('|') || guard.split(is_blank).any(|word| word.eq_ignore_ascii_case("or"))
}

/// The phrases as one. Each but the first follows its mark.
pub(super) fn joined<'a>(parts: impl IntoIterator<Item = (&'a str, Phrase)>) -> Option<Phrase> {
    let mut parts = parts.into_iter();
    let (_, mut all) = parts.next()?;
    for (mark, part) in parts {
        all.text.extend([mark, &part.text]);
        all.span = all.span.cover(part.span);
    }
    Some(all)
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
