//! `unused-name`: a state, input or output that no transition has.

use homing_syntax::{Kind, Severity, Symbol};

use super::{Code, Context, Diagnostic, Subject, Usage, capped};

pub(super) const CODE: Code = Code::new("unused-name", Severity::Hint).faded();

pub(super) fn check(context: Context<'_>, usage: &Usage) -> Vec<Diagnostic> {
    let Context { model, words, .. } = context;
    let has_role = |symbol| {
        model.initial.map(Symbol::State) == Some(symbol)
            || model.otherwise.map(Symbol::Output) == Some(symbol)
    };
    let unused = Kind::ALL.into_iter().flat_map(|kind| {
        let counts = usage.of(kind).iter().enumerate();
        counts.filter(|&(_, &uses)| uses == 0).map(move |(index, _)| (kind, kind.symbol(index)))
    });
    capped(unused.filter(|&(_, symbol)| !has_role(symbol)), "unused names", |(kind, symbol)| {
        let message = format!("no transition has the {} {}", kind.noun(), words.name(symbol));
        Diagnostic::new(CODE, model.home(symbol), message, Subject::Needless(symbol))
    })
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
