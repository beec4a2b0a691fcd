//! What a run has done since its input came. A search takes the end back, to try another way.

use std::borrow::Cow;

use super::rules::{ActionId, GuardId, Guess};
use crate::statechart::chart::ArrowId;

/// How a step comes about: the arrows that it takes, and what it guessed on the way.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub(super) struct Way {
    pub(super) arrows: Vec<ArrowId>,
    pub(super) guesses: Vec<Guess>,
}

#[derive(Default)]
pub(super) struct Trace {
    way: Way,
    actions: Vec<ActionId>,
}

/// A moment of a trace, as the lengths of its lists.
#[derive(Clone, Copy, Default)]
pub(super) struct Moment {
    arrows: usize,
    guesses: usize,
    actions: usize,
}

impl Moment {
    pub(super) const START: Moment = Moment { arrows: 0, guesses: 0, actions: 0 };
}

impl Trace {
    pub(super) fn take(&mut self, arrows: &[ArrowId]) {
        self.way.arrows.extend(arrows);
    }

    pub(super) fn emit(&mut self, action: ActionId) {
        self.actions.push(action);
    }

    pub(super) fn guess(&mut self, guard: GuardId, holds: bool) {
        self.way.guesses.push(Guess { guard, holds });
    }

    pub(super) fn now(&self) -> Moment {
        let Way { arrows, guesses } = &self.way;
        Moment { arrows: arrows.len(), guesses: guesses.len(), actions: self.actions.len() }
    }

    pub(super) fn go_back_to(&mut self, moment: Moment) {
        self.way.arrows.truncate(moment.arrows);
        self.way.guesses.truncate(moment.guesses);
        self.actions.truncate(moment.actions);
    }

    pub(super) fn arrows_since(&self, moment: Moment) -> &[ArrowId] {
        &self.way.arrows[moment.arrows..]
    }

    pub(super) fn actions_since(&self, moment: Moment) -> &[ActionId] {
        &self.actions[moment.actions..]
    }

    /// How many arrows, guesses and actions it holds.
    pub(super) fn size(&self) -> usize {
        self.way.arrows.len() + self.way.guesses.len() + self.actions.len()
    }

    /// The way so far. A guard may be asked many times in one step, but each guess is kept once.
    pub(super) fn way(&self) -> Cow<'_, Way> {
        let mut way = Cow::Borrowed(&self.way);
        if !way.guesses.is_sorted_by(|a, b| a < b) {
            way.to_mut().guesses.sort_unstable();
            way.to_mut().guesses.dedup();
        }
        way
    }
}
