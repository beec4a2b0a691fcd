//! What a diagram in another format gets: its lens, and a derived test.

use std::fs;

use serde_json::{Value, json};

use super::harness::{Buffer, Client, assert_contains, capable, extension};
use crate::cli::harness::root;

const CHART: &str =
    "```mermaid\nstateDiagram\nOff --> On : press [charged]\nOn --> Off : press\n```\n";

fn last_lens(client: &mut Client, buffer: &Buffer) -> Value {
    let lenses = client.request("textDocument/codeLens", buffer.params(json!({})));
    client.request("codeLens/resolve", lenses.as_array().unwrap().last().unwrap().clone())
}

#[test]
fn a_click_on_a_guest_s_lens_makes_that_diagram_testable_in_any_editor() {
    let mut client = capable();
    let (mut buffer, _) = client.open_as("file:///a page.md", &format!("{CHART}\n{CHART}"));
    let lens = last_lens(&mut client, &buffer);
    assert_contains(&lens["data"]["tooltip"], "read as a statechart");

    let clicked = client.begin("workspace/executeCommand", lens["command"].clone());
    let asked = client.answer("workspace/applyEdit", json!({ "applied": true }));
    assert_eq!(client.response(&clicked), Ok(Value::Null));
    client.apply(&mut buffer, &asked["edit"]);
    assert!(buffer.find("%% homing: observe states\n```").start > CHART.len());
    assert_contains(&last_lens(&mut client, &buffer)["command"]["title"], "Homing · ");
}

#[test]
fn a_derived_test_can_be_had_in_every_format() {
    let stored = |name: &str| fs::read_to_string(root().join("tests/release/stored").join(name));
    let flat = [
        "door-bremen.fsm",
        "door-fsmlib.fsm",
        "door-tomsk.fsm",
        "door-transposed.csv",
        "door.csv",
        "door.dot",
        "door.json",
        "door.kiss2",
        "door.mmd",
        "door.puml",
        "door.txt",
    ];
    let scxml = "<scxml><state id='a'><transition event='e' target='b'/></state>\
                 <state id='b'><transition event='e' target='a'/></state></scxml>\
                 <!-- homing: observe states -->";
    let page = CHART.replace("press\n`", "press\n%% homing: observe states\n`");
    let texts = flat.map(|name| (name, stored(&format!("flat/{name}")).unwrap()));
    for (name, text) in texts.into_iter().chain([("a.scxml", scxml.into()), ("a.md", page)]) {
        let mut client = extension();
        let (buffer, _) = client.open_as(&format!("file:///{name}"), &text);
        assert_eq!(client.notification("homing/status")["verdict"], "homing", "{name}");
        let action = client.action(&buffer, &text[..1], "Insert homing test for the machine");
        let test = &action["command"]["arguments"][0]["test"];
        let converted =
            client.request("homing/convert", buffer.params(json!({ "to": "fsm", "test": test })));
        let (derived, _) = client.open(converted["text"].as_str().unwrap());
        client.notification("homing/status");
        assert_contains(&last_lens(&mut client, &derived)["command"]["title"], "Valid test");
    }
}
