//! What a diagram means as a machine, where the random samples do not reach.

use crate::statechart::testing::{check, check_error, check_only, mermaid, plantuml};
use crate::testing::initial;
use crate::{Format, Kind, Model, ReadOptions, Severity, read};

/// The guards that each written transition rests on.
fn assumptions(model: &Model) -> Vec<String> {
    let statechart = model.statechart.as_ref().unwrap();
    let show = |index| {
        let all = statechart.origin(index).assumptions.iter();
        let guards: Vec<_> = all.map(|it| format!("{}={}", it.guard, it.holds)).collect();
        format!(
            "{}: {}",
            model.output_name(model.written[index].transition.output),
            guards.join(" ")
        )
    };
    (0..model.written.len()).map(show).collect()
}

#[test]
fn else_comes_last_wherever_it_is_written() {
    let model = plantuml("[*] --> A | A --> B : e [else] / no | A --> C : e [g] / yes");
    check(&model, &["A e/no B", "A e/yes C"]);
    assert_eq!(assumptions(&model), ["no: g=false", "yes: g=true"]);
}

#[test]
fn a_transition_keeps_the_guards_and_arrows_that_it_came_from() {
    let text = "[*] --> P | state P { | A --> A : e [n < 3] / a | A --> A : f [g] / x | A --> A : f [!g] / x | } | P --> P : e [h] / b";
    let model = plantuml(text);
    assert_eq!(
        assumptions(&model),
        ["a: n < 3=true", "-: n < 3=false h=false", "x: ", "b: n < 3=false h=true"]
    );
    let statechart = model.statechart.as_ref().unwrap();
    let taken = statechart.origin(0).arrows[0];
    assert_eq!(statechart.chart.arrows[taken].span, model.written[0].span);
}

#[test]
fn a_bare_arrow_out_of_a_choice_is_its_else() {
    let choice = "state c <<choice>> | [*] --> A | A --> c : e / a";
    check(
        &plantuml(&format!("{choice} | c --> B : / b | c --> C : [g] / c")),
        &["A e/a; b B", "A e/a; c C"],
    );
    check(
        &mermaid(&format!("{choice} | c --> B : if n < 0 | c --> C : if n >= 0")),
        &["A e/a B", "A e/a C"],
    );
    check(&mermaid(&format!("{choice} | c --> B | c --> C")), &["A e/a B", "A e/a C"]);
}

#[test]
fn an_arrow_into_a_choice_whose_guards_all_fail_is_not_taken() {
    let text = "[*] --> P | state P { | state c <<choice>> | state d <<choice>> | A --> c : e / a | c --> d | d --> B : [g] | } | P --> Q : e / outer";
    check(&plantuml(text), &["A e/a B", "A e/outer Q", "B e/outer Q"]);
    check_error(&plantuml("state c <<choice>> | A --> c : e / a"), "needs an arrow out");
}

#[test]
fn a_chart_that_cannot_start_is_an_error() {
    let text = "state c <<choice>> | [*] --> c | c --> A : [In(B)] | A --> B : e / a";
    check_error(&plantuml(text), "the start leads only to choices whose guards all fail");
}

#[test]
fn actions_come_in_the_order_in_which_borders_are_crossed() {
    let text = "[*] --> A | state P { | state in <<entryPoint>> | in --> B : / 3 | } | A --> in : e / 1 | P : entry / 2 | B : entry / 4";
    check(&plantuml(text), &["A e/1; 2; 3; 4 B"]);
}

#[test]
fn history_remembers_the_state_that_left_through_a_choice() {
    let text = "[*] --> P | state P { | state c <<choice>> | [*] --> A | A --> B : next | B --> c : out | } | c --> Q | Q --> P[H] : back / on";
    check(&plantuml(text), &["A next/- B", "B out/- Q", "Q back/on B"]);
}

#[test]
fn history_names_a_state_only_where_it_makes_a_difference() {
    let text = "[*] --> Off | state On { | [*] --> Low | Low --> High : up | } | On --> Off : off | Off --> On[H] : on";
    let model = plantuml(text);
    assert!(model.names(Kind::State).iter().eq(["Off", "Off (High)", "Low", "High"]));
    assert_eq!(initial(&model), Some("Off"));
    let drawn = text.replace("On[H]", "resume").replace("}", "state \"[H]\" as resume | }");
    assert_eq!(mermaid(&drawn).machine, model.machine);
    let never_read = plantuml(&format!("{} | Lost --> On[H] : on", text.replace("[H]", "")));
    assert!(never_read.names(Kind::State).iter().eq(["Off", "Low", "High"]));
}

