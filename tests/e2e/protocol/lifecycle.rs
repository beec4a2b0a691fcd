//! Starting and ending.

use std::io::Write;
use std::process::{Command, Stdio};

use serde_json::{Value, json};

use super::harness::*;

#[test]
fn exit_after_shutdown_gives_0_while_the_input_stays_open() {
    for shutdown in [json!({}), json!({ "params": null }), json!({ "params": {} })] {
        let mut client = minimal();
        let mut request = shutdown;
        (request["id"], request["method"]) = ("last".into(), "shutdown".into());
        client.send(request);
        assert_eq!(client.response(&"last".into()), Ok(Value::Null));
        client.send(json!({ "method": "exit" }));
        assert_eq!(client.exit_status(), Some(0));
    }
}

#[test]
fn exit_without_shutdown_gives_1() {
    for mut client in [minimal(), Client::uninitialized()] {
        client.notify("exit", Value::Null);
        assert_eq!(client.exit_status(), Some(1));
    }
}

#[test]
fn nothing_is_served_before_initialize() {
    let mut client = Client::uninitialized();
    let buffer = Buffer::new("file:///early.fsm", TWINS);
    client.send_open(&buffer);
    assert_eq!(client.refusal("textDocument/hover", buffer.at("left"))["code"], NOT_INITIALIZED);
    assert_eq!(client.refusal("shutdown", Value::Null)["code"], NOT_INITIALIZED);
    client.notify("exit", Value::Null);
    assert_eq!(client.exit_status(), Some(1));
}

#[test]
fn nothing_is_served_after_shutdown() {
    let mut client = minimal();
    let (buffer, _) = client.open(TWINS);
    client.request("shutdown", Value::Null);
    assert_eq!(client.refusal("textDocument/hover", buffer.at("left"))["code"], INVALID_REQUEST);
    client.process.close_input();
    assert_eq!(client.exit_status(), Some(0));
}

#[test]
fn initialize_works_once_and_needs_no_valid_folder() {
    let params = json!({ "capabilities": {}, "rootUri": "", "workspaceFolders": [{ "uri": "?" }] });
    let mut client = Client::initialized(params.clone());
    assert_eq!(client.offered["textDocumentSync"], json!({ "openClose": true, "change": 2 }));
    assert_eq!(client.refusal("initialize", params)["code"], INVALID_REQUEST);
}

#[test]
fn capabilities_that_the_server_does_not_know_are_passed_over() {
    let capabilities = json!({
        "textDocument": {
            "hover": { "contentFormat": ["html", "markdown"] },
            "completion": { "completionItem": { "documentationFormat": ["html"] } },
            "foldingRange": { "foldingRangeKind": { "valueSet": ["table"] } },
            "rename": [],
        },
        "workspace": { "workspaceEdit": { "resourceOperations": ["copy"], "failureHandling": "ask" } },
    });
    let mut client =
        Client::initialized(json!({ "capabilities": capabilities, "trace": "compact" }));
    let (buffer, _) = client.open(TWINS);
    assert_eq!(
        client.request("textDocument/hover", buffer.at("left"))["contents"]["kind"],
        "markdown"
    );
}

#[test]
fn the_log_is_off_until_it_is_asked_for() {
    let log = |level: &str| {
        let mut command = Command::new(env!("CARGO_BIN_EXE_homing"));
        command.arg("lsp").env("HOMING_LOG", level);
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        let mut server = command.spawn().unwrap();
        for mut message in [
            json!({ "id": 1, "method": "initialize", "params": { "capabilities": {} } }),
            json!({ "method": "initialized" }),
            json!({ "id": 2, "method": "homing/unknown" }),
        ] {
            message["jsonrpc"] = "2.0".into();
            let body = message.to_string();
            write!(server.stdin.as_ref().unwrap(), "Content-Length: {}\r\n\r\n{body}", body.len())
                .unwrap();
        }
        drop(server.stdin.take());
        String::from_utf8(server.wait_with_output().unwrap().stderr).unwrap()
    };
    assert_eq!(log(""), "");
    let info = log("info");
    assert!(info.contains(r#"INFO request{method="initialize" id=1}: close time.busy="#), "{info}");
    assert!(
        info.contains(r#"request{method="homing/unknown" id=2}: failed code=-32601"#),
        "{info}"
    );
    assert!(!info.contains("notification{"), "{info}");
    assert!(log("debug").contains(r#"notification{method="initialized"}"#));
    assert!(log("loud").contains("must be off, info or debug"));
}

#[test]
fn the_end_of_the_input_ends_a_busy_server_which_answers_first() {
    let (mut client, buffer) = busy(json!({}));
    let waiting = client.begin("textDocument/codeLens", buffer.params(json!({})));
    client.process.write(b"Content-Length: 50\r\n\r\n{\"cut\":");
    client.process.close_input();
    assert_eq!(client.response(&waiting).unwrap_err()["code"], CANCELLED);
    assert_eq!(client.exit_status(), Some(1));
}

#[cfg(unix)]
#[test]
fn the_server_ends_with_its_clients_process() {
    // A second server, waiting on its input, stands for the editor.
    let editor = Process::start();
    let client = Client::initialized(json!({ "capabilities": {}, "processId": editor.id() }));
    drop(editor);
    assert_eq!(client.exit_status(), Some(1));
}

#[cfg(unix)]
#[test]
fn the_clients_process_can_be_named_on_the_command_line() {
    let editor = Process::start();
    let mut server = Process::start_with(&format!("--clientProcessId={}", editor.id()));
    server.write_frame(br#"{"jsonrpc":"2.0","id":1,"method":"initialize","params":{}}"#);
    assert!(server.read().unwrap()["result"].is_object());
    drop(editor);
    assert_eq!((server.read(), server.wait()), (None, Some(1)));
}

#[test]
fn a_closed_output_ends_the_server_without_a_panic() {
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let mut command = Command::new(env!("CARGO_BIN_EXE_homing"));
    command.arg("lsp").stdin(Stdio::piped()).stdout(writer).stderr(Stdio::piped());
    let mut server = command.spawn().unwrap();
    let mut input = server.stdin.take().unwrap();
    while input.write_all(b"Content-Length: 2\r\n\r\n{}").is_ok() {}
    let output = server.wait_with_output().unwrap();
    assert_eq!((output.status.code(), &*output.stderr), (Some(1), &b""[..]));
}
