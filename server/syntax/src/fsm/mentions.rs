//! Finds the names on some lines by parsing them again, so that a model need not store them.

use rustc_hash::FxHashMap;

use super::parser::parse_line;
use super::statement::{Form, PLACES};
use crate::model::{Kind, Mention, Model, Role, Symbol};
use crate::span::Span;
use crate::text::{line_at, lines_from};

pub(crate) fn mentions_in(model: &Model, text: &str, span: Span) -> Vec<Mention> {
    let mut mentions = Vec::new();
    let mut steps = StepNumbers::default();
    let lines = lines_from(text, line_at(text, span.start()).start());
    for line_span in lines.take_while(|line| line.start() <= span.end()) {
        let line = &text[line_span.range()];
        let parsed = parse_line(line).0;
        let Some((form, lists @ [[first, ..], ..])) = parsed.parts() else { continue };
        let test = model.test_at(line_span.start() + first.span.start());
        let mut clause_kinds = parsed.clause_kinds();
        for (place, list) in lists.iter().enumerate() {
            for word in list.iter().filter(|word| !word.is_star(line)) {
                let name = word.name(line);
                let of_kind = |kind: Kind| model.names(kind).find(&name).map(|at| kind.symbol(at));
                let role = if place == 0 { Role::Source } else { Role::Use };
                let (symbol, role) = match (form, place, test) {
                    (Form::Declaration(kind), ..) => (of_kind(kind), Role::Declaration),
                    (Form::Otherwise, ..) => (of_kind(Kind::Output), Role::Use),
                    (Form::TestHeader { .. }, 0, _) => (test.map(Symbol::Test), Role::Declaration),
                    (Form::TestHeader { .. }, ..) => {
                        (clause_kinds.next().and_then(of_kind), Role::Use)
                    }
                    (Form::Transition { .. }, 0, Some(test))
                    | (Form::Transition { ends_test: false }, 3, Some(test)) => {
                        (steps.find(model, test, &name), role)
                    }
                    (Form::Transition { .. }, ..) => (of_kind(PLACES[place]), role),
                    _ => (of_kind(Kind::State), Role::Use),
                };
                let span = word.span.shifted(line_span.start());
                mentions.extend(symbol.map(|symbol| Mention { span, symbol, role }));
            }
        }
    }
    mentions.retain(|found| found.span.start() <= span.end() && found.span.end() >= span.start());
    mentions
}

/// The steps of the test that was last asked about.
#[derive(Default)]
struct StepNumbers<'a> {
    test: Option<usize>,
    numbers: FxHashMap<&'a str, usize>,
}

impl<'a> StepNumbers<'a> {
    fn find(&mut self, model: &'a Model, test: usize, name: &str) -> Option<Symbol> {
        if self.test.replace(test) != Some(test) {
            let names = model.tests[test].steps.iter().map(|step| step.name.as_str());
            self.numbers = names.zip(0..).collect();
        }
        self.numbers.get(name).map(|&step| Symbol::Step { test, step })
    }
}
