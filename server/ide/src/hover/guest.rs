//! What a hover says of a guest: what is drawn, and nothing of outputs or homing.

use homing_report::Markup;
use homing_report::words::count;
use homing_syntax::{Arrow, Chart, NodeId, NodeKind, Span, abridged};

use super::bullets::bullets;

/// The arrows of the state or the event that is named at `offset`.
pub(super) fn arrows(chart: &Chart, markup: Markup, offset: usize) -> Option<(Span, Vec<String>)> {
    let section = |words: &str, has: &dyn Fn(&Arrow) -> bool| {
        let all: Vec<&Arrow> = chart.arrows.iter().filter(|arrow| has(arrow)).collect();
        let lines = bullets(all.iter().map(|arrow| markup.code(&drawn(chart, arrow))));
        format!("{} {words}\n\n{lines}", count(all.len(), "arrow")).trim_end().to_owned()
    };
    let heading = |noun: &str, name: &str| {
        format!("{} {}", markup.strong(noun), markup.code(&abridged(name)))
    };
    if let Some((span, node)) = chart.node_at(offset) {
        let noun = if chart.nodes[node].kind.is_state() { "State" } else { "Pseudo-state" };
        let incoming = section("in", &|arrow| arrow.targets.contains(&node));
        let outgoing = section("out", &|arrow| arrow.source == node);
        return Some((span, vec![heading(noun, name(chart, node)), incoming, outgoing]));
    }
    let event = chart.arrows.iter().flat_map(|it| &it.events).find(|it| it.span.touches(offset))?;
    let taking = section("with it", &|arrow| arrow.events.iter().any(|it| it.text == event.text));
    Some((event.span, vec![heading("Event", &event.text), taking]))
}

/// As in `Idle → Busy : start [ready]`.
fn drawn(chart: &Chart, arrow: &Arrow) -> String {
    let targets: Vec<&str> = arrow.targets.iter().map(|&it| name(chart, it)).collect();
    let events: Vec<&str> = arrow.events.iter().map(|it| it.text.as_str()).collect();
    let parts = [
        Some(abridged(name(chart, arrow.source))),
        (!targets.is_empty()).then(|| format!("→ {}", abridged(&targets.join(", ")))),
        (!events.is_empty() || arrow.guard.is_some()).then(|| ":".to_owned()),
        (!events.is_empty()).then(|| abridged(&events.join(", "))),
        arrow.guard.as_ref().map(|guard| format!("[{}]", abridged(&guard.text))),
    ];
    parts.into_iter().flatten().collect::<Vec<_>>().join(" ")
}

fn name(chart: &Chart, node: NodeId) -> &str {
    match (chart.nodes[node].name.as_str(), chart.nodes[node].kind) {
        ("", NodeKind::History) => "[H]",
        ("", NodeKind::DeepHistory) => "[H*]",
        ("", _) => "[*]",
        (name, _) => name,
    }
}

#[cfg(test)]
mod tests {
    use homing_report::Markup;
    use insta::assert_snapshot;

    use crate::hover;
    use crate::testing::snapshot_with;

    const PAGE: &str = "```mermaid\nstateDiagram\nX --> Y : e / 1\n```\nIdle is prose.\n\n\
        ```mermaid\nstateDiagram-v2\n[*] --> Idle\nIdle --> Busy : start [ready]\nBusy --> Busy : start\n```\n";

    fn at(part: &str) -> Option<String> {
        let snapshot = snapshot_with("a.md", PAGE, serde_json::json!({}));
        let offset = PAGE.find(part).unwrap();
        Some(hover(snapshot.parsed(), Some(&snapshot), offset, Markup::Plain)?.text)
    }

    #[test]
    fn any_diagram_of_a_page_has_hovers_and_a_guest_has_no_verdict_in_them() {
        assert_snapshot!(at("Idle -->").unwrap(), @"
        State `Idle`

        1 arrow in

        - `[*] → Idle`

        1 arrow out

        - `Idle → Busy : start [ready]`
        ");
        assert!(at("start").unwrap().starts_with("Event `start`\n\n2 arrows with it"));
        assert!(at("stateDiagram-v2").unwrap().starts_with("read as a statechart"));
        assert!(at("X -->").unwrap().contains("The machine is"));
        assert_eq!(at("Idle is"), None);
    }
}
