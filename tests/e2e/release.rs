//! Holds the binary to what the releases did, as recorded in `tests/release`.
//!
//! Records and stored files are frozen. To pin something new, add its input files under `stored`
//! and its records in a new file. The start of that file's name says what it holds, a JSON value
//! for each record:
//!
//! | File | A record has | It may also have |
//! |---|---|---|
//! | `commands*` | `arguments` and the exit `status` | Standard `input`; the JSON values that it `prints`; texts that its output `contains` |
//! | `requests*` | `file`, `method`, `params` and `result` | `settings`; the parameters of a `readAsMachine` to send first |
//! | `names*` | Diagnostic `codes`, and the extension's `configuration` and `commands` | |
//!
//! To make a record, run the command in a copy of `stored`, or send the request, with the binary
//! that is being released. Check that the result is right, copy it, and loosen what is not
//! promised: the wording, and which test or how many inputs a search chose.
//!
//! - An object need only have the recorded fields, so leave a field out to let it change.
//! - `""` stands for any string, and `"<number>"` for any number.
//! - `"..."` in a list stands for any items, or none.

use std::fs;
use std::path::PathBuf;

use serde_json::{Deserializer, Value, json};
use walkdir::WalkDir;

use crate::cli::harness::{BINARY, Folder, finish, root};
use crate::protocol::harness::Client;

fn path(name: &str) -> PathBuf {
    root().join("tests/release").join(name)
}

fn values(text: &str) -> Vec<Value> {
    Deserializer::from_str(text).into_iter().map(Result::unwrap).collect()
}

/// The records of all files whose names start with `kind`.
fn records(kind: &str) -> Vec<Value> {
    let files = fs::read_dir(path("")).unwrap().map(Result::unwrap);
    let records: Vec<_> = files
        .filter(|file| file.file_name().to_string_lossy().starts_with(kind))
        .flat_map(|file| values(&fs::read_to_string(file.path()).unwrap()))
        .collect();
    assert!(!records.is_empty());
    records
}

fn keeps(recorded: &Value, now: &Value) -> bool {
    match (recorded, now) {
        (Value::Object(recorded), Value::Object(now)) => {
            recorded.iter().all(|(key, value)| now.get(key).is_some_and(|now| keeps(value, now)))
        }
        (Value::Array(recorded), Value::Array(now)) => keeps_items(recorded, now),
        (Value::String(recorded), Value::Number(_)) => recorded == "<number>",
        (Value::String(recorded), Value::String(_)) if recorded.is_empty() => true,
        _ => recorded == now,
    }
}

fn keeps_items(recorded: &[Value], now: &[Value]) -> bool {
    match (recorded, now) {
        ([gap, rest @ ..], _) if gap == "..." => {
            (0..=now.len()).any(|skipped| keeps_items(rest, &now[skipped..]))
        }
        ([item, rest @ ..], [now, later @ ..]) => keeps(item, now) && keeps_items(rest, later),
        _ => recorded.is_empty() && now.is_empty(),
    }
}

/// A copy of the stored files, since some commands write.
fn copy_of_stored() -> Folder {
    let (copy, stored) = (Folder::with(&[]), path("stored"));
    for entry in WalkDir::new(&stored).into_iter().map(Result::unwrap) {
        if entry.file_type().is_file() {
            let name = entry.path().strip_prefix(&stored).unwrap();
            copy.write(name.to_str().unwrap(), fs::read(entry.path()).unwrap());
        }
    }
    copy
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

#[test]
fn a_loosened_record_still_holds_its_types_and_its_other_items() {
    let recorded = json!(["<number>", "...", "last"]);
    assert!(keeps(&recorded, &json!([1, "last"])));
    assert!(keeps(&recorded, &json!([2, "last", "b", "last"])));
    for broken in [json!(["1", "last"]), json!([1, "last", "b"]), json!([1]), json!({})] {
        assert!(!keeps(&recorded, &broken), "{broken}");
    }
}

#[cfg(unix)]
#[test]
fn commands_keep_their_json_and_exit_statuses_on_stored_files() {
    for record in records("commands") {
        let arguments: Vec<String> = serde_json::from_value(record["arguments"].clone()).unwrap();
        let (folder, input) = (copy_of_stored(), record["input"].as_str().unwrap_or_default());
        let finished = finish(folder.command(BINARY).args(&arguments), input);
        let mut texts = record["contains"].as_array().into_iter().flatten();
        let is_kept = record["status"] == finished.status
            && record.get("prints").is_none_or(|it| keeps(it, &values(&finished.stdout).into()))
            && texts.all(|text| finished.stdout.contains(text.as_str().unwrap()));
        assert!(is_kept, "released:\n{record}\nnow:\n{finished:#?}");
    }
}

#[test]
fn protocol_extensions_keep_their_results() {
    for record in records("requests") {
        let mut client = Client::initialized(
            json!({ "capabilities": {}, "initializationOptions": record["settings"] }),
        );
        let file = record["file"].as_str().unwrap();
        let text = fs::read_to_string(path("stored").join(file)).unwrap();
        let (buffer, _) = client.open_as(&format!("file:///{file}"), &text);
        if let Some(params) = record.get("readAsMachine") {
            client.notify("homing/readAsMachine", buffer.params(params.clone()));
            client.diagnostics(&buffer);
        }
        let now = client
            .request(record["method"].as_str().unwrap(), buffer.params(record["params"].clone()));
        assert!(keeps(&record["result"], &now), "released:\n{record}\nnow:\n{now}");
    }
}

#[test]
fn diagnostic_codes_and_settings_stay() {
    let listed = Folder::with(&[]).homing("explain").exits(0).stdout;
    let manifest =
        &values(&fs::read_to_string(root().join("client-vscode/package.json")).unwrap())[0];
    for names in records("names") {
        for code in names["codes"].as_array().unwrap() {
            assert!(listed.lines().any(|line| line == code), "{code}");
        }
        for part in ["configuration", "commands"] {
            let contributed = manifest["contributes"][part].to_string();
            for name in names[part].as_array().unwrap() {
                assert!(contributed.contains(&name.to_string()), "{name}");
            }
        }
    }
}
