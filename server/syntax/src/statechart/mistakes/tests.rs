use crate::statechart::testing::{mermaid, plantuml, scxml};
use crate::testing::model;
use crate::{Format, Model, ReadOptions, read};

/// Each mistake's code and headline.
fn listed(model: &Model) -> Vec<String> {
    let problems = model.mistakes.iter().map(|it| &it.problem);
    problems.map(|it| format!("{}: {}", it.code.as_str(), it.message.headline)).collect()
}

#[track_caller]
fn check(model: &Model, expected: &[&str]) {
    let listed = listed(model);
    let are_alike = listed.iter().zip(expected).all(|(listed, part)| listed.contains(part));
    assert!(listed.len() == expected.len() && are_alike, "{listed:#?}");
}

fn uninvited(statements: &str) -> Model {
    let text = format!("stateDiagram\n{}\n", statements.replace(" | ", "\n"));
    read(&text, Format::Mermaid, &ReadOptions { is_uninvited: true, ..Default::default() }).unwrap()
}

const LOOP: &str =
    "[*] --> Waiting | Waiting --> Running : start [ok] | Running --> Waiting : stop";

#[test]
fn a_misspelt_state_is_the_only_mistake_on_either_end_of_an_arrow() {
    let slip = "misspelt-name: the state `Wating` is used only here";
    for more in
        ["Running --> Wating : fail", "Wating --> Off : quit | Off --> [*]", "Wating : idle"]
    {
        check(&mermaid(&format!("{LOOP} | {more}")), &[slip]);
        check(&uninvited(&format!("{LOOP} | {more}")), &[slip]);
    }
    check(
        &mermaid("[*] --> Wating | Waiting --> Run : go | Run --> Run : on | Run --> [*] : x"),
        &[slip],
    );
    let twice = format!("{LOOP} | Running --> waiting : fail | waiting --> Running : retry");
    check(&mermaid(&twice), &["`waiting` differs from `Waiting` only in case"]);
    let block = format!("{LOOP} | state Runing {{ | [*] --> A | A --> B : e | }}");
    check(&mermaid(&block), &["the state `Runing` is used only here"]);
}

#[test]
fn like_names_that_are_meant_apart_are_no_mistake() {
    for more in [
        "state Running { | [*] --> running | running --> Paused : p | Paused --> running : p | }",
        "Running --> Waiting : starts | Running --> Running : start",
        "Waiting --> Waiting : Start | Running --> Running : start",
        "Running --> Waiting : upload | Waiting --> Running : upload | Running --> Off : unload | Off --> [*]",
        "Waiting --> Waiting : look | Running --> Running : lock",
    ] {
        check(&mermaid(&format!("{LOOP} | {more}")), &[]);
    }
}

#[test]
fn another_form_of_a_state_s_name_is_a_slip_only_if_its_ending_is_dropped() {
    check(&uninvited("[*] --> Save | Save --> Saved : ok"), &["`Saved` has no way out"]);
    check(&uninvited("[*] --> Send | Send --> Sent : ok"), &["`Sent` has no way out"]);
    check(
        &uninvited("[*] --> Closed | Closed --> Open : a | Open --> Close : b"),
        &["the state `Close` is used only here"],
    );
}

#[test]
fn misspelt_names_are_found_in_every_format() {
    let states = "<state id='a'><transition event='hold' target='b'/></state>\
                  <state id='b'><transition event='hold' target='c'/></state>\
                  <state id='c'><transition event='Hold' target='a'/></state>";
    check(&scxml(states), &["the event `Hold` differs from `hold` only in case"]);
    let graph = "digraph { s [shape=point]; s -> Waiting; Waiting -> Run [label=\"go [ok]\"]; \
                 Run -> Waiting [label=stop]; Run -> Wating [label=fail] }";
    check(&model(Format::Dot, graph), &["the state `Wating`"]);
    let table = "state,event,next state\nA,cancel,B\nB,cancel,C\nC,cancle,A\n";
    check(&model(Format::Csv, table), &["the event `cancle`"]);
}

#[test]
fn a_line_that_is_not_understood_leaves_only_misspellings() {
    let model = uninvited(&format!(
        "{LOOP} | Running --> Wating : a | Running --> Off : b | Off => Running"
    ));
    assert!(model.is_guest && !model.is_readable());
    check(&model, &["misspelt-name"]);
}

#[test]
fn a_dead_end_is_a_leaf_that_nothing_leaves() {
    let jam = format!("{LOOP} | Running --> Jammed : jam");
    check(&mermaid(&jam), &["dead-end: `Jammed` has no way out"]);
    for more in ["Jammed --> [*]", "Jammed --> Jammed : kick", "Jammed : internal: kick / rattle"] {
        check(&mermaid(&format!("{jam} | {more}")), &[]);
    }
    let inner = "[*] --> On | state On { | [*] --> A | A --> B : e | ";
    check(&mermaid(&format!("{inner}A --> [*] : f | }}")), &["`B` has no way out"]);
    check(&mermaid(&format!("{inner}}} | On --> On : reset")), &[]);
    let beside = "-- | [*] --> C | C --> Off : f | } | Off --> On : g";
    check(&plantuml(&format!("state Off | {inner}{beside}")), &[]);
    check(
        &scxml("<state id='a'><transition event='e' target='b'/></state><state id='b'/>"),
        &["`b`"],
    );
    check(&scxml("<state id='a'><transition event='e' target='b'/></state><final id='b'/>"), &[]);
}

