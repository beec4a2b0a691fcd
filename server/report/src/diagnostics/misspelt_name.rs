//! `misspelt-name` in a plain machine. Those of a statechart are among its mistakes.

use std::collections::BTreeSet;

use homing_syntax::{
    Difference, Kind, Misspelling, Model, ProblemCode, Severity, Span, Symbol, TextEdit, fsm,
    misspellings,
};

use super::context::Context;
use super::diagnostic::{Code, Diagnostic, Subject, capped};
use super::fix::Fix;
use super::usage::Usage;

const CODE: Code = Code::new(ProblemCode::MisspeltName.as_str(), Severity::Warning);

pub(super) fn check(context: Context<'_>, usage: &Usage) -> Vec<Diagnostic> {
    let Context { model, words, .. } = context;
    let is_written = |&kind: &Kind| {
        model.statechart.is_none() && !(kind == Kind::Output && model.observes_states())
    };
    let kinds = Kind::ALL.into_iter().filter(is_written);
    let found =
        kinds.flat_map(|kind| find(model, usage, kind).into_iter().map(move |it| (kind, it)));
    capped(found, "names that look misspelt", |(kind, found)| {
        let [written, meant] = [found.written, found.meant].map(|index| kind.symbol(index));
        let [shown, shown_meant] = [written, meant].map(|it| words.name(it).to_string());
        let message = found.difference.message(kind.noun(), &shown, &shown_meant);
        Diagnostic::new(CODE, model.home(written), message)
            .about(Subject::Mistake)
            .with_related(model.home(meant), format!("{shown_meant} is here"))
            .with_fixes(move |it| fixes(it, written, meant))
    })
}

fn find(model: &Model, usage: &Usage, kind: Kind) -> Vec<Misspelling> {
    let (uses, declared) = (usage.of(kind), model.declared_count(kind));
    // A name that is declared is meant, unless nobody can see how it differs. So it counts as common.
    let count = |index: usize| usize::from(uses[index]) + if index < declared { 2 } else { 0 };
    let is_likely = |Misspelling { written, meant, difference }| match difference {
        Difference::Form | Difference::Space => true,
        _ if written < declared => false,
        Difference::Slip => count(meant) > 1,
        Difference::Case => kind != Kind::Input || !has_state_with_both(model, [written, meant]),
    };
    misspellings(model.names(kind), count, is_likely)
}

/// A state that has both inputs tells them apart on purpose.
fn has_state_with_both(model: &Model, inputs: [usize; 2]) -> bool {
    let [first, mut second] = inputs.map(|input| {
        let written = model.written.iter().map(|it| it.transition);
        written.filter(move |it| it.input.index() == input).map(|it| it.source)
    });
    let sources: BTreeSet<_> = first.collect();
    second.any(|source| sources.contains(&source))
}

fn fixes(context: Context<'_>, written: Symbol, meant: Symbol) -> Vec<Fix<'_>> {
    let (Context { model, words, .. }, text) = (context, context.text());
    // The two names are so alike that a format needs no other quoting for the new one.
    let can_be_replaced =
        move |span: Span| model.format.is_writable() || text[span.range()] == *model.name(written);
    let edits = move || {
        let mentions = model.mentions_in(text, Span::new(0, text.len())).into_iter();
        let mut places: Vec<Span> =
            mentions.filter(|it| it.symbol == written).map(|it| it.span).collect();
        places.push(model.home(written));
        places.sort_unstable();
        places.dedup();
        let name = model.name(meant);
        let name =
            if model.format.is_writable() { fsm::quote(name).to_string() } else { name.to_owned() };
        places.into_iter().map(|it| can_be_replaced(it).then(|| TextEdit::new(it, &name))).collect()
    };
    let title = format!("Change {} to {}", words.name(written), words.name(meant));
    let fix = Fix::new(title, edits).preferred(true);
    Vec::from_iter(can_be_replaced(model.home(written)).then_some(fix))
}

#[cfg(test)]
mod tests {
    use crate::testing::{after, diagnostics};

    const TEXT: &str = "closed -- push / ok -> open\nopen -- push / ok -> $0clsoed\nclosed -- pull / no -> closed\n";

    #[test]
    fn is_found_and_corrected() {
        insta::assert_snapshot!(diagnostics("misspelt-name", &TEXT.replace("$0", "")), @"
        2  | open -- push / ok -> clsoed
           |                      ^^^^^^ the state `clsoed` is used only here
           = help: did you mean `closed`?
           = line 1: `closed` is here
        ");
        assert_eq!(after("Change", TEXT), TEXT.replace("$0clsoed", "closed"));
    }

    #[test]
    fn declared_names_are_meant() {
        let text = format!("states closed, open, clsoed\n{}", TEXT.replace("$0", ""));
        assert_eq!(diagnostics("misspelt-name", &text), "");
    }

    #[test]
    fn a_lookalike_is_corrected_however_often_it_is_used() {
        for (usual, other) in [("open", "Open"), ("café", "cafe\u{301}"), ("log in", "log\u{a0}in")]
        {
            let [usual, other] = [usual, other].map(homing_syntax::fsm::quote);
            let text = format!(
                "a -- x / 0 -> {usual}\n{usual} -- x / 0 -> {usual}\na -- y / 0 -> {other}\n$0{other} -- y / 0 -> a\n"
            );
            assert_eq!(after("Change", &text), text.replace("$0", "").replace(&*other, &usual));
        }
    }

    #[test]
    fn inputs_that_one_state_tells_apart_are_meant() {
        assert_eq!(diagnostics("misspelt-name", "a -- ack / 0 -> a\na -- ACK / 1 -> a\n"), "");
        let apart = diagnostics("misspelt-name", "a -- ack / 0 -> b\nb -- ACK / 1 -> a\n");
        assert!(apart.contains("the input `ACK` differs from `ack` only in case"), "{apart}");
    }
}
