//! `unused-name`: a state, input or output that no transition has.

use homing_syntax::{Kind, Severity, Symbol};

use super::context::Context;
use super::diagnostic::{Code, Diagnostic, capped};
use super::fix::Fix;
use super::removal;
use super::usage::Usage;

pub(super) const CODE: Code = Code::new("unused-name", Severity::Hint).faded();

pub(super) fn check(context: Context<'_>, usage: &Usage) -> Vec<Diagnostic> {
    let Context { model, words, .. } = context;
    // A statechart's names are not declared. An event that no transition has is on an arrow that
    // is never taken, and the cause of that is reported.
    if model.statechart.is_some() {
        return Vec::new();
    }
    let has_role = |symbol| {
        matches!(symbol, Symbol::Output(_)) && model.observes_states()
            || model.starts().iter().any(|&start| Symbol::State(start) == symbol)
            || model.otherwise.map(Symbol::Output) == Some(symbol)
    };
    let unused = Kind::ALL.into_iter().flat_map(|kind| {
        let counts = usage.of(kind).iter().enumerate();
        counts.filter(|&(_, &uses)| uses == 0).map(move |(index, _)| (kind, kind.symbol(index)))
    });
    capped(unused.filter(|&(_, symbol)| !has_role(symbol)), "unused names", |(kind, symbol)| {
        let message = format!("no transition has the {} {}", kind.noun(), words.name(symbol));
        Diagnostic::new(CODE, model.home(symbol), message)
            .with_fsm_fixes(move |it| remove_name(it, symbol))
    })
}

/// The fix that removes a name, unless a test needs it.
pub(super) fn remove_name(context: Context<'_>, symbol: Symbol) -> Vec<Fix<'_>> {
    let (Context { model, words, .. }, text) = (context, context.text());
    let mut in_tests = model.tests.iter().flat_map(|block| model.mentions_in(text, block.span));
    if in_tests.any(|mention| mention.symbol == symbol) {
        return Vec::new();
    }
    let has_lines = model.written.iter().any(|it| Symbol::State(it.transition.source) == symbol);
    let more = if has_lines { " and its transitions" } else { "" };
    let title = format!("Remove {}{more}", words.name(symbol));
    vec![Fix::new(title, move || Some(removal::name(text, model, symbol)))]
}

#[cfg(test)]
mod tests {
    use crate::testing::{after, diagnostics, titles};

    #[test]
    fn the_output_of_otherwise_is_in_use() {
        let text = "inputs x, y\noutputs 0, 1, no\notherwise no\na -- x / 0 -> a\n";
        insta::assert_snapshot!(diagnostics("unused-name", text), @"
        1  | inputs x, y
           |           ^ no transition has the input `y`
        2  | outputs 0, 1, no
           |            ^ no transition has the output `1`
        ");
    }

    #[test]
    fn the_fix_takes_the_name_out_of_its_list() {
        let fixed = |header: &str| {
            after("Remove `1`", &format!("{header}a -- x / 0 -> a")).replace("a -- x / 0 -> a", "")
        };
        assert_eq!(fixed("outputs $01, 0\n"), "outputs 0\n");
        assert_eq!(fixed("outputs 0, $01 # both\n"), "outputs 0 # both\n");
        assert_eq!(fixed("\u{feff}outputs $01\noutputs 0\n"), "\u{feff}outputs 0\n");
    }

    #[test]
    fn a_name_that_a_test_has_is_not_removed() {
        let offered = titles("outputs 0, $01\na -- x / 0 -> a\ntest t {\nt0 -- x / 0, 1 => a\n}\n");
        assert_eq!(offered, [""; 0]);
    }
}
