//! Code actions, for each kind of client.

use serde_json::{Value, json};

use super::harness::*;

const INSERT: &str = "Insert homing test";

fn assert_inserts_a_valid_test(client: &mut Client, buffer: &mut Buffer, edit: &Value) {
    assert_eq!(client.apply(buffer, edit), [] as [Value; 0]);
    assert!(buffer.text.contains("test ") && buffer.text.contains("=> on"), "{}", buffer.text);
}

#[test]
fn a_capable_client_resolves_a_versioned_edit() {
    let mut client = capable();
    let (mut buffer, _) = client.open(LAMP);
    let action = client.action(&buffer, "off", INSERT);
    assert_eq!((&action["kind"], action.get("edit")), (&json!("refactor"), None));
    let edit = client.request("codeAction/resolve", action)["edit"].take();
    assert_eq!(
        edit["documentChanges"][0]["textDocument"],
        json!({ "uri": buffer.uri, "version": 1 })
    );
    assert_inserts_a_valid_test(&mut client, &mut buffer, &edit);
}

#[test]
fn an_identifying_test_is_inserted_and_names_the_starts() {
    let mut client = capable();
    let (mut buffer, _) = client.open(LAMP);
    let action = client.action(&buffer, "off", "Insert identifying test");
    let edit = client.request("codeAction/resolve", action)["edit"].take();
    assert_eq!(client.apply(&mut buffer, &edit), [] as [Value; 0]);
    assert!(
        buffer.text.contains("identify {") && buffer.text.contains("click => off"),
        "{}",
        buffer.text
    );
}

#[test]
fn a_client_that_cannot_resolve_gets_the_edit_at_once() {
    let mut capabilities = capabilities();
    capabilities["textDocument"]["codeAction"]["resolveSupport"].take();
    let mut client = Client::with(capabilities);
    let (mut buffer, _) = client.open(LAMP);
    let action = client.action(&buffer, "off", INSERT);
    assert_eq!(action.get("data"), None);
    assert_inserts_a_valid_test(&mut client, &mut buffer, &action["edit"]);
}

#[test]
fn a_client_that_cannot_resolve_waits_for_no_test_of_a_large_machine() {
    let mut capabilities = capabilities();
    capabilities["textDocument"]["codeAction"]["resolveSupport"].take();
    capabilities["workspace"]["applyEdit"] = true.into();
    let mut client = Client::with(capabilities);
    let more: String = (0..100).map(|it| format!("s{it} -- press / o{it} -> s{it}\n")).collect();
    let (mut buffer, _) = client.open(&format!("{LAMP}{more}"));
    let action = client.action(&buffer, "off", INSERT);
    assert_eq!(action.get("edit"), None);
    let applied = client.begin("workspace/executeCommand", action["command"].clone());
    let asked = client.answer("workspace/applyEdit", json!({ "applied": true }));
    assert_eq!(client.response(&applied), Ok(Value::Null));
    assert_inserts_a_valid_test(&mut client, &mut buffer, &asked["edit"]);
}

#[test]
fn a_client_without_literals_runs_a_command() {
    let mut client = Client::with(json!({ "workspace": { "applyEdit": true } }));
    let (mut buffer, _) = client.open_as("file:///a lamp.fsm", LAMP);
    let command = client.action(&buffer, "off", INSERT);
    assert_eq!(client.offered["executeCommandProvider"]["commands"], json!([command["command"]]));
    assert_eq!((command.get("edit"), command.get("kind")), (None, None));

    let refused = client.begin("workspace/executeCommand", command.clone());
    client.answer("workspace/applyEdit", json!({ "applied": false, "failureReason": "read-only" }));
    assert_eq!(client.response(&refused).unwrap_err()["message"], "read-only");

    let applied = client.begin("workspace/executeCommand", command);
    let asked = client.answer("workspace/applyEdit", json!({ "applied": true }));
    assert_eq!(client.response(&applied), Ok(Value::Null));
    assert_inserts_a_valid_test(&mut client, &mut buffer, &asked["edit"]);
}

#[test]
fn a_minimal_client_gets_a_command_that_carries_its_edit() {
    let mut client = minimal();
    let (mut buffer, _) = client.open(LAMP);
    let command = client.action(&buffer, "off", INSERT);
    assert!(command["command"].is_string());
    assert_eq!(command["edit"].get("documentChanges"), None);
    assert_eq!(client.request("workspace/executeCommand", command.clone()), command["edit"]);
    assert_inserts_a_valid_test(&mut client, &mut buffer, &command["edit"]);
}

#[test]
fn an_action_for_an_older_text_is_refused() {
    let mut client = capable();
    let (mut buffer, _) = client.open(LAMP);
    let action = client.action(&buffer, "off", INSERT);
    client.replace(&mut buffer, "", "\n");
    assert_eq!(client.refusal("codeAction/resolve", action.clone())["code"], CONTENT_MODIFIED);
    client.close(&buffer);
    client.open(TWINS);
    assert_eq!(client.refusal("codeAction/resolve", action)["code"], CONTENT_MODIFIED);
}

