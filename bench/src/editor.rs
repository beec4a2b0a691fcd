//! Just enough of a language client to edit one document and wait for the answers.

use std::io::{BufRead, BufReader, Read, Write};
use std::ops::Range;
use std::process::{Child, ChildStdin, ChildStdout};
use std::time::Instant;

use anyhow::{Context, Result, ensure};
use fastrand::Rng;
use serde_json::{Value, json};

use crate::process::Homing;

const URI: &str = "untitled:bench";

pub(crate) struct Editor {
    server: Child,
    input: ChildStdin,
    output: BufReader<ChildStdout>,
    version: u32,
    /// The seconds from opening the document to its first diagnostics.
    pub(crate) opening: f64,
}

impl Editor {
    pub(crate) fn open(homing: &Homing, language: &str, text: &str) -> Result<Self> {
        let mut server = homing.command(&["lsp"]).spawn()?;
        let (input, output) = server.stdin.take().zip(server.stdout.take()).context("no pipes")?;
        let output = BufReader::new(output);
        let mut editor = Editor { server, input, output, version: 0, opening: 0.0 };
        let diagnostics =
            json!({"relatedInformation": true, "versionSupport": true, "dataSupport": true});
        let capabilities = json!({"textDocument": {"publishDiagnostics": diagnostics}});
        editor.request("initialize", json!({"capabilities": capabilities}))?;
        editor.send(json!({"method": "initialized", "params": {}}))?;
        let document = json!({"uri": URI, "languageId": language, "version": 0, "text": text});
        let params = json!({"textDocument": document});
        let sent = editor.send(json!({"method": "textDocument/didOpen", "params": params}))?;
        editor.opening = (editor.await_diagnostics()? - sent).as_secs_f64();
        Ok(editor)
    }

    /// Replaces a line and its line end, and returns when that was sent.
    pub(crate) fn change(&mut self, line: usize, text: &str) -> Result<Instant> {
        self.version += 1;
        let [start, end] = [line, line + 1].map(|line| json!({"line": line, "character": 0}));
        let changes = json!([{"range": {"start": start, "end": end}, "text": text}]);
        let document = json!({"uri": URI, "version": self.version});
        let params = json!({"textDocument": document, "contentChanges": changes});
        self.send(json!({"method": "textDocument/didChange", "params": params}))
    }

    /// When the last change's diagnostics had arrived.
    pub(crate) fn await_diagnostics(&mut self) -> Result<Instant> {
        let version = self.version;
        self.await_message(|message| {
            message["method"] == "textDocument/publishDiagnostics"
                && message["params"]["version"] == version
        })
    }

    /// Gives random transitions of the document's `text` the target of another, and then their own
    /// again, so that the machine stays of its kind. Gives the seconds from each edit to its
    /// diagnostics.
    pub(crate) fn move_targets(
        &mut self,
        text: &str,
        moves: usize,
        random: &mut Rng,
    ) -> Result<Vec<f64>> {
        let lines = text.split_inclusive('\n').enumerate();
        let transitions: Vec<_> =
            lines.filter_map(|(number, line)| Some((number, line, target(line)?))).collect();
        let mut latencies = Vec::new();
        for _ in 0..moves {
            let (number, line, own) =
                random.choice(&transitions).context("there is no transition")?;
            let start = random.usize(..transitions.len());
            let others = transitions[start..].iter().chain(&transitions[..start]);
            let mut targets = others.map(|(_, line, target)| &line[target.clone()]);
            let other = targets
                .find(|&other| other != &line[own.clone()])
                .context("all transitions have the same target")?;
            let mut moved = line.to_string();
            moved.replace_range(own.clone(), other);
            for line in [moved.as_str(), line] {
                let sent = self.change(*number, line)?;
                latencies.push((self.await_diagnostics()? - sent).as_secs_f64());
            }
        }
        Ok(latencies)
    }

    /// The seconds that a request at the start of the document takes.
    pub(crate) fn ask(&mut self, method: &str) -> Result<f64> {
        let position = json!({"line": 0, "character": 1});
        self.request(method, json!({"textDocument": {"uri": URI}, "position": position}))
    }

    /// The server's resident memory, where the system shows it as Linux does.
    pub(crate) fn megabytes(&self) -> Option<f64> {
        let status = std::fs::read_to_string(format!("/proc/{}/status", self.server.id())).ok()?;
        let resident = status.lines().find_map(|line| line.strip_prefix("VmRSS:"))?;
        let kibibytes: f64 = resident.trim_end_matches("kB").trim().parse().ok()?;
        Some(kibibytes * 1024.0 / 1e6)
    }

    fn request(&mut self, method: &str, params: Value) -> Result<f64> {
        // Each request is answered before the next is sent, so one id serves them all.
        let id = 1;
        let sent = self.send(json!({"id": id, "method": method, "params": params}))?;
        let is_response = |message: &Value| message["id"] == id && message.get("method").is_none();
        Ok((self.await_message(is_response)? - sent).as_secs_f64())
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

/// Where a transition's line has its target, which is a plain word in both formats.
fn target(line: &str) -> Option<Range<usize>> {
    let start = line.find("-> ").filter(|_| line.contains('/'))? + "-> ".len();
    Some(start..start + line[start..].find([' ', ',', '\n'])?)
}
