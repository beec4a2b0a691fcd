//! The text in a state's box: entry and exit actions, internal transitions, and prose.

use super::label::{Behaviour, Separator, Statement, joined, parse, split, statements};
use super::shown::Shown;
use crate::span::{Excerpt, is_blank};
use crate::statechart::Phrase;
use crate::text::{pieces, split_outside};

pub(crate) enum Item {
    /// Its action is done on entering, if its guard holds.
    Entry(Behaviour),
    Exit(Behaviour),
    Internal(Behaviour),
    /// A `do` activity, a comment, or any other text.
    Prose(Phrase),
}

impl Item {
    pub(crate) fn is_entry_or_exit(&self) -> bool {
        matches!(self, Item::Entry(_) | Item::Exit(_))
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Keyword {
    Entry,
    Exit,
    Internal,
    Prose,
}

/// The items of a description. A line that starts none goes on with the one before.
pub(crate) fn items(shown: &Shown) -> Vec<Item> {
    let mut parts: Vec<Excerpt> = Vec::new();
    for line in split_outside(shown.text(), b'\n') {
        match parts.last_mut() {
            Some(part) if !starts_item(line) => {
                *part = shown.text().slice(part.span().cover(line.span()).range());
            }
            _ => parts.push(line),
        }
    }
    parts.into_iter().flat_map(|part| item(shown, part)).collect()
}

/// pytransitions lists a state's timeout after its actions, as `- timeout(5s) -> (ring)`.
fn starts_item(line: Excerpt) -> bool {
    keyword(line).is_some() || is_transition(line) || line.starts_with("- timeout(")
}

fn item(shown: &Shown, text: Excerpt) -> Vec<Item> {
    match keyword(text) {
        Some((Keyword::Internal, _, rest)) => {
            let sure = |it| Item::Internal(Behaviour { separator: Separator::Sure, ..it });
            parse(shown, rest).into_iter().map(sure).collect()
        }
        Some((keyword @ (Keyword::Entry | Keyword::Exit), guard, action)) => {
            let guard = guard.map(|it| shown.phrase(it));
            let behaviour = Behaviour { guard, ..actions(shown, action) };
            let item = if keyword == Keyword::Entry { Item::Entry } else { Item::Exit };
            vec![item(behaviour)]
        }
        None if is_transition(text) => parse(shown, text).into_iter().map(Item::Internal).collect(),
        _ => vec![Item::Prose(shown.phrase(text))],
    }
}

/// The text on one line. If it is a list with bullets, as `+ a` over `+ b`, that is `a; b`.
fn actions(shown: &Shown, text: Excerpt) -> Behaviour {
    let listed = text.lines().map(|line| {
        let action = ["+ ", "- ", "* ", "• "].iter().find_map(|it| line.strip_prefix(it))?;
        Some(shown.phrase(action.trim_end_matches(|char| char == ';')))
    });
    let listed: Vec<Phrase> = listed.collect::<Option<_>>().unwrap_or_default();
    let (action, statements) = match joined(listed.iter().map(|it| ("; ", it.clone()))) {
        Some(action) => {
            let statement =
                |phrase: Phrase| Statement { drawn: format!("{}; ", phrase.text), phrase };
            (action, listed.into_iter().map(statement).collect())
        }
        None => (shown.phrase(text), statements(shown, text)),
    };
    Behaviour { action: Some(action), statements, ..Behaviour::default() }
}

/// Whether the line is `entry / a` or `on exit: b`. Prose has `Exit: the user leaves` too.
pub(super) fn is_entry_or_exit_action(line: Excerpt) -> bool {
    let is_marked = || line.contains('/') || line.starts_with(['o', 'O']);
    matches!(keyword(line), Some((Keyword::Entry | Keyword::Exit, ..))) && is_marked()
}

/// The keyword that the text starts with, its guard, and what follows its `/` or `:`.
fn keyword(text: Excerpt<'_>) -> Option<(Keyword, Option<Excerpt<'_>>, Excerpt<'_>)> {
    let (end, _) = pieces(&text).find(|&(_, piece)| piece == "/" || piece == ":")?;
    let head = text.slice(..end).trim();
    let guarded = head.strip_suffix("]").and_then(|head| head.split_once("["));
    let (word, guard) = guarded.map_or((head, None), |(word, guard)| (word, Some(guard)));
    // `On Entry`, `on_entry()` and `entry action` are all `entry`.
    let word = word.replace(|char| is_blank(char) || "_-".contains(char), "").to_ascii_lowercase();
    let word = word.trim_end_matches("()").trim_end_matches("action");
    let keyword = match word.strip_prefix("on").unwrap_or(word) {
        "entry" | "enter" => Keyword::Entry,
        "exit" => Keyword::Exit,
        "internal" if text[end..].starts_with(':') => Keyword::Internal,
        "do" | "doactivity" | "comment" => Keyword::Prose,
        _ => return None,
    };
    // Some write both marks, as in `entry: / a`.
    let rest = text.slice(end + 1..).trim();
    let action = rest.strip_prefix("/").filter(|_| keyword != Keyword::Internal).unwrap_or(rest);
    Some((keyword, guard, action))
}

/// Whether the text is `event / action`. Without spaces, as in `waits for I/O`, it must look like
/// code.
fn is_transition(text: Excerpt) -> bool {
    let Some((trigger, action)) = split(text) else { return false };
    let between = &text[trigger.len()..text.len() - action.len()];
    // `tick/count(n, 1)` is code, but `input/output (buffered)` is prose, and `a/b/c` is a path.
    let is_code = |part: Excerpt| {
        part.contains(['(', '[', ';', '=']) && !part.contains(" (") || !part.contains(is_blank)
    };
    let is_path = between == "/" && action.contains('/') && !action.contains('(');
    between.contains(is_blank) || is_code(trigger) && is_code(action) && !is_path
}
