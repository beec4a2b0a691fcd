use homing_core::Cancel;
use insta::assert_snapshot;
use serde::de::DeserializeOwned;
use serde_json::json;

use super::*;
use crate::testing::{BLIND_LAMP, LAMP, PAPER, PARTIAL_TRAP, cursor, snapshot};

const TEST: &str = "test t {\nt0 -- look / dark => off\n$0t0 -- look / light -> t1\nt1 -- press / click => off\n}\n";

fn request<T: DeserializeOwned>(json: Value) -> T {
    serde_json::from_value(json).unwrap()
}

/// A range is drawn as the text in it.
fn ask(method: &str, text: &str, json: Value) -> View {
    let (snapshot, cancel) = (snapshot(text), Cancel::default());
    let locate = |span: Span| Value::from(&text[span.range()]);
    match method {
        "machine" => machine(&snapshot, &request(json), &locate),
        "witness" => witness(&snapshot, &request(json), &locate, &cancel),
        "test" => test(&snapshot, &request(json), &locate, &cancel),
        "pairs" => pairs(&snapshot, &request(json), &cancel),
        "play" => play(&snapshot, &request(json), &cancel),
        _ => convert(&snapshot, &request(json), &cancel),
    }
}

fn view(method: &str, text: &str, json: Value) -> Value {
    ask(method, text, json).unwrap().unwrap()
}

fn ring(states: usize) -> String {
    (0..states).map(|it| format!("s{it} -- x / 0 -> s{}\n", (it + 1) % states)).collect()
}

#[test]
fn an_unreadable_text_has_no_view() {
    let json = json!({"row": 0, "column": 0, "rows": 1, "columns": 1, "to": "fsm"});
    for method in ["machine", "witness", "test", "pairs", "play", "convert"] {
        assert_eq!(ask(method, "a --", json.clone()), Ok(None));
        assert!(ask(method, "", json.clone()).unwrap().is_some());
    }
}

