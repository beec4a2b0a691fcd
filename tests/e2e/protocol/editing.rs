//! The features that need no analysis. Astral characters come before what each one points at.

use serde_json::{Value, json};

use super::harness::*;

const DOOR: &str = "\
\"🚪\" -- push / ok -> open
\"🚪\" -- pull / no -> \"🚪\"
open -- push / no -> open
test find {
  ask -- push / ok => open
  ask -- push / no => open
}
";

fn slices<'a>(buffer: &'a Buffer, items: &Value) -> Vec<&'a str> {
    each(items.as_array().unwrap(), "range").into_iter().map(|range| buffer.slice(range)).collect()
}

#[test]
fn completion_offers_the_missing_input_first_and_replaces_the_word() {
    let mut client = minimal();
    let (buffer, _) = client.open(&format!("{DOOR}\"😀\" -- push / ok -> open\n\"😀\" -- pu"));
    let range = buffer.range(buffer.text.len() - 2..buffer.text.len());
    let list = client
        .request("textDocument/completion", buffer.params(json!({ "position": range["end"] })));
    let items = list["items"].as_array().unwrap();
    assert_eq!(each(items, "label")[..2], ["pull", "push"]);
    assert_eq!(items[0]["textEdit"], json!({ "range": range, "newText": "pull" }));
    assert!(items.is_sorted_by_key(|item| item["sortText"].as_str().unwrap()));
}

#[test]
fn definition_references_and_highlights() {
    let mut client = minimal();
    let (buffer, _) = client.open(DOOR);
    let definition = client.request("textDocument/definition", buffer.at("open"));
    assert_eq!(definition["uri"], buffer.uri);
    assert_eq!(definition["range"]["start"], buffer.range_of("open --")["start"]);

    for (include, count) in [(true, 5), (false, 4)] {
        let mut params = buffer.at("open");
        params["context"] = json!({ "includeDeclaration": include });
        assert_eq!(
            slices(&buffer, &client.request("textDocument/references", params)),
            vec!["open"; count]
        );
    }
    let highlights = client.request("textDocument/documentHighlight", buffer.at("open"));
    assert_eq!(each(highlights.as_array().unwrap(), "kind"), [2, 3, 2, 2, 2]);
}

#[test]
fn rename_quotes_goes_through_tests_and_refuses_a_clash() {
    for mut client in [minimal(), capable()] {
        let (mut buffer, _) = client.open(DOOR);
        let prepared = client.request("textDocument/prepareRename", buffer.at("open"));
        assert_eq!(prepared, json!({ "range": buffer.range_of("open"), "placeholder": "open" }));

        let mut params = buffer.at("open");
        params["newName"] = "🚪".into();
        assert_eq!(client.refusal("textDocument/rename", params.clone())["code"], REQUEST_FAILED);
        params["newName"] = "wide open".into();
        let edit = client.request("textDocument/rename", params);
        client.apply(&mut buffer, &edit);
        assert_eq!(buffer.text, DOOR.replace("open", "\"wide open\""));
    }
}

#[test]
fn the_outline_is_a_tree_or_a_list() {
    let outline = |mut client: Client| {
        let (buffer, _) = client.open(DOOR);
        client.request("textDocument/documentSymbol", buffer.params(json!({})))
    };
    let tree = outline(capable());
    assert_eq!(each(tree.as_array().unwrap(), "name"), ["\"🚪\"", "open", "find"]);
    assert_eq!(tree[2]["children"][0]["name"], "ask");

    let list = outline(minimal());
    assert_eq!(each(list.as_array().unwrap(), "name"), ["\"🚪\"", "open", "find", "ask"]);
    assert_eq!(list[3]["containerName"], "find");
    assert_eq!(list[3]["location"]["range"], tree[2]["children"][0]["range"]);
}

#[test]
fn folds_are_whole_lines_and_keep_to_the_clients_limit() {
    let folds = [json!({ "startLine": 0, "endLine": 1 }), json!({ "startLine": 3, "endLine": 5 })];
    for limit in [1, 2] {
        let mut client =
            Client::with(json!({ "textDocument": { "foldingRange": { "rangeLimit": limit } } }));
        let (buffer, _) = client.open(DOOR);
        let found = client.request("textDocument/foldingRange", buffer.params(json!({})));
        assert_eq!(found, json!(folds[..limit]));
    }
}

#[test]
fn semantic_tokens_follow_the_legend() {
    let mut client = minimal();
    let (buffer, _) = client.open(DOOR);
    let legend = client.offered["semanticTokensProvider"]["legend"]["tokenTypes"].clone();
    let decode = |tokens: Value| {
        let numbers: Vec<usize> = serde_json::from_value(tokens["data"].clone()).unwrap();
        let (mut line, mut column) = (0, 0);
        let decode = |token: &[usize]| {
            (line, column) = (line + token[0], token[1] + if token[0] == 0 { column } else { 0 });
            let at = |character| json!({ "line": line, "character": character });
            let word = buffer.slice(&json!({ "start": at(column), "end": at(column + token[2]) }));
            format!("{word} {}", legend[token[3]].as_str().unwrap())
        };
        numbers.chunks(5).map(decode).collect::<Vec<_>>()
    };
    let all = decode(client.request("textDocument/semanticTokens/full", buffer.params(json!({}))));
    assert_eq!(
        all[..5],
        ["\"🚪\" class", "push function", "ok string", "open class", "\"🚪\" class"]
    );
    let params = buffer.params(json!({ "range": buffer.range_of("test find {\n  ask") }));
    let some = decode(client.request("textDocument/semanticTokens/range", params));
    assert_eq!(some, ["test keyword", "find namespace", "ask variable"]);
}

#[test]
fn formatting_takes_a_range_or_the_whole_text() {
    let mut client = minimal();
    let (mut buffer, _) = client.open("𝒳--x/o->b\r\nb--x/p->𝒳\r\n");
    let options = json!({ "tabSize": 4, "insertSpaces": true });
    let params = buffer.params(json!({ "options": options, "range": buffer.range_of("o->b\r\n") }));
    let edits = client.request("textDocument/rangeFormatting", params.clone());
    client.apply(&mut buffer, &edits);
    assert_eq!(buffer.text, "𝒳 -- x / o -> b\r\nb--x/p->𝒳\r\n");
    let edits = client.request("textDocument/formatting", params);
    client.apply(&mut buffer, &edits);
    assert_eq!(buffer.text, "𝒳 -- x / o -> b\r\nb -- x / p -> 𝒳\r\n");
}

#[test]
fn a_foreign_file_has_navigation_and_keeps_its_own_colours() {
    let mut client = minimal();
    let (buffer, _) = client.open_as("file:///lamp.dot", LAMP_DOT);
    assert_eq!(
        slices(&buffer, &client.request("textDocument/documentHighlight", buffer.at("off"))),
        ["off"; 2]
    );
    assert_eq!(
        client.request("textDocument/semanticTokens/full", buffer.params(json!({}))),
        Value::Null
    );
}
