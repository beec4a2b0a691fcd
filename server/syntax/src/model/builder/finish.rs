//! From what was collected to the model. `hide`, `otherwise` and `observe states` apply here, for
//! every format.

use std::collections::BTreeSet;
use std::sync::Arc;

use homing_core::{InputId, MAX_TRANSITIONS, Machine, OutputId, StateId, Transition};

use super::ModelBuilder;
use crate::model::definition::Model;
use crate::model::mentions::sort_mentions;
use crate::model::namespace::Namespace;
use crate::model::symbol::{Kind, Role};
use crate::names::Names;
use crate::problem::{Problem, Problems};
use crate::span::Span;

impl ModelBuilder {
    /// The model. Past a limit it has no transitions.
    pub fn finish(self) -> Model {
        self.finish_with(|_, _| {})
    }

    /// The model of a text whose reading this error has ended.
    pub(crate) fn fail(mut self, error: Problem) -> Model {
        self.problem(error);
        self.finish()
    }

    /// Lets `last` add to the model once its ids are final.
    pub(crate) fn finish_with(mut self, last: impl FnOnce(&mut Model, &mut Problems)) -> Model {
        let (hidden_outputs, has_otherwise) = (self.renumber(), self.has_otherwise());
        let mut machine = self.machine();
        if !machine.is_complete() {
            machine = self.complete(machine);
        }
        let observes_states = self.chart_options.observes_states;
        if observes_states {
            machine = self.observe_states(machine);
        }
        if self.leaves_bytes.is_empty() && !self.has_errors() {
            self.warn_of_idle_chart_options();
        }
        let mut mentions = self.mentions.unwrap_or_default();
        sort_mentions(&mut mentions);
        self.labels.reverse();
        self.labels.sort_by_key(|(state, _)| *state);
        self.labels.dedup_by_key(|(state, _)| *state);
        let states = &self.namespaces[Kind::State as usize].names;
        self.labels.retain(|(state, label)| label != states.get(state.index()));
        let initial = self.starts.first().copied();
        self.starts.sort_unstable();
        self.starts.dedup();
        let mut model = Model {
            format: self.format,
            options: self.options,
            machine: Arc::new(machine),
            initial,
            otherwise: self.otherwise.map(|(output, _)| output),
            written: self.written,
            tests: Vec::new(),
            problems: Vec::new(),
            statechart: None,
            statechart_note: None,
            mistakes: Vec::new(),
            is_guest: self.is_guest,
            namespaces: self.namespaces,
            has_otherwise,
            hidden_outputs,
            observes_states,
            hidden: self.hidden,
            marked_starts: self.starts,
            initial_outputs: Vec::new(),
            input_classes: self.input_classes.map(Arc::new),
            labels: self.labels,
            mentions,
            mention_finder: None,
        };
        last(&mut model, &mut self.problems);
        model.initial_outputs = initial_outputs(&model, self.state_outputs);
        model.problems = self.problems.finish();
        model
    }

    /// Gives every name its final number. Returns the outputs that are hidden, wholly or in part.
    fn renumber(&mut self) -> Names {
        let hidden_outputs = self.forget_hidden_mentions();
        let mut numbers = self.namespaces.each_mut().map(Namespace::sort);
        if !hidden_outputs.is_empty() {
            let merged =
                self.namespaces[Kind::Output as usize].rename(|name| self.hidden.as_seen(name));
            for number in &mut numbers[Kind::Output as usize] {
                *number = merged[*number as usize];
            }
        }
        let new = |kind: Kind, index: usize| numbers[kind as usize][index] as usize;
        let state = |id: &mut StateId| *id = StateId::new(new(Kind::State, id.index()));
        let output = |id: &mut OutputId| *id = OutputId::new(new(Kind::Output, id.index()));
        let written = self.written.iter_mut().map(|it| &mut it.transition);
        for transition in written.chain(&mut self.implied) {
            state(&mut transition.source);
            transition.input = InputId::new(new(Kind::Input, transition.input.index()));
            output(&mut transition.output);
            state(&mut transition.target);
        }
        let with_text = self.labels.iter_mut().chain(&mut self.state_outputs);
        with_text.map(|(id, _)| id).chain(&mut self.starts).for_each(state);
        self.otherwise.iter_mut().map(|(id, _)| id).for_each(output);
        for mention in self.mentions.iter_mut().flatten() {
            mention.index = new(mention.kind, mention.index as usize) as u32;
        }
        hidden_outputs
    }

    /// A hidden output is no name of the machine, so nothing may rename it. Returns those outputs.
    fn forget_hidden_mentions(&mut self) -> Names {
        let mut hidden = Names::default();
        if self.hidden.is_empty() {
            return hidden;
        }
        let outputs = &self.namespaces[Kind::Output as usize].names;
        let is_hidden = |name: &&str| self.hidden.as_seen(name) != *name;
        for name in outputs.iter().filter(is_hidden) {
            hidden.push(name);
        }
        if let Some(mentions) = &mut self.mentions {
            mentions.retain(|mention| {
                mention.kind != Kind::Output
                    || hidden.find(outputs.get(mention.index as usize)).is_none()
            });
        }
        hidden
    }

    fn machine(&self) -> Machine {
        let written = self.written.iter().map(|written| written.transition);
        self.machine_of(written.chain(self.implied.iter().copied()))
    }

    pub(super) fn machine_of(
        &self,
        transitions: impl IntoIterator<Item = Transition, IntoIter: Clone>,
    ) -> Machine {
        let [states, inputs, outputs] = Kind::ALL.map(|kind| self.count(kind));
        Machine::new(states, inputs, outputs, transitions).expect("ids and sizes were checked")
    }

    /// Applies `otherwise` to a partial machine.
    fn complete(&mut self, partial: Machine) -> Machine {
        let (output, span) = match (self.otherwise, self.default_otherwise.take()) {
            (Some(written), _) => written,
            (None, Some((name, comment))) => {
                let name = &self.hidden.as_seen(&name);
                let span = comment.unwrap_or_default();
                (self.output(name, Span::at(span.start()), Role::Use), span)
            }
            (None, None) => return partial,
        };
        self.otherwise = Some((output, span));
        partial.otherwise(output).unwrap_or_else(|_| {
            let cells = partial.state_count() as u64 * partial.input_count() as u64;
            let total = cells.max(MAX_TRANSITIONS as u64 + 1);
            self.fits(total, MAX_TRANSITIONS, "transition", span);
            self.machine()
        })
    }
}

/// The outputs of the states that the model may start in.
fn initial_outputs(model: &Model, state_outputs: Vec<(StateId, String)>) -> Vec<String> {
    let is_start =
        |(state, _): &(StateId, String)| model.reset_states().binary_search(state).is_ok();
    let shown = state_outputs.into_iter().filter(is_start).map(|(_, it)| model.hidden.as_seen(&it));
    Vec::from_iter(shown.collect::<BTreeSet<_>>())
}
