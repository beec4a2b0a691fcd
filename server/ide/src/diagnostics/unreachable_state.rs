//! `unreachable-state`: no run from the initial state gets here.

use homing_syntax::{Kind, Severity, Symbol};

use super::{Code, Context, Diagnostic, Subject, Usage, capped};

pub(super) const CODE: Code = Code::new("unreachable-state", Severity::Information).faded();

pub(super) fn check(context: Context<'_>, usage: &Usage) -> Vec<Diagnostic> {
    let Context { model, words, .. } = context;
    let Some(initial) = model.initial else { return Vec::new() };
    let machine = &model.machine;
    let mut reached = vec![false; machine.state_count()];
    reached[initial.index()] = true;
    let mut waiting = vec![initial];
    while let Some(state) = waiting.pop() {
        let targets = machine.edges(state).iter().map(|edge| edge.target);
        waiting.extend(targets.filter(|it| !std::mem::replace(&mut reached[it.index()], true)));
    }
    // A state without any transition is reported as unused.
    let is_used = |index: usize| usage.of(Kind::State)[index] > 0;
    let unreached = machine.states().filter(|it| !reached[it.index()] && is_used(it.index()));
    capped(unreached, "unreachable states", |state| {
        let message = format!(
            "{} cannot be reached from the initial state {}. A homing test must still allow for it",
            words.state(state),
            words.state(initial)
        );
        Diagnostic::new(CODE, context.home(state), message, Subject::Needless(Symbol::State(state)))
    })
}
