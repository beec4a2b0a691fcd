//! `never-taken`: an arrow that others always beat, whose guard cannot hold, or whose composite
//! never completes. It is missing from the machine.

use rustc_hash::FxHashMap;

use crate::problem::{Problem, ProblemCode, Severity};
use crate::span::Span;
use crate::statechart::chart::{Arrow, ArrowId, Chart, Dialect, Links, NodeId, NodeKind};
use crate::statechart::completion::Completion;
use crate::statechart::events::{ANY_EVENT, prefixes};
use crate::statechart::formula::{Conditions, Formula, are_consistent, with_related};
use crate::text::show_text;

/// After this much work, only an arrow with no guard is seen to beat another, in its own state.
const MAX_WORK: usize = 10_000_000;
/// What stands for the event of an arrow that has none.
const NO_EVENT: &str = "";

pub(super) struct NeverTaken {
    pub(super) arrow: ArrowId,
    pub(super) problem: Problem,
    /// A drawing does not show the order of its lines, so where the first arrow beats another, its
    /// author may have meant "either". SCXML has only one reading.
    pub(super) holds_under_any_reading: bool,
    /// The arrow with no label that beats it.
    pub(super) bare_winner: Option<Span>,
}

/// The arrows so far, of one source and one event, that are taken if their guards hold.
#[derive(Default)]
struct Rivals<'a> {
    /// The first that has no guard.
    unguarded: Option<Span>,
    guarded: Vec<(&'a Formula, Span)>,
    with_else: Option<Span>,
}

struct Search<'a> {
    chart: &'a Chart,
    rivals: FxHashMap<(NodeId, &'a str), Rivals<'a>>,
    found: Vec<NeverTaken>,
    work: usize,
}

pub(super) fn find(chart: &Chart) -> Vec<NeverTaken> {
    let (completion, mut conditions) = (Completion::of(chart), Conditions::of(chart));
    let formulas: Vec<_> = chart.arrows.iter().map(|arrow| conditions.of_arrow(arrow)).collect();
    let mut search = Search { chart, rivals: FxHashMap::default(), found: Vec::new(), work: 0 };
    for (index, (arrow, formula)) in chart.arrows.iter().zip(&formulas).enumerate() {
        if completion.waits_for_ever(arrow, chart) {
            search.report(index, never_completes(arrow, chart), false);
        } else if let Some(formula) = formula.as_ref().filter(|_| search.work < MAX_WORK)
            && !are_consistent(&[formula.claim(true)], |_| None, &mut search.work)
        {
            search.report(index, warning(arrow, NO_EVENT, "its guard cannot hold"), true);
        } else if formula.is_some() || chart.nodes[arrow.source].kind.is_state() {
            // Out of a choice, any of the arrows with no guard may be taken, so those are no rivals.
            search.hold_against_earlier(index, formula.as_ref());
        }
    }
    let mut is_reported = vec![false; chart.arrows.len()];
    search.found.iter().for_each(|it| is_reported[it.arrow] = true);
    for (index, arrow) in chart.arrows.iter().enumerate().filter(|&(it, _)| !is_reported[it]) {
        if let Some(problem) = search.left_at_once(arrow).or_else(|| search.shadowed(arrow)) {
            search.report(index, problem, true);
        }
    }
    search.found
}

/// The arrows whose events never come, since their leaf also has an arrow with no label.
pub(super) fn after_bare_arrows(chart: &Chart, links: &[Links]) -> impl Iterator<Item = ArrowId> {
    let is_bare =
        |&it: &ArrowId| chart.arrows[it].events.is_empty() && chart.arrows[it].guard.is_none();
    let leaves = links.iter().enumerate().filter(|&(it, _)| chart.substates(it).next().is_none());
    let outgoing =
        leaves.map(|(_, links)| &links.outgoing).filter(move |it| it.iter().any(is_bare));
    outgoing.flatten().copied().filter(|&it| !chart.arrows[it].events.is_empty())
}

impl<'a> Search<'a> {
    fn report(&mut self, arrow: ArrowId, problem: Problem, holds_in_any_diagram: bool) {
        let Arrow { source, events, .. } = &self.chart.arrows[arrow];
        self.found.push(NeverTaken {
            arrow,
            problem,
            holds_under_any_reading: holds_in_any_diagram || self.chart.dialect == Dialect::Scxml,
            bare_winner: self.unguarded(*source, NO_EVENT).filter(|_| events.is_empty()),
        });
    }

