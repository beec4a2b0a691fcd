//! Finds where a transition is written: an index into the model's list, sorted by transition.

use std::sync::Arc;

use homing_core::{StateId, Transition};
use homing_syntax::{Model, Span, Symbol, WrittenTransition};

/// The first place of each written transition.
pub struct Places {
    model: Option<Arc<Model>>,
    /// Indices into the model's written transitions. Equal transitions stay in written order.
    order: Vec<u32>,
    /// Where each state's transitions begin in `order`.
    state_starts: Vec<u32>,
}

impl Places {
    pub(crate) fn new(model: Option<Arc<Model>>) -> Self {
        let written = model.as_ref().map_or(&[][..], |model| &model.written);
        let states = model.as_ref().map_or(0, |model| model.machine.state_count());
        // A counting sort by source leaves only short runs to sort. Each count goes two slots up,
        // so that the slot between serves as the state's cursor, and ends as the next one's start.
        let mut state_starts = vec![0u32; states + 2];
        for written in written {
            state_starts[written.transition.source.index() + 2] += 1;
        }
        for state in 2..states + 2 {
            state_starts[state] += state_starts[state - 1];
        }
        let mut order = vec![0; written.len()];
        for (index, written) in written.iter().enumerate() {
            let cursor = &mut state_starts[written.transition.source.index() + 1];
            order[*cursor as usize] = index as u32;
            *cursor += 1;
        }
        for bounds in state_starts[..=states].windows(2) {
            order[bounds[0] as usize..bounds[1] as usize]
                .sort_by_key(|&index| written[index as usize].transition);
        }
        Places { model, order, state_starts }
    }

    /// The first statement that gives a transition. `None` if `otherwise` gives it.
    pub fn span(&self, transition: Transition) -> Option<Span> {
        self.first(transition).map(|index| self.written()[index].span)
    }

    /// Where to show a transition: its statement, or its source if `otherwise` gives it.
    pub fn span_or_source(&self, model: &Model, transition: Transition) -> Span {
        self.span(transition).unwrap_or_else(|| model.home(Symbol::State(transition.source)))
    }

    /// Its position among the model's written transitions.
    pub fn first(&self, transition: Transition) -> Option<usize> {
        let (indices, written) = (self.indices(transition.source), self.written());
        let at = indices.partition_point(|&index| written[index as usize].transition < transition);
        let index = *indices.get(at)? as usize;
        (written[index].transition == transition).then_some(index)
    }

    fn indices(&self, state: StateId) -> &[u32] {
        let bounds = &self.state_starts[state.index()..];
        &self.order[bounds[0] as usize..bounds[1] as usize]
    }

    fn written(&self) -> &[WrittenTransition] {
        self.model.as_ref().map_or(&[], |model| &model.written)
    }
}
