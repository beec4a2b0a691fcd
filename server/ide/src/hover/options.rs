//! What a hover says of a statechart's variables, and of the conditions that a test controls.

use std::collections::BTreeMap;

use homing_core::{InputId, StateId};
use homing_report::words::{Words, count, list};
use homing_syntax::{Span, Statechart, abridged};

use super::bullets::bullets;

/// The values that the variables have in a state of the machine.
pub(super) fn values(words: Words<'_>, statechart: &Statechart, state: StateId) -> Option<String> {
    let all: Vec<String> = statechart.values(state).map(|it| words.markup.code(&it)).collect();
    let total = all.len();
    (total > 0).then(|| format!("Here {}.", list(all.into_iter(), total, "and")))
}

/// The variable that is named at `offset`: each of its values, and the states that have it.
pub(super) fn variable(
    words: Words<'_>,
    statechart: &Statechart,
    text: &str,
    offset: usize,
) -> Option<(Span, Vec<String>)> {
    let is_in_name = |char: char| char.is_alphanumeric() || "_.$".contains(char);
    let start = text[..offset].trim_end_matches(is_in_name).len();
    let end = text.len() - text[offset..].trim_start_matches(is_in_name).len();
    let (name, mut states) = (&text[start..end], words.model.machine.states());
    let is_its_value = |it: String| it.split_once('=').is_some_and(|(own, _)| own == name);
    let position = statechart.values(states.next()?).position(is_its_value)?;
    let mut by_value: BTreeMap<String, Vec<StateId>> = BTreeMap::new();
    for state in words.model.machine.states() {
        by_value.entry(statechart.values(state).nth(position)?).or_default().push(state);
    }
    // The machine's states are numbered as a run meets them, so a counter's values come in order.
    let mut groups = Vec::from_iter(by_value);
    groups.sort_by_key(|(_, states)| states[0]);
    let heading = format!("{} {}", words.markup.strong("Variable"), words.markup.code(name));
    let line = |(value, states): &(String, Vec<StateId>)| {
        format!("{} in {}", words.markup.code(value), words.all_of(states))
    };
    Some((Span::new(start, end), vec![heading, bullets(groups.iter().map(line))]))
}

/// The event that is written at `offset`, if controlled conditions make several inputs of it.
pub(super) fn event(
    words: Words<'_>,
    statechart: &Statechart,
    offset: usize,
) -> Option<(Span, Vec<String>)> {
    let mut events = statechart.chart.arrows.iter().flat_map(|arrow| &arrow.events);
    let event = events.find(|event| event.span.touches(offset))?;
    let all = (0..words.model.machine.input_count()).map(InputId::new);
    let inputs: Vec<_> = all.filter(|&it| statechart.stimulus(it).event == event.text).collect();
    let conditions = controlled(words, statechart, inputs.iter().copied())?;
    let name = words.markup.code(&abridged(&event.text));
    let paragraphs = vec![
        format!("{} {name} · {}", words.markup.strong("Event"), count(inputs.len(), "input")),
        format!("A test decides {conditions}, and then sends it. Each choice is an input:"),
        bullets(inputs.iter().map(|&input| words.input(input))),
    ];
    Some((event.span, paragraphs))
}

/// Who decides the conditions of the arrow at `arrow`, whose transitions have these inputs.
pub(super) fn deciders(
    words: Words<'_>,
    statechart: &Statechart,
    arrow: Span,
    inputs: impl Iterator<Item = InputId>,
) -> impl Iterator<Item = String> {
    let free = statechart.free_conditions().iter().filter(|it| arrow.touches(it.span.start()));
    let free = listed(words, free.map(|it| it.text.as_str()))
        .map(|it| format!("No test controls {it}, which may hold or not."));
    let controlled = controlled(words, statechart, inputs)
        .map(|it| format!("A test decides {it} before it sends the event."));
    controlled.into_iter().chain(free)
}

fn controlled(
    words: Words<'_>,
    statechart: &Statechart,
    inputs: impl Iterator<Item = InputId>,
) -> Option<String> {
    let conditions = inputs.flat_map(|input| &statechart.stimulus(input).conditions);
    listed(words, conditions.map(|(text, _)| text.as_str()))
}

/// The different conditions among these, unless there are none.
fn listed<'a>(words: Words<'_>, conditions: impl Iterator<Item = &'a str>) -> Option<String> {
    let mut seen = rustc_hash::FxHashSet::default();
    let different: Vec<&str> = conditions.filter(|it| seen.insert(*it)).collect();
    let shown = different.iter().map(|it| words.markup.code(&abridged(it)));
    (!different.is_empty()).then(|| list(shown, different.len(), "and"))
}

#[cfg(test)]
mod tests {
    use homing_report::Markup;
    use homing_report::testing::snapshot_with;
    use insta::assert_snapshot;

    use crate::hover;

    const CHART: &str = "stateDiagram-v2
%% homing: variable tries = 0
%% homing: control pinOk
[*] --> Idle
Idle --> Pin : card [online] / tries = 0
Pin --> Menu : enter [pinOk] / showMenu
Pin --> Pin : enter [!pinOk && tries < 1] / retry, tries++
Pin --> Idle : enter [!pinOk && tries >= 1] / swallow, tries = 0
Menu --> Idle : cancel / eject, tries = 0";

    /// The hover at the start of the last `part` of the chart.
    fn at(part: &str) -> String {
        let snapshot = snapshot_with("a.mmd", CHART, serde_json::json!({}));
        let offset = CHART.rfind(part).unwrap();
        hover(snapshot.parsed(), Some(&snapshot), offset, Markup::Markdown).unwrap().text
    }

    #[test]
    fn a_variable_lists_its_values_and_a_state_has_them() {
        assert_snapshot!(at("tries++"), @r#"
        **Variable** `tries`

        - `tries=0` in `Idle` and `"Pin {tries=0}"`
        - `tries=1` in `"Pin {tries=1}"`
        - `tries=0..1` in `Menu`
        "#);
        assert!(at("Menu -->").contains("Here `tries=0..1`."), "{}", at("Menu -->"));
    }

    #[test]
    fn an_event_with_controlled_conditions_lists_its_inputs() {
        assert_snapshot!(at("enter"), @r#"
        **Event** `enter` · 2 inputs

        A test decides `pinOk`, and then sends it. Each choice is an input:

        - `"enter [pinOk]"`
        - `"enter [!pinOk]"`
        "#);
    }

    #[test]
    fn a_guard_says_who_decides_it() {
        assert!(at("pinOk").ends_with("A test decides `pinOk` before it sends the event."));
        assert!(at("online").ends_with("No test controls `online`, which may hold or not."));
    }
}
