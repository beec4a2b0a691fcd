//! The outline: each state at its transitions, and each test with its steps.

use homing_core::StateId;
use homing_syntax::fsm::quote;
use homing_syntax::{Mention, Model, Span, Symbol, TestBlock};

use super::category::Category;

/// Editors slow down on longer outlines, and nobody reads them.
const MAX_ITEMS: usize = 10_000;

/// An entry of the outline.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct OutlineItem {
    /// The name as `.fsm` writes it, so never blank.
    pub name: String,
    /// A few words beside the name.
    pub detail: String,
    /// What it is.
    pub kind: Category,
    /// All of its text. It holds `name_span` and its children.
    pub span: Span,
    /// Its name in the text.
    pub name_span: Span,
    /// A test's steps.
    pub children: Vec<OutlineItem>,
}

/// The states and tests, in the order of the text.
pub fn outline(text: &str, model: &Model) -> Vec<OutlineItem> {
    let mentions = model.mentions_in(text, Span::new(0, text.len()));
    let mut places = vec![None; model.machine.state_count().min(MAX_ITEMS)];
    for (state, run) in state_runs(model) {
        if let Some(place @ None) = places.get_mut(state.index()) {
            *place = first_mention(&mentions, Symbol::State(state), run).map(|name| (run, name));
        }
    }
    let states = model.machine.states().zip(places).map(|(state, place)| {
        let home = model.home(Symbol::State(state));
        let (span, name_span) = place.unwrap_or((home, home));
        let name = quote(model.state_name(state)).into_owned();
        let detail = match model.label(state) {
            Some(label) => quote(label).into_owned(),
            None if model.starts().contains(&state) => "initial".into(),
            None => String::new(),
        };
        OutlineItem { name, detail, kind: Category::State, span, name_span, children: Vec::new() }
    });
    let tests = model.tests.iter().filter(|test| !test.name_span.is_empty()).take(MAX_ITEMS);
    let mut steps_left = MAX_ITEMS;
    let mut items: Vec<OutlineItem> =
        states.chain(tests.map(|test| test_item(model, test, &mut steps_left))).collect();
    items.sort_by_key(|item| item.span);
    items
}

/// Each stretch of statements that have one and the same source, with no test in it.
pub(super) fn state_runs(model: &Model) -> Vec<(StateId, Span)> {
    let tests_before = |span: Span| model.tests.partition_point(|test| test.span < span);
    let mut runs: Vec<(StateId, Span)> = Vec::new();
    let mut previous = None;
    for statement in model.written.chunk_by(|a, b| a.span == b.span) {
        let (source, span) = (statement[0].transition.source, statement[0].span);
        let is_alone = statement.iter().all(|written| written.transition.source == source);
        let key = is_alone.then(|| (source, tests_before(span)));
        match runs.last_mut() {
            _ if !is_alone => {}
            Some((_, run)) if key == previous => *run = run.cover(span),
            _ => runs.push((source, span)),
        }
        previous = key;
    }
    runs
}

/// Where `symbol` is named among the first few names of `run`.
fn first_mention(mentions: &[Mention], symbol: Symbol, run: Span) -> Option<Span> {
    let first = mentions.partition_point(|mention| mention.span.start() < run.start());
    let mut inside = mentions[first..].iter().take(4).filter(|it| it.span.end() <= run.end());
    inside.find(|mention| mention.symbol == symbol).map(|mention| mention.span)
}

fn test_item(model: &Model, block: &TestBlock, steps_left: &mut usize) -> OutlineItem {
    let steps = block.steps.iter().enumerate().take(*steps_left).map(|(index, step)| {
        let input =
            block.test.as_ref().map(|test| quote(model.input_name(test.steps[index].input)));
        OutlineItem {
            name: quote(&step.name).into_owned(),
            detail: input.unwrap_or_default().into_owned(),
            kind: Category::Step,
            span: step.branches.iter().fold(step.name_span, |span, &branch| span.cover(branch)),
            name_span: step.name_span,
            children: Vec::new(),
        }
    });
    let children: Vec<OutlineItem> = steps.collect();
    *steps_left -= children.len();
    OutlineItem {
        name: quote(&block.name).into_owned(),
        detail: block
            .test
            .as_ref()
            .map(|test| format!("height {}", test.height()))
            .unwrap_or_default(),
        kind: Category::Test,
        span: block.span,
        name_span: block.name_span,
        children,
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::editing::fixture::Fixture;

    fn draw(text: &str, items: &[OutlineItem], drawn: &mut Vec<String>) {
        for OutlineItem { name, detail, kind, span, name_span, children } in items {
            assert_eq!(span.cover(*name_span), *span);
            drawn.push(format!("{} {name} ({detail}): {}", kind.noun(), &text[span.range()]));
            draw(text, children, drawn);
        }
    }

    #[track_caller]
    fn check(text: &str, expected: &[&str]) {
        let mut drawn = Vec::new();
        draw(text, &outline(text, &Fixture::new(text).model), &mut drawn);
        assert_eq!(drawn, expected);
    }

    #[test]
    fn states_sit_on_their_transitions_and_tests_hold_their_steps() {
        check(
            "states a, b, \"\"\ninitial b\n* -- r / o -> a\na -- x / o -> b\na -- y / o -> b\n\
             b -- x / o -> a\ntest p {\n t -- r / o => a\n}\nb -- y / o -> a",
            &[
                "state \"\" (): \"\"",
                "state a (): a -- x / o -> b\na -- y / o -> b",
                "state b (initial): b -- x / o -> a",
                "test p (height 1): test p {\n t -- r / o => a\n}",
                "step t (r): t -- r / o => a",
            ],
        );
    }

    #[test]
    fn a_test_without_a_name_is_left_out() {
        check("test {\n}\ntest p {\n t --", &["test p (): test p {\n t --", "step t (): t"]);
    }
}
