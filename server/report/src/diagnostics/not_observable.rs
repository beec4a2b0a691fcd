//! `not-observable`: one input and output can lead from a state to several states.

use std::collections::BTreeSet;

use homing_core::{Edge, StateId, Transition};
use homing_syntax::{Message, Severity, fsm};

use super::context::Context;
use super::diagnostic::{Code, Diagnostic, capped};
use super::fix::Fix;
use crate::guards;

pub(super) const CODE: Code = Code::new("not-observable", Severity::Warning);

pub(super) fn check(context: Context<'_>) -> Vec<Diagnostic> {
    let machine = &context.model.machine;
    if machine.is_observable() {
        return Vec::new();
    }
    let forks = machine.states().flat_map(|source| {
        let groups =
            machine.edges(source).chunk_by(|a, b| (a.input, a.output) == (b.input, b.output));
        groups.filter(|edges| edges.len() > 1).map(move |edges| (source, edges))
    });
    // One arrow of a chart is in many flat states, and is reported for the first of them.
    let mut places = BTreeSet::new();
    let forks = forks.filter(|&(source, edges)| {
        let place =
            |edge: &Edge| context.parsed.places().span_or_source(context.model, edge.from(source));
        context.model.statechart.is_none() || places.insert(edges.iter().map(place).max())
    });
    capped(forks, "answers that hide the next state", |(source, edges)| {
        report(context, source, edges)
    })
}

fn report(context: Context<'_>, source: StateId, edges: &[Edge]) -> Diagnostic {
    let Context { model, words, parsed, .. } = context;
    let mut written = [edges[0], edges[1]]
        .map(|edge| edge.from(source))
        .map(|it| (parsed.places().span_or_source(model, it), it));
    written.sort_unstable();
    let [(first_span, first), (span, second)] = written;
    let targets: Vec<StateId> = edges.iter().map(|edge| edge.target).collect();
    let message = Message::from(format!(
        "in {}, {} can lead to {}, and the output does not show which",
        words.state(source),
        words.exchange(first.input, first.output),
        words.any_of(&targets),
    ))
    .with_note("a tester who knew the state loses track of it here");
    let reliance = guards::reliance(words, [first, second].into_iter());
    let message =
        reliance.into_iter().fold(message, |message, it| message.with_note(format!("this {it}")));
    let diagnostic = Diagnostic::new(CODE, span, message)
        .with_fsm_fixes(move |it| vec![remove(it, second), remove(it, first)]);
    if first_span == span {
        return diagnostic;
    }
    let (other, condition) = (words.state(first.target), guards::condition(words, first));
    diagnostic.with_related(first_span, format!("it also leads to {other}{condition}"))
}

fn remove(context: Context<'_>, transition: Transition) -> Fix<'_> {
    Fix::new(format!("Remove {}", context.words.transition(transition)), move || {
        let change = fsm::Change { remove: vec![transition], ..fsm::Change::default() };
        fsm::change_transitions(context.text(), context.model, &change)
    })
}

#[cfg(test)]
mod tests {
    use crate::testing::{after, diagnostics};

    #[test]
    fn sits_on_the_later_transition() {
        let text = "a -- x / 0 -> b\nb -- x / 1 -> a\na -- x / 0 -> a\n";
        insta::assert_snapshot!(diagnostics("not-observable", text), @"
        3  | a -- x / 0 -> a
           | ^^^^^^^^^^^^^^^ in `a`, `x / 0` can lead to `a` or `b`, and the output does not show which
           = note: a tester who knew the state loses track of it here
           = line 1: it also leads to `b`
        ");
        assert_eq!(diagnostics("not-observable", "a -- x / 0, 1 -> a\n"), "");
    }

    #[test]
    fn either_alternative_can_be_removed() {
        let fixture = "a -- x / 0 -> a, $0b\nb -- x / 1 -> a\n";
        assert_eq!(
            after("Remove `a -- x / 0 -> a`", fixture),
            "a -- x / 0 -> b\nb -- x / 1 -> a\n"
        );
        assert_eq!(
            after("Remove `a -- x / 0 -> b`", fixture),
            "a -- x / 0 -> a\nb -- x / 1 -> a\n"
        );
    }
}
