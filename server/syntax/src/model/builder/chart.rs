//! From a statechart to the model. Any reader that has filled a `Draft` ends here.

use std::sync::Arc;

use homing_core::{InputId, StateId};
use rustc_hash::FxHashMap;

use super::ModelBuilder;
use crate::format::Format;
use crate::model::definition::Model;
use crate::model::symbol::{Kind, Role};
use crate::names::Names;
use crate::problem::Result;
use crate::span::Span;
use crate::statechart::{
    Chart, Flat, Mend, Mistakes, Readings, Statechart, flatten, own_event_notes, validate,
};

impl ModelBuilder {
    /// The model of a chart, or of the error that came instead. The builder must have no names yet.
    pub(crate) fn finish_chart(mut self, chart: Result<Chart>) -> Model {
        let chart = match chart {
            Ok(chart) => chart,
            Err(error) => return self.fail(*error),
        };
        let is_whole = !self.has_errors();
        let errors = validate::errors(&chart, &self.chart_options.variables);
        let readings = if self.is_guest { Readings::Any } else { Readings::Ours };
        let mistakes = match is_whole && errors.is_empty() {
            true => Mistakes::of(&chart, readings, |span| self.problems.doubt(span)),
            false => Mistakes::of_a_part(&chart),
        };
        let model = if errors.is_empty() && !self.options.stops_before_flattening {
            self.flatten(chart)
        } else {
            // Where lines could not be read, these only follow from what is missing.
            errors.into_iter().filter(|_| is_whole).for_each(|error| self.problem(error));
            self.finish()
        };
        let mut mistakes = mistakes.finish(model.statechart.as_deref());
        if !matches!(model.format, Format::Mermaid | Format::Plantuml) {
            // The other mends are arrows in the notation of diagrams.
            let can_be_written = |it: &Mend| matches!(it, Mend::Respell { .. });
            mistakes.iter_mut().for_each(|it| it.mend = it.mend.take().filter(can_be_written));
        }
        Model { mistakes, ..model }
    }

    fn flatten(mut self, chart: Chart) -> Model {
        // A chart hides single actions, so the builder must not hide whole outputs as well.
        let hidden = std::mem::take(&mut self.hidden);
        match flatten(chart, &hidden, self.chart_options.clone()) {
            Ok(flat) => Model { hidden, ..self.finish_flat(flat) },
            Err(error) => self.fail(*error),
        }
    }

    /// Whether the patterns so far hide all of a chart's action.
    pub(crate) fn hides(&self, action: &str) -> bool {
        self.hidden.visible_part(action).is_none()
    }

    /// All names are declared, and declared names keep their order. So the ids stay those of
    /// `flat`.
    fn finish_flat(mut self, flat: Flat) -> Model {
        let Flat { states, inputs, outputs, initial, transitions, otherwise, statechart, .. } =
            flat;
        (self.implied, self.leaves_bytes) = (flat.ignored, flat.leaves_bytes);
        self.declare_states(&states, &statechart);
        self.declare_inputs(&inputs, &statechart);
        for output in outputs {
            self.output(&output.text, output.span, Role::Declaration);
        }
        self.initial(initial);
        flat.start_outputs.iter().for_each(|output| self.state_output(initial, output));
        self.reserve(transitions.len());
        for (transition, span) in transitions {
            self.transition(transition, span);
        }
        self.otherwise = otherwise.map(|silent| (silent, statechart.chart.header()));
        let statechart_note = Some(flat.note.message.clone());
        self.problem(flat.note);
        flat.problems.into_iter().for_each(|problem| self.problem(problem));
        own_event_notes(&statechart.chart).into_iter().for_each(|note| self.problem(note));
        Model { statechart: Some(Arc::new(statechart)), statechart_note, ..self.finish() }
    }

    /// A state is declared at its first leaf. A leaf that is a whole state names it wherever it is
    /// written, and gives it its label.
    fn declare_states(&mut self, names: &Names, statechart: &Statechart) {
        let chart = &statechart.chart;
        let mut state_of_leaf: Vec<Option<StateId>> = vec![None; chart.nodes.len()];
        for (index, name) in names.iter().enumerate() {
            let mut leaves = statechart.leaves(StateId::new(index));
            let first = leaves.next().unwrap_or(Chart::ROOT);
            let state = self.state(name, chart.nodes[first].span, Role::Declaration);
            if leaves.next().is_none() {
                // History may make several states of one leaf. The first remembers least.
                state_of_leaf[first].get_or_insert(state);
                self.labels.extend(chart.nodes[first].label.clone().map(|label| (state, label)));
            }
        }
        for &(span, node) in &chart.mentions {
            if let Some(state) = state_of_leaf[node].filter(|_| span != chart.nodes[node].span) {
                self.mention(Kind::State, state.index(), span, Role::Use);
            }
        }
    }

    /// An input is declared where its event is first written. One with conditions has its home
    /// there too, but no mention, since the event stands for several inputs.
    fn declare_inputs(&mut self, inputs: &Names, statechart: &Statechart) {
        let mut places: FxHashMap<&str, Vec<Span>> = FxHashMap::default();
        for event in statechart.chart.arrows.iter().flat_map(|arrow| &arrow.events) {
            places.entry(&event.text).or_default().push(event.span);
        }
        places.values_mut().for_each(|spans| spans.sort_unstable());
        for (input, name) in inputs.iter().enumerate() {
            let event = statechart.stimulus(InputId::new(input)).event.as_str();
            let Some((&first, others)) = places[event].split_first() else { continue };
            if name == event {
                self.input(name, first, Role::Declaration);
                others.iter().for_each(|&span| self.mention(Kind::Input, input, span, Role::Use));
            } else {
                self.input(name, Span::at(first.start()), Role::Declaration);
            }
        }
    }
}
