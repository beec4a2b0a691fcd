//! Settings apply without a restart, however they are delivered.

use serde_json::{Value, json};

use super::harness::*;

fn severity(level: &str) -> Value {
    json!({ "diagnostics": { "severity": { "non-homing-pair": level } } })
}

fn configure(client: &mut Client, settings: Value) {
    client.notify("workspace/didChangeConfiguration", json!({ "settings": settings }));
}

fn pair_severity(diagnostics: &[Value]) -> Value {
    with_code(diagnostics, "non-homing-pair")["severity"].clone()
}

#[test]
fn initialization_options_hold_the_section_or_are_it() {
    for options in [severity("error"), json!({ "homing": severity("error") })] {
        let mut client =
            Client::initialized(json!({ "capabilities": {}, "initializationOptions": options }));
        configure(&mut client, json!({ "another": { "server": true } }));
        assert_eq!(pair_severity(&client.open(TWINS).1), 1);
    }
}

#[test]
fn a_change_reaches_every_open_document() {
    let mut client = minimal();
    let buffers = ["file:///a.fsm", "file:///b.fsm"].map(|uri| client.open_as(uri, TWINS).0);
    configure(&mut client, json!({ "homing": severity("hint") }));
    for buffer in &buffers {
        assert_eq!(pair_severity(&client.diagnostics(buffer)), 4);
    }
    configure(&mut client, json!({ "homing": severity("off") }));
    for buffer in &buffers {
        assert_eq!(client.diagnostics(buffer), [] as [Value; 0]);
    }
}

#[test]
fn otherwise_completes_a_partial_machine() {
    let mut client = minimal();
    let (buffer, diagnostics) = client.open("a -- x / ok -> b\nb -- y / ok -> a\n");
    with_code(&diagnostics, "non-homing-pair");
    configure(
        &mut client,
        json!({ "homing": { "otherwise": "ignored", "budget": null, "trace": {} } }),
    );
    assert_eq!(client.diagnostics(&buffer), [] as [Value; 0]);
}

#[test]
fn a_smaller_budget_ends_a_search_undecided() {
    let (mut client, buffer) = busy(json!({}));
    configure(&mut client, json!({ "homing": { "budget": 1000 } }));
    with_code(&client.diagnostics(&buffer), "undecided");
}

#[test]
fn a_bad_setting_is_named_and_the_rest_applies() {
    let mut client = minimal();
    for (path, bad) in [
        ("budget", json!("lots")),
        ("budget", json!(-1)),
        ("budget", json!(0.5)),
        ("hide", json!(["log*", 7])),
        ("codeLens.enable", json!(1)),
        ("inlayHints", json!([3])),
        ("diagnostics.severity.syntax", json!("loud")),
    ] {
        let mut settings = severity("error");
        *path.split('.').fold(&mut settings, |value, key| &mut value[key]) = bad;
        configure(&mut client, json!({ "homing": settings }));
        let message = client.notification("window/showMessage")["message"].take();
        assert_contains(&message, &format!("homing.{path} is ignored"));
        assert_eq!(pair_severity(&client.open(TWINS).1), 1);
    }
    configure(&mut client, json!({ "homing": "on" }));
    assert_contains(&client.notification("window/showMessage")["message"], "homing is ignored");
    assert_eq!(pair_severity(&client.diagnostics(&Buffer::new("file:///machine.fsm", TWINS))), 2);
}

#[test]
fn empty_tables_and_whole_numbers_with_a_fraction_are_read_however_they_come() {
    let lua = json!({
        "budget": 1000.0, "diagnostics": { "severity": [] }, "codeLens": [], "hide": {}, "inlayHints": null,
    });
    let (mut client, buffer) = busy(json!({}));
    configure(&mut client, json!({ "homing": lua }));
    with_code(&client.diagnostics(&buffer), "undecided");

    let (mut client, buffer) = busy(json!({ "workspace": { "configuration": true } }));
    client.answer("workspace/configuration", json!([lua]));
    with_code(&client.diagnostics(&buffer), "undecided");

    let params = json!({ "capabilities": [], "initializationOptions": lua });
    with_code(&Client::initialized(params).open(&buffer.text).1, "undecided");
}

#[test]
fn a_misspelt_code_is_named_and_the_rest_applies() {
    let mut client = minimal();
    let mut settings = severity("error");
    settings["diagnostics"]["severity"]["sintax"] = "off".into();
    configure(&mut client, json!({ "homing": settings }));
    assert_contains(&client.notification("window/showMessage")["message"], "sintax");
    assert_eq!(pair_severity(&client.open(TWINS).1), 1);
}

#[test]
fn settings_are_fetched_from_a_client_that_offers_them() {
    let workspace = json!({ "configuration": true });
    let params = json!({ "capabilities": { "workspace": workspace }, "initializationOptions": severity("error") });
    let mut client = Client::initialized(params);
    let asked = client.answer("workspace/configuration", json!([{}]));
    assert_eq!(asked, json!({ "items": [{ "section": "homing" }] }));
    let (buffer, diagnostics) = client.open(TWINS);
    assert_eq!(pair_severity(&diagnostics), 1);

    configure(&mut client, Value::Null);
    client.answer("workspace/configuration", json!([severity("information")]));
    assert_eq!(pair_severity(&client.diagnostics(&buffer)), 3);
}

#[test]
fn lenses_and_hints_can_be_turned_off_and_the_client_is_told_to_ask_again() {
    let refresh = json!({ "refreshSupport": true });
    let mut client =
        Client::with(json!({ "workspace": { "codeLens": refresh, "inlayHint": refresh } }));
    let (buffer, _) = client.open(&format!("{LAMP}{LAMP_TEST}"));
    let off = json!({ "enable": false });
    configure(&mut client, json!({ "homing": { "codeLens": off, "inlayHints": off } }));
    client.diagnostics(&buffer);
    client.answer("workspace/codeLens/refresh", Value::Null);
    client.answer("workspace/inlayHint/refresh", Value::Null);
    let params = buffer.params(json!({ "range": buffer.range_of(&buffer.text) }));
    for method in ["textDocument/codeLens", "textDocument/inlayHint"] {
        assert_eq!(client.request(method, params.clone()), json!([]));
    }
}
