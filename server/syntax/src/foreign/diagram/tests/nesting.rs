//! Which state a name means, and what holds it.

use super::warnings;
use crate::statechart::testing::{check, check_error, check_only, mermaid, plantuml};
use crate::{Model, Severity};

/// The path of each named state.
fn paths(model: &Model) -> Vec<String> {
    let chart = &model.statechart.as_ref().unwrap_or_else(|| panic!("{:?}", model.problems)).chart;
    let path = |node| {
        let names = chart.ancestry(node).map(|it| chart.nodes[it].name.as_str());
        let mut names: Vec<&str> = names.filter(|name| !name.is_empty()).collect();
        names.reverse();
        names.join(".")
    };
    (0..chart.nodes.len()).filter(|&it| !chart.nodes[it].name.is_empty()).map(path).collect()
}

#[test]
fn a_state_that_is_only_used_lies_where_its_notation_draws_it() {
    let text = "[*] --> A | A --> B : e | state P { | C --> B : e | }";
    assert_eq!(paths(&plantuml(text)), ["A", "B", "P", "P.C"]);
    assert_eq!(paths(&mermaid(text)), ["A", "P", "P.B", "P.C"]);
}

#[test]
fn a_declaration_or_a_start_puts_a_state_in_its_block() {
    for read in [plantuml, mermaid] {
        assert_eq!(paths(&read("[*] --> B | state P { | state B | }")), ["P", "P.B"]);
        assert_eq!(paths(&read("A --> B : e | state P { | [*] --> B | }")), ["A", "P", "P.B"]);
        let later = "state P { | [*] --> Q | } | state Q { | [*] --> R | }";
        assert_eq!(paths(&read(later)), ["P", "P.Q", "P.Q.R"]);
    }
}

#[test]
fn a_start_stays_in_its_block_but_may_lead_further_in() {
    let text = "[*] --> B | state P { | C --> B : e | }";
    assert_eq!(paths(&plantuml(text)), ["B", "P", "P.C"]);
    assert_eq!(paths(&mermaid(text)), ["P", "P.B", "P.C"]);
}

#[test]
fn a_declaration_at_the_top_yields_to_a_start_and_in_mermaid_to_any_use() {
    let used = "state B | state P { | C --> B : e | }";
    assert_eq!(paths(&plantuml(used)), ["B", "P", "P.C"]);
    assert_eq!(paths(&mermaid(used)), ["P", "P.B", "P.C"]);
    assert_eq!(paths(&plantuml("state B | state P { | [*] --> B | }")), ["P", "P.B"]);
}

#[test]
fn a_declaration_is_a_state_of_its_own_unless_it_is_about_a_block() {
    for read in [plantuml, mermaid] {
        let beside = "state B | state B { | state C | } | state P { | state B { | } | }";
        assert_eq!(paths(&read(beside)), ["B", "B.C", "P", "P.B"]);
        let only_block = "state P { | state B { | } | } | state Q { | state B | }";
        assert_eq!(paths(&read(only_block)), ["P", "P.B", "Q"]);
        let two = "state P { | state B | } | state Q { | [*] --> B | }";
        assert_eq!(paths(&read(two)), ["P", "P.B", "Q", "Q.B"]);
    }
}

#[test]
fn a_name_that_is_declared_with_dots_is_no_path() {
    let text = "state P { | state A | } | P.A --> B : e";
    assert_eq!(paths(&plantuml(text)), ["P", "P.A", "B"]);
    assert_eq!(paths(&plantuml(&format!("{text} | state P.A"))), ["P", "P.A", "P.A", "B"]);
}

#[test]
fn a_name_that_two_blocks_start_in_is_two_states() {
    let text = "[*] --> Off | state Off { | [*] --> Idle | } | state On { | [*] --> Idle | Idle --> Busy : e | }";
    for read in [plantuml, mermaid] {
        let model = read(&format!("{text} | Off.Idle --> On : on"));
        check(&model, &["Off.Idle on/- On.Idle", "On.Idle e/- Busy"]);
        check_error(&read(&format!("{text} | Idle --> On : on")), "2 states are named `Idle`");
        check_only(&model, Severity::Warning, "this `Idle` is read as a state of its own");
    }
}

#[test]
fn a_start_around_a_block_that_starts_in_the_same_name_means_that_state() {
    let lamp =
        "state Lamp { | [*] --> Off | Off --> On : press / click | On --> Off : press / clack | }";
    for read in [plantuml, mermaid] {
        for text in [
            format!("[*] --> Off | {lamp}"),
            format!("{lamp} | [*] --> Off"),
            format!("state Off | [*] --> Off | {lamp}"),
            format!("[*] --> Off | state Room {{ | [*] --> Off | {lamp} | }}"),
        ] {
            let model = read(&text);
            check(&model, &["Off press/click On", "On press/clack Off"]);
            assert_eq!(warnings(&model), [""; 0], "{text}");
        }
        let two = "[*] --> B | state P { | [*] --> B | } | state Q { | [*] --> B | }";
        assert_eq!(paths(&read(two)), ["B", "P", "P.B", "Q", "Q.B"]);
        let model = read("[*] --> Idle | Idle --> On : on | state On { | [*] --> Idle | }");
        check_only(&model, Severity::Warning, "this leads back to `Idle`");
    }
}

#[test]
fn a_block_stays_at_the_top_if_another_only_leads_to_it() {
    let text = |inner| {
        format!("[*] --> A | A --> Q : e | state Q {{ | B | }} | state P {{ | {inner} : f | }}")
    };
    let model = mermaid(&text("C --> Q"));
    assert_eq!(paths(&model), ["A", "Q", "Q.B", "P", "P.C"]);
    check_only(&model, Severity::Warning, "at the top, but Mermaid draws it in `P`");
    assert_eq!(paths(&mermaid(&text("Q --> C"))), ["A", "P", "P.Q", "P.Q.B", "P.C"]);
}

#[test]
fn a_likely_way_out_that_is_drawn_inside_gets_a_warning() {
    let block = "[*] --> P | state P { | [*] --> A | A --> B : e | }";
    for read in [plantuml, mermaid] {
        let model = read(&format!("{block} | P --> B : f"));
        check_only(&model, Severity::Warning, "`B` is read as lying in `P`");
        assert_eq!(warnings(&read(&format!("{block} | B --> C : f"))), [""; 0]);
    }
}

#[test]
fn the_whole_diagram_may_have_regions() {
    check(
        &plantuml("[*] --> A | A --> B : e / 1 | -- | [*] --> C | C --> C : e / 2"),
        &["A+C e/1; 2 B+C", "B+C e/2 B+C"],
    );
}

#[test]
fn braces_must_match() {
    check_error(&plantuml("[*] --> A | state A { | B --> C : e"), "expected `}`");
    check_error(&plantuml("[*] --> A | }"), "closes no state");
    check_error(&plantuml("state A { | [*] --> A | }"), "inside that state");
    check(&mermaid("state P { A --> B } | state Q | { | C | } | P --> Q : e"), &["B e/- C"]);
}

#[test]
fn different_configurations_never_share_a_name() {
    let text = "[*] --> P | state P { | state a | -- | state b | } | P --> \"a+b\" : e";
    check(&plantuml(text), &["a+b e/- a+b (2)"]);
}