    /// Reports each event on which earlier arrows beat this one, and makes it a rival on the others.
    fn hold_against_earlier(&mut self, index: ArrowId, formula: Option<&'a Formula>) {
        let (chart, arrow) = (self.chart, &self.chart.arrows[index]);
        // A choice may have no way on, and a join may still wait for others.
        let can_be_blocked =
            |&it: &NodeId| matches!(chart.nodes[it].kind, NodeKind::Choice | NodeKind::Join);
        let events = arrow.events.iter().map(|event| event.text.as_str());
        for event in events.chain(arrow.events.is_empty().then_some(NO_EVENT)) {
            let unguarded = self.unguarded(arrow.source, event);
            let rivals = self.rivals.entry((arrow.source, event)).or_default();
            rivals.unguarded = unguarded;
            match (rivals.beat(arrow, event, formula, &mut self.work), formula) {
                (Some(beaten), _) => self.report(index, beaten, false),
                (None, _) if arrow.targets.iter().any(can_be_blocked) => {}
                (None, _) if arrow.is_else() => rivals.with_else = Some(arrow.span),
                (None, Some(formula)) => rivals.guarded.push((formula, arrow.span)),
                (None, None) => rivals.unguarded = Some(arrow.span),
            }
        }
    }

    /// The state's arrow with no guard that takes the event. In SCXML it may name a wider one.
    fn unguarded(&self, state: NodeId, event: &str) -> Option<Span> {
        let on = |name: &str| self.rivals.get(&(state, name))?.unguarded;
        if self.chart.dialect == Dialect::Uml || event == NO_EVENT {
            return on(event);
        }
        // The bound spares hashing each prefix of a name that has very many dots.
        prefixes(event).take(Chart::MAX_DEPTH).chain([ANY_EVENT]).find_map(on)
    }

    /// An event is only handled once no arrow without one can be taken. In a diagram it is that
    /// arrow which is doubted, since its event is likely just left out.
    fn left_at_once(&self, arrow: &Arrow) -> Option<Problem> {
        let applies = self.chart.dialect == Dialect::Scxml && !arrow.events.is_empty();
        let winner = self.unguarded(arrow.source, NO_EVENT).filter(|_| applies)?;
        let state = show_text(&self.chart.nodes[arrow.source].name);
        let warning = warning(arrow, NO_EVENT, &format!("{state} is left before any event comes"));
        let help = "if the state should wait, give the other transition an `event` or a `cond`";
        Some(warning.with_help(help).with_related(winner, "this one has no event and no guard"))
    }

    /// The innermost arrow wins, so one of a composite loses if all its states take its events.
    fn shadowed(&mut self, arrow: &Arrow) -> Option<Problem> {
        let winners = arrow.events.iter().map(|it| self.winner_within(arrow.source, &it.text));
        let winner = *winners.collect::<Option<Vec<Span>>>()?.first()?;
        let state = show_text(&self.chart.nodes[arrow.source].name);
        let warning =
            warning(arrow, NO_EVENT, &format!("each state in {state} takes its event first"));
        Some(warning.with_note("the innermost arrow wins").with_related(winner, "as this one does"))
    }

    /// One of the arrows inside a composite, if some arrow there always takes the event.
    fn winner_within(&mut self, composite: NodeId, event: &str) -> Option<Span> {
        let (chart, mut first) = (self.chart, None);
        for state in chart.substates(composite) {
            self.work += 1;
            if self.work >= MAX_WORK {
                return None;
            }
            let own = self
                .unguarded(state, event)
                .or_else(|| self.rivals.get(&(state, event))?.covering_every_case(&mut self.work));
            first = first.or(Some(own.or_else(|| self.winner_within(state, event))?));
        }
        first
    }
}

impl Rivals<'_> {
    /// One of those with a guard, if some guard holds in every case.
    fn covering_every_case(&self, work: &mut usize) -> Option<Span> {
        let failures: Vec<_> = self.guarded.iter().map(|(guard, _)| guard.claim(false)).collect();
        let first = self.guarded.first().map(|&(_, span)| span);
        self.with_else.or(first.filter(|_| !are_consistent(&failures, |_| None, work)))
    }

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

fn never_completes(arrow: &Arrow, chart: &Chart) -> Problem {
    let state = show_text(&chart.nodes[arrow.source].name);
    warning(arrow, NO_EVENT, &format!("{state} never completes"))
        .with_note("an arrow with no event waits until a `[*]` inside its state is reached")
        .with_help(format!("give it an event, or draw an arrow to `[*]` inside {state}"))
}

fn warning(arrow: &Arrow, event: &str, cause: &str) -> Problem {
    let on = if event.is_empty() { String::new() } else { format!(" on {}", show_text(event)) };
    let message = format!("this is never taken{on}, since {cause}");
    Problem::new(ProblemCode::NeverTaken, Severity::Warning, arrow.span, message.into())
}
