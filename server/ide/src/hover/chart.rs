//! What a hover says of the parts of a statechart that are no single name of its flat machine.

use homing_core::{Analysis, StateId};
use homing_report::guards::condition;
use homing_report::words::{Words, count};
use homing_syntax::{Action, NodeId, NodeKind, Span, Statechart, abridged};

use super::bullets::bullets;
use super::options::deciders;

/// Finding one state's partners takes a pass over all states, and a hover must not wait.
const MAX_STATES_SEARCHED: usize = 200;

/// The node that is named at `offset`, unless it is exactly one state of the machine.
pub(super) fn node_at(statechart: &Statechart, offset: usize) -> Option<(Span, NodeId)> {
    statechart.chart.node_at(offset).filter(|&(_, node)| {
        let states: Vec<StateId> = statechart.states_in(node).take(2).collect();
        !matches!(states[..], [only] if statechart.leaves(only).eq([node]))
    })
}

/// Sums up the configurations in which a node is active.
pub(super) fn node(
    words: Words<'_>,
    statechart: &Statechart,
    analysis: Option<&Analysis>,
    node: NodeId,
) -> Vec<String> {
    let (markup, own) = (words.markup, &statechart.chart.nodes[node]);
    let (noun, role) = match own.kind {
        NodeKind::State if statechart.chart.substates(node).next().is_none() => ("State", None),
        NodeKind::State | NodeKind::Region => ("Composite state", None),
        NodeKind::Parallel => ("Parallel state", None),
        NodeKind::Final => ("Final state", None),
        NodeKind::Initial => ("Start", Some("Its arrow is taken when no other says where to go.")),
        NodeKind::Choice => ("Choice", Some("One of its arrows is taken, within the same step.")),
        NodeKind::Fork => ("Fork", Some("All of its arrows are taken, within the same step.")),
        NodeKind::Join => ("Join", Some("It is passed once every region has come to it.")),
        NodeKind::History => ("History", Some("It returns to the child that was last active.")),
        NodeKind::DeepHistory => {
            ("Deep history", Some("It returns to the leaves that were last active."))
        }
    };
    let mut heading = markup.strong(noun);
    if !own.name.is_empty() {
        heading += &format!(" {}", markup.code(&abridged(&own.name)));
    }
    if let Some(role) = role {
        return vec![heading, role.to_owned()];
    }
    let states: Vec<StateId> = statechart.states_in(node).collect();
    let mut paragraphs = vec![format!("{heading} · {}", count(states.len(), "configuration"))];
    paragraphs.extend(actions(words, statechart, node));
    if states.is_empty() {
        paragraphs.push("The chart is never in it between two events.".to_owned());
    } else {
        paragraphs.push(format!("It is active in {}.", words.all_of(&states)));
        paragraphs.extend(analysis.and_then(|analysis| homing(words, analysis, &states)));
    }
    paragraphs
}

/// A state's entry and exit actions.
pub(super) fn actions(words: Words<'_>, statechart: &Statechart, node: NodeId) -> Option<String> {
    let own = &statechart.chart.nodes[node];
    let sentence = |(when, actions): (&str, &Vec<Action>)| {
        let code = Action::text_of(actions);
        (!code.is_empty()).then(|| format!("On {when}: {}.", words.markup.code(&abridged(&code))))
    };
    let sentences = [("entry", &own.entry), ("exit", &own.exit)].into_iter().filter_map(sentence);
    sentences.reduce(|first, second| format!("{first} {second}"))
}

