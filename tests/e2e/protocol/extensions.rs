//! The `homing/*` messages.

use serde_json::{Value, json};

use super::harness::*;

#[test]
fn the_status_follows_every_publication() {
    let mut client = extension();
    let (mut buffer, _) = client.open(TWINS);
    let expected = json!({
        "uri": buffer.uri, "version": 1, "verdict": "not-homing",
        "states": 2, "inputs": 1, "outputs": 1, "transitions": 2, "nonHomingPairs": 1,
    });
    assert_eq!(client.notification("homing/status"), expected);
    for (old, new, verdict) in
        [("same", "other", "homing"), ("", "\n", "homing"), ("->", "", "invalid")]
    {
        client.replace(&mut buffer, old, new);
        let status = client.notification("homing/status");
        assert_eq!(
            (&status["version"], &status["verdict"]),
            (&json!(buffer.version), &json!(verdict))
        );
    }
    let (graph, _) = client.open_as("file:///plain.dot", "digraph { a -> b }");
    assert_eq!(client.notification("homing/status")["verdict"], Value::Null);
    assert_eq!(client.request("homing/witness", graph.params(json!({}))), Value::Null);
}

#[test]
fn the_machine_and_the_cursor_have_protocol_positions() {
    let mut client = minimal();
    let (mut buffer, _) = client.open(&format!("{LAMP}{LAMP_TEST}"));
    client.replace(&mut buffer, "on -- press", "\"😀\", on -- press");
    let machine =
        client.request("homing/machine", buffer.params(json!({ "maxStates": 9, "maxEdges": 9 })));
    assert_eq!((&machine["version"], &machine["tests"]), (&json!(2), &json!(["find"])));
    let states = each(machine["states"].as_array().unwrap(), "range");
    assert_eq!(
        states.iter().map(|it| buffer.slice(it)).collect::<Vec<_>>(),
        ["off", "\"😀\"", "on"]
    );
    assert_eq!(
        buffer.slice(&machine["edges"][0]["labels"][0]["range"]),
        "off -- press / click -> on"
    );

    assert_eq!(client.request("homing/stateAt", buffer.at("on -- press"))["state"], "on");
    assert_eq!(
        client.request("homing/stateAt", buffer.at("ask"))["step"],
        json!({ "test": "find", "index": 0 })
    );
}

#[test]
fn runnables_list_the_tests_even_while_a_line_is_half_typed() {
    let mut client = minimal();
    let (buffer, _) =
        client.open(&format!("# A lamp\n{LAMP}on --\n{LAMP_TEST}test lit for on {{\n}}\n"));
    let tests = json!([
        { "name": "find", "range": buffer.range_of(LAMP_TEST.trim_end()), "start": null },
        { "name": "lit", "range": buffer.range_of("test lit for on {\n}"), "start": "on" },
    ]);
    assert_eq!(
        client.request("homing/runnables", buffer.params(json!({}))),
        json!({ "version": 1, "format": "fsm", "diagram": null, "range": buffer.range_of("off"), "tests": tests })
    );
    let (graph, _) = client.open_as("file:///plain.dot", "digraph { a -> b }");
    assert_eq!(client.request("homing/runnables", graph.params(json!({}))), Value::Null);
}

#[test]
fn a_witness_and_the_matrix() {
    let mut client = minimal();
    let (buffer, diagnostics) = client.open(TWINS);
    let witness =
        client.request("homing/witness", buffer.params(json!({ "states": ["left", "right"] })));
    assert_eq!(witness["witness"], diagnostics[0]["data"]["witness"]);
    assert_eq!(witness["transitions"][0]["range"], buffer.range_of("left -- flip / same -> right"));

    let window = json!({ "row": 0, "column": 0, "rows": 2, "columns": 2 });
    assert_eq!(
        client.request("homing/pairs", buffer.params(window))["cells"],
        json!([0, -1, -1, 0])
    );

    let error =
        client.refusal("homing/witness", buffer.params(json!({ "states": ["left", "middle"] })));
    assert_eq!(error["code"], REQUEST_FAILED);
    assert_contains(&error["message"], "middle");
}

#[test]
fn a_test_is_derived_or_read_and_can_be_played() {
    let mut client = minimal();
    let (buffer, _) = client.open(&format!("{LAMP}{LAMP_TEST}"));
    let derived = client.request("homing/test", buffer.params(json!({})));
    assert_eq!(
        derived["test"]["steps"][0]["on"],
        json!({ "click": { "state": "on" }, "clack": { "state": "off" } })
    );
    let written = client.request("homing/test", buffer.params(json!({ "name": "find" })));
    assert_eq!(written["test"]["steps"][0]["range"]["start"], buffer.range_of("ask")["start"]);

    let start = client.request("homing/play", buffer.params(json!({ "moves": [] })));
    assert_eq!((&start["role"], &start["input"]), (&json!("system"), &json!("press")));
    let moves = json!([{ "input": "press", "output": "clack" }]);
    let end = client.request("homing/play", buffer.params(json!({ "moves": moves })));
    assert_eq!((&end["done"], &end["possible"]), (&json!(true), &json!(["off"])));
}

