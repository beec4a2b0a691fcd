//! A diagram's statements with their labels taken apart.

use std::cell::LazyCell;

use rustc_hash::FxHashSet;

use super::description::{self, Item};
use super::label::{self, Behaviour};
use super::scanning::Scanned;
use super::shown::Shown;
use super::statement::{State, Statement, parse};
use crate::format::Format;
use crate::model::ModelBuilder;
use crate::problem::Problem;
use crate::span::{Excerpt, Span};
use crate::text::{is_typographic, slips};

/// A statement, with its labels taken apart.
pub(super) struct Element<'a> {
    pub(super) statement: Statement<'a>,
    pub(super) span: Span,
    /// An arrow's transitions.
    pub(super) behaviours: Vec<Behaviour>,
    /// What a state's description holds.
    pub(super) items: Vec<Item>,
    /// What a drawing shows for a state in place of its name.
    pub(super) label: Option<String>,
}

pub(super) struct Outline<'a> {
    pub(super) elements: Vec<Element<'a>>,
    /// The lines that are not understood.
    pub(super) unread: Vec<Excerpt<'a>>,
}

impl<'a> Outline<'a> {
    /// Reports each line that is not understood, and each that may not mean what it is read as.
    pub(super) fn new(scanned: &'a Scanned, format: Format, builder: &mut ModelBuilder) -> Self {
        let parsed = (scanned.lines.iter().map(|line| line.excerpt()))
            .map(|line| (line, parse(line).filter(|_| !has_slip(line))));
        let dashed = LazyCell::new(|| names_with_dashes(parsed.clone().flat_map(|(_, it)| it)));
        // Nearly any word parses as a line about a state, so such a line must earn belief.
        let is_meant = |statement: &Statement| match *statement {
            Statement::State(State { has_keyword: false, name, description, .. }) => {
                // `a-b : x / y` is an arrow that lacks its head, and PlantUML takes no lone word.
                (!name.contains('-') || dashed.contains(name.as_str()))
                    && (description.is_some() || format == Format::Mermaid)
            }
            _ => true,
        };
        // A line such as `N1 .. a` only ties a note to a state.
        let notes: FxHashSet<&str> = scanned.notes.iter().map(|name| name.as_str()).collect();
        let is_note = |name: &str| notes.contains(name);
        let mut outline =
            Outline { elements: Vec::with_capacity(scanned.lines.len()), unread: Vec::new() };
        for (line, statement) in parsed.clone() {
            match statement.filter(is_meant) {
                Some(it)
                    if !notes.is_empty()
                        && it.names().iter().flatten().any(|name| is_note(name)) => {}
                Some(statement) => outline.add(line, statement, format, builder),
                None if head(line).as_str().split([' ', '.', '-']).any(is_note) => {}
                None => {
                    builder.problem(not_understood(line));
                    outline.unread.push(line);
                }
            }
        }
        outline
    }

    fn add(
        &mut self,
        line: Excerpt,
        statement: Statement<'a>,
        format: Format,
        builder: &mut ModelBuilder,
    ) {
        let (mut behaviours, mut items, mut label) = (Vec::new(), Vec::new(), None);
        let shown = |text| Shown::new(text, format);
        match statement {
            Statement::Arrow { label, .. } => behaviours = label::behaviours(&shown(label)),
            Statement::State(State { alias, description, .. }) => {
                if let Some(alias) = alias.map(shown) {
                    // Some write entry and exit actions under the name that a state shows.
                    let mut parts = description::items(&alias).into_iter();
                    let name = parts.next();
                    items.extend(parts.filter(Item::is_entry_or_exit));
                    label = Some(match name {
                        Some(Item::Prose(name)) if !items.is_empty() => name.text,
                        _ => alias.text().one_line().into_owned(),
                    });
                }
                items.extend(description.into_iter().flat_map(|it| description::items(&shown(it))));
            }
            // A `{` on a line of its own belongs to the `state` before it.
            Statement::Open => {
                return match self.elements.last_mut().map(|element| &mut element.statement) {
                    Some(Statement::State(state)) if state.has_keyword && !state.opens_block => {
                        state.opens_block = true
                    }
                    _ => builder.problem(not_understood(line)),
                };
            }
            _ => {}
        }
        self.elements.push(Element { statement, span: line.span(), behaviours, items, label });
    }

    pub(super) fn behaviours(&self) -> impl Iterator<Item = &Behaviour> {
        self.elements.iter().flat_map(|element| {
            let described = element.items.iter().filter_map(|item| match item {
                Item::Entry(it) | Item::Exit(it) | Item::Internal(it) => Some(it),
                Item::Prose(_) => None,
            });
            element.behaviours.iter().chain(described)
        })
    }

    /// The names of all events.
    pub(super) fn events(&self) -> FxHashSet<&str> {
        self.behaviours().flat_map(|it| &it.events).map(|event| event.text.as_str()).collect()
    }
}

/// The names such as `half-open` that an arrow or a `state` shows to be names.
fn names_with_dashes<'a>(statements: impl Iterator<Item = Statement<'a>>) -> FxHashSet<&'a str> {
    let sure = statements.filter(|it| !matches!(it, Statement::State(state) if !state.has_keyword));
    let names = sure.flat_map(|statement| statement.names()).flatten().map(Excerpt::as_str);
    names.filter(|name| name.contains('-')).collect()
}

fn not_understood(line: Excerpt) -> Problem {
    let slips = slips(head(line), "-->", "--");
    let Some(&(span, plain)) = slips.first() else {
        let message = "expected a state, or an arrow `a --> b : event / action`";
        return Problem::syntax(line.span(), message);
    };
    let message = format!("this is a typographic mark, as word processors make; write `{plain}`");
    let problem = Problem::syntax(span, message);
    // The marks of a line that was joined from several have no places of their own.
    if span == line.span() {
        return problem;
    }
    problem.with_fix("Replace with plain characters", slips)
}

/// The line before its label.
pub(super) fn head(line: Excerpt<'_>) -> Excerpt<'_> {
    line.split_once(":").map_or(line, |(head, _)| head)
}

/// Whether the line has a typographic mark outside labels and quotes.
fn has_slip(line: Excerpt) -> bool {
    !line.is_ascii()
        && head(line).as_str().split('"').step_by(2).any(|part| part.contains(is_typographic))
}
