//! Just enough of a language client to edit one document and wait for the answers.

use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, ChildStdin, ChildStdout, Command, Stdio};
use std::time::Instant;

use anyhow::{Context, Result, ensure};
use serde_json::{Value, json};

use crate::process::Homing;

const URI: &str = "untitled:bench";

pub(crate) struct Editor {
    server: Child,
    input: ChildStdin,
    output: BufReader<ChildStdout>,
    version: u32,
    requests: u32,
    /// The seconds from opening the document to its first diagnostics.
    pub(crate) opening: f64,
}

impl Editor {
    pub(crate) fn open(homing: &Homing, language: &str, text: &str) -> Result<Self> {
        let mut server = Command::new(&homing.binary)
            .arg("lsp")
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()?;
        let (input, output) = server.stdin.take().zip(server.stdout.take()).context("no pipes")?;
        let mut editor = Editor {
            server,
            input,
            output: BufReader::new(output),
            version: 0,
            requests: 0,
            opening: 0.0,
        };
        let diagnostics =
            json!({"relatedInformation": true, "versionSupport": true, "dataSupport": true});
        editor.request(
            "initialize",
            json!({"capabilities": {"textDocument": {"publishDiagnostics": diagnostics}}}),
        )?;
        editor.send(json!({"method": "initialized", "params": {}}))?;
        let document = json!({"uri": URI, "languageId": language, "version": 0, "text": text});
        let sent = editor.send(
            json!({"method": "textDocument/didOpen", "params": {"textDocument": document}}),
        )?;
        editor.opening = (editor.await_diagnostics()? - sent).as_secs_f64();
        Ok(editor)
    }

    /// Replaces a line and its line end, and returns when that was sent.
    pub(crate) fn change(&mut self, line: usize, text: &str) -> Result<Instant> {
        self.version += 1;
        let range = json!({"start": {"line": line, "character": 0}, "end": {"line": line + 1, "character": 0}});
        let changes = json!([{"range": range, "text": text}]);
        self.send(json!({"method": "textDocument/didChange", "params": {"textDocument": {"uri": URI, "version": self.version}, "contentChanges": changes}}))
    }

    /// When the last change's diagnostics had arrived.
    pub(crate) fn await_diagnostics(&mut self) -> Result<Instant> {
        let version = self.version;
        self.await_message(|message| {
            message["method"] == "textDocument/publishDiagnostics"
                && message["params"]["version"] == version
        })
    }

    /// The seconds that a request at the start of the document takes.
    pub(crate) fn ask(&mut self, method: &str) -> Result<f64> {
        self.request(
            method,
            json!({"textDocument": {"uri": URI}, "position": {"line": 0, "character": 1}}),
        )
    }

    /// The server's resident memory, where the system shows it as Linux does.
    pub(crate) fn megabytes(&self) -> Option<f64> {
        let status = std::fs::read_to_string(format!("/proc/{}/status", self.server.id())).ok()?;
        let kibibytes: f64 = status
            .lines()
            .find_map(|line| line.strip_prefix("VmRSS:"))?
            .split_whitespace()
            .next()?
            .parse()
            .ok()?;
        Some(kibibytes * 1024.0 / 1e6)
    }

    fn request(&mut self, method: &str, params: Value) -> Result<f64> {
        self.requests += 1;
        let id = self.requests;
        let sent = self.send(json!({"id": id, "method": method, "params": params}))?;
        Ok((self
            .await_message(|message| message["id"] == id && message.get("method").is_none())?
            - sent)
            .as_secs_f64())
    }

    fn send(&mut self, mut message: Value) -> Result<Instant> {
        message["jsonrpc"] = "2.0".into();
        let body = message.to_string();
        let sent = Instant::now();
        self.input.write_all(format!("Content-Length: {}\r\n\r\n{body}", body.len()).as_bytes())?;
        Ok(sent)
    }

    fn await_message(&mut self, is_wanted: impl Fn(&Value) -> bool) -> Result<Instant> {
        loop {
            let (mut header, mut length) = (String::new(), 0);
            while header != "\r\n" {
                header.clear();
                ensure!(self.output.read_line(&mut header)? > 0, "the server has gone");
                length = header
                    .strip_prefix("Content-Length:")
                    .map_or(Ok(length), |length| length.trim().parse())?;
            }
            let mut body = vec![0; length];
            self.output.read_exact(&mut body)?;
            let arrived = Instant::now();
            let message: Value = serde_json::from_slice(&body)?;
            ensure!(message.get("error").is_none(), "the server failed: {message}");
            if is_wanted(&message) {
                return Ok(arrived);
            }
        }
    }
}

impl Drop for Editor {
    fn drop(&mut self) {
        let _ = self.server.kill();
        let _ = self.server.wait();
    }
}