#[test]
fn parallel_edges_are_merged() {
    assert_snapshot!(view("machine", "initial a\na -- x, y / 0 -> a\n", json!({})), @r#"{"states":[{"name":"a","initial":true,"range":"a"}],"edges":[{"source":"a","target":"a","labels":[{"input":"x","output":"0","range":"a -- x, y / 0 -> a"},{"input":"y","output":"0","range":"a -- x, y / 0 -> a"}]}],"totalStates":1,"tests":[],"neighbourhoodOf":null}"#);
}

#[test]
fn a_large_machine_gives_the_neighbourhood_of_the_focus() {
    let drawn = view("machine", &ring(50), json!({"focus": "s7", "maxStates": 4, "maxEdges": 9}));
    let names = |list: &str, key: &str| {
        json!(drawn[list].as_array().unwrap().iter().map(|it| &it[key]).collect::<Vec<_>>())
    };
    assert_eq!(names("states", "name"), json!(["s7", "s8", "s6", "s9"]));
    assert_eq!(names("edges", "source"), json!(["s6", "s7", "s8"]));
    assert_eq!((&drawn["neighbourhoodOf"], &drawn["totalStates"]), (&json!("s7"), &json!(50)));
    assert_eq!(
        view("machine", &ring(50), json!({"focus": "gone", "maxEdges": 3}))["neighbourhoodOf"],
        "s0"
    );
}

#[test]
fn the_cursor_is_on_a_state_or_a_step() {
    let at = |fixture: &str| {
        let (text, span) = cursor(fixture);
        state_at(&snapshot(&text), span.start()).unwrap().unwrap()
    };
    assert_eq!(
        at(&LAMP.replacen("-> on", "-> $0on", 1)),
        json!({"state": "on", "row": 1, "step": null})
    );
    assert_eq!(at(&LAMP.replacen("click", "$0click", 1))["state"], "off");
    assert_eq!(
        at(&format!("{LAMP}{TEST}")),
        json!({"state": null, "row": null, "step": {"test": "t", "index": 0}})
    );
}

#[test]
fn a_witness_comes_with_its_transitions() {
    assert_snapshot!(view("witness", BLIND_LAMP, json!({})), @r#"{"witness":{"nodes":[{"states":["off","on"],"on":{"press":{"output":"click","node":0}}}]},"totalNodes":1,"transitions":[{"source":"off","input":"press","output":"click","target":"on","range":"off -- press / click -> on"},{"source":"on","input":"press","output":"click","target":"off","range":"on -- press / click -> off"}]}"#);
    assert_eq!(
        view("witness", PARTIAL_TRAP, json!({}))["witness"]["nodes"][0]["states"],
        json!(["a", "b", "c"])
    );
    assert_eq!(view("witness", LAMP, json!({"states": ["on", "off"]}))["witness"], Value::Null);
    let cut = view("witness", &ring(61), json!({"maxNodes": 2}));
    assert_eq!(
        (cut["witness"]["nodes"].as_array().unwrap().len(), &cut["totalNodes"]),
        (2, &json!(61))
    );
}

#[test]
fn an_unknown_state_is_refused_with_the_nearest() {
    assert_snapshot!(ask("witness", LAMP, json!({"states": ["of"]})).unwrap_err(), @"the machine has no state `of`; did you mean `off`?");
}

#[test]
fn a_derived_test_has_each_step_s_states() {
    assert_snapshot!(view("test", LAMP, json!({"goto": "off", "maxSteps": 1})), @r#"{"test":{"height":2,"shortest":true,"steps":[{"input":"look","on":{"dark":{"state":"off"},"light":{"step":1}},"states":["off","on"],"stateCount":2}],"lower_bound":2},"totalSteps":2,"verdict":"homing"}"#);
    assert_eq!(view("test", BLIND_LAMP, json!({}))["verdict"], "not-homing");
}

#[test]
fn a_test_of_the_file_has_its_names_and_places() {
    let text = format!("{LAMP}{}", TEST.replace("$0", ""));
    assert_snapshot!(view("test", &text, json!({"name": "t"}))["test"]["steps"][1], @r#"{"input":"press","on":{"click":{"state":"off"}},"states":["on"],"stateCount":1,"name":"t1","range":"t1"}"#);
    let wrong = view("test", &text.replace("click => off", "click => on"), json!({"name": "t"}));
    assert_eq!(wrong["verdict"], "invalid");
    assert!(wrong["message"].as_str().unwrap().contains("started in `on`"));
}

#[test]
fn the_matrix_is_cut_to_the_window() {
    let window =
        |text, row| view("pairs", text, json!({"row": row, "column": 0, "rows": 9, "columns": 9}));
    assert_snapshot!(window(PAPER, 1), @r#"{"states":3,"rowNames":["2","3"],"columnNames":["1","2","3"],"maxHeight":2,"cells":[2,0,1,1,1,0]}"#);
    assert_eq!(window(BLIND_LAMP, 0)["cells"], json!([0, -1, -1, 0]));
    assert!(
        ask("pairs", &ring(300), json!({"row": 0, "column": 0, "rows": 300, "columns": 300}))
            .is_err()
    );
}

#[test]
fn the_user_plays_the_system_against_a_test() {
    assert_snapshot!(view("play", LAMP, json!({})), @r#"{"role":"system","trace":[],"possible":["off","on"],"possibleCount":2,"done":false,"input":"look","outputs":["dark","light"],"inputs":[]}"#);
    assert_snapshot!(view("play", LAMP, json!({"moves": [{"input": "look", "output": "dark"}]})), @r#"{"role":"system","trace":[{"input":"look","output":"dark"}],"possible":["off"],"possibleCount":1,"done":true,"input":null,"outputs":[],"inputs":[]}"#);
    assert_snapshot!(ask("play", LAMP, json!({"moves": [{"input": "look", "output": "click"}]})).unwrap_err(), @"no state that is possible at this point gives `look / click`");
}

#[test]
fn the_user_plays_the_tester_against_a_witness() {
    assert_snapshot!(view("play", BLIND_LAMP, json!({"moves": [{"input": "press"}]})), @r#"{"role":"tester","trace":[{"input":"press","output":"click"}],"possible":["off","on"],"possibleCount":2,"done":false,"input":null,"outputs":[],"inputs":["press"]}"#);
    assert_snapshot!(ask("play", PARTIAL_TRAP, json!({"moves": [{"input": "x"}]})).unwrap_err(), @"`x` is not defined in every state that is possible at this point");
}
