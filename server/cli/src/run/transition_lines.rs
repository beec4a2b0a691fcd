//! Where each transition is written, for reports on a run.

use std::collections::HashMap;

use homing_core::Transition;
use homing_syntax::{Span, fsm};

use crate::output::printable;
use crate::source::Source;

pub(crate) struct TransitionLines<'a> {
    source: &'a Source,
    /// Counted from 1. A transition that is written twice has the first of its lines.
    lines: HashMap<Transition, usize>,
}

impl<'a> TransitionLines<'a> {
    pub(crate) fn new(source: &'a Source) -> Self {
        let starts: Vec<usize> =
            homing_syntax::lines(source.parsed.text()).map(Span::start).collect();
        let line_of = |span: Span| starts.partition_point(|&start| start <= span.start());
        let written = source.model().written.iter().rev();
        TransitionLines {
            source,
            lines: written.map(|it| (it.transition, line_of(it.span))).collect(),
        }
    }

    /// `None` for a transition that the file only implies, as by `otherwise`.
    pub(crate) fn line(&self, transition: Transition) -> Option<usize> {
        self.lines.get(&transition).copied()
    }

    /// `door.fsm:4: closed -- push / ok -> open`
    pub(crate) fn cite(&self, transition: Transition) -> String {
        let (model, Transition { source, input, output, target }) =
            (self.source.model(), transition);
        let names = [
            model.state_name(source),
            model.input_name(input),
            model.output_name(output),
            model.state_name(target),
        ];
        let [source, input, output, target] = names.map(fsm::quote);
        let line = self.line(transition).map_or(" (implied)".to_owned(), |line| format!(":{line}"));
        format!(
            "{}{line}: {source} -- {input} / {output} -> {target}",
            printable(&self.source.name)
        )
    }
}
