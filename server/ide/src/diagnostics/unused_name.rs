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