#[test]
fn a_bare_arrow_from_a_state_with_an_end_waits_for_it() {
    let text = "[*] --> P | state P { | A --> [*] : a | -- | B --> [*] : b | } | P --> Q : / done";
    let expected =
        ["A+B a/- P.1.[*]+B", "A+B b/- A+P.2.[*]", "A+P.2.[*] a/done Q", "P.1.[*]+B b/done Q"];
    check(&mermaid(text), &expected);
}

#[test]
fn a_fork_into_states_side_by_side_makes_regions() {
    let text = "state f <<fork>> | state j <<join>> | [*] --> Idle | Idle --> f : go | f --> A : / 1 | f --> B : / 2 \
        | A --> A2 : a | A2 --> j | B --> j : b / 3 | j --> Idle : / 4 | B --> Idle : stop";
    let expected = [
        "A+B a/- A2+B",
        "A+B b/3 A+B.j",
        "A+B stop/- Idle",
        "A+B.j a/4 Idle",
        "A2+B b/3; 4 Idle",
        "A2+B stop/- Idle",
        "Idle go/1; 2 A+B",
    ];
    check(&mermaid(text), &expected);
    let crossing = "state f <<fork>> | [*] --> f | f --> A | f --> B | A --> B : e";
    check_error(&mermaid(crossing), "cannot be active together");
}

#[test]
fn a_join_of_alternatives_only_merges_them() {
    let text =
        "state j <<join>> | [*] --> A | A --> B : b | A --> j : e | B --> j : e | j --> C : / c";
    check(&mermaid(text), &["A b/- B", "A e/c C", "B e/c C"]);
}

#[test]
fn a_guard_with_no_event_gets_a_chance_after_every_event() {
    check(
        &plantuml("[*] --> A | A --> B : [late] / ring | B --> B : e"),
        &["A e/- A", "A e/ring B", "B e/- B"],
    );
}

#[test]
fn a_cycle_within_a_step_needs_a_way_out_and_no_action() {
    let start = "[*] --> S | S --> A : e";
    let endless = plantuml(&format!("{start} | A --> B | B --> A"));
    check_error(&endless, "no way out");
    check_error(&endless, "`A` -> `B`, then `B` -> `A`");
    check(&plantuml(&format!("{start} | A --> B | B --> C : [g] / c | B --> A")), &["S e/c C"]);
    let loud = format!("{start} | A --> B : / tick | B --> C : [g] | B --> A");
    check_error(&plantuml(&loud), "any number of times");
    check(&plantuml(&format!("{loud} | ' homing: hide tick")), &["S e/- C"]);
    check_error(&plantuml("[*] --> A | A : e / raise e; raise e"), "without end");
}

#[test]
fn a_choice_that_cannot_be_passed_is_no_way_out_of_a_cycle() {
    let text = "state c <<choice>> | [*] --> S | S --> A : e | A --> c | c --> Z : [In(Z)] | A --> B | B --> A";
    check_error(&plantuml(text), "no way out");
}

#[test]
fn hiding_drops_single_actions() {
    let text = "@startuml\n[*] --> A\nA --> B : e / log(1); beep(); n++\nB : entry / log(2)\nB --> A : e / n++\n' homing: hide n++\n@enduml";
    let options = ReadOptions { hide: vec!["log*".into()], ..ReadOptions::default() };
    check(&read(text, Format::Plantuml, &options).unwrap(), &["A e/beep() B", "B e/- A"]);
}

#[test]
fn an_arrow_that_is_never_taken_is_pointed_out() {
    let model = plantuml("[*] --> A | A --> B : e | A --> C : e, f");
    check(&model, &["A e/- B", "A f/- C"]);
    check_only(&model, Severity::Warning, "never taken on `e`");
}

#[test]
fn numbers_rank_arrows_and_a_parent_alias_stays_inside_its_parent() {
    check(&plantuml("[*] --> A | A --> B : 2. e | A --> C : 1. e [g]"), &["A e/- B", "A e/- C"]);
    let text = "state P { | state A | state B | state \"$parent_alias\" as any | } | any --> B : e | P : exit / never";
    let model = plantuml(text);
    check(&model, &["A e/- B", "B e/- B"]);
    assert_eq!(model.statechart.unwrap().unreached(), [0; 0]);
}

#[test]
fn a_chart_with_no_action_is_read_only_on_request() {
    let unasked = |text: &str| {
        let options = ReadOptions { skip_documentation: true, ..ReadOptions::default() };
        read(&format!("stateDiagram\n[*] --> A\n{text}"), Format::Mermaid, &options)
    };
    assert!(unasked("A --> B : go [g]\nB : do / work").is_err());
    assert!(unasked("A --> B : go\nB : entry / beep").unwrap().is_readable());
    assert!(!unasked("A --> B : go\nB => A").unwrap().is_readable());
    check(&mermaid("[*] --> A | A --> B : go"), &["A go/- B"]);
}
