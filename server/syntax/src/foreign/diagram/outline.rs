//! A diagram's statements with their labels taken apart, and what kind of diagram they make.

use std::cell::LazyCell;

use rustc_hash::FxHashSet;

use super::description::{Item, items};
use super::label::{Behaviour, behaviours, hides_an_action};
use super::lines::Scanned;
use super::shown::Shown;
use super::statement::{End, State, Statement, TERMINAL, parse};
use crate::format::Format;
use crate::model::ModelBuilder;
use crate::problem::Problem;
use crate::span::{Excerpt, Span};
use crate::statechart::Phrase;
use crate::text::brackets::split_outside;
use crate::text::show::show_text;
use crate::text::typography::{is_typographic, slips};

/// First words that belong to PlantUML's other diagrams, which share the arrows.
const FOREIGN_KEYWORDS: [&str; 30] = [
    "participant",
    "actor",
    "boundary",
    "control",
    "entity",
    "database",
    "collections",
    "queue",
    "activate",
    "deactivate",
    "autonumber",
    "alt",
    "opt",
    "loop",
    "group",
    "box",
    "interface",
    "abstract",
    "enum",
    "object",
    "package",
    "component",
    "usecase",
    "node",
    "rectangle",
    "cloud",
    "artifact",
    "start",
    "robust",
    "concise",
];

pub(super) struct Entry<'a> {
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
    pub(super) entries: Vec<Entry<'a>>,
    /// The lines that are not understood.
    unread: Vec<Excerpt<'a>>,
}

