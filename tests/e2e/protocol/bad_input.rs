//! Bad messages get an error, and the server goes on.

use serde_json::{Value, json};

use super::harness::*;

fn assert_still_serves(client: &mut Client) {
    let (buffer, diagnostics) = client.open(TWINS);
    with_code(&diagnostics, "non-homing-pair");
    client.close(&buffer);
}

#[test]
fn bodies_that_are_not_json_rpc() {
    let deep = "[".repeat(100_000);
    let mut client = minimal();
    for (body, id, code) in [
        (&b"{not json"[..], json!(null), PARSE_ERROR),
        (b"", json!(null), PARSE_ERROR),
        (b"\xff\xfe", json!(null), PARSE_ERROR),
        (deep.as_bytes(), json!(null), PARSE_ERROR),
        (b"[]", json!(null), INVALID_REQUEST),
        (br#"{"jsonrpc":"2.0","id":70}"#, json!(70), INVALID_REQUEST),
        (br#"{"jsonrpc":"1.0","id":"x","method":"shutdown"}"#, json!("x"), INVALID_REQUEST),
        (br#"{"jsonrpc":"2.0","id":[1],"method":"shutdown"}"#, json!(null), INVALID_REQUEST),
    ] {
        client.process.write_frame(body);
        assert_eq!(client.response(&id).unwrap_err()["code"], code);
        assert_still_serves(&mut client);
    }
}

#[test]
fn headers_without_a_usable_length() {
    let mut client = minimal();
    for (frame, cause) in [
        ("Content-Type: text/plain\r\n\r\n{}", "Content-Length"),
        ("Content-Length: lots\r\n\r\n{}", "Content-Length"),
        ("Content-Length: 999999999999\r\n\r\n{}", "limit"),
        ("Content-Length: 4\r\n\r\n{\"id\":1}", "not JSON"),
    ] {
        client.process.write(frame.as_bytes());
        assert_contains(&client.response(&Value::Null).unwrap_err()["message"], cause);
        assert_still_serves(&mut client);
    }
}

#[test]
fn lone_surrogates_and_bad_bytes_in_a_text_become_replacement_characters() {
    let mut client = minimal();
    let (mut buffer, expected) = client.open(&TWINS.replace("left", "\"\u{FFFD}\""));
    for broken in [&br"\ud83d"[..], br"\udE00", b"\xff"] {
        buffer.version += 1;
        let message = json!({ "jsonrpc": "2.0", "method": "textDocument/didChange", "params": {
            "textDocument": { "uri": buffer.uri, "version": buffer.version },
            "contentChanges": [{ "text": buffer.text }],
        }});
        let message = message.to_string();
        let parts: Vec<_> = message.split('\u{FFFD}').map(str::as_bytes).collect();
        client.process.write_frame(&parts.join(broken));
        assert_eq!(client.diagnostics(&buffer), expected);
    }
}

#[test]
fn unknown_requests_are_refused_and_unknown_notifications_ignored() {
    let mut client = minimal();
    for method in ["homing/unknown", "$/unknown"] {
        client.notify(method, json!({}));
        assert_eq!(client.refusal(method, json!({}))["code"], METHOD_NOT_FOUND);
    }
    client.notify("$/cancelRequest", json!({ "id": 999 }));
    client.send(json!({ "id": 999, "result": null }));
    assert_still_serves(&mut client);
}

#[test]
fn wrong_parameters_are_named() {
    let mut client = minimal();
    let (buffer, _) = client.open(LAMP);
    for (method, params, cause) in [
        ("textDocument/hover", buffer.params(json!({})), "position"),
        ("homing/witness", buffer.params(json!({ "states": 3 })), "states"),
        ("codeAction/resolve", json!({ "title": "", "data": 1 }), "data"),
        ("workspace/executeCommand", json!({ "command": "other" }), "only command"),
    ] {
        let error = client.refusal(method, params);
        assert_eq!(error["code"], INVALID_PARAMS);
        assert_contains(&error["message"], cause);
    }
}

#[test]
fn strange_values_in_fields_that_are_never_read_do_no_harm() {
    let mut client = minimal();
    let (buffer, _) = client.open("off--press/click->on\non--press/clack->off\n");
    let range = buffer.range_of("off");
    let diagnostics = json!([{ "severity": "fatal", "codeDescription": { "href": "no link" } }]);
    for (method, params) in [
        (
            "textDocument/codeAction",
            json!({ "range": range, "context": { "diagnostics": diagnostics } }),
        ),
        ("textDocument/codeAction", json!({ "range": range, "context": [] })),
        (
            "textDocument/completion",
            json!({ "position": range["end"], "context": { "triggerKind": "voice" } }),
        ),
        ("textDocument/formatting", json!({ "options": { "rulers": [80] } })),
        ("homing/pairs", json!({ "row": 0.0, "column": 0.0, "rows": 2.0, "columns": 2.0 })),
    ] {
        let answer = client.request(method, buffer.params(params));
        assert!(!answer.is_null() && answer != json!([]), "{method}");
    }
}

#[test]
fn an_unreadable_edit_is_not_lost_in_silence() {
    let mut client = minimal();
    let (mut buffer, _) = client.open(LAMP);
    client.send_changes(&mut buffer, vec![json!({ "text": 7 })]);
    assert_contains(&client.notification("window/showMessage")["message"], "didChange");
}

#[test]
fn a_document_that_is_not_open_has_no_answers() {
    let mut client = minimal();
    let mut buffer = Buffer::new("file:///closed.fsm", LAMP);
    client.send_changes(&mut buffer, vec![json!({ "text": TWINS })]);
    client.send_close(&buffer);
    for method in ["textDocument/hover", "textDocument/codeLens", "homing/stateAt"] {
        assert_eq!(client.request(method, buffer.at("off")), Value::Null);
    }
}
