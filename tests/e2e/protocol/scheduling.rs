//! Long work holds nothing up, and gives way.

use serde_json::{Value, json};

use super::harness::*;

fn replace_all(client: &mut Client, buffer: &mut Buffer, text: &str) {
    buffer.text = text.into();
    client.send_changes(buffer, vec![json!({ "text": text })]);
}

#[test]
fn hover_completion_and_other_documents_do_not_wait_for_an_analysis() {
    let (mut client, buffer) = busy(json!({}));
    let waiting: Vec<_> =
        (0..20).map(|_| client.begin("textDocument/codeLens", buffer.params(json!({})))).collect();
    let hover = client.request("textDocument/hover", buffer.at("zero0"));
    assert_contains(&hover["contents"]["value"], "zero0");
    let completions = client.request("textDocument/completion", buffer.at("clear"));
    assert_ne!(completions["items"], json!([]));
    with_code(&client.open(TWINS).1, "non-homing-pair");

    for id in waiting {
        client.notify("$/cancelRequest", json!({ "id": id }));
        assert_eq!(client.response(&id).unwrap_err()["code"], CANCELLED);
    }
}

#[test]
fn an_edit_cancels_the_analysis_and_what_waits_for_it() {
    let (mut client, mut buffer) = busy(json!({}));
    let waiting = client.begin("textDocument/codeLens", buffer.params(json!({})));
    client.request("textDocument/hover", buffer.at("zero0"));
    replace_all(&mut client, &mut buffer, TWINS);
    assert_eq!(client.notification(PUBLISH)["version"], buffer.version);
    assert_eq!(client.response(&waiting).unwrap_err()["code"], CONTENT_MODIFIED);
}

#[test]
fn lenses_and_hints_that_an_edit_cut_short_are_asked_for_again() {
    for feature in ["codeLens", "inlayHint"] {
        let (mut client, mut buffer) =
            busy(json!({ "workspace": { feature: { "refreshSupport": true } } }));
        let params = buffer.params(json!({ "range": buffer.range_of("zero0") }));
        let waiting = client.begin(&format!("textDocument/{feature}"), params);
        replace_all(&mut client, &mut buffer, LAMP);
        assert_eq!(client.response(&waiting).unwrap_err()["code"], CONTENT_MODIFIED);
        client.answer(&format!("workspace/{feature}/refresh"), Value::Null);
        client.diagnostics(&buffer);
    }
}

#[test]
fn nothing_from_before_a_close_comes_after_it() {
    let mut client = minimal();
    let (old, new) = (Buffer::new("file:///a.fsm", TWINS), Buffer::new("file:///a.fsm", LAMP));
    for _ in 0..100 {
        client.send_open(&old);
        client.send_close(&old);
        client.send_open(&new);
        while client.notification(PUBLISH).get("version").is_some() {}
        assert_eq!(client.diagnostics(&new), [] as [Value; 0]);
        client.close(&new);
    }
}

#[test]
fn a_request_sees_exactly_the_edits_that_were_sent_before_it() {
    let mut client = minimal();
    let (mut buffer, _) = client.open(LAMP);
    let mut asked = Vec::new();
    for _ in 0..200 {
        let change = buffer.splice(0..0, "\n");
        client.send_changes(&mut buffer, vec![change]);
        asked.push((client.begin("textDocument/hover", buffer.at("off")), buffer.range_of("off")));
    }
    for (id, range) in asked {
        assert_eq!(client.response(&id).unwrap()["range"], range);
    }
    assert_eq!(client.diagnostics(&buffer), [] as [Value; 0]);
}

#[test]
fn a_long_analysis_shows_progress_until_it_stops() {
    let (mut client, buffer) = busy(json!({ "window": { "workDoneProgress": true } }));
    let token = client.answer("window/workDoneProgress/create", Value::Null)["token"].take();
    let begin = json!({ "kind": "begin", "title": "Checking counter.fsm" });
    assert_eq!(client.notification("$/progress"), json!({ "token": token, "value": begin }));
    client.close(&buffer);
    assert_eq!(
        client.notification("$/progress"),
        json!({ "token": token, "value": { "kind": "end" } })
    );
}

#[test]
fn the_client_may_answer_after_the_command_that_asked_was_cancelled() {
    let mut client = Client::with(json!({ "workspace": { "applyEdit": true } }));
    let (buffer, _) = client.open(LAMP);
    let command = client.action(&buffer, "off", "Insert homing test");
    let id = client.begin("workspace/executeCommand", command);
    let question = client.take(|it| it["method"] == "workspace/applyEdit");
    client.notify("$/cancelRequest", json!({ "id": id }));
    assert_eq!(client.response(&id).unwrap_err()["code"], CANCELLED);
    client.send(json!({ "id": question["id"], "result": { "applied": true } }));
}