impl<'a> Outline<'a> {
    /// Reports each line that is not understood, and each that may not mean what it is read as.
    pub(super) fn new(scanned: &'a Scanned, format: Format, builder: &mut ModelBuilder) -> Self {
        let parsed = (scanned.lines.iter().map(|line| line.excerpt()))
            .map(|line| (line, parse(line).filter(|_| !has_slip(line))));
        let notes: FxHashSet<&str> = scanned.notes.iter().map(|name| name.as_str()).collect();
        let is_sure =
            |it: &Statement| !matches!(it, Statement::State(State { has_keyword: false, .. }));
        let dashed = LazyCell::new(|| {
            let sure = parsed.clone().flat_map(|it| it.1).filter(is_sure).flat_map(|it| it.names());
            sure.flatten()
                .map(Excerpt::as_str)
                .filter(|name| name.contains('-'))
                .collect::<FxHashSet<_>>()
        });
        let mut outline =
            Outline { entries: Vec::with_capacity(scanned.lines.len()), unread: Vec::new() };
        for (line, statement) in parsed.clone() {
            let is_meant = |statement: &Statement| match *statement {
                // `a-b : x / y` is an arrow that lacks its head, and PlantUML takes no lone word.
                Statement::State(State { has_keyword: false, name, description, .. }) => {
                    (!name.contains('-') || dashed.contains(name.as_str()))
                        && (description.is_some() || format == Format::Mermaid)
                }
                _ => true,
            };
            let names_a_note = |words: &[&str]| words.iter().any(|word| notes.contains(word));
            match statement.filter(is_meant) {
                Some(it)
                    if names_a_note(&it.names().map(|name| name.map_or("", Excerpt::as_str))) => {}
                Some(statement) => outline.add(line, statement, format, builder),
                None if names_a_note(
                    &head(line).as_str().split([' ', '.', '-']).collect::<Vec<_>>(),
                ) => {}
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
        let mut entry = Entry {
            statement,
            span: line.span(),
            behaviours: Vec::new(),
            items: Vec::new(),
            label: None,
        };
        match statement {
            Statement::Arrow { label, .. } => {
                entry.behaviours = behaviours(&Shown::new(label, format));
                entry.behaviours.iter().filter_map(doubt).for_each(|it| builder.problem(it));
            }
            Statement::State(State { alias, description, .. }) => {
                if let Some(alias) = alias.map(|alias| Shown::new(alias, format)) {
                    entry.label = Some(alias.text().one_line().into_owned());
                    // Some write entry and exit actions under the name that a state shows.
                    let is_action = |item: &Item| matches!(item, Item::Entry(_) | Item::Exit(_));
                    entry.items.extend(items(&alias).into_iter().skip(1).filter(is_action));
                }
                entry
                    .items
                    .extend(description.into_iter().flat_map(|it| items(&Shown::new(it, format))));
            }
            Statement::Open => {
                if let Some(Entry { statement: Statement::State(state), .. }) =
                    self.entries.last_mut()
                    && state.has_keyword
                    && !std::mem::replace(&mut state.opens_block, true)
                {
                    return;
                }
                return builder.problem(not_understood(line));
            }
            _ => {}
        }
        self.entries.push(entry);
    }

    /// PlantUML has no keyword for a state diagram, and draws `a -> b : x` as a message.
    pub(super) fn is_of_states(&self, scanned: &Scanned) -> bool {
        let shows_states = |entry: &Entry| match entry.statement {
            Statement::Arrow { ends, .. } => ends.iter().any(|end| !matches!(end, End::Named(..))),
            Statement::State(state) if state.has_keyword => !scanned.has_foreign_lines,
            _ => entry.items.iter().any(|item| matches!(item, Item::Entry(_) | Item::Exit(_))),
        };
        let has_terminal = |line: &Excerpt| {
            line.starts_with(TERMINAL) || head(*line).trim().ends_with(" [*]") && line.contains('>')
        };
        if self.entries.iter().any(shows_states) || self.unread.iter().any(has_terminal) {
            return true;
        }
        let is_foreign = |line: &Excerpt| {
            FOREIGN_KEYWORDS.contains(&&*line.first_word().0.to_ascii_lowercase())
                || line.starts_with(['=', '.', '|', ':', '(', '['])
                || ["->>", "<|", "|>", "*-", "o--"].iter().any(|mark| line.contains(mark))
        };
        let labels = self.entries.iter().filter_map(|entry| match entry.statement {
            Statement::Arrow { label, .. } => Some(label.as_str()),
            _ => None,
        });
        let mistyped =
            self.unread.iter().filter_map(|line| Some(line.as_str().split_once(':')?.1.trim()));
        let labels: Vec<&str> = labels.chain(mistyped).collect();
        // `GET /index` in a sequence diagram is no input and output.
        let is_exchange = |it: &&&str| it.contains(" / ") || it.contains('/') && !it.contains(' ');
        !scanned.has_foreign_lines
            && !self.unread.iter().any(is_foreign)
            && labels.iter().filter(is_exchange).count() * 2 > labels.len()
    }

    /// Whether every arrow between states has `input / output`, and nothing needs a statechart.
    pub(super) fn is_plain(&self) -> bool {
        let events = self.events();
        let is_exchange = |it: &Behaviour| {
            let raises = |action: &Phrase| {
                action.text.contains("raise")
                    && statements(action).any(|it| raised_event(it, &events).is_some())
            };
            it.events.len() == 1
                && it.guard.is_none()
                && it.action.as_ref().is_some_and(|it| !raises(it))
        };
        let (mut depth, mut has_arrows) = (0usize, false);
        let is_plain = |entry: &Entry| match entry.statement {
            Statement::Close => std::mem::replace(&mut depth, 0) == 1,
            // A block with nothing in it holds no states.
            _ if depth > 0 => false,
            Statement::Arrow { ends: [End::Terminal(_), End::Named(_, None)], .. } => {
                entry.behaviours.iter().all(|it| it.guard.is_none())
            }
            Statement::Arrow { ends: [End::Named(_, None), End::Named(_, None)], .. } => {
                has_arrows = true;
                entry.behaviours.iter().all(is_exchange)
            }
            Statement::State(state) => {
                depth += usize::from(state.opens_block);
                state.kind.is_none() && entry.items.iter().all(|it| matches!(it, Item::Prose(_)))
            }
            Statement::HiddenArrow(_) => true,
            _ => false,
        };
        self.entries.iter().all(is_plain) && depth == 0 && has_arrows
    }

    pub(super) fn behaviours(&self) -> impl Iterator<Item = &Behaviour> {
        self.entries.iter().flat_map(|entry| {
            let described = entry.items.iter().filter_map(|item| match item {
                Item::Entry(it) | Item::Exit(it) | Item::Internal(it) => Some(it),
                Item::Prose(_) => None,
            });
            entry.behaviours.iter().chain(described)
        })
    }

    /// The names of all events.
    pub(super) fn events(&self) -> FxHashSet<&str> {
        self.behaviours().flat_map(|it| &it.events).map(|event| event.text.as_str()).collect()
    }
}

/// The `;`-separated statements of an action.
pub(super) fn statements(action: &Phrase) -> impl Iterator<Item = &str> {
    split_outside(Excerpt::whole(&action.text), ";").into_iter().map(Excerpt::as_str)
}

/// The event of `raise e` or `raise(e)`. Unless the chart has that event, as in `raise barrier`, it
/// is an action like any other.
pub(super) fn raised_event<'a>(statement: &'a str, events: &FxHashSet<&str>) -> Option<&'a str> {
    let argument =
        statement.strip_prefix("raise").filter(|rest| rest.starts_with([' ', '(']))?.trim();
    let inner = argument.strip_prefix('(').and_then(|it| it.strip_suffix(')')).unwrap_or(argument);
    Some(inner.trim().trim_matches(['"', '\''])).filter(|event| events.contains(event))
}

fn doubt(behaviour: &Behaviour) -> Option<Problem> {
    behaviour.events.iter().find_map(|Phrase { text, span }| {
        let message = format!("all of {} is read as the event", show_text(text));
        if behaviour.action.is_none() && hides_an_action(text) {
            let help = "a `/` with a space only before it starts a path; put one after it to start an action";
            Some(Problem::doubt(*span, message).with_help(help))
        } else {
            let is_open = text.matches('[').count() > text.matches(']').count();
            is_open.then(|| Problem::doubt(*span, message).with_help("close the guard with `]`"))
        }
    })
}

fn not_understood(line: Excerpt) -> Problem {
    let slips = slips(head(line), "-->", "--");
    let Some(&(span, plain)) = slips.first() else {
        return Problem::syntax(
            line.span(),
            "expected a state, or an arrow `a --> b : event / action`",
        );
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
fn head(line: Excerpt<'_>) -> Excerpt<'_> {
    line.split_once(":").map_or(line, |(head, _)| head)
}

/// Whether the line has a typographic mark outside labels and quotes.
fn has_slip(line: Excerpt) -> bool {
    !line.is_ascii()
        && head(line).as_str().split('"').step_by(2).any(|part| part.contains(is_typographic))
}
