//! The first stage of a snapshot: a text and what it says.

use std::sync::{Arc, OnceLock};

use homing_core::{StateId, Transition};
use homing_syntax::{Format, Model, NotAMachine, ProblemCode, Span, Symbol, line_at, lines};

use crate::places::Places;
use crate::settings::Settings;

/// One version of a text, read but not analysed.
pub struct Parsed {
    text: Arc<String>,
    model: Result<Arc<Model>, NotAMachine>,
    places: OnceLock<Places>,
    line_starts: OnceLock<Vec<usize>>,
    pub settings: Arc<Settings>,
}

impl Parsed {
    /// Reads a text that will not be edited, keeping nothing that only an editor needs.
    pub fn once(text: String, format: Format, settings: &Settings) -> Self {
        let model = homing_syntax::read(&text, format, &settings.read_options(false));
        Parsed::new(Arc::new(text), model, Arc::new(settings.clone()))
    }

    pub fn new(
        text: Arc<String>,
        model: Result<impl Into<Arc<Model>>, NotAMachine>,
        settings: Arc<Settings>,
    ) -> Self {
        let (places, line_starts) = (OnceLock::new(), OnceLock::new());
        Parsed { text, model: model.map(Into::into), places, line_starts, settings }
    }

    /// The text that every span refers to.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// What was understood. `None` if the text is not a machine at all.
    pub fn model(&self) -> Option<&Model> {
        self.model.as_deref().ok()
    }

    /// What the text is instead, if it is not a machine.
    pub fn not_a_machine(&self) -> Option<&NotAMachine> {
        self.model.as_ref().err()
    }

    pub fn shared_model(&self) -> Option<&Arc<Model>> {
        self.model.as_ref().ok()
    }

    /// The model, if its machine is surely the one that the text means.
    pub fn readable_model(&self) -> Option<&Model> {
        self.model().filter(|model| model.is_readable())
    }

    pub fn has_syntax_error(&self) -> bool {
        let mut problems = self.model().into_iter().flat_map(|model| &model.problems);
        problems.any(|problem| problem.code == ProblemCode::Syntax && problem.is_fatal())
    }

    /// Where each transition is written. The index is made when it is first asked for.
    pub fn places(&self) -> &Places {
        self.places.get_or_init(|| Places::new(self.shared_model().cloned()))
    }

    /// The line, from 1, that first gives a transition. `None` if only `otherwise` gives it.
    pub fn line_of(&self, transition: Transition) -> Option<usize> {
        let offset = self.places().span(transition)?.start();
        let starts = self.line_starts.get_or_init(|| lines(self.text()).map(Span::start).collect());
        Some(starts.partition_point(|&start| start <= offset))
    }

    /// The state that is named at `offset`, or the first one in a composite state that is named
    /// there, or else the source of the transition written there.
    pub fn state_at(&self, offset: usize) -> Option<StateId> {
        let model = self.model()?;
        let mentions = model.mentions_in(self.text(), Span::at(offset));
        let named = mentions.iter().rev().find_map(|mention| match mention.symbol {
            Symbol::State(state) => Some(state),
            _ => None,
        });
        let line = line_at(self.text(), offset);
        let source_where = |is_there: &dyn Fn(Span) -> bool| {
            let written = model.written.iter().find(|written| is_there(written.span))?;
            Some(written.transition.source)
        };
        let at_home = |state: &StateId| model.home(Symbol::State(*state)).start() == offset;
        let around = || {
            let statechart = model.statechart.as_ref()?;
            statechart.states_in(statechart.chart.node_at(offset)?.1).next()
        };
        named
            .or_else(around)
            .or_else(|| source_where(&|span| span.touches(offset)))
            .or_else(|| model.machine.states().find(at_home))
            .or_else(|| source_where(&|span| line.touches(span.start())))
    }
}
