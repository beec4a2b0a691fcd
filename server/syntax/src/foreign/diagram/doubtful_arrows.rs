//! Warns of arrows whose meaning in a statechart is seldom what the author of a drawing had in mind.

use std::cell::LazyCell;

use rustc_hash::FxHashSet;

use crate::problem::Problem;
use crate::statechart::{Arrow, Chart, ChartOptions, Draft, Links, NodeId, NodeKind, Phrase};
use crate::text::show_text;

pub(super) fn warnings(chart: &Chart, options: &ChartOptions) -> Vec<Problem> {
    // A chart with no event at all is told so once.
    if chart.arrows.iter().all(|arrow| arrow.events.is_empty()) {
        return Vec::new();
    }
    let links = Links::of(&chart.nodes, &chart.arrows);
    let states = links.iter().enumerate().filter(|&(it, _)| chart.nodes[it].kind.is_state());
    let warning = |(state, links)| {
        left_at_once(chart, state, links)
            .or_else(|| leads_back_to_itself(chart, state, links))
            .or_else(|| starts_afresh(chart, state, links))
    };
    // Whoever computes or controls all conditions of a choice has said what they are.
    let undecided = LazyCell::new(|| chart.undecided_guards(options));
    let is_guess = |&choice: &NodeId| {
        let mut guards = links[choice].outgoing.iter().flat_map(|&it| &chart.arrows[it].guard);
        guards.any(|guard| undecided.contains(&guard.span))
    };
    let choices = chart.open_choices(&links).into_iter().filter(is_guess);
    states
        .filter_map(warning)
        .chain(choices.filter_map(|it| open_choice(chart, it, &links[it])))
        .collect()
}

/// Many leave an arrow bare because its event is obvious, or has no name.
///
/// A bare arrow is believed if its state has a reason to be passed through: it acts, decides or ends.
fn left_at_once(chart: &Chart, state: NodeId, links: &Links) -> Option<Problem> {
    let node = &chart.nodes[state];
    let mut arrows = links.outgoing.iter().map(|&arrow| &chart.arrows[arrow]);
    let leads_to =
        |arrow: &Arrow, kind| arrow.targets.iter().any(|&it| chart.nodes[it].kind == kind);
    // An arrow into a choice or a join may have to wait.
    let bare = arrows.clone().find(|arrow| {
        arrow.events.is_empty()
            && arrow.guard.is_none()
            && !leads_to(arrow, NodeKind::Choice)
            && !leads_to(arrow, NodeKind::Join)
    })?;
    let has_events = arrows.clone().any(|arrow| !arrow.events.is_empty());
    let acts = !(node.entry.is_empty() && node.exit.is_empty() && bare.actions.is_empty());
    let has_reason = acts || leads_to(bare, NodeKind::Final) || arrows.any(|it| it.guard.is_some());
    let is_leaf = chart.substates(state).next().is_none();
    (is_leaf && (has_events || !has_reason)).then(|| {
        let message = format!("this has no event, so {} is left at once", show_text(&node.name));
        let effect = if has_events { ", and its events never come" } else { "" };
        Problem::doubt(bare.span, message)
            .with_note(format!("it is no state of the machine{effect}"))
            .with_help("if the system waits there, give this arrow an event")
    })
}

/// `[*] --> Idle; Idle --> On; On { [*] --> Idle }` has one `Idle`, where two were likely meant.
fn leads_back_to_itself(chart: &Chart, state: NodeId, links: &Links) -> Option<Problem> {
    let sources = links.incoming.iter().map(|&arrow| &chart.nodes[chart.arrows[arrow].source]);
    let starts = sources.filter(|source| source.kind == NodeKind::Initial);
    let innermost = starts.clone().filter_map(|start| start.parent).max()?;
    let starts_outside_too = starts.clone().any(|start| start.parent != Some(innermost));
    let mut arrows = links.outgoing.iter().map(|&arrow| &chart.arrows[arrow]);
    let arrow = arrows.find(|arrow| starts_outside_too && arrow.targets == [innermost])?;
    let [name, block] = [state, innermost].map(|it| show_text(&chart.nodes[it].name));
    let message = format!("this leads back to {name}, since {block} starts in that same state");
    Some(Problem::doubt(arrow.span, message).with_help("if two are meant, give each its own name"))
}

/// A loop on a composite is often drawn for an event that changes nothing, but UML leaves the state.
fn starts_afresh(chart: &Chart, state: NodeId, links: &Links) -> Option<Problem> {
    chart.substates(state).nth(1)?;
    let mut arrows = links.outgoing.iter().map(|&arrow| &chart.arrows[arrow]);
    let arrow = arrows.find(|it| it.targets == [state] && !it.is_local && !it.events.is_empty())?;
    let name = show_text(&chart.nodes[state].name);
    let message = format!("a loop leaves {name} and enters it again, so all in it starts afresh");
    let help = "to stay as it is, write `internal: event` in the state's description";
    Some(Problem::remark(arrow.span, message).with_help(help))
}

/// `in stock` and `sold out` cover every case for their author, but are two conditions here.
///
/// Guards with a comparison say for themselves which cases they leave out.
fn open_choice(chart: &Chart, choice: NodeId, links: &Links) -> Option<Problem> {
    let [_, .., last] = links.outgoing[..] else { return None };
    let mut guards = links.outgoing.iter().filter_map(|&arrow| chart.arrows[arrow].guard.as_ref());
    let compares = |guard: &Phrase| guard.text.contains(['<', '>', '=', '≤', '≥', '≠']);
    // A start has no state to stay in, so there the missing case adds nothing.
    let mut sources = links.incoming.iter().map(|&arrow| &chart.nodes[chart.arrows[arrow].source]);
    let follows_state = sources.any(|source| source.kind != NodeKind::Initial);
    (follows_state && !guards.any(compares)).then(|| {
        let name = show_text(&chart.nodes[choice].name);
        let message = format!("the guards out of {name} are read as conditions that may all fail");
        Problem::doubt(chart.arrows[last].span, message)
            .with_note("the arrow into the choice is then not taken")
            .with_help("if one of them always holds, write `[else]` for the last")
    })
}

/// Words on one start are a remark. On several they are likely meant to choose among them.
pub(super) fn labelled_starts(draft: &Draft) -> Vec<Problem> {
    let mut starts = FxHashSet::default();
    let is_later_one = |arrow: &&Arrow| {
        draft.nodes[arrow.source].kind == NodeKind::Initial
            && !arrow.events.is_empty()
            && arrow.guard.is_none()
            && !starts.insert(arrow.source)
    };
    let warning = |arrow: &Arrow| {
        Problem::doubt(arrow.span, "a start takes no event, so any of these starts may be taken")
            .with_help("lead the event's own arrow to this state, or write a condition in `[ ]`")
    };
    draft.arrows.iter().filter(is_later_one).map(warning).collect()
}
