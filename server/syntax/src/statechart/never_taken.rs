//! Warns of the arrows of a chart that can never be taken, and so are missing from its machine.
//!
//! A drawing does not show the order of its lines, so where one arrow always beats another, its
//! author may have meant "either". SCXML is written as text, where the order is plain to see. But
//! an arrow with no event wins wherever it is written, so that case is reported there too.

use rustc_hash::FxHashMap;

use super::chart::{Arrow, Chart, Dialect, NodeId, NodeKind};
use super::completion::Completion;
use super::formula::{Conditions, Formula, are_consistent, with_related};
use crate::problem::{Problem, ProblemCode, Severity};
use crate::span::Span;
use crate::text::show_text;

/// After this much work on formulas, only an arrow with no guard is seen to beat another.
const MAX_WORK: usize = 10_000_000;

/// The arrows so far, of one source and one event, that are taken if their guards hold.
#[derive(Default)]
struct Rivals<'a> {
    /// The first that has no guard.
    unguarded: Option<Span>,
    guarded: Vec<(&'a Formula, Span)>,
}

pub(crate) fn warnings(chart: &Chart) -> Vec<Problem> {
    if chart.dialect != Dialect::Uml {
        return out_of_states_left_at_once(chart);
    }
    let (completion, mut conditions) = (Completion::of(chart), Conditions::of(chart));
    let formulas: Vec<_> = chart.arrows.iter().map(|arrow| conditions.of_arrow(arrow)).collect();
    let kind = |node: NodeId| chart.nodes[node].kind;
    // No event is `""`.
    let mut all_rivals: FxHashMap<(NodeId, &str), Rivals> = FxHashMap::default();
    let (mut warnings, mut work) = (Vec::new(), 0);
    for (arrow, formula) in chart.arrows.iter().zip(formulas.iter().map(Option::as_ref)) {
        if completion.waits_for_ever(arrow, chart) {
            warnings.push(never_completes(arrow, chart));
            continue;
        } else if formula.is_none() && !kind(arrow.source).is_state() {
            // Out of a choice, any of the arrows with no guard may be taken.
            continue;
        } else if let Some(formula) = formula.filter(|_| work < MAX_WORK)
            && !are_consistent(&[formula.claim(true)], |_| None, &mut work)
        {
            warnings.push(warning(arrow, "", "its guard cannot hold"));
            continue;
        }
        // A choice may have no way on, and a join may still wait for others.
        let can_be_blocked = |&it: &NodeId| matches!(kind(it), NodeKind::Choice | NodeKind::Join);
        let is_rival = !arrow.is_else() && !arrow.targets.iter().any(can_be_blocked);
        let events = arrow.events.iter().map(|event| event.text.as_str());
        for event in events.chain(arrow.events.is_empty().then_some("")) {
            let rivals = all_rivals.entry((arrow.source, event)).or_default();
            match (rivals.beat(arrow, event, formula, &mut work), formula) {
                (Some(beaten), _) => warnings.push(beaten),
                (None, _) if !is_rival => {}
                (None, Some(formula)) => rivals.guarded.push((formula, arrow.span)),
                (None, None) => rivals.unguarded = Some(arrow.span),
            }
        }
    }
    warnings
}

impl Rivals<'_> {
    /// The warning, if one of them is taken wherever the arrow could be.
    fn beat(
        &self,
        arrow: &Arrow,
        event: &str,
        formula: Option<&Formula>,
        work: &mut usize,
    ) -> Option<Problem> {
        let beaten = |winner: Span, why: &str, help: &str| {
            let warning = warning(arrow, event, "the first one written wins");
            // A label may name one event twice.
            (winner != arrow.span).then(|| warning.with_help(help).with_related(winner, why))
        };
        if let Some(winner) = self.unguarded {
            let help = "if either may be taken, give the first a guard";
            return beaten(winner, "this one has no guard", help);
        }
        // An `else` after guards that cover every case is only a precaution.
        if arrow.is_else() || *work >= MAX_WORK {
            return None;
        }
        let failures = self.guarded.iter().map(|(guard, _)| guard.claim(false));
        let claims = match formula {
            Some(formula) => with_related(vec![formula.claim(true)], failures, work),
            None => failures.collect(),
        };
        if are_consistent(&claims, |_| None, work) {
            return None;
        }
        let is_related = |guard: &Formula| claims.iter().any(|it| std::ptr::eq(it.formula, guard));
        let &(_, first) = self.guarded.iter().find(|(guard, _)| is_related(guard))?;
        let help = "if either may be taken, give them different conditions";
        beaten(first, "the guards from here on leave no case for it", help)
    }
}

/// An event is only handled once no arrow without one can be taken.
fn out_of_states_left_at_once(chart: &Chart) -> Vec<Problem> {
    let is_bare = |arrow: &&Arrow| arrow.events.is_empty() && arrow.guard.is_none();
    let bare: FxHashMap<NodeId, Span> =
        chart.arrows.iter().rev().filter(is_bare).map(|it| (it.source, it.span)).collect();
    let with_event = chart.arrows.iter().filter(|arrow| !arrow.events.is_empty());
    let warnings = with_event.filter_map(|arrow| {
        let winner = *bare.get(&arrow.source)?;
        let state = show_text(&chart.nodes[arrow.source].name);
        let warning = warning(arrow, "", &format!("{state} is left before any event comes"));
        let help = "if the state should wait, give the other transition an `event` or a `cond`";
        Some(warning.with_help(help).with_related(winner, "this one has no event and no guard"))
    });
    warnings.collect()
}

fn never_completes(arrow: &Arrow, chart: &Chart) -> Problem {
    let state = show_text(&chart.nodes[arrow.source].name);
    warning(arrow, "", &format!("{state} never completes"))
        .with_note("an arrow with no event waits until a `[*]` inside its state is reached")
        .with_help(format!("give it an event, or draw an arrow to `[*]` inside {state}"))
}

fn warning(arrow: &Arrow, event: &str, cause: &str) -> Problem {
    let on = if event.is_empty() { String::new() } else { format!(" on {}", show_text(event)) };
    let message = format!("this is never taken{on}, since {cause}");
    Problem::new(ProblemCode::NeverTaken, Severity::Warning, arrow.span, message.into())
}
