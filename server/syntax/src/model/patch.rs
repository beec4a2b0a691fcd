//! Makes the model of an edited text from the model before, where only transitions were rewritten.
//!
//! A format's reader gives the new statements. The patch holds if a fresh read would number every
//! name as before: no name comes or goes, and those whose homes are among the old statements find
//! them among the new, in the same order. It copies the model once, which is far quicker than
//! reading, but still takes time in proportion to the text.

use std::sync::Arc;

use homing_core::{InputId, MAX_TRANSITIONS, StateId, Transition};
use rustc_hash::FxHashSet;

use super::definition::{Model, WrittenTransition};
use super::mentions::{StoredMention, sort_mentions};
use super::symbol::{Kind, Role};
use crate::options::{OPTION_MARK, ReadOptions};
use crate::problem::Problem;
use crate::span::Span;

/// A stretch of the text that starts at the same offset before and after some edits.
#[derive(Clone, Copy)]
pub(crate) struct Changed {
    pub(crate) old: Span,
    pub(crate) new: Span,
}

impl Changed {
    /// Where something outside the stretch is after the edits.
    #[inline]
    fn carry(self, span: Span) -> Span {
        if span.start() < self.old.end() { span } else { self.carry_later(span) }
    }

    #[inline]
    fn carry_later(self, span: Span) -> Span {
        let carry = |offset: usize| offset + self.new.end() - self.old.end();
        Span::new(carry(span.start()), carry(span.end()))
    }

    /// Moves a span that lies clear of the stretch. `None` for one that touches it.
    fn carry_clear(self, span: &mut Span) -> Option<()> {
        let is_clear = span.end() < self.old.start() || span.start() > self.old.end();
        is_clear.then(|| *span = self.carry(*span))
    }

    /// The items before the stretch, in it and after it, given where each starts.
    fn cut<T>(self, items: &[T], span: impl Fn(&T) -> Span) -> [&[T]; 3] {
        let [start, end] = [self.old.start(), self.old.end()]
            .map(|offset| items.partition_point(|item| span(item).start() < offset));
        [&items[..start], &items[start..end], &items[end..]]
    }
}

/// The statements that take the place of others. Its methods give `None` where it cannot hold.
pub(crate) struct Patch<'m> {
    model: &'m Model,
    changed: Changed,
    written: Vec<WrittenTransition>,
    mentions: Vec<StoredMention>,
}

impl<'m> Patch<'m> {
    /// `changed` holds whole statements, all of them transitions, and `model` is readable.
    pub(crate) fn new(model: &'m Model, changed: Changed) -> Self {
        Patch { model, changed, written: Vec::new(), mentions: Vec::new() }
    }

    /// Records a mention, in the order of a fresh read, and gives the number of its name.
    pub(crate) fn name(&mut self, kind: Kind, name: &str, span: Span, role: Role) -> Option<usize> {
        let index = self.model.names(kind).find(name)?;
        let namespace = &self.model.namespaces[kind as usize];
        // A name with an empty home is written nowhere, so it was numbered last.
        if role < namespace.roles[index] || namespace.homes[index].is_empty() {
            return None;
        }
        self.mentions.push(StoredMention { span, index: index as u32, kind, role });
        Some(index)
    }

    /// Whether `more` transitions are sure to stay within the limit. Ask before adding them.
    pub(crate) fn has_room_for(&self, more: usize) -> bool {
        more.saturating_add(self.model.written.len() + self.written.len()) <= MAX_TRANSITIONS
    }

    pub(crate) fn transition(&mut self, transition: Transition, span: Span) {
        self.written.push(WrittenTransition { transition, span });
    }

    /// Whether the old and the new statements are the first to mention the same states, in order.
    pub(crate) fn keeps_first_mentions(&self) -> bool {
        let [before, old, _] = self.changed.cut(&self.model.mentions, |mention| mention.span);
        let mut is_known = vec![false; self.model.machine.state_count()];
        let is_state = |mention: &&StoredMention| mention.kind == Kind::State;
        before.iter().filter(is_state).for_each(|mention| is_known[mention.index as usize] = true);
        let mut new = self.mentions.clone();
        sort_mentions(&mut new);
        let firsts = |mentions: &[StoredMention]| -> Vec<u32> {
            let mut seen = FxHashSet::default();
            let states = mentions.iter().filter(is_state).map(|mention| mention.index);
            states.filter(|&state| !is_known[state as usize] && seen.insert(state)).collect()
        };
        firsts(old) == firsts(&new)
    }

