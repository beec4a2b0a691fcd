//! Holds the binary to what the first release did, as recorded in `tests/release`.
//!
//! The records are frozen. A later release may add fields and reword text, so an object need only
//! have the recorded fields, and a recorded `""` stands for any string.

use std::fs;
use std::path::PathBuf;
use std::process::Command;

use serde_json::{Deserializer, Value, json};

use crate::cli::harness::{BINARY, Folder, finish, root};
use crate::protocol::harness::minimal;

fn path(name: &str) -> PathBuf {
    root().join("tests/release").join(name)
}

fn values(text: &str) -> Vec<Value> {
    Deserializer::from_str(text).into_iter().map(Result::unwrap).collect()
}

fn records(name: &str) -> Vec<Value> {
    let records = values(&fs::read_to_string(path(name)).unwrap());
    assert!(!records.is_empty());
    records
}

fn keeps(recorded: &Value, now: &Value) -> bool {
    match (recorded, now) {
        (Value::Object(recorded), Value::Object(now)) => {
            recorded.iter().all(|(key, value)| now.get(key).is_some_and(|now| keeps(value, now)))
        }
        (Value::Array(recorded), Value::Array(now)) => {
            recorded.len() == now.len() && recorded.iter().zip(now).all(|(a, b)| keeps(a, b))
        }
        (Value::String(recorded), Value::String(_)) if recorded.is_empty() => true,
        _ => recorded == now,
    }
}

#[test]
fn only_added_fields_and_reworded_text_are_let_through() {
    let recorded = json!({"message": "", "states": ["a"], "height": null});
    assert!(keeps(&recorded, &json!({"message": "x", "states": ["a"], "height": null, "new": 1})));
    for broken in [
        json!({"message": "x", "states": ["a"]}),
        json!({"message": 1, "states": ["a"], "height": null}),
        json!({"message": "x", "states": ["a", "b"], "height": null}),
        json!({"message": "x", "states": ["b"], "height": null}),
    ] {
        assert!(!keeps(&recorded, &broken), "{broken}");
    }
}

#[cfg(unix)]
#[test]
fn commands_keep_their_json_and_exit_statuses_on_stored_files() {
    for record in records("commands.jsonl") {
        let arguments: Vec<String> = serde_json::from_value(record["arguments"].clone()).unwrap();
        let mut command: Command = Folder::with(&[]).command(BINARY);
        let finished = finish(command.current_dir(path("stored")).args(&arguments), "");
        let now = json!({
            "arguments": arguments,
            "status": finished.status,
            "prints": values(&finished.stdout),
        });
        assert!(keeps(&record, &now), "released:\n{record}\nnow:\n{now}\n{}", finished.stderr);
    }
}

#[test]
fn protocol_extensions_keep_their_results() {
    for record in records("requests.jsonl") {
        let (mut client, file) = (minimal(), record["file"].as_str().unwrap());
        let text = fs::read_to_string(path("stored").join(file)).unwrap();
        let (buffer, _) = client.open_as(&format!("file:///{file}"), &text);
        let now = client
            .request(record["method"].as_str().unwrap(), buffer.params(record["params"].clone()));
        assert!(keeps(&record["result"], &now), "released:\n{record}\nnow:\n{now}");
    }
}

#[test]
fn diagnostic_codes_and_settings_stay() {
    let names = &records("names.json")[0];
    let listed = Folder::with(&[]).homing("explain").exits(0).stdout;
    for code in names["codes"].as_array().unwrap() {
        assert!(listed.lines().any(|line| line == code), "{code}");
    }
    let manifest =
        &values(&fs::read_to_string(root().join("client-vscode/package.json")).unwrap())[0];
    for part in ["configuration", "commands"] {
        let contributed = manifest["contributes"][part].to_string();
        for name in names[part].as_array().unwrap() {
            assert!(contributed.contains(&name.to_string()), "{name}");
        }
    }
}
