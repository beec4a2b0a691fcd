//! Reads a table as a statechart: one that lacks outputs, or has guards.
//!
//! A list and a table with a column for each event both come down to [`Row`]s, and those to arrows.

use rustc_hash::{FxHashMap, FxHashSet};

use super::state_marks::Marked;
use crate::foreign::diagram::Behaviour;
use crate::foreign::reader::Reader;
use crate::foreign::sketch::{MAX_IMPLIED, Sketch, Stroke, read_action, read_label};
use crate::span::{Excerpt, Span};
use crate::statechart::{Chart, NodeId, NodeKind, Phrase};
use crate::table::Cell;
use crate::text::{inside, show_text};

/// The start as a source, and the end as a target, as in Mermaid and PlantUML.
pub(super) const TERMINAL: &str = "[*]";
/// What a cell says where there is no guard or no action.
const NOTHING: [&str; 7] = ["none", "n/a", "null", "nil", "no action", "no guard", "(none)"];
/// What a target says where the state stays.
const STAYING: [&str; 9] =
    ["same", "(same)", "self", "stay", "unchanged", "no change", "internal", "ignore", "ignored"];

/// The cells that one transition is written in.
pub(super) struct Row<'a> {
    pub(super) source: Marked<'a>,
    pub(super) input: Option<Cell<'a>>,
    pub(super) guard: Option<Cell<'a>>,
    pub(super) output: Option<Cell<'a>>,
    pub(super) target: Option<Cell<'a>>,
    pub(super) span: Span,
}

struct Table<'r, 't, 'a> {
    reader: &'r mut Reader<'t>,
    sketch: Sketch,
    states: FxHashMap<String, NodeId>,
    /// The names that stand alone in a cell, as a source or as a target.
    sources: FxHashSet<&'a str>,
    targets: FxHashSet<&'a str>,
}

/// `has_actions_apart` says that the actions have cells of their own, so an event may hold a slash.
pub(super) fn sketch(
    reader: &mut Reader,
    rows: &[Row],
    header: Span,
    has_actions_apart: bool,
) -> Sketch {
    let mut table = Table {
        reader,
        sketch: Sketch::new(header),
        states: FxHashMap::default(),
        sources: rows.iter().map(|row| row.source.name.raw.as_str()).collect(),
        targets: rows.iter().filter_map(|row| Some(row.target?.raw.as_str())).collect(),
    };
    let mut for_all = Vec::new();
    for row in rows {
        let (sources, is_for_all) = (table.sources_of(row), table.is_for_all(row));
        let target = row.target.filter(|&cell| !is_staying(cell, &table.sources));
        let target = target.map(|cell| table.state(cell));
        if target.is_none() && row.input.is_none() {
            continue;
        }
        for behaviour in behaviours(row, has_actions_apart) {
            let stroke = Stroke { source: Chart::ROOT, target, behaviour, span: row.span };
            if !table.has_room(sources.len(), rows.len(), row.span) {
                return table.sketch;
            }
            table
                .sketch
                .strokes
                .extend(sources.iter().map(|&source| Stroke { source, ..stroke.clone() }));
            for_all.extend(is_for_all.then_some(stroke));
        }
    }
    if let Some(word) = rows.iter().find(|row| table.is_for_all(row)).map(|it| it.source.name.raw) {
        table.reader.note(word, format!("{} as a source is read as every state", show_text(&word)));
        table.add_for_all(&for_all, rows.len());
    }
    table.start(rows);
    table.sketch
}

/// Whether a target says that the state stays, and is not itself one of the `states`.
pub(super) fn is_staying(target: Cell, states: &FxHashSet<&str>) -> bool {
    is_word(target, &STAYING) && !states.contains(target.raw.as_str())
}