fn homing(words: Words<'_>, analysis: &Analysis, states: &[StateId]) -> Option<String> {
    let searched = &states[..states.len().min(MAX_STATES_SEARCHED)];
    let with_partners = searched.iter().map(|&state| (state, analysis.non_homing_partners(state)));
    let mut failing = with_partners.filter(|(_, partners)| !partners.is_empty());
    let Some((first, partners)) = failing.next() else {
        let is_sure = analysis.undecided_pair_count() == 0
            && (searched.len() == states.len() || analysis.non_homing_pair_count() == 0);
        return is_sure.then(|| {
            format!("{} with every other state, in each of them.", words.markup.strong("Homing"))
        });
    };
    let at_least = if searched.len() < states.len() { "at least " } else { "" };
    Some(format!(
        "{} in {at_least}{} of them. For example, {} cannot be homed with {}.",
        words.markup.strong("Not homing"),
        1 + failing.count(),
        words.state(first),
        words.all_of(&partners)
    ))
}

/// The flat transitions that take the arrows written at `offset`.
pub(super) fn arrow(
    words: Words<'_>,
    statechart: &Statechart,
    offset: usize,
) -> Option<(Span, Vec<String>)> {
    let arrows = &statechart.chart.arrows;
    let span = arrows.iter().map(|arrow| arrow.span).find(|span| span.touches(offset))?;
    let takes_it =
        |&index: &usize| statechart.origin(index).arrows.iter().any(|&it| arrows[it].span == span);
    let written = &words.model.written;
    let taking: Vec<usize> = (0..written.len()).filter(takes_it).collect();
    let heading = format!(
        "{} · in {} of the machine",
        words.markup.strong("Arrow"),
        count(taking.len(), "transition")
    );
    let line = |&index: &usize| {
        let transition = written[index].transition;
        format!("{}{}", words.transition(transition), condition(words, transition))
    };
    let mut paragraphs = vec![heading, bullets(taking.iter().map(line))];
    paragraphs.retain(|it| !it.is_empty());
    let inputs = taking.iter().map(|&index| written[index].transition.input);
    paragraphs.extend(deciders(words, statechart, span, inputs));
    Some((span, paragraphs))
}

#[cfg(test)]
mod tests {
    use homing_report::Markup;
    use homing_report::testing::{cursor, snapshot_with};
    use insta::assert_snapshot;

    use crate::hover;

    const CHART: &str = "@startuml
[*] --> Off
state On {
  [*] --> Low
  Low --> High : up [warm] / hum
}
On : entry / lamp
Off --> On : press
@enduml";

    /// The hover at the start of the last `part` of the chart.
    fn at(part: &str) -> String {
        let (before, after) = CHART.split_at(CHART.rfind(part).unwrap());
        let (text, at) = cursor(&format!("{before}$0{after}"));
        let snapshot = snapshot_with("a.puml", &text, serde_json::json!({}));
        hover(snapshot.parsed(), Some(&snapshot), at.start(), Markup::Markdown).unwrap().text
    }

    #[test]
    fn a_verdict_that_says_little_is_not_bare() {
        let (text, at) = cursor("stateDiagram\n[*] --> $0Draft\nDraft --> Done");
        let snapshot = snapshot_with("a.mmd", &text, serde_json::json!({}));
        let shown = hover(snapshot.parsed(), Some(&snapshot), at.start(), Markup::Markdown);
        assert!(shown.unwrap().text.ends_with("ends in. But the chart has no event."));
    }

    #[test]
    fn a_composite_state_sums_up_its_configurations() {
        let hover = at("On");
        let start = "**Composite state** `On` · 2 configurations\n\nOn entry: `lamp`.";
        assert!(hover.starts_with(start), "{hover}");
        assert!(
            hover.contains(
                "**Not homing** in 2 of them. For example, `Low` cannot be homed with `High`."
            ),
            "{hover}"
        );
    }

    #[test]
    fn an_arrow_lists_its_transitions_with_their_guards() {
        assert_snapshot!(at("warm"), @"
        **Arrow** · in 1 transition of the machine

        - `Low -- up / hum -> High`, if `[warm]` holds

        No test controls `warm`, which may hold or not.
        ");
    }

    #[test]
    fn what_rests_on_a_guard_says_so() {
        for part in ["Low", "up", "hum"] {
            assert!(at(part).contains("rests on the guard `[warm]`"), "{}", at(part));
        }
        assert!(!at("press").contains("guard"));
    }
}
