//! A statechart from a format that was not made for one: DOT, or a table.
//!
//! Its reader finds the states and which label joins which two. What the labels say, and the chart
//! that follows, is then the same as in Mermaid and PlantUML.

use rustc_hash::{FxHashMap, FxHashSet};

use super::diagram::{Behaviour, ChartBuilder, Item, Shown, behaviours, items, statements};
use super::reader::Reader;
use crate::message::Message;
use crate::model::Model;
use crate::problem::{Problem, Result};
use crate::span::{Excerpt, Span};
use crate::statechart::{Chart, Draft, NodeId, NodeKind, Phrase};
use crate::text::{inside, is_among, pieces, show_text};

/// How many arrows, or events on them, the words for "every state" and "any other event" may add.
pub(super) const MAX_IMPLIED: usize = 1_000_000;

pub(super) struct Sketch {
    /// The nodes and their mentions. It gets its arrows at the end.
    pub(super) draft: Draft,
    pub(super) strokes: Vec<Stroke>,
    /// What the states' boxes say.
    pub(super) items: Vec<(NodeId, Item, Span)>,
    /// The initial node within each state that has one.
    starts: FxHashMap<NodeId, NodeId>,
}

/// An arrow whose label is taken apart, but has no meaning yet.
#[derive(Clone)]
pub(super) struct Stroke {
    pub(super) source: NodeId,
    /// An internal transition has none.
    pub(super) target: Option<NodeId>,
    pub(super) behaviour: Behaviour,
    pub(super) span: Span,
}

impl Sketch {
    pub(super) fn new(header: Span) -> Self {
        let (strokes, items, starts) = Default::default();
        Sketch { draft: Draft::new(header), strokes, items, starts }
    }

    /// The initial node within `parent`, which is made if there is none.
    pub(super) fn start_in(&mut self, parent: NodeId, span: Span) -> NodeId {
        let add = || self.draft.add("", NodeKind::Initial, parent, span);
        *self.starts.entry(parent).or_insert_with(add)
    }

    pub(super) fn has_start(&self, parent: NodeId) -> bool {
        self.starts.contains_key(&parent)
    }

    /// Says that `parent` starts in `state`.
    pub(super) fn start_at(&mut self, parent: NodeId, state: NodeId, span: Span) {
        let source = self.start_in(parent, span);
        let behaviour = Behaviour::default();
        self.strokes.push(Stroke { source, target: Some(state), behaviour, span });
    }

    pub(super) fn has_actions(&self) -> bool {
        self.actions().next().is_some()
    }

    fn actions(&self) -> impl Iterator<Item = Span> {
        self.behaviours()
            .flat_map(|it| &it.action)
            .filter(|it| !it.text.is_empty())
            .map(|it| it.span)
    }

    pub(super) fn finish(mut self, mut reader: Reader) -> Model {
        self.doubt_wildcards(&mut reader);
        let actions: Vec<Span> = self.actions().collect();
        let chart = self.spell_out_catch_alls(&mut reader).and_then(|()| self.chart(&mut reader));
        reader.builder.be_guest_without(actions);
        reader.builder.finish_chart(chart)
    }

    fn behaviours(&self) -> impl Iterator<Item = &Behaviour> {
        let described = self.items.iter().filter_map(|(_, item, _)| match item {
            Item::Entry(it) | Item::Exit(it) | Item::Internal(it) => Some(it),
            _ => None,
        });
        self.strokes.iter().map(|stroke| &stroke.behaviour).chain(described)
    }

    fn chart(mut self, reader: &mut Reader) -> Result<Chart> {
        let draft = std::mem::replace(&mut self.draft, Draft::new(Span::default()));
        let events = self.behaviours().flat_map(|it| &it.events).map(|it| it.text.as_str());
        let mut builder = ChartBuilder::new(draft, events.collect(), &mut reader.builder);
        for (node, item, span) in &self.items {
            builder.item(*node, item, *span)?;
        }
        for &Stroke { source, target, ref behaviour, span } in &self.strokes {
            let before = builder.draft.arrows.len();
            builder.arrow(source, target.into_iter().collect(), behaviour, span);
            // An arrow from a state to one inside it never crosses its border in these drawings.
            if target.is_some_and(|it| it != source && builder.draft.is_within(it, source)) {
                builder.draft.arrows[before..].iter_mut().for_each(|arrow| arrow.is_local = true);
            }
        }
        builder.finish()
    }

    /// `*` may be any event, but a keypad has that key too.
    fn doubt_wildcards(&self, reader: &mut Reader) {
        let strokes = self.strokes.iter().filter(|it| self.draft.nodes[it.source].kind.is_state());
        let mut events = strokes.flat_map(|it| &it.behaviour.events);
        if let Some(word) =
            events.find(|it| is_among(&it.text.to_lowercase(), "* any else default"))
        {
            let message = format!("{} is read as an event like the others", show_text(&word.text));
            let help = "for every event that its state has no arrow for, write `other`";
            reader.warn(word.span, Message::from(message).with_help(help));
        }
    }