/// What a cell of guards says, if anything.
pub(super) fn guard_in(cell: Cell<'_>) -> Option<Cell<'_>> {
    let guard = cell.part(inside(cell.raw, '[').unwrap_or(cell.raw));
    Some(guard).filter(|&it| !is_nothing(it) && !is_word(it, &["always", "true"]))
}

pub(super) fn is_nothing(cell: Cell) -> bool {
    cell.is_dash() || is_word(cell, &NOTHING)
}

fn is_word(cell: Cell, words: &[&str]) -> bool {
    words.iter().any(|word| word.eq_ignore_ascii_case(&cell.raw))
}

impl Table<'_, '_, '_> {
    fn state(&mut self, cell: Cell) -> NodeId {
        let (name, span, draft) = (cell.name(), cell.raw.span(), &mut self.sketch.draft);
        let kind = if name == TERMINAL { NodeKind::Final } else { NodeKind::State };
        let add = || draft.add(&name, kind, Chart::ROOT, span);
        let node = *self.states.entry(name.to_string()).or_insert_with(add);
        draft.mentions.push((span, node));
        node
    }

    fn is_for_all(&self, row: &Row) -> bool {
        let source = row.source.name;
        is_word(source, &["*", "any", "(any)", "any state", "all", "all states"])
            && !self.targets.contains(source.raw.as_str())
    }

    /// A cell may list several states, which is known by each being one elsewhere.
    fn sources_of(&mut self, row: &Row) -> Vec<NodeId> {
        let cell = row.source.name;
        if self.is_for_all(row) {
            return Vec::new();
        } else if cell.raw == TERMINAL {
            return vec![self.sketch.start_in(Chart::ROOT, cell.raw.span())];
        }
        let is_state = |it: &Excerpt| self.sources.contains(&**it) || self.targets.contains(&**it);
        let lists = [",", "|", ";", "/", " or "].into_iter();
        let mut lists =
            lists.map(|mark| cell.raw.split(mark).map(Excerpt::trim).collect::<Vec<_>>());
        let list = lists.find(|items| items.len() > 1 && items.iter().all(is_state));
        let list = list.filter(|_| !self.targets.contains(cell.raw.as_str()));
        list.unwrap_or(vec![cell.raw]).into_iter().map(|it| self.state(cell.part(it))).collect()
    }

    /// A row for every state yields to a state's own rows, so it is added after them. Where one of
    /// those has no guard, it would never be taken, and is left out.
    fn add_for_all(&mut self, strokes: &[Stroke], rows: usize) {
        let unguarded = self.sketch.strokes.iter().filter(|it| it.behaviour.guard.is_none());
        let taken: FxHashSet<(NodeId, String)> = unguarded
            .flat_map(|it| it.behaviour.events.iter().map(|event| (it.source, event.text.clone())))
            .collect();
        let nodes = self.sketch.draft.nodes.iter().enumerate().skip(1);
        let states: Vec<NodeId> =
            nodes.filter(|it| it.1.kind == NodeKind::State).map(|it| it.0).collect();
        for stroke in strokes {
            if !self.has_room(states.len(), rows, stroke.span) {
                return;
            }
            for &source in &states {
                let mut own = Stroke { source, ..stroke.clone() };
                own.behaviour.events.retain(|event| !taken.contains(&(source, event.text.clone())));
                if own.behaviour.events.is_empty() == stroke.behaviour.events.is_empty() {
                    self.sketch.strokes.push(own);
                }
            }
        }
    }

    fn has_room(&mut self, more: usize, rows: usize, span: Span) -> bool {
        let fits = self.sketch.strokes.len() + more <= rows + MAX_IMPLIED;
        if !fits {
            self.reader.limit(span, MAX_IMPLIED, "implied arrows");
        }
        fits
    }

    /// With no row from `[*]`, the start is the state that is marked, else the only one with a
    /// star, else the first source.
    fn start(&mut self, rows: &[Row]) {
        let known = |source: &Marked| self.states.get(&*source.name.name()).copied();
        let sources = || rows.iter().map(|row| &row.source).filter(|it| known(it).is_some());
        let starred: FxHashSet<_> = sources().filter(|it| it.is_starred).map(known).collect();
        let first = (sources().find(|it| it.is_start))
            .or_else(|| sources().find(|it| it.is_starred && starred.len() == 1))
            .or_else(|| sources().next());
        if !self.sketch.has_start(Chart::ROOT)
            && let Some((state, source)) = first.and_then(known).zip(first)
        {
            self.sketch.start_at(Chart::ROOT, state, source.name.raw.span());
        }
    }
}

fn behaviours(row: &Row, has_actions_apart: bool) -> Vec<Behaviour> {
    let mut behaviours = match row.input.filter(|&cell| !cell.is_dash()) {
        Some(cell) => events(cell, has_actions_apart),
        None => vec![Behaviour::default()],
    };
    let guard = row.guard.and_then(guard_in).map(phrase);
    let action = row.output.filter(|&cell| !is_nothing(cell));
    for behaviour in &mut behaviours {
        behaviour.guard = match (behaviour.guard.take(), &guard) {
            (Some(own), Some(other)) => Some(Phrase {
                text: format!("({}) && ({})", own.text, other.text),
                span: other.span,
            }),
            (own, other) => own.or(other.clone()),
        };
        if let Some(cell) = action {
            behaviour.action = Some(phrase(cell));
            behaviour.statements = read_action(cell.raw).statements;
        }
    }
    behaviours
}

fn events(cell: Cell, has_actions_apart: bool) -> Vec<Behaviour> {
    let name = cell.name();
    let text = if *name == *cell.raw { cell.raw } else { Excerpt::decoded(&name, cell.raw.span()) };
    let behaviours = read_label(text);
    if has_actions_apart && behaviours.iter().any(|it| it.action.is_some()) {
        return vec![Behaviour { events: vec![phrase(cell)], ..Behaviour::default() }];
    }
    behaviours
}

fn phrase(cell: Cell) -> Phrase {
    Phrase { text: Excerpt::whole(&cell.name()).one_line().into_owned(), span: cell.raw.span() }
}
