//! The real binary and its streams.

use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, ChildStdin, Command, Stdio};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use serde_json::Value;
use tempfile::TempDir;

/// Turns a hang into a failure. No test depends on how long anything takes.
const HANG: Duration = Duration::from_secs(120);

pub(crate) struct Process {
    child: Child,
    input: Option<ChildStdin>,
    output: mpsc::Receiver<Result<Value, String>>,
    /// Keeps the server's cache out of the user's.
    pub(crate) home: TempDir,
}

impl Process {
    pub(crate) fn start() -> Self {
        Self::start_with("--stdio")
    }

    pub(crate) fn start_with(flag: &str) -> Self {
        let home = TempDir::new().unwrap();
        let mut child = Command::new(env!("CARGO_BIN_EXE_homing"))
            .args(["lsp", flag])
            .env_remove("HOMING_LOG")
            .env("HOME", home.path())
            .env_remove("XDG_CACHE_HOME")
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();
        let mut stdout = BufReader::new(child.stdout.take().unwrap());
        let (sender, output) = mpsc::channel();
        std::thread::spawn(move || {
            while !stdout.fill_buf().unwrap().is_empty() && sender.send(read(&mut stdout)).is_ok() {
            }
        });
        Process { input: child.stdin.take(), child, output, home }
    }

    #[cfg(unix)]
    pub(crate) fn id(&self) -> u32 {
        self.child.id()
    }

    pub(crate) fn write(&mut self, bytes: &[u8]) {
        self.input.as_mut().unwrap().write_all(bytes).unwrap();
    }

    pub(crate) fn write_frame(&mut self, body: &[u8]) {
        self.write(&[format!("Content-Length: {}\r\n\r\n", body.len()).as_bytes(), body].concat());
    }

    pub(crate) fn close_input(&mut self) {
        self.input = None;
    }

    /// `None` once the server has closed its output.
    pub(crate) fn read(&self) -> Option<Value> {
        match self.output.recv_timeout(HANG) {
            Ok(message) => Some(message.unwrap()),
            Err(RecvTimeoutError::Disconnected) => None,
            Err(RecvTimeoutError::Timeout) => panic!("the server hangs"),
        }
    }

    pub(crate) fn wait(&mut self) -> Option<i32> {
        self.child.wait().unwrap().code()
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        self.child.kill().and_then(|()| self.child.wait()).ok();
    }
}

/// Anything on the output but a well-formed frame is a fault.
fn read(output: &mut impl BufRead) -> Result<Value, String> {
    let mut header = String::new();
    for _ in 0..2 {
        output.read_line(&mut header).unwrap();
    }
    let length = header.strip_prefix("Content-Length: ").and_then(|it| it.strip_suffix("\r\n\r\n"));
    let length = length.and_then(|it| it.parse().ok()).ok_or(format!("bad header {header:?}"))?;
    let mut body = Vec::new();
    output.take(length).read_to_end(&mut body).unwrap();
    let message: Value = serde_json::from_slice(&body).map_err(|fault| fault.to_string())?;
    if message["jsonrpc"] == "2.0" { Ok(message) } else { Err(format!("not JSON-RPC: {message}")) }
}
