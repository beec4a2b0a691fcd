use homing_core::Cancel;
use homing_report::{Failure, Settings};
use insta::assert_snapshot;
use serde_json::{Value, json};

use super::*;
use crate::Document;
use crate::testing::{BLIND_LAMP, LAMP, PAPER, PARTIAL_TRAP, analyse, cursor, document};

const TEST: &str = "test t {\nt0 -- look / dark => off\n$0t0 -- look / light -> t1\nt1 -- press / click => off\n}\n";

/// Answers the request of one method. A position is a byte offset on the first line.
struct Asking<'a> {
    method: String,
    context: Context<'a>,
    params: Value,
    answer: Option<Result<Option<Value>, Failure>>,
}

impl Visitor for Asking<'_> {
    fn visit<R: Request>(mut self) -> Self {
        if R::METHOD == self.method {
            let request: R = serde_json::from_value(self.params.take()).unwrap();
            self.answer = Some(request.answer(self.context).map(|it| it.map(|it| json!(it))));
        }
        self
    }
}

/// A range is drawn as the text in it.
fn ask(method: &str, text: &str, params: Value) -> Result<Option<Value>, Failure> {
    let mut document = match text.starts_with("@startuml") {
        true => Document::new("a.puml", "plantuml", text.into(), Settings::default()),
        false => document(text),
    };
    let at = |offset: usize| Position { line: 0, character: offset.try_into().unwrap() };
    let context = Context {
        snapshot: &analyse(&mut document),
        range: &|span| Range { start: at(span.start()), end: at(span.end()) },
        offset: &|position| position.character as usize,
        cancel: &Cancel::default(),
    };
    let asking = Asking { method: format!("homing/{method}"), context, params, answer: None };
    let mut answer = each_request(asking).answer.unwrap()?;
    answer.iter_mut().for_each(|json| draw_ranges(json, text));
    Ok(answer)
}

fn draw_ranges(json: &mut Value, text: &str) {
    let offset = |end: &str| json[end]["character"].as_u64().map(|it| it as usize);
    if let (Some(start), Some(end)) = (offset("start"), offset("end")) {
        *json = text[start..end].into();
    }
    match json {
        Value::Array(items) => items.iter_mut().for_each(|it| draw_ranges(it, text)),
        Value::Object(fields) => fields.values_mut().for_each(|it| draw_ranges(it, text)),
        _ => {}
    }
}

fn each(list: &Value, key: &str) -> Value {
    list.as_array().unwrap().iter().map(|it| it[key].clone()).collect()
}

fn view(method: &str, text: &str, json: Value) -> Value {
    ask(method, text, json).unwrap().unwrap()
}

fn ring(states: usize) -> String {
    (0..states).map(|it| format!("s{it} -- x / 0 -> s{}\n", (it + 1) % states)).collect()
}

