//! The server's text follows the client's, and diagnostics follow the text.

use serde_json::{Value, json};

use super::harness::*;

#[test]
fn a_pair_comes_with_its_witness_and_goes_when_it_is_fixed() {
    let mut client = minimal();
    let (mut buffer, diagnostics) = client.open(TWINS);
    let pair = with_code(&diagnostics, "non-homing-pair");
    assert_eq!((&pair["source"], &pair["severity"]), (&json!("homing"), &json!(2)));
    let node =
        json!({ "states": ["left", "right"], "on": { "flip": { "output": "same", "node": 0 } } });
    assert_eq!(
        pair["data"],
        json!({ "states": ["left", "right"], "witness": { "nodes": [node] } })
    );

    let related = each(pair["relatedInformation"].as_array().unwrap(), "location");
    assert!(related.iter().all(|it| it["uri"] == buffer.uri));
    let mut places: Vec<_> = related.iter().map(|it| buffer.slice(&it["range"])).collect();
    places.push(buffer.slice(&pair["range"]));
    for expected in TWINS.lines().chain(["left", "right"]) {
        assert!(places.contains(&expected), "no {expected:?} in {places:?}");
    }
    assert_eq!(client.replace(&mut buffer, "same", "other"), [] as [Value; 0]);
}

#[test]
fn a_half_typed_line_keeps_the_last_results_in_their_places() {
    let mut client = minimal();
    let (mut buffer, before) = client.open(TWINS);
    let state = buffer.slice(&with_code(&before, "non-homing-pair")["range"]).to_owned();
    let diagnostics = client.replace(&mut buffer, "", "left -- pus\n");
    assert_eq!(with_code(&diagnostics, "syntax")["range"]["start"]["line"], 0);
    assert_eq!(buffer.slice(&with_code(&diagnostics, "non-homing-pair")["range"]), state);
}

#[test]
fn closing_clears_the_problems_and_reopening_starts_afresh() {
    let mut client = minimal();
    let (buffer, _) = client.open(TWINS);
    client.close(&buffer);
    // While a line is half typed, the results of an earlier text would stand in.
    let (_, diagnostics) = client.open(&format!("left -- pus\n{TWINS}"));
    assert_eq!(each(&diagnostics, "code"), ["syntax"]);
}

#[test]
fn changes_in_one_message_apply_one_after_another() {
    let mut client = minimal();
    let (mut buffer, _) = client.open("");
    buffer.text = LAMP.into();
    let whole = json!({ "text": LAMP });
    let changes =
        vec![whole, buffer.splice(0..0, "#\n"), buffer.splice(buffer.find("clack"), "click")];
    client.send_changes(&mut buffer, changes);
    assert_eq!(
        with_code(&client.diagnostics(&buffer), "non-homing-pair")["data"]["states"],
        json!(["off", "on"])
    );
}

#[test]
fn positions_count_utf16_with_any_line_end_and_a_byte_order_mark() {
    let mut client = minimal();
    for line_end in ["\n", "\r\n", "\r"] {
        let lines = [
            "\u{FEFF}\"😀😀\" -- go / x -> plain",
            "# no line ends here: \u{C} \u{2028} \u{85}",
            "plain -- go / y -> \"😀😀\"",
        ];
        let (mut buffer, diagnostics) = client.open(&lines.join(line_end));
        assert_eq!(diagnostics, [] as [Value; 0]);
        let hover = client.request("textDocument/hover", buffer.at("plain"));
        assert_eq!(hover["range"], buffer.range_of("plain"));
        with_code(&client.replace(&mut buffer, "x", "y"), "non-homing-pair");
        assert_eq!(client.replace(&mut buffer, "y -> \"", "z -> \""), [] as [Value; 0]);
    }
}

#[test]
fn positions_count_bytes_where_the_client_offers_it() {
    let mut client =
        Client::with(json!({ "general": { "positionEncodings": ["utf-16", "utf-8"] } }));
    assert_eq!(client.offered["positionEncoding"], "utf-8");
    let (buffer, _) = client.open("\"😀\" -- é / x -> b\nb -- é / y -> \"😀\"\n");
    let at = |offset: usize| json!({ "line": 0, "character": offset });
    let state = buffer.find("b");
    let hover =
        client.request("textDocument/hover", buffer.params(json!({ "position": at(state.start) })));
    assert_eq!(hover["range"], json!({ "start": at(state.start), "end": at(state.end) }));
}

#[test]
fn positions_past_the_end_mean_the_end() {
    let mut client = minimal();
    let (mut buffer, _) = client.open("off -- press / click -> o\r\non -- press / click -> of");
    let insert = |line: u64, character: u64, text: &str| {
        let position = json!({ "line": line, "character": character });
        json!({ "range": { "start": position, "end": position }, "text": text })
    };
    client.send_changes(&mut buffer, vec![insert(0, 1 << 53, "n"), insert(99, 0, "f")]);
    let diagnostics = client.diagnostics(&buffer);
    assert_eq!(with_code(&diagnostics, "non-homing-pair")["data"]["states"], json!(["off", "on"]));
    assert_eq!(diagnostics, client.open(&LAMP.replace("clack", "click")).1);
}

#[test]
fn documents_are_told_apart_and_named_by_their_uris_as_received() {
    let uris = [
        "file:///c%3A/a.fsm",
        "file:///c:/a.fsm",
        "file:///c:/b/../a.fsm",
        "file:///my machines/é.fsm",
        "file:///my%20machines/%C3%A9.fsm",
        "file://wsl%24/home/a.fsm",
        "untitled:Untitled-1",
        "vscode-remote://ssh-remote%2Bbench/a.fsm",
        "no-scheme",
    ];
    for mut client in [minimal(), capable()] {
        let buffers = uris.map(|uri| client.open_as(uri, TWINS).0);
        for mut buffer in buffers {
            let diagnostics = client.replace(&mut buffer, "", "\n");
            let related = &with_code(&diagnostics, "non-homing-pair")["relatedInformation"];
            assert_eq!(related[0]["location"]["uri"], buffer.uri);

            client.replace(&mut buffer, "same", "other");
            let mut action = client.action(&buffer, "left", "Insert homing test");
            if action["edit"].is_null() {
                action = client.request("codeAction/resolve", action);
                assert_eq!(action["edit"]["documentChanges"][0]["textDocument"]["uri"], buffer.uri);
            }
            assert_eq!(client.apply(&mut buffer, &action["edit"]), [] as [Value; 0]);
            client.close(&buffer);
        }
    }
}

#[test]
fn thousands_of_problems_do_not_flood_the_editor() {
    let ring: String =
        (0..200).map(|it| format!("s{it} -- go / x -> s{}\n", (it + 1) % 200)).collect();
    let mut client = minimal();
    let (_, diagnostics) = client.open(&ring);
    assert_eq!(diagnostics.len(), 101);
    assert!(
        diagnostics.iter().any(|it| it["message"]
            .as_str()
            .unwrap()
            .replace(',', "")
            .contains("19900"))
    );
    let (_, diagnostics) = client.open(&format!("{LAMP}{}", "a -- ?\n".repeat(5_000)));
    assert!((1..=1_000).contains(&diagnostics.len()), "{}", diagnostics.len());
}

#[test]
fn a_graph_that_is_no_machine_gets_no_diagnostics() {
    let mut client = minimal();
    assert_eq!(client.open_as("file:///plain.dot", "digraph { a -> b }").1, [] as [Value; 0]);
    let (_, diagnostics) = client.open_as("file:///lamp.dot", &LAMP_DOT.replace("clack", "click"));
    with_code(&diagnostics, "non-homing-pair");
}