#[test]
fn a_comparison_marks_where_each_text_parts_from_the_other() {
    let mut client = minimal();
    let (buffer, _) = client.open(&format!("{LAMP}off, on -- look / dark -> off\n"));
    let params =
        |other: &Buffer| buffer.params(json!({ "text": other.text, "fileName": other.uri }));
    let same = client.request("homing/compare", params(&Buffer::new("lamp.dot", LAMP_DOT)));
    assert_eq!((&same["result"], &same["difference"]), (&json!("equivalent"), &Value::Null));
    assert_contains(&same["summary"], "`look`");
    let lost = Buffer::new("lost.mmd", "stateDiagram\nA : press / click()\nB --> C : press\n");
    let summary = &client.request("homing/compare", params(&lost))["summary"];
    assert_contains(summary, "lost.mmd: the machine has only 1 of the chart's 3 states");

    let other = Buffer::new(
        "old.fsm",
        "initial a\n\"😀\" -- press / thud -> a\na -- press / click -> \"😀\"\n",
    );
    let compared = client.request("homing/compare", params(&other));
    assert_eq!(compared["result"], "different");
    assert_contains(&compared["difference"]["message"], "old.fsm");
    let steps = compared["difference"]["steps"].as_array().unwrap();
    let lines: Vec<_> = steps
        .iter()
        .map(|it| [buffer.slice(&it["range"]), other.slice(&it["otherRange"])])
        .collect();
    assert_eq!(
        lines,
        [
            ["off -- press / click -> on", "a -- press / click -> \"😀\""],
            ["on -- press / clack -> off", "\"😀\" -- press / thud -> a"],
        ]
    );

    for (name, text, cause) in [
        ("a.fsm", "a -- x / y -> a\nb --\n", "a.fsm has an error on line 2"),
        ("a.fsm", "", "a.fsm has no states"),
        ("a.dot", "digraph { a -> b }", "a.dot holds no machine"),
    ] {
        assert_contains(
            &client.refusal("homing/compare", params(&Buffer::new(name, text)))["message"],
            cause,
        );
    }
}

fn read_as_machine(
    client: &mut Client,
    buffer: &Buffer,
    mut params: Value,
    enable: bool,
) -> Vec<Value> {
    params["enable"] = enable.into();
    client.notify("homing/readAsMachine", params);
    client.diagnostics(buffer)
}

#[test]
fn a_statechart_without_actions_is_read_only_while_it_is_asked_for() {
    let mut client = minimal();
    let chart = "@startuml\n[*] --> Off\nOff --> On : press\nOn --> Off : press\n@enduml\n";
    let (buffer, diagnostics) = client.open_as("file:///lamp.puml", chart);
    assert_eq!(diagnostics, [] as [Value; 0]);
    with_code(&read_as_machine(&mut client, &buffer, buffer.at("On"), true), "no-outputs");
    assert_eq!(read_as_machine(&mut client, &buffer, buffer.at("On"), false), [] as [Value; 0]);
}

#[test]
fn in_markdown_the_cursor_chooses_the_diagram() {
    let mut client = minimal();
    let text = format!("# Title\n```fsm\n{LAMP}```\n\n```fsm\n{TWINS}```\n");
    let (mut buffer, diagnostics) = client.open_as("file:///design.md", &text);
    assert_eq!(diagnostics, [] as [Value; 0]);
    read_as_machine(&mut client, &buffer, buffer.at("Title"), true);
    assert_eq!(client.request("homing/runnables", buffer.params(json!({})))["diagram"], 1);
    let diagnostics = read_as_machine(&mut client, &buffer, buffer.at("flip"), true);
    assert!(
        ["left", "right"]
            .contains(&buffer.slice(&with_code(&diagnostics, "non-homing-pair")["range"]))
    );

    // A cursor outside every diagram changes nothing, and neither does an edit.
    let mut outside = buffer.at("Title");
    outside["enable"] = true.into();
    client.notify("homing/readAsMachine", outside);
    with_code(&client.replace(&mut buffer, "Title", "Lamps"), "non-homing-pair");
    let runnables = client.request("homing/runnables", buffer.params(json!({})));
    assert_eq!((&runnables["format"], &runnables["diagram"]), (&json!("markdown"), &json!(2)));

    assert_eq!(read_as_machine(&mut client, &buffer, buffer.at("press"), true), [] as [Value; 0]);
}

#[test]
fn a_change_edits_one_transition_and_keeps_the_rest_of_its_line() {
    let mut client = minimal();
    let (mut buffer, _) = client.open("\"😀\", b -- x / 0 -> b\n");
    let suspect = |output: &str, target: &str| {
        let instead = json!({"output": output, "target": target});
        json!({"source": "b", "input": "x", "output": "0", "target": "b", "instead": instead})
    };
    for (params, title) in [
        (suspect("0", "😀"), json!("Let `x` in `b` lead to `\"😀\"`")),
        (suspect("1", "b"), json!("Let `x` in `b` answer `1`")),
        (suspect("0", "nowhere"), Value::Null),
        (suspect("0", "b"), Value::Null),
    ] {
        assert_eq!(client.request("homing/change", buffer.params(params))["title"], title);
    }
    let params = buffer.params(suspect("no way", "😀"));
    let changed = client.request("homing/change", params.clone());
    client.apply(&mut buffer, &changed["edits"]);
    assert_eq!(buffer.text, "\"😀\" -- x / 0 -> b\nb -- x / \"no way\" -> \"😀\"\n");
    assert_eq!(client.request("homing/change", params), Value::Null);

    let (graph, _) = client.open_as("file:///m.dot", "digraph { b -> b [label=\"x/0\"] }");
    assert_eq!(client.request("homing/change", graph.params(suspect("1", "b"))), Value::Null);
}