    /// The model that a fresh read of `texts[1]` would give.
    pub(crate) fn apply(mut self, texts: [&str; 2], options: &ReadOptions) -> Option<Model> {
        let (model, changed) = (self.model, self.changed);
        let stretches = [&texts[0][changed.old.range()], &texts[1][changed.new.range()]];
        // The last mention of a hidden output may have gone, and a comment may hold an option.
        if model.renames_outputs() || stretches.iter().any(|stretch| stretch.contains(OPTION_MARK))
        {
            return None;
        }
        let mut namespaces = model.namespaces.clone();
        for kind in Kind::ALL {
            self.move_homes(kind, &mut namespaces[kind as usize].homes)?;
        }
        let (mut problems, mut tests) = (model.problems.clone(), model.tests.clone());
        for span in problems.iter_mut().flat_map(Problem::spans_mut) {
            changed.carry_clear(span)?;
        }
        for test in &mut tests {
            let steps = test.steps.iter_mut();
            let steps = steps.flat_map(|it| it.branches.iter_mut().chain([&mut it.name_span]));
            let own = [&mut test.span, &mut test.header, &mut test.name_span];
            own.into_iter().chain(steps).try_for_each(|span| changed.carry_clear(span))?;
        }

        let [before, old, after] = changed.cut(&model.written, |written| written.span);
        // What `otherwise` adds stays the same as long as the same inputs are defined.
        if model.has_otherwise && cells(old) != cells(&self.written) {
            return None;
        }
        let written = spliced([before, &self.written, after], |written| WrittenTransition {
            span: changed.carry_later(written.span),
            ..written
        });
        let added: Vec<Transition> =
            self.written.iter().map(|written| written.transition).collect();
        let removed = no_longer_written(old, &written, model);
        let machine = model.machine.edited(&removed, &added).ok()?;

        let [before, _, after] = changed.cut(&model.mentions, |mention| mention.span);
        self.mentions.retain(|mention| {
            options.mentions && model.mention_finder.is_none() && !mention.span.is_empty()
        });
        sort_mentions(&mut self.mentions);
        let mentions = spliced([before, &self.mentions, after], |mention| StoredMention {
            span: changed.carry_later(mention.span),
            ..mention
        });
        Some(Model {
            options: model.options.clone(),
            machine: Arc::new(machine),
            written,
            tests,
            problems,
            namespaces,
            mentions,
            statechart: None,
            statechart_note: None,
            mistakes: Vec::new(),
            hidden_outputs: model.hidden_outputs.clone(),
            hidden: model.hidden.clone(),
            marked_starts: model.marked_starts.clone(),
            initial_outputs: model.initial_outputs.clone(),
            input_classes: model.input_classes.clone(),
            labels: model.labels.clone(),
            ..*model
        })
    }

    /// Gives each name of a kind its new home, if that leaves them in their order.
    fn move_homes(&self, kind: Kind, homes: &mut [Span]) -> Option<()> {
        let (old, roles) = (self.changed.old, &self.model.namespaces[kind as usize].roles);
        let mut seen = FxHashSet::default();
        // A home is a name's first mention in its strongest role. So a new mention in that role is
        // one, unless the name's home lies before the edit.
        let is_home = |mention: &&StoredMention| {
            let index = mention.index as usize;
            let is_strongest = mention.kind == kind && mention.role == roles[index];
            is_strongest && homes[index].start() >= old.start() && seen.insert(index)
        };
        let mut new_homes: Vec<&StoredMention> = self.mentions.iter().filter(is_home).collect();
        // Names are ordered by role first, and the sort keeps the order within a role.
        new_homes.sort_by_key(|mention| mention.role);
        let mut new_homes = new_homes.into_iter();
        // They must be just the names whose homes were in the old statements, one for one.
        for (index, home) in homes.iter_mut().enumerate() {
            if home.is_empty() {
                self.changed.carry_clear(home)?;
            } else if old.range().contains(&home.start()) {
                let is_same =
                    |new: &&StoredMention| new.index as usize == index && !new.span.is_empty();
                *home = new_homes.next().filter(is_same)?.span;
            } else {
                *home = self.changed.carry(*home);
            }
        }
        new_homes.next().is_none().then_some(())
    }
}

/// The three parts in one list, with `carry` applied to the last.
fn spliced<T: Copy>([before, new, after]: [&[T]; 3], carry: impl Fn(T) -> T) -> Vec<T> {
    let mut all = Vec::with_capacity(before.len() + new.len() + after.len());
    all.extend_from_slice(before);
    all.extend_from_slice(new);
    all.extend(after.iter().map(|&item| carry(item)));
    all
}

/// The states and inputs that these transitions define.
fn cells(written: &[WrittenTransition]) -> FxHashSet<(StateId, InputId)> {
    written.iter().map(|written| (written.transition.source, written.transition.input)).collect()
}

/// The transitions of `old` that no statement repeats.
fn no_longer_written(
    old: &[WrittenTransition],
    now: &[WrittenTransition],
    model: &Model,
) -> Vec<Transition> {
    let mut gone: FxHashSet<Transition> = old.iter().map(|written| written.transition).collect();
    let mut is_touched = vec![false; model.machine.state_count()];
    gone.iter().for_each(|transition| is_touched[transition.source.index()] = true);
    for written in now.iter().filter(|written| is_touched[written.transition.source.index()]) {
        gone.remove(&written.transition);
    }
    gone.into_iter().collect()
}
