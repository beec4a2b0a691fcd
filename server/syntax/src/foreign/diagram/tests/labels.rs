//! How labels and descriptions are taken apart.

use crate::statechart::testing::{check, check_error, check_only, mermaid, plantuml};
use crate::testing::model;
use crate::{Action, Format, Model, Severity};

/// Each arrow but the first, as `events|guard|actions`.
fn parts(model: &Model) -> Vec<String> {
    let arrows =
        &model.statechart.as_ref().unwrap_or_else(|| panic!("{:?}", model.problems)).chart.arrows;
    let show = |arrow: &crate::Arrow| {
        let events: Vec<&str> = arrow.events.iter().map(|event| event.text.as_str()).collect();
        let actions: Vec<String> = arrow.actions.chunks(1).map(Action::text_of).collect();
        let guard = arrow.guard.as_ref().map_or("", |guard| &guard.text);
        format!("{}|{guard}|{}", events.join("&"), actions.join("&"))
    };
    arrows[1..].iter().map(show).collect()
}

#[test]
fn an_arrow_has_events_a_guard_and_an_action() {
    for (label, expected) in [
        ("e[g]/a", &["e|g|a"][..]),
        ("a, f(x, y), after(5s) / act();", &["a&f(x, y)&after(5s)||act()"]),
        ("a [g], b [h] / x", &["a|g|x", "b|h|x"]),
        ("e [n / 2 > v[0]] / n = n / 2", &["e|n / 2 > v[0]|n = n / 2"]),
        ("say(\"a / b\") / ok", &["say(\"a / b\")||ok"]),
        ("GET /a/b / 200", &["GET /a/b||200"]),
        ("open http://x/y", &["open http://x/y||"]),
        ("POST .../done (late)", &["POST .../done (late)||"]),
        ("cd ../up / ok", &["cd ../up||ok"]),
        ("wait.../ok", &["wait...||ok"]),
        ("on/off / click", &["on/off||click"]),
        ("e [g] /a", &["e|g|a"]),
        ("[g] OR\\n[h] and [i] / a", &["|g || h && i|a"]),
        ("e [a || b] [c] / x", &["e|(a || b) && c|x"]),
        ("/n = n / 2", &["||n = n / 2"]),
        ("a/b\\n--\\nsend ack", &["a/b||send ack"]),
        ("card\\nin\\n[ok]\\n/beep", &["card in|ok|beep"]),
        ("a / 1\\nb [g] / 2", &["a||1", "b|g|2"]),
        ("e / {\\n  x = a / b;\\n  y = c / d;\\n}", &["e||x = a / b; y = c / d"]),
        ("<b>e</b> [a<b && c>d] / <color:red>**x**</color> <U+0041>", &["e|a<b && c>d|x A"]),
        ("e / raise barrier; raise(e)", &["e||raise barrier&raise e"]),
    ] {
        let model = plantuml(&format!("[*] --> S | A --> B : {label} | S : entry / x"));
        assert_eq!(parts(&model), expected, "{label}");
    }
}

#[test]
fn a_bar_between_spaces_parts_transitions() {
    for (label, expected) in [
        ("a | b / x", &["a||x", "b||x"][..]),
        ("a [g] | b, c [h] | d", &["a|g|", "b&c|h|", "d||"]),
        ("a / 1 | b / 2", &["a||1", "b||2"]),
        ("e [g] | [h] / x = a | b", &["e|g || h|x = a | b"]),
        ("FIN|ACK / f(a | b)", &["FIN|ACK||f(a | b)"]),
    ] {
        let text = format!("stateDiagram\n[*] --> S\nA --> B : {label}\nS : entry / x");
        assert_eq!(parts(&model(Format::Mermaid, &text)), expected, "{label}");
    }
}

#[test]
fn what_pytransitions_draws_is_read_as_it_runs() {
    let text = r#"stateDiagram-v2
        state "locked\n- enter:\n  + lock\n  + dim" as locked
        Class locked s_active
        state "open\n- enter:\n  + green\n- exit:\n  + red\n- timeout(5s) -> (ring)" as open
        locked --> open: coin | kick [weak]
        open --> locked: push
        open --> open: ping [internal] | poll [internal] [awake] | reset
        [*] --> locked"#;
    let model = model(Format::Mermaid, text);
    check(
        &model,
        &[
            "locked coin/green open",
            "locked kick/- locked",
            "locked kick/green open",
            "open ping/- open",
            "open poll/- open",
            "open push/red; lock; dim locked",
            "open reset/red; green open",
        ],
    );
    assert_eq!(model.label(model.find_state("open").unwrap()), None);
}

#[test]
fn a_description_has_behaviour_or_prose() {
    for (description, output) in [
        ("entry / a", "a"),
        ("Entry: a();", "a()"),
        ("enter /a", "a"),
        ("on entry: / a", "a"),
        ("<b>ENTRY</b> / a", "a"),
        ("The door is open\\nentry / a\\ndo / hum\\nentry / b", "a; b"),
        ("do / a", "-"),
        ("comment / a", "-"),
        ("waits for I/O", "-"),
        ("up to 10 km/h (slow)", "-"),
        ("entry is free", "-"),
    ] {
        let model = plantuml(&format!("[*] --> A | A --> B : go | B : {description}"));
        check(&model, &[&format!("A go/{output} B")]);
    }
    for description in ["e / a", "e/a", "Internal: e / a", "e [g] / a\\ne [!g] / a"] {
        check(&plantuml(&format!("[*] --> A | A : {description}")), &["A e/a A"]);
    }
    check(&plantuml("A --> B : e | state \"Busy\\nentry [g] / a\" as B"), &["A e/- B", "A e/a B"]);
    check_error(&plantuml("[*] --> A | A : e / defer"), "deferred");
}

#[test]
fn what_may_be_misread_gets_a_warning() {
    for (model, part) in [
        (
            plantuml("[*] --> A | A --> B : run /start()"),
            "all of `run /start()` is read as the event",
        ),
        (plantuml("[*] --> A | A --> B : run [g / a"), "all of `run [g`"),
        (plantuml("[*] --> A | A : [g] / a"), "no event"),
        (mermaid("A --> B : e / a(); b()"), "Mermaid ends the label here"),
        (mermaid("A --> B : e / a %% why"), "as Mermaid reads it"),
        (plantuml("A --> B : e / a [g] | A : entry / b"), "all of `a [g]` is read as the action"),
        (mermaid("A --> B : e / direction LR"), "Mermaid takes the whole line"),
        (mermaid("A --> B : a/0, b/1"), "one transition"),
    ] {
        check_only(&model, Severity::Warning, part);
    }
}

#[test]
fn the_preprocessor_is_refused_where_it_would_change_the_machine() {
    let chart = "[*] --> A | A --> B : e [g] / a";
    check_error(
        &plantuml(&format!("!define GO(x) A --> x | {chart} | GO(C)")),
        "`GO` is a preprocessor macro",
    );
    check_error(&plantuml(&format!("!$next = \"C\" | {chart} | B --> $next")), "`$next`");
    check_error(&plantuml(&format!("{chart} | !ifdef X | B --> C | !endif")), "`!ifdef`");
    check_error(&plantuml(&format!("{chart} | !include more.puml")), "`!include`");
    check_only(&plantuml(&format!("{chart} | !include theme.puml")), Severity::Warning, "not run");
    let colours = format!(
        "!define RED f00 | !procedure $unused() | X --> Y | !endprocedure | {chart} | state B #RED"
    );
    check(&plantuml(&colours), &["A e/- A", "A e/a B"]);
}