    /// Gives each arrow on `other` the events for which its state has no arrow, too.
    fn spell_out_catch_alls(&mut self, reader: &mut Reader) -> Result<()> {
        let is_wild = |event: &Phrase| is_catch_all(&event.text) || is_any_event(&event.text);
        let is_wanted = |stroke: &Stroke| {
            self.draft.nodes[stroke.source].kind.is_state()
                && matches!(&stroke.behaviour.events[..], [only] if is_wild(only))
        };
        let wanted: Vec<usize> =
            (0..self.strokes.len()).filter(|&index| is_wanted(&self.strokes[index])).collect();
        let Some(&first) = wanted.first() else { return Ok(()) };
        let (mut all, mut seen, mut handled) =
            (Vec::new(), FxHashSet::default(), FxHashSet::default());
        for stroke in self.strokes.iter().filter(|it| self.draft.nodes[it.source].kind.is_state()) {
            for event in stroke.behaviour.events.iter().filter(|event| !is_wild(event)) {
                handled.insert((stroke.source, event.text.clone()));
                all.extend(seen.insert(&event.text).then(|| event.clone()));
            }
        }
        let word = self.strokes[first].behaviour.events[0].clone();
        if wanted.len().saturating_mul(all.len()) > MAX_IMPLIED {
            return Err(Problem::over_limit(word.span, MAX_IMPLIED, "implied events").into());
        }
        for index in wanted {
            let Stroke { source, behaviour, .. } = &mut self.strokes[index];
            let others = all.iter().filter(|it| !handled.contains(&(*source, it.text.clone())));
            behaviour.events.extend(others.cloned());
        }
        let shown = show_text(&word.text);
        reader.note(
            word.span,
            format!("{shown} is also every event that its state has no arrow for"),
        );
        Ok(())
    }
}

/// The warning for a transition with no output among many that have one.
pub(super) fn lone_event() -> Message {
    Message::from("this has no output, so the whole file is read as a statechart")
        .with_note("an input that a state has no transition for is then ignored, not undefined")
        .with_help("for a plain machine, add `/ -` or an output")
}

/// The transitions of a label `event [guard] / action`, whose escapes are already resolved.
pub(super) fn read_label(label: Excerpt) -> Vec<Behaviour> {
    behaviours(&Shown::plain(label))
}

/// A transition that does nothing but this action, which is written apart from its event.
pub(super) fn read_action(text: Excerpt) -> Behaviour {
    let shown = Shown::plain(text);
    let statements = statements(&shown, shown.text());
    Behaviour { action: Some(phrase(text)), statements, ..Behaviour::default() }
}

/// Whether an output changes a declared variable, which only a statechart can keep.
pub(super) fn assigns(reader: &Reader, output: Excerpt) -> bool {
    let variables = &reader.builder.chart_options().variables;
    !variables.all().is_empty()
        && read_action(output).statements.iter().any(|it| variables.are_changed_by(&it.phrase.text))
}

/// What the lines under a state's name say.
pub(super) fn read_description(text: Excerpt) -> Vec<Item> {
    items(&Shown::plain(text))
}

pub(super) fn phrase(text: Excerpt) -> Phrase {
    Phrase { text: text.one_line().into_owned(), span: text.trim().span() }
}

/// Whether an input's name says "any input that has no edge of its own here".
pub(super) fn is_catch_all(input: &str) -> bool {
    ["other", "others", "otherwise"].iter().any(|word| word.eq_ignore_ascii_case(input))
}

fn is_any_event(event: &str) -> bool {
    let words = ["any other", "any other event", "any event", "all other events", "other events"];
    words.iter().any(|word| word.eq_ignore_ascii_case(event))
}

/// The text before a last group in square brackets, and what that group holds.
pub(super) fn split_guard(text: Excerpt<'_>) -> Option<(Excerpt<'_>, Excerpt<'_>)> {
    let text = Some(text.trim()).filter(|text| text.ends_with(']'))?;
    let (at, _) = pieces(&text).last()?;
    Some((text.slice(..at), inside(text.slice(at..), '[')?))
}

/// Whether an input of a flat machine is rather an event with a guard, as `coin [paid]` is.
///
/// `data[0]` and `key[i]` are names, and `not [a-z]` is a class of characters.
pub(super) fn has_guard(input: Excerpt) -> bool {
    split_guard(input).is_some_and(|(event, guard)| {
        let is_set_off = event.ends_with(char::is_whitespace);
        let is_class = guard.starts_with('^') || guard.contains('-') && !guard.contains(' ');
        !event.trim().is_empty()
            && guard.contains(char::is_alphabetic)
            && !is_class
            && (is_set_off || guard.contains(['!', '<', '>', '&', '|']) || guard.contains("=="))
    })
}

/// The warning for a flat machine's name that ends in a word in brackets, as `coin[paid]` does.
pub(super) fn possible_guard(name: Excerpt) -> Option<Message> {
    let (_, word) = split_guard(name)?;
    (word.matches(char::is_alphabetic).count() > 1 && !word.contains('-')).then(|| {
        Message::from(format!("{} is read as a name, with no guard in it", show_text(&name)))
            .with_help("a guard follows its event and a space: `event [guard] / action`")
    })
}