#[test]
fn a_composite_needs_a_start_only_if_it_is_entered_by_its_border() {
    let block = "state On { | High --> Low : down | Low --> High : up | } | On --> Off : power";
    let expected = ["no-initial-state: nothing says in which state `On` starts"];
    check(&mermaid(&format!("[*] --> Off | Off --> On : power | {block}")), &expected);
    check(&uninvited(&format!("[*] --> Off | Off --> On : power | {block}")), &expected);
    check(&mermaid(&format!("[*] --> Off | Off --> Low : power | {block}")), &[]);
    // That `A` cuts off `B` follows from the same cause.
    check(
        &mermaid("[*] --> On | state On { | state A | B --> A : e | } | On --> [*] : f"),
        &expected,
    );
    let regions = "[*] --> On | state On { | [*] --> A | -- | B --> C : e | C --> B : e | }";
    check(&mermaid(regions), &["a region of `On`"]);
}

#[test]
fn an_arrow_of_a_composite_is_never_taken_if_all_its_states_take_the_event() {
    let chart = |inner: &str| {
        mermaid(&format!(
            "[*] --> On | state On {{ | [*] --> A | A --> B : stop | {inner} | }} | \
             On --> Off : stop | Off --> On : go"
        ))
    };
    let expected = ["never-taken: this is never taken, since each state in `On` takes its event"];
    check(&chart("B --> A : stop"), &expected);
    check(&chart("B --> A : stop [g] | B --> B : stop [!g]"), &expected);
    check(&chart("B --> A : stop [g] | B --> B : stop [else]"), &expected);
    check(&chart("B --> A : stop [g]"), &[]);
    check(&chart("B --> A : back"), &[]);
}

#[test]
fn in_scxml_a_wider_event_beats_a_later_one() {
    let chart = |first: &str, second: &str| {
        scxml(&format!(
            "<state id='a'><transition event='{first}'/><transition event='{second}'/></state>"
        ))
    };
    for (first, second) in [("e", "e"), ("e", "e.f"), ("*", "e")] {
        check(&chart(first, second), &["the first one written wins"]);
    }
    for (first, second) in [("e.f", "e"), ("e", "*"), ("e", "ef")] {
        check(&chart(first, second), &[]);
    }
}

#[test]
fn what_another_mistake_cuts_off_is_not_unreachable_too() {
    let endless =
        "[*] --> On | state On { | [*] --> A | A --> B : e | B --> A : e | } | On --> [*]";
    check(&mermaid(endless), &["`On` never completes"]);
    check(&mermaid("[*] --> A | A --> A : e | A --> B : e | B --> A : f"), &["never-taken"]);
    // `no-outputs` says that this chart has no event.
    check(&mermaid("[*] --> A | A --> B | A --> C | B --> [*] | C --> [*]"), &[]);
}

#[test]
fn an_unreachable_state_stands_for_those_after_it() {
    let model = mermaid(&format!("{LOOP} | B --> C : e | A --> B : e | C --> Waiting : e"));
    check(&model, &["unreachable-state: `A` is never entered"]);
    assert_eq!(
        model.mistakes[0].problem.message.notes,
        ["nor are `B` and 1 more, which come after it"]
    );
    let counted =
        "%% homing: variable n = 0 | Running --> A : e [n > 0] | A --> B : e | B --> Waiting : e";
    check(&mermaid(&format!("{LOOP} | {counted}")), &["`A` is never entered"]);
}

#[test]
fn a_guest_has_only_the_mistakes_of_every_reading() {
    for more in [
        "Running --> Running : stop",
        "Running --> Done : finish",
        "AnyState --> Waiting : reset",
        "state Other { | [*] --> A | A --> B : e | B --> A : e | }",
        "state Running { | [*] --> A | A --> B : e | B --> A : e | } | Running --> [*]",
    ] {
        let chart = format!("{LOOP} | {more}");
        assert_eq!(mermaid(&chart).mistakes.len(), 1, "{more}");
        check(&uninvited(&chart), &[]);
    }
    check(&uninvited(&format!("{LOOP} | Running --> Running : e [a && !a]")), &["cannot hold"]);
    check(&uninvited(&format!("{LOOP} | Lost --> Running : e")), &["`Lost` is never entered"]);
}

#[test]
fn a_sure_action_or_an_option_ends_being_a_guest() {
    let is_guest = |more: &str| uninvited(&format!("{LOOP} | {more}")).is_guest;
    assert!(is_guest("%% a comment") && is_guest("Waiting --> Running : sign in / sign up"));
    assert!(!is_guest("%% homing: hide log") && !is_guest("Running : entry / hum"));
    assert!(!mermaid(LOOP).is_guest);
}

#[test]
fn they_are_found_without_flattening() {
    let text = format!("stateDiagram\n{}\nRunning --> Wating : fail", LOOP.replace(" | ", "\n"));
    let options = ReadOptions { stops_before_flattening: true, ..Default::default() };
    let early = read(&text, Format::Mermaid, &options).unwrap();
    assert!(early.statechart.is_none() && early.mistakes.len() == 1);
    assert_eq!(early.mistakes, model(Format::Mermaid, &text).mistakes);
}
