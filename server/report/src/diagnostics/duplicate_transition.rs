//! `duplicate-transition`: a statement gives a transition that an earlier one gave.

use std::collections::BTreeSet;

use homing_syntax::{Model, Severity};

use super::context::Context;
use super::diagnostic::{Code, Diagnostic, capped};
use super::fix::Fix;
use super::removal;

pub(super) const CODE: Code = Code::new("duplicate-transition", Severity::Warning);

pub(super) fn check(context: Context<'_>) -> Vec<Diagnostic> {
    let Context { model, words, parsed, .. } = context;
    // With observed states, what is left of a hidden output cannot be told from a written one.
    let is_blurred = model.hides_outputs() && model.observes_states();
    if is_blurred || model.written.len() == different_written(model) && !model.observes_states() {
        return Vec::new();
    }
    let places = parsed.places();
    // Hiding makes one transition of several that the text rightly tells apart.
    let merged: BTreeSet<_> = model.remains_of_hidden_outputs().collect();
    let is_repeat = |&index: &usize| {
        let transition = model.written[index].transition;
        !merged.contains(&transition.output) && places.first(transition) != Some(index)
    };
    // A statement with lists gives several transitions in a row. If all are repeats it can go
    // whole; if only some are, an item of a list is to blame.
    let mut end = 0;
    let statements = model.written.chunk_by(|a, b| a.span == b.span).filter_map(|statement| {
        end += statement.len();
        let mut indices = end - statement.len()..end;
        let (repeat, whole) = (indices.clone().find(is_repeat)?, indices.all(|it| is_repeat(&it)));
        // Rows of cubes are meant to overlap.
        (whole || !model.format.has_bit_patterns()).then_some((repeat, whole))
    });
    capped(statements, "repeated transitions", |(written, whole)| {
        let repeat = model.written[written];
        let message = format!("{} is already given", words.transition(repeat.transition));
        let code = if whole { CODE.faded() } else { CODE };
        let diagnostic = Diagnostic::new(code, repeat.span, message)
            .with_fsm_fixes(move |it| fixes(it, written, whole));
        match places.span(repeat.transition).filter(|&first| first != repeat.span) {
            Some(first) => diagnostic.with_related(first, "it is first given here"),
            None => diagnostic,
        }
    })
}

fn fixes(context: Context<'_>, written: usize, whole: bool) -> Vec<Fix<'_>> {
    let edits = removal::repeat(context.text(), context.model, written, whole);
    Vec::from_iter(edits.map(|it| Fix::new("Remove the duplicate", || Some(it)).preferred(true)))
}

/// Counting spares most machines the index. It is too low where `otherwise` looks like a line.
fn different_written(model: &Model) -> usize {
    let machine = &model.machine;
    let Some(otherwise) = model.otherwise else { return machine.transition_count() };
    machine.transitions().filter(|it| it.output != otherwise || it.target != it.source).count()
}

#[cfg(test)]
mod tests {
    use crate::testing::{after, diagnostics, titles};

    const CODE: &str = super::CODE.name;

    #[test]
    fn points_back_at_the_first() {
        insta::assert_snapshot!(diagnostics(CODE, "* -- x / 0 -> a\nb -- x / 0 -> a\n"), @"
        2  | b -- x / 0 -> a
           | ^^^^^^^^^^^^^^^ `b -- x / 0 -> a` is already given
           = line 1: it is first given here
        ");
    }

    #[test]
    fn hiding_makes_none() {
        let text = "# homing: hide log*\na -- x / log1 -> a\na -- x / log2 -> a\na -- y / 0 -> a\n";
        assert_eq!(diagnostics(CODE, text), "");
        assert!(diagnostics(CODE, &format!("{text}a -- y / 0 -> a\n")).contains("already given"));
    }

    #[test]
    fn otherwise_neither_hides_nor_makes_one() {
        let text = "otherwise no\na -- x / no -> a\nb -- y / 0 -> a\n";
        assert_eq!(diagnostics(CODE, text), "");
        assert!(diagnostics(CODE, &format!("{text}b -- y / 0 -> a\n")).contains("already given"));
    }

    #[test]
    fn the_fix_removes_the_line_or_the_item_and_keeps_comments() {
        let fixed =
            |line: &str| after("duplicate", &format!("a -- x / 0 -> a\n$0{line}")).split_off(16);
        assert_eq!(fixed("a -- x / 0 -> a\n# end\n"), "# end\n");
        assert_eq!(fixed("a -- x / 0 -> a  # why\n"), "# why\n");
        assert_eq!(fixed("a -- x, y / 0 -> a"), "a -- y / 0 -> a");
        assert_eq!(fixed("a -- y, y / 0 -> a"), "a -- y / 0 -> a");
    }

    #[test]
    fn an_item_that_gives_other_transitions_too_stays() {
        let offered = titles("a -- x / 0 -> a\n$0a, b -- x, y / 0 -> a\n");
        assert!(!offered.iter().any(|title| title.contains("duplicate")), "{offered:?}");
    }
}
