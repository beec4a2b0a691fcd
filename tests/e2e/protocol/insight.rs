//! Hover, lenses, hints, and the optional parts of a diagnostic.

use serde_json::{Value, json};

use super::harness::*;

#[test]
fn hover_comes_in_the_markup_that_the_client_prefers() {
    for (mut client, kind) in [(minimal(), "plaintext"), (capable(), "markdown")] {
        let (buffer, _) = client.open(TWINS);
        let contents = client.request("textDocument/hover", buffer.at("left"))["contents"].take();
        assert_eq!(contents["kind"], kind);
        assert_contains(&contents["value"], "right");
        assert_eq!(contents["value"].as_str().unwrap().contains("**"), kind == "markdown");
        assert_eq!(client.request("textDocument/hover", buffer.at("- flip")), Value::Null);
    }
}

#[test]
fn hover_has_the_pair_table_made() {
    let mut client = minimal();
    let (buffer, _) = client.open(LAMP);
    // An answer does not wait long for the table, so on a busy computer the first may lack it.
    let names_first_input = |_| {
        let hover = client.request("textDocument/hover", buffer.at("off"));
        hover["contents"]["value"].as_str().unwrap().contains("press")
    };
    assert!((0..500).any(names_first_input));
}

#[test]
fn lenses_are_resolved_later_or_come_complete() {
    let text = format!("{LAMP}{LAMP_TEST}");
    let mut client = minimal();
    let (buffer, _) = client.open(&text);
    let complete = client.request("textDocument/codeLens", buffer.params(json!({})));
    assert_contains(&complete[0]["command"]["title"], "height 1");
    assert_eq!(complete[0]["command"]["command"], "");
    assert_eq!(complete[1]["range"]["start"]["line"], 2);

    let mut client = capable();
    let (buffer, _) = client.open(&text);
    let lazy = client.request("textDocument/codeLens", buffer.params(json!({})));
    for index in 0..2 {
        assert_eq!(lazy[index].get("command"), None);
        let resolved = client.request("codeLens/resolve", lazy[index].clone());
        assert_eq!(resolved["command"], complete[index]["command"]);
    }
}

#[test]
fn a_lens_from_an_older_text_is_resolved_for_the_newest_or_else_refreshed() {
    let workspace = json!({ "codeLens": { "refreshSupport": true } });
    let mut client =
        Client::with(json!({ "workspace": workspace, "textDocument": { "codeLens": {} } }));
    let (mut buffer, _) = client.open(&format!("{LAMP}{LAMP_TEST}"));
    let lenses = client.request("textDocument/codeLens", buffer.params(json!({})));
    let title = |client: &mut Client, index: usize| {
        client.request("codeLens/resolve", lenses[index].clone())["command"]["title"].take()
    };
    client.replace(&mut buffer, "test find", "test empty {\n}\ntest find");
    assert_contains(&title(&mut client, 1), "Valid test");
    client.replace(&mut buffer, "clack", "click");
    assert_contains(&title(&mut client, 0), "Not homing");

    client.replace(&mut buffer, LAMP_TEST, "");
    assert_eq!(client.refusal("codeLens/resolve", lenses[1].clone())["code"], CONTENT_MODIFIED);
    client.answer("workspace/codeLens/refresh", Value::Null);
}

#[test]
fn the_extensions_lenses_open_the_diagram() {
    let mut client = extension();
    let (buffer, _) = client.open_as("file:///a lamp.fsm", &format!("{LAMP}{LAMP_TEST}"));
    client.notification("homing/status");
    let lens = client.request("textDocument/codeLens", buffer.params(json!({})))[1].take();
    let command = client.request("codeLens/resolve", lens)["command"].take();
    assert_eq!(command["command"], "homing.showDiagram");
    assert_eq!(
        command["arguments"],
        json!([{ "uri": buffer.uri, "view": "test", "name": "find" }])
    );
}

#[test]
fn hints_show_the_possible_states_within_the_range() {
    let mut client = minimal();
    let (buffer, _) = client.open(&format!("{LAMP}{LAMP_TEST}"));
    let mut hints = |needle| {
        client.request(
            "textDocument/inlayHint",
            buffer.params(json!({ "range": buffer.range_of(needle) })),
        )
    };
    assert_eq!(hints(LAMP), json!([]));
    let hint = hints(LAMP_TEST)[0].take();
    assert_contains(&hint["label"], "off, on");
    assert_eq!(hint["position"], buffer.range_of("=> on")["end"]);
}

#[test]
fn optional_parts_of_a_diagnostic_follow_the_capabilities() {
    let text = format!("outputs same, spare\n{TWINS}");
    let (_, plain) = minimal().open(&text);
    assert!(plain.iter().all(|it| it.get("tags").is_none() && it.get("codeDescription").is_none()));
    assert_eq!(with_code(&capable().open(&text).1, "unused-name")["tags"], json!([1]));

    let refuses =
        json!({ "textDocument": { "publishDiagnostics": { "relatedInformation": false } } });
    let (_, diagnostics) = Client::with(refuses).open(&text);
    assert_eq!(with_code(&diagnostics, "non-homing-pair").get("relatedInformation"), None);
}

fn linking_client(options: Value) -> (Client, String) {
    let capabilities =
        json!({ "textDocument": { "publishDiagnostics": { "codeDescriptionSupport": true } } });
    let mut client = Client::initialized(
        json!({ "capabilities": capabilities, "initializationOptions": options }),
    );
    let link = client.open(TWINS).1[0]["codeDescription"]["href"].as_str().unwrap().to_owned();
    (client, link)
}

#[test]
fn diagnostics_link_to_the_clients_page() {
    let (_, link) = linking_client(json!({ "documentation": "file:///manual/diagnostics.md" }));
    assert_eq!(link, "file:///manual/diagnostics.md#non-homing-pair");
}

#[cfg(unix)]
#[test]
fn without_a_page_they_link_to_a_copy_in_the_cache() {
    let (client, link) = linking_client(Value::Null);
    let (path, code) = link.strip_prefix("file://").unwrap().split_once('#').unwrap();
    assert!(std::path::Path::new(path).starts_with(client.process.home.path()));
    assert!(std::fs::read_to_string(path).unwrap().contains(&format!("## {code}\n")));
}

#[test]
fn a_minimal_client_is_offered_no_option_that_it_did_not_announce() {
    let (minimal, capable) = (minimal(), capable());
    assert_eq!(minimal.offered["positionEncoding"], "utf-16");
    assert_eq!(minimal.offered["codeActionProvider"], true);
    assert_eq!(minimal.offered["renameProvider"], true);
    assert_eq!(capable.offered["codeActionProvider"]["resolveProvider"], true);
    assert_eq!(capable.offered["renameProvider"]["prepareProvider"], true);
    assert_eq!(capable.offered.get("diagnosticProvider"), None);
    assert_eq!(
        capable.offered["executeCommandProvider"]["commands"],
        json!(["homing.observeStates"])
    );
}