#[test]
fn an_unreadable_text_has_no_view() {
    let json = json!({
        "row": 0, "column": 0, "rows": 1, "columns": 1, "to": "fsm", "maxBlocks": 0, "maxPairs": 1,
        "kind": "state", "query": "", "maxNames": 1, "start": "initial", "trace": [],
    });
    let methods = [
        "machine",
        "names",
        "witness",
        "test",
        "pairs",
        "pairOverview",
        "play",
        "follow",
        "convert",
    ];
    for method in methods {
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
    assert_eq!(each(&drawn["states"], "name"), json!(["s7", "s8", "s6", "s9"]));
    assert_eq!(each(&drawn["edges"], "source"), json!(["s6", "s7", "s8"]));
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
        view("stateAt", &text, json!({"position": {"line": 0, "character": span.start()}}))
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
    assert_snapshot!(view("test", LAMP, json!({"goto": "off", "maxSteps": 1})), @r#"{"verdict":"homing","result":"found","totalSteps":2,"test":{"height":2,"shortest":true,"steps":[{"input":"look","on":{"dark":{"state":"off"},"light":{"step":1}},"states":["off","on"],"stateCount":2}],"lower_bound":2}}"#);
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
    assert_snapshot!(view("play", LAMP, json!({})), @r#"{"role":"system","trace":[],"possible":["off","on"],"possibleCount":2,"taken":[],"done":false,"input":"look","outputs":["dark","light"],"inputs":[]}"#);
    assert_snapshot!(view("play", LAMP, json!({"moves": [{"input": "look", "output": "dark"}]})), @r#"{"role":"system","trace":[{"input":"look","output":"dark"}],"possible":["off"],"possibleCount":1,"taken":[{"source":"off","input":"look","output":"dark","target":"off","range":"off -- look / dark -> off"}],"done":true,"input":null,"outputs":[],"inputs":[]}"#);
    assert_snapshot!(ask("play", LAMP, json!({"moves": [{"input": "look", "output": "click"}]})).unwrap_err(), @"no state that is possible at this point gives `look / click`");
}

#[test]
fn the_user_plays_the_tester_against_a_witness() {
    assert_snapshot!(view("play", BLIND_LAMP, json!({"moves": [{"input": "press"}]})), @r#"{"role":"tester","trace":[{"input":"press","output":"click"}],"possible":["off","on"],"possibleCount":2,"taken":[{"source":"off","input":"press","output":"click","target":"on","range":"off -- press / click -> on"},{"source":"on","input":"press","output":"click","target":"off","range":"on -- press / click -> off"}],"done":false,"input":null,"outputs":[],"inputs":["press"]}"#);
    assert_snapshot!(ask("play", PARTIAL_TRAP, json!({"moves": [{"input": "x"}]})).unwrap_err(), @"`x` is not defined in every state that is possible at this point");
}

/// A chain in which `quit` leads to a dead end from the first `quitting` states, and else stays.
fn protocol(states: usize, quitting: usize) -> String {
    let state = |it: usize| {
        let quit = if it < quitting { "bye -> closed".into() } else { format!("no{it} -> s{it}") };
        let next = (it + 1) % states;
        format!(
            "s{it} -- next / ok -> s{next}\ns{it} -- a, b / ignored -> s{it}\ns{it} -- quit / {quit}\n"
        )
    };
    (0..states).map(state).collect::<String>() + "closed -- next, a, b, quit / gone -> closed\n"
}

#[test]
fn edges_into_a_dead_end_and_the_commonest_loop_are_folded() {
    let drawn = view("machine", &protocol(12, 5), json!({"fold": true}));
    assert_snapshot!(drawn["folds"], @r#"{"deadEnds":["closed"],"intoDeadEnds":5,"loopOutput":"ignored","loops":24}"#);
    for label in
        drawn["edges"].as_array().unwrap().iter().flat_map(|it| it["labels"].as_array().unwrap())
    {
        let is_noise = label["output"] == "bye" || label["output"] == "ignored";
        assert_eq!(label["folded"] == true, is_noise, "{label}");
    }
}

#[test]
fn nothing_is_folded_that_is_rare_or_not_asked_for_or_in_a_small_machine() {
    let folds =
        |text: &str, fold: bool| view("machine", text, json!({"fold": fold}))["folds"].take();
    assert_eq!(folds(&protocol(20, 3), true)["deadEnds"], json!([]));
    assert_eq!(folds(&protocol(12, 5), false), Value::Null);
    assert_eq!(folds(&protocol(4, 4), true), Value::Null);
    let with_a_way_out = protocol(12, 5) + "closed -- a / back -> s0\n";
    assert_eq!(folds(&with_a_way_out, true)["deadEnds"], json!([]));
}

#[test]
fn names_are_found_by_a_part_with_the_best_first() {
    let text = "states reopen, opening, OPEN, open, shut\n* -- Open / 0 -> shut\n";
    let find =
        |kind, most| view("names", text, json!({"kind": kind, "query": "open", "maxNames": most}));
    assert_eq!(
        each(&find("state", 9)["names"], "name"),
        json!(["open", "OPEN", "opening", "reopen"])
    );
    assert_snapshot!(find("state", 1), @r#"{"names":[{"name":"open","index":3,"range":"open"}],"total":4}"#);
    assert_eq!(each(&find("input", 9)["names"], "name"), json!(["Open"]));
}

#[test]
fn the_overview_agrees_with_the_cells_of_the_matrix() {
    // Only `s0` stands out, so heights grow along the chain, and the last two states are twins.
    let chain = (1..9).map(|it| format!("s{it} -- x / 0 -> s{}\n", it - 1)).collect::<String>();
    let text = chain + "s0 -- x / 1 -> s0\np -- x / 2 -> p\nq -- x / 2 -> q\n";
    let matrix = view("pairs", &text, json!({"row": 0, "column": 0, "rows": 11, "columns": 11}));
    let cell = |row: usize, column: usize| matrix["cells"][row * 11 + column].as_i64().unwrap();
    let overview = view("pairOverview", &text, json!({"maxBlocks": 4, "maxPairs": 2}));

    assert_eq!(overview["blockSize"], 3);
    for (row, column) in (0..4).flat_map(|row| (0..4).map(move |column| (row, column))) {
        let span = |block: usize| block * 3..(block * 3 + 3).min(11);
        let cells = span(row).flat_map(|a| span(column).map(move |b| cell(a, b)));
        let worst = cells.max_by_key(|&value| if value < 0 { 99 } else { value });
        assert_eq!(overview["blocks"][row][column].as_i64(), worst);
    }
    assert_eq!(each(&overview["classes"], "value"), json!([-1, 8, 7, 6, 5, 4, 3, 2, 1]));
    for class in overview["classes"].as_array().unwrap() {
        let cells = matrix["cells"].as_array().unwrap().iter().filter(|&it| *it == class["value"]);
        assert_eq!(class["count"], cells.count() / 2);
        let place = |key: &str| class["pairs"][0][key].as_u64().unwrap() as usize;
        assert_eq!(class["value"], cell(place("row"), place("column")));
    }
    assert_eq!(overview["classes"][0]["pairs"][0]["states"], json!(["p", "q"]));
}

fn follow(text: &str, start: Value, trace: &[[&str; 2]], steps: Option<usize>) -> Value {
    let trace: Value = trace.iter().map(|[i, o]| json!({"input": i, "output": o})).collect();
    view("follow", text, json!({"start": start, "trace": trace, "steps": steps}))
}

#[test]
fn a_run_is_followed_to_any_step_and_stops_where_it_departs() {
    let trace = [["press", "click"], ["look", "light"], ["look", "smoke"], ["look", "light"]];
    let at = |steps| follow(LAMP, json!("any"), &trace, steps);
    assert_eq!(at(Some(0))["possible"], json!(["off", "on"]));
    assert_eq!(each(&at(Some(1))["taken"], "target"), json!(["on", "off"]));
    assert_eq!((&at(None)["steps"], &at(None)["possible"]), (&json!(2), &json!(["on"])));
    assert_eq!(at(Some(9)), at(None));
    let departure = at(Some(0))["departure"].take();
    assert_eq!((&departure["index"], &departure["defined"]), (&json!(2), &json!(true)));
    assert_eq!(each(&departure["allowed"], "output"), json!(["light"]));
}

#[test]
fn a_run_starts_where_it_is_told_and_an_undefined_input_proves_no_fault() {
    assert_eq!(follow(LAMP, json!("initial"), &[], None)["possible"], json!(["off"]));
    let from_on = |trace| follow(LAMP, json!({"states": ["on"]}), trace, None)["departure"].take();
    assert_eq!(from_on(&[["look", "light"]]), Value::Null);
    assert_eq!(from_on(&[["kick", "light"]])["defined"], false);
}

#[test]
fn an_answer_may_be_a_hidden_output_as_on_the_command_line() {
    let text = format!("# homing: hide dark\n{LAMP}");
    let followed = follow(&text, json!("any"), &[["look", "dark"], ["look", "-"]], None);
    assert_eq!((&followed["steps"], &followed["departure"]), (&json!(2), &Value::Null));
    let played = view("play", &text, json!({"moves": [{"input": "look", "output": "dark"}]}));
    assert_eq!(played["trace"], json!([{"input": "look", "output": "-"}]));
}

#[test]
fn a_run_may_begin_in_any_initial_state_and_have_hidden_statements() {
    let text = format!("# homing: hide log*\ninitial off, on\n{LAMP}");
    for (answer, state) in [("dark; log1", "off"), ("log2; light", "on")] {
        let followed = follow(&text, json!("initial"), &[["look", answer], ["look", "no"]], None);
        assert_eq!(followed["possible"], json!([state]));
        assert_eq!(followed["departure"]["index"], 1);
    }
    let states = &view("machine", &text, json!({}))["states"];
    assert_eq!([&states[0]["initial"], &states[1]["initial"]], [true; 2]);
}

#[test]
fn a_test_of_the_file_is_played_to_its_end_and_a_wrong_one_has_a_run() {
    let text = format!("{LAMP}{}", TEST.replace("$0", ""));
    let moves = json!([{"input": "look", "output": "light"}]);
    let known = view("play", &text, json!({"name": "t", "moves": moves}));
    assert_eq!((&known["done"], &known["input"]), (&json!(false), &json!("press")));

    let wrong = text.replace("click => off", "click => on");
    assert!(ask("play", &wrong, json!({"name": "t"})).is_err());
    assert_snapshot!(view("test", &wrong, json!({"name": "t"}))["failingRun"], @r#"{"start":{"states":["on"]},"trace":[{"input":"look","output":"light"},{"input":"press","output":"click"}]}"#);
}

const FAN: &str = "@startuml\n[*] --> Off\nOff --> On : power [plugged] / beep\nstate On {\n\
                   [*] --> Slow\nSlow --> Fast : up\nFast : entry / whirr\nFast : up / buzz\n}\n@enduml\n";

#[test]
fn a_statechart_comes_as_it_is_written_if_asked_for() {
    assert_eq!(view("machine", FAN, json!({})).get("chart"), None);
    let chart = view("machine", FAN, json!({"chart": true}))["chart"].take();
    let nodes = chart["nodes"].as_array().unwrap();
    let node = |name: &str| nodes.iter().position(|it| it["name"] == name).unwrap();
    assert_eq!(nodes[node("Fast")]["parent"], node("On"));
    assert_eq!(nodes[node("On")].get("parent"), None);
    assert_eq!(nodes[node("Fast")]["notes"], json!(["entry / whirr", "up / buzz"]));
    let arrows = chart["arrows"].as_array().unwrap();
    let power = arrows.iter().position(|it| it["trigger"] == "power [plugged]").unwrap();
    assert_eq!(arrows[power]["source"], node("Off"));
    assert_eq!(arrows[power]["targets"], json!([node("On")]));

    let at = follow(FAN, json!("initial"), &[["power", "beep"]], None)["inChart"].take();
    assert_eq!(at["active"], json!([node("On"), node("Slow")]));
    assert_eq!(at["arrows"][0], power);
    let found = view("names", FAN, json!({"kind": "node", "query": "on", "maxNames": 9}));
    assert_eq!(each(&found["names"], "index"), json!([node("On")]));
    let position = json!({"line": 0, "character": FAN.find("plugged").unwrap()});
    assert_eq!(view("stateAt", FAN, json!({"position": position}))["node"], node("Off"));
}

/// `kill` homes it at once, but into a dead end. Without that it takes two inputs.
const FRAGILE: &str = "a, b, c, dead -- kill / bye -> dead\na -- x / 0 -> b\nb -- x / 0 -> c\n\
                       c -- x / 1 -> a\ndead -- x / bye -> dead\n";

#[test]
fn a_test_into_a_dead_end_comes_with_the_way_round_it() {
    let rash = view("test", FRAGILE, json!({"states": ["a", "b", "c"]}));
    assert_eq!(rash["dead_ends"], json!(["dead"]));
    assert_eq!(rash["detour"], json!({"avoid_states": ["dead"], "height": 2}));
    let gentle = view("test", FRAGILE, json!({"states": ["a", "b", "c"], "avoidStates": ["dead"]}));
    assert_eq!(each(&gentle["test"]["steps"], "input"), json!(["x", "x"]));
    assert_eq!(gentle.get("dead_ends"), None);
}

#[test]
fn an_identifying_test_and_its_game_end_with_the_starts() {
    let test = view("test", FRAGILE, json!({"identify": true}));
    assert_eq!(test["test"]["steps"][0]["on"]["1"], json!({"starts": ["c"]}));
    let moves = json!([{"input": "x", "output": "0"}, {"input": "x", "output": "1"}]);
    let end = view("play", FRAGILE, json!({"identify": true, "moves": moves}));
    assert_eq!((&end["starts"], &end["possible"]), (&json!(["b"]), &json!(["a"])));
    assert_eq!(view("play", FRAGILE, json!({"identify": true})).get("starts"), None);
}

#[test]
fn a_statechart_s_witness_names_the_guards_that_it_rests_on() {
    let chart =
        "@startuml\n[*] --> A\nA --> B : go [ready] / x\nB --> A : go [done] / y\n@enduml\n";
    let guards = view("witness", chart, json!({"states": ["A", "B"]}))["guards"].take();
    assert_eq!(each(&guards, "text"), json!(["ready", "done"]));
    assert_eq!(each(&guards, "holds"), json!([false, false]));
}

#[test]
fn a_game_and_a_run_have_the_values_and_the_controlled_conditions() {
    let chart = "@startuml\n' homing: variable n = 0\n' homing: control ok\n[*] --> A\n\
                 A --> A : go [ok && n < 1] / low, n++\nA --> A : go [ok && n >= 1] / high, n = 0\n@enduml";
    let answer = |method, params| ask(method, chart, params).unwrap().unwrap();
    let stimulus = |holds| json!({"event": "go", "conditions": [["ok", holds]]});
    let play = answer("play", json!({}));
    assert_eq!(
        (&play["variables"], &play["stimulus"]),
        (&json!([["n=0", "n=1"]]), &stimulus(true))
    );

    let trace =
        json!([{"input": "go [ok]", "output": "low"}, {"input": "go [!ok]", "output": "low"}]);
    let after =
        |steps| answer("follow", json!({"start": "initial", "trace": trace, "steps": steps}));
    assert_eq!((&after(0)["variables"], after(0).get("stimulus")), (&json!([["n=0"]]), None));
    assert_eq!(
        (&after(1)["variables"], &after(1)["stimulus"]),
        (&json!([["n=1"]]), &stimulus(false))
    );
}
