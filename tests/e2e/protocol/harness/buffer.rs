//! A document as an editor holds it. It counts positions by itself, in UTF-16, to check the server's.

use std::ops::Range;

use serde_json::{Value, json};

use super::Client;

pub(crate) const PUBLISH: &str = "textDocument/publishDiagnostics";

pub(crate) struct Buffer {
    pub(crate) uri: String,
    pub(crate) version: i64,
    pub(crate) text: String,
}

impl Buffer {
    pub(crate) fn new(uri: &str, text: &str) -> Self {
        Buffer { uri: uri.into(), version: 1, text: text.into() }
    }

    /// The parameters of a request on this document: its name, and `more`.
    pub(crate) fn params(&self, mut more: Value) -> Value {
        more["textDocument"] = json!({ "uri": self.uri });
        more
    }

    /// The parameters of a request at the start of `needle`.
    pub(crate) fn at(&self, needle: &str) -> Value {
        self.params(json!({ "position": self.range_of(needle)["start"] }))
    }

    pub(crate) fn find(&self, needle: &str) -> Range<usize> {
        let start =
            self.text.find(needle).unwrap_or_else(|| panic!("no {needle:?} in {}", self.text));
        start..start + needle.len()
    }

    pub(crate) fn range_of(&self, needle: &str) -> Value {
        self.range(self.find(needle))
    }

    pub(crate) fn range(&self, bytes: Range<usize>) -> Value {
        json!({ "start": self.position(bytes.start), "end": self.position(bytes.end) })
    }

    pub(crate) fn slice(&self, range: &Value) -> &str {
        &self.text[self.bytes(range)]
    }

    /// Changes the text, and gives the change as the protocol has it.
    pub(crate) fn splice(&mut self, bytes: Range<usize>, text: &str) -> Value {
        let change = json!({ "range": self.range(bytes.clone()), "text": text });
        self.text.replace_range(bytes, text);
        change
    }

    fn position(&self, offset: usize) -> Value {
        let before = &self.text[..offset];
        let lone_returns = before.split('\r').skip(1).filter(|rest| !rest.starts_with('\n'));
        let line = before.matches('\n').count() + lone_returns.count();
        let start = before.rfind('\n').max(before.rfind('\r')).map_or(0, |at| at + 1);
        json!({ "line": line, "character": before[start..].encode_utf16().count() })
    }

    /// Fails on a position that is not exactly in the text.
    fn bytes(&self, range: &Value) -> Range<usize> {
        let offset = |position: &Value| {
            let mut offsets = (0..=self.text.len()).filter(|&it| self.text.is_char_boundary(it));
            // The last, because the middle of a CRLF counts the same as its end.
            let offset = offsets.rfind(|&it| self.position(it) == *position);
            offset.unwrap_or_else(|| panic!("{position} is not in {:?}", self.text))
        };
        offset(&range["start"])..offset(&range["end"])
    }
}

impl Client {
    pub(crate) fn send_open(&mut self, buffer: &Buffer) {
        let language = match buffer.uri.rsplit('.').next() {
            Some("dot") => "dot",
            Some("md") => "markdown",
            Some("puml") => "plantuml",
            _ => "fsm",
        };
        let item = json!({
            "uri": buffer.uri, "languageId": language, "version": buffer.version, "text": buffer.text
        });
        self.notify("textDocument/didOpen", json!({ "textDocument": item }));
    }

    pub(crate) fn send_changes(&mut self, buffer: &mut Buffer, changes: Vec<Value>) {
        buffer.version += 1;
        let document = json!({ "uri": buffer.uri, "version": buffer.version });
        let params = json!({ "textDocument": document, "contentChanges": changes });
        self.notify("textDocument/didChange", params);
    }

    pub(crate) fn send_close(&mut self, buffer: &Buffer) {
        self.notify("textDocument/didClose", buffer.params(json!({})));
    }

    pub(crate) fn open(&mut self, text: &str) -> (Buffer, Vec<Value>) {
        self.open_as("file:///machine.fsm", text)
    }

    pub(crate) fn open_as(&mut self, uri: &str, text: &str) -> (Buffer, Vec<Value>) {
        let buffer = Buffer::new(uri, text);
        self.send_open(&buffer);
        let diagnostics = self.diagnostics(&buffer);
        (buffer, diagnostics)
    }

    pub(crate) fn replace(&mut self, buffer: &mut Buffer, old: &str, new: &str) -> Vec<Value> {
        let change = buffer.splice(buffer.find(old), new);
        self.send_changes(buffer, vec![change]);
        self.diagnostics(buffer)
    }

    /// Applies a list of text edits, or a workspace edit in either of its forms.
    pub(crate) fn apply(&mut self, buffer: &mut Buffer, edit: &Value) -> Vec<Value> {
        let forms = [edit, &edit["changes"][&buffer.uri], &edit["documentChanges"][0]["edits"]];
        let edits = forms.iter().find_map(|it| it.as_array()).expect("an edit of this document");
        let mut edits: Vec<_> = edits
            .iter()
            .map(|it| (buffer.bytes(&it["range"]), it["newText"].as_str().unwrap()))
            .collect();
        edits.sort_by_key(|(bytes, _)| bytes.start);
        assert!(edits.windows(2).all(|it| it[0].0.end <= it[1].0.start), "edits overlap");
        let changes =
            edits.into_iter().rev().map(|(bytes, text)| buffer.splice(bytes, text)).collect();
        self.send_changes(buffer, changes);
        self.diagnostics(buffer)
    }

    /// The diagnostics of the buffer's version. Those of older ones may come first, but only in order.
    pub(crate) fn diagnostics(&mut self, buffer: &Buffer) -> Vec<Value> {
        let mut last_version = i64::MIN;
        loop {
            let mut message =
                self.take(|it| it["method"] == PUBLISH && it["params"]["uri"] == buffer.uri);
            let version = message["params"]["version"].as_i64().unwrap();
            if version == buffer.version {
                return serde_json::from_value(message["params"]["diagnostics"].take()).unwrap();
            }
            assert!(last_version < version && version < buffer.version);
            last_version = version;
        }
    }

    pub(crate) fn close(&mut self, buffer: &Buffer) {
        self.send_close(buffer);
        assert_eq!(self.notification(PUBLISH), json!({ "uri": buffer.uri, "diagnostics": [] }));
    }

    pub(crate) fn actions(&mut self, buffer: &Buffer, needle: &str) -> Vec<Value> {
        let params = json!({ "range": buffer.range_of(needle), "context": { "diagnostics": [] } });
        serde_json::from_value(self.request("textDocument/codeAction", buffer.params(params)))
            .unwrap()
    }

    pub(crate) fn action(&mut self, buffer: &Buffer, needle: &str, title: &str) -> Value {
        let actions = self.actions(buffer, needle);
        let found = actions.iter().find(|it| it["title"].as_str().unwrap().starts_with(title));
        found.unwrap_or_else(|| panic!("no {title:?} in {actions:#?}")).clone()
    }
}