#[test]
fn inserted_text_has_the_documents_line_ends() {
    let mut client = minimal();
    for line_end in ["\r\n", "\r"] {
        let (mut buffer, _) = client.open(&LAMP.replace('\n', line_end));
        let action = client.action(&buffer, "off", INSERT);
        assert_inserts_a_valid_test(&mut client, &mut buffer, &action["edit"]);
        assert!(!buffer.text.replace(line_end, "").contains(['\r', '\n']), "{:?}", buffer.text);
    }
}

#[test]
fn a_quick_fix_names_its_diagnostic_and_mends_it() {
    let mut client = capable();
    let (mut buffer, diagnostics) =
        client.open(&format!("states off, on\n{}", LAMP.replace("-> off", "-> of")));
    let misspelt = with_code(&diagnostics, "undeclared-name");
    let mut ask = |kind: &str| {
        let context = json!({ "diagnostics": [misspelt], "only": [kind] });
        let params = buffer.params(json!({ "range": misspelt["range"], "context": context }));
        client.request("textDocument/codeAction", params)
    };
    assert_eq!(ask("source"), json!([]));
    let fixes = ask("quickfix");
    assert!(each(fixes.as_array().unwrap(), "kind").iter().all(|it| *it == "quickfix"));
    assert_eq!(fixes[0]["isPreferred"], true);
    assert_eq!(fixes[0]["diagnostics"][0]["message"], misspelt["message"]);
    let fix = client.request("codeAction/resolve", fixes[0].clone());
    assert_eq!(client.apply(&mut buffer, &fix["edit"]), [] as [Value; 0]);
}

#[test]
fn the_extension_opens_a_foreign_file_as_fsm() {
    let mut client = extension();
    let (buffer, _) = client.open_as("file:///lamp.dot", LAMP_DOT);
    client.notification("homing/status");
    let command = client.action(&buffer, "off", INSERT)["command"].take();
    assert_eq!(command["command"], "homing.openAsFsm");
    assert_eq!(command["arguments"][0]["uri"], buffer.uri);
    let params = buffer.params(json!({ "to": "fsm", "test": command["arguments"][0]["test"] }));
    assert_contains(&client.request("homing/convert", params)["text"], "=> on");
}

#[cfg(unix)]
#[test]
fn other_clients_create_a_file_that_is_not_there_yet() {
    let mut client = capable();
    let folder = client.process.home.path().to_owned();
    std::fs::write(folder.join("lamp.fsm"), "taken").unwrap();
    let (buffer, _) = client.open_as(&format!("file://{}/lamp.dot", folder.display()), LAMP_DOT);
    let action = client.action(&buffer, "off", "Convert to .fsm");
    let steps = client.request("codeAction/resolve", action)["edit"]["documentChanges"].take();
    let uri = format!("file://{}/lamp.2.fsm", folder.display());
    assert_eq!(steps[0], json!({ "kind": "create", "uri": uri }));
    assert_eq!(steps[1]["textDocument"]["uri"], uri);
    assert_contains(&steps[1]["edits"][0]["newText"], "-- press / click -> on");
}

#[cfg(unix)]
#[test]
fn a_program_goes_into_a_file_beside_the_machine() {
    let mut client = capable();
    let folder = client.process.home.path().display().to_string();
    let text: String = (0..300).map(|at| format!("s{at} -- reset / ok -> s0\n")).collect();
    let (buffer, _) = client.open_as(&format!("file://{folder}/m.fsm"), &text);
    let action =
        client.action(&buffer, "s7", "Write homing test for the machine as a Rust program");
    let steps = client.request("codeAction/resolve", action)["edit"]["documentChanges"].take();
    assert_eq!(steps[0], json!({ "kind": "create", "uri": format!("file://{folder}/m.rs") }));
    assert_contains(&steps[1]["edits"][0]["newText"], "pub fn home(");
}

#[test]
fn a_client_that_cannot_make_a_document_is_offered_none() {
    let mut client = capable();
    let (buffer, _) = client.open_as("file:///lamp.dot", LAMP_DOT);
    client.action(&buffer, "off", "Convert to .fsm");

    let mut client = minimal();
    let (buffer, _) = client.open_as("file:///lamp.dot", LAMP_DOT);
    assert_eq!(client.actions(&buffer, "off"), [] as [Value; 0]);
}

#[test]
fn a_repair_has_the_effect_in_its_title() {
    let mut client = capable();
    let (mut buffer, diagnostics) = client.open(TWINS);
    let params = json!({ "range": diagnostics[0]["range"], "context": { "diagnostics": [] } });
    let repair = client.request("textDocument/codeAction", buffer.params(params))[0].take();
    assert_contains(&repair["title"], "makes the machine homing");
    assert_eq!(repair["diagnostics"][0]["code"], "non-homing-pair");
    let repair = client.request("codeAction/resolve", repair);
    assert_eq!(client.apply(&mut buffer, &repair["edit"]), [] as [Value; 0]);
}
