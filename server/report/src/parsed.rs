//! The first stage of a snapshot: a text and what it says.

use std::sync::{Arc, OnceLock};

use homing_core::{StateId, Transition};
use homing_syntax::{
    Format, Model, NotAMachine, ProblemCode, ReadOptions, Span, Symbol, line_at, lines,
    read_other_diagrams,
};

use crate::places::Places;
use crate::settings::Settings;

/// One version of a text, read but not analysed.
pub struct Parsed {
    text: Arc<String>,
    model: Result<Arc<Model>, NotAMachine>,
    places: OnceLock<Places>,
    line_starts: OnceLock<Vec<usize>>,
    pub settings: Arc<Settings>,
    pub(crate) is_in_editor: bool,
    /// Each machine of the text, with `None` in place of this one. Only Markdown has others.
    pub(crate) others: Vec<Option<Arc<Parsed>>>,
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
        let (model, others) = (model.map(Into::into), vec![None]);
        Parsed { text, model, places, line_starts, settings, is_in_editor: false, others }
    }

    /// The same as an editor shows it: with the other diagrams of a Markdown text, read by `options`.
    pub fn in_editor(mut self, format: Format, options: &ReadOptions) -> Self {
        if format.embeds_machines() && !options.skip_documentation {
            let other = |(model, number): (Option<Result<Model, NotAMachine>>, usize)| {
                let settings = Settings {
                    diagram: Some(number),
                    is_asked_for: false,
                    ..(*self.settings).clone()
                };
                let other = Parsed::new(self.text.clone(), model?, Arc::new(settings));
                Some(Arc::new(Parsed { is_in_editor: true, ..other }))
            };
            let others = read_other_diagrams(&self.text, options).into_iter().zip(1..).map(other);
            self.others = others.collect();
        }
        Parsed { is_in_editor: true, ..self }
    }

    /// Each machine of the text in its order, this one among them.
    pub fn diagrams(&self) -> impl Iterator<Item = &Parsed> {
        self.others.iter().map(move |other| other.as_deref().unwrap_or(self))
    }

    /// Whether the text is prose with machines in it.
    pub fn is_page(&self) -> bool {
        self.diagrams().filter_map(Parsed::model).any(|model| model.format.embeds_machines())
    }

    /// Whether only its mistakes are reported, since nothing shows that more is wanted.
    pub fn is_guest(&self) -> bool {
        self.model().is_some_and(|model| model.is_guest)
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
