//! Drives the real binary as an editor would.

mod buffer;
mod client;
mod process;

use serde_json::{Value, json};

pub(crate) use self::buffer::{Buffer, PUBLISH};
pub(crate) use self::client::Client;
pub(crate) use self::process::Process;

pub(crate) const PARSE_ERROR: i64 = -32700;
pub(crate) const INVALID_REQUEST: i64 = -32600;
pub(crate) const METHOD_NOT_FOUND: i64 = -32601;
pub(crate) const INVALID_PARAMS: i64 = -32602;
pub(crate) const NOT_INITIALIZED: i64 = -32002;
pub(crate) const CANCELLED: i64 = -32800;
pub(crate) const CONTENT_MODIFIED: i64 = -32801;
pub(crate) const REQUEST_FAILED: i64 = -32803;

/// Not homing: the two states swap, and always answer alike.
pub(crate) const TWINS: &str = "left -- flip / same -> right\nright -- flip / same -> left\n";
/// Homing in one step.
pub(crate) const LAMP: &str = "off -- press / click -> on\non -- press / clack -> off\n";
pub(crate) const LAMP_TEST: &str =
    "test find {\n  ask -- press / click => on\n  ask -- press / clack => off\n}\n";
pub(crate) const LAMP_DOT: &str =
    "digraph {\n  off -> on [label=\"press/click\"];\n  on -> off [label=\"press/clack\"];\n}\n";

/// A client that offers nothing optional.
pub(crate) fn minimal() -> Client {
    Client::with(json!({}))
}

/// A client with all that changes the form of an answer, and nothing that brings more messages.
pub(crate) fn capable() -> Client {
    Client::with(capabilities())
}

pub(crate) fn capabilities() -> Value {
    json!({
        "workspace": {
            "applyEdit": true,
            "workspaceEdit": { "documentChanges": true, "resourceOperations": ["create"] },
        },
        "textDocument": {
            "publishDiagnostics": { "relatedInformation": true, "tagSupport": { "valueSet": [1] } },
            "hover": { "contentFormat": ["markdown", "plaintext"] },
            "codeAction": {
                "codeActionLiteralSupport": { "codeActionKind": { "valueSet": ["quickfix", "refactor"] } },
                "isPreferredSupport": true,
                "dataSupport": true,
                "resolveSupport": { "properties": ["edit"] },
            },
            "codeLens": {},
            "completion": { "completionItem": { "snippetSupport": true } },
            "rename": { "prepareSupport": true },
            "documentSymbol": { "hierarchicalDocumentSymbolSupport": true },
        },
    })
}

/// Homing's own client.
pub(crate) fn extension() -> Client {
    let mut capabilities = capabilities();
    capabilities["experimental"] = json!({ "homing": true });
    Client::with(capabilities)
}

/// A client with a document whose analysis does not end: a 40-bit counter that can be homed only
/// when it is full, under a budget that never runs out.
pub(crate) fn busy(capabilities: Value) -> (Client, Buffer) {
    let mut text = String::new();
    for bit in 0..40 {
        text += &format!("zero{bit}, one{bit} -- clear / ok -> zero{bit}\n");
        text +=
            &format!("zero{bit} -- set{bit} / ok -> one{bit}\none{bit} -- finish / ok -> one0\n");
        for lower in 0..bit {
            text += &format!("one{lower} -- set{bit} / ok -> zero{lower}\n");
            text += &format!("zero{bit} -- set{lower} / ok -> zero{bit}\n");
            text += &format!("one{bit} -- set{lower} / ok -> one{bit}\n");
        }
    }
    let options = json!({ "budget": 1_u64 << 52 });
    let mut client = Client::initialized(
        json!({ "capabilities": capabilities, "initializationOptions": options }),
    );
    let buffer = Buffer::new("file:///counter.fsm", &text);
    client.send_open(&buffer);
    (client, buffer)
}

/// The field `key` of each of the items.
pub(crate) fn each<'a>(items: impl IntoIterator<Item = &'a Value>, key: &str) -> Vec<&'a Value> {
    items.into_iter().map(|item| &item[key]).collect()
}

#[track_caller]
pub(crate) fn with_code<'a>(diagnostics: &'a [Value], code: &str) -> &'a Value {
    let found = diagnostics.iter().find(|it| it["code"] == code);
    found.unwrap_or_else(|| panic!("no {code} in {diagnostics:#?}"))
}

#[track_caller]
pub(crate) fn assert_contains(text: &Value, part: &str) {
    assert!(text.as_str().is_some_and(|it| it.contains(part)), "no {part:?} in {text}");
}
