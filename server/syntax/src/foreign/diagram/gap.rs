//! The states and events that fit a place in a state diagram.

use super::description::Item;
use super::outline::{Element, Outline};
use super::scanning::Scanned;
use crate::foreign::gap::{Cursor, Gap};
use crate::model::Kind;
use crate::span::Span;
use crate::text::line_at;

pub(super) fn find(text: &str, scanned: &Scanned, outline: &Outline, offset: usize) -> Option<Gap> {
    // Notes, comments and styles are no statements.
    let line = line_at(text, offset);
    scanned.lines.iter().find(|it| line.touches(it.span.start()))?;
    let cursor = Cursor::new(text, offset);
    let (kind, word) = match cursor.before.split_once(':') {
        None => (Kind::State, cursor.end_of_arrow()?),
        Some((head, label)) if head.contains("->") && !label.starts_with(':') => {
            (Kind::Input, cursor.event_in(label)?)
        }
        Some(_) => return None,
    };
    let names_in = |element: &Element| {
        let mut names = if kind == Kind::State { states(text, element) } else { events(element) };
        // The parts of a statement that was joined from several lines have no places of their own.
        names.retain(|&name| name != element.span);
        names
    };
    Some(Gap { kind, word, names: outline.elements.iter().flat_map(names_in).collect() })
}

fn states(text: &str, element: &Element) -> Vec<Span> {
    let with_quotes = |name: Span| {
        let is_quoted = text[..name.start()].ends_with('"') && text[name.end()..].starts_with('"');
        if is_quoted { Span::new(name.start() - 1, name.end() + 1) } else { name }
    };
    element.statement.names().into_iter().flatten().map(|name| with_quotes(name.span())).collect()
}

fn events(element: &Element) -> Vec<Span> {
    let internal = element.items.iter().filter_map(|item| match item {
        Item::Internal(behaviour) => Some(behaviour),
        _ => None,
    });
    element.behaviours.iter().chain(internal).flat_map(|it| &it.events).map(|it| it.span).collect()
}
