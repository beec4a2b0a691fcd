//! Whatever happened on the way, a document's diagnostics are those of its text opened afresh.

use std::collections::{HashMap, HashSet};

use fastrand::Rng;
use serde_json::{Value, json};

use super::harness::*;

const STATES: [&str; 5] = ["a", "b", "é", "𝒳", "\"😀 s\""];
const LINE_ENDS: [&str; 3] = ["\n", "\r\n", "\r"];
const SCRAPS: [&str; 16] = [
    "",
    "",
    " ",
    "a",
    "x",
    "😀",
    "𝒳",
    "\"",
    "--",
    "->",
    ",",
    "#",
    "}",
    "\r",
    "\n",
    "\u{FEFF}\u{2028}",
];
const REQUESTS: [&str; 16] = [
    "textDocument/hover",
    "textDocument/completion",
    "textDocument/codeAction",
    "textDocument/codeLens",
    "textDocument/inlayHint",
    "textDocument/definition",
    "textDocument/references",
    "textDocument/rename",
    "textDocument/documentSymbol",
    "textDocument/foldingRange",
    "textDocument/formatting",
    "textDocument/semanticTokens/full",
    "homing/stateAt",
    "homing/witness",
    "homing/test",
    "homing/play",
];
const BAD_FRAMES: [&str; 3] =
    ["Content-Length: 1\r\n\r\n{", "Length: 2\r\n\r\n{}", "Content-Length: 99999999999\r\n\r\n"];
const MAX_BYTES: usize = 300;
/// What stands around the edges of a DOT document. Edits leave it alone.
const FRAME: [&str; 2] = ["digraph {\n", "\n}\n"];

#[test]
fn any_edits_give_the_diagnostics_of_a_fresh_open() {
    let (mut client, mut fresh) = (minimal(), minimal());
    let mut compared = 0;
    for seed in 0..90 {
        let mut rng = Rng::with_seed(seed);
        let uri = uri(seed);
        let lines: String = (0..6).map(|_| line(&mut rng, &uri)).collect();
        let text = if is_dot(&uri) { FRAME.join(&lines) } else { lines };
        let (mut buffer, _) = client.open_as(&uri, &text);
        for _ in 0..20 {
            let changes = (0..rng.usize(1..3)).map(|_| edit(&mut rng, &mut buffer)).collect();
            client.send_changes(&mut buffer, changes);
            let mut diagnostics = client.diagnostics(&buffer);
            if rng.bool() {
                diagnostics = mend(&mut client, &mut buffer, diagnostics);
            }
            let expected = fresh.open_as(&uri, &buffer.text).1;
            // Until the text parses, the results for the last one that did are kept.
            if errors(&expected).is_empty() {
                assert_eq!(diagnostics, expected, "seed {seed}: {:?}", buffer.text);
                compared += 1;
            }
            assert_eq!(errors(&diagnostics), errors(&expected), "seed {seed}: {:?}", buffer.text);
        }
    }
    assert!(compared > 600, "{compared}");
}

#[test]
fn soak() {
    let mut rng = Rng::with_seed(1);
    let mut editor =
        Editor { client: capable(), asked: HashSet::new(), bad_frames: 0, shown: HashMap::new() };
    let mut buffers: Vec<_> = (0..50).map(|it| Buffer::new(&uri(it), "")).collect();
    buffers.iter().for_each(|buffer| editor.client.send_open(buffer));

    let mut current = 0;
    for count in 1..=100_000 {
        if rng.u8(..8) == 0 {
            current = rng.usize(..buffers.len());
        }
        let buffer = &mut buffers[current];
        let change = edit(&mut rng, buffer);
        editor.client.send_changes(buffer, vec![change]);
        match rng.u8(..200) {
            0..20 => editor.ask(&mut rng, buffer),
            20 => editor.send_bad_frame(&mut rng),
            21 => {
                editor.client.send_close(buffer);
                editor.ask(&mut rng, buffer);
                editor.client.send_open(buffer);
            }
            _ => {}
        }
        if count % 500 == 0 {
            editor.read_until(|editor| editor.asked.is_empty() && editor.bad_frames == 0);
        }
    }

    // One more version each tells the last diagnostics from those before a close.
    buffers.iter_mut().for_each(|buffer| editor.client.send_changes(buffer, Vec::new()));
    let is_current = |editor: &Editor, it: &Buffer| {
        editor.shown.get(&it.uri).is_some_and(|shown| shown["version"] == it.version)
    };
    editor.read_until(|editor| buffers.iter().all(|buffer| is_current(editor, buffer)));
    let mut fresh = capable();
    for buffer in &mut buffers {
        let shown = editor.shown[&buffer.uri]["diagnostics"].as_array().unwrap().clone();
        assert_eq!(errors(&shown), errors(&fresh.open_as(&buffer.uri, &buffer.text).1));
        let shown = mend(&mut editor.client, buffer, shown);
        assert_eq!(shown, fresh.open_as(&buffer.uri, &buffer.text).1, "{:?}", buffer.text);
    }
}

/// Keeps account of what the server owes.
struct Editor {
    client: Client,
    asked: HashSet<Value>,
    bad_frames: usize,
    shown: HashMap<String, Value>,
}

impl Editor {
    fn ask(&mut self, rng: &mut Rng, buffer: &Buffer) {
        let start = place(rng, &buffer.text);
        let range = buffer.range(start..start.max(place(rng, &buffer.text)));
        let params = buffer.params(json!({
            "position": range["start"], "range": range, "newName": "😀", "moves": [],
            "context": { "diagnostics": [], "includeDeclaration": true, "triggerKind": 1 },
            "options": { "tabSize": 2, "insertSpaces": true },
        }));
        let id = self.client.begin(rng.choice(REQUESTS).unwrap(), params);
        if rng.u8(..4) == 0 {
            self.client.notify("$/cancelRequest", json!({ "id": id }));
        }
        self.asked.insert(id);
    }

    fn send_bad_frame(&mut self, rng: &mut Rng) {
        self.client.process.write(rng.choice(BAD_FRAMES).unwrap().as_bytes());
        self.bad_frames += 1;
    }

    fn read_until(&mut self, is_done: impl Fn(&Self) -> bool) {
        while !is_done(self) {
            let mut message = self.client.take(|_| true);
            if message.get("method").is_some() {
                assert_eq!(message["method"], PUBLISH, "{message}");
                self.show(message["params"].take());
            } else if message["id"].is_null() {
                self.bad_frames -= 1;
            } else {
                assert!(self.asked.remove(&message["id"]), "answered twice: {message}");
                let code = message["error"]["code"].as_i64();
                assert!(
                    matches!(code, None | Some(CANCELLED | CONTENT_MODIFIED | REQUEST_FAILED)),
                    "{message}"
                );
            }
        }
    }

    fn show(&mut self, published: Value) {
        let version = published["version"].as_i64();
        let before = self.shown.insert(published["uri"].as_str().unwrap().into(), published);
        assert!(version.is_none() || before.and_then(|it| it["version"].as_i64()) < version);
    }
}

/// What keeps a text from parsing. A test that fails is a result, not such an error.
fn errors(diagnostics: &[Value]) -> Vec<&Value> {
    diagnostics.iter().filter(|it| it["severity"] == 1 && it["code"] != "invalid-test").collect()
}

/// Deletes lines with errors until the text parses.
fn mend(client: &mut Client, buffer: &mut Buffer, mut diagnostics: Vec<Value>) -> Vec<Value> {
    while let Some(error) = errors(&diagnostics).first() {
        let line = error["range"]["start"]["line"].as_u64().unwrap() as usize;
        let next = |line: std::ops::Range<usize>, _| line_around(&buffer.text, line.end);
        let change = match (0..line).fold(line_around(&buffer.text, 0), next) {
            bytes if bytes.is_empty() => buffer.splice(0..buffer.text.len(), TWINS),
            bytes => buffer.splice(bytes, ""),
        };
        client.send_changes(buffer, vec![change]);
        diagnostics = client.diagnostics(buffer);
    }
    diagnostics
}

fn edit(rng: &mut Rng, buffer: &mut Buffer) -> Value {
    let [head, foot] = if is_dot(&buffer.uri) { FRAME } else { [""; 2] };
    let Some(body) = buffer.text.strip_prefix(head).and_then(|rest| rest.strip_suffix(foot)) else {
        return buffer.splice(0..buffer.text.len(), &FRAME.concat());
    };
    // A carriage return at the body's end would make one line end with the foot.
    let body =
        head.len()..head.len() + body.len() - usize::from(!foot.is_empty() && body.ends_with('\r'));
    let [start, other] = [(); 2].map(|()| place(rng, &buffer.text[..body.end]).max(body.start));
    let (whole_line, line) = (line_around(&buffer.text, start), line(rng, &buffer.uri));
    match rng.u8(..10) {
        _ if buffer.text.len() > MAX_BYTES => buffer.splice(whole_line, ""),
        0..3 => buffer.splice(whole_line.start..whole_line.start, &line),
        3..6 => buffer.splice(whole_line, &line),
        6 => buffer.splice(start..start.max(other), ""),
        _ => buffer.splice(start..start, rng.choice(SCRAPS).unwrap()),
    }
}

/// Every third document is DOT.
fn uri(number: u64) -> String {
    format!("file:///{number}.{}", if number % 3 == 2 { "dot" } else { "fsm" })
}

fn is_dot(uri: &str) -> bool {
    uri.ends_with(".dot")
}

fn line(rng: &mut Rng, uri: &str) -> String {
    let [source, target] = [(); 2].map(|()| rng.choice(STATES).unwrap());
    let (input, output) = (rng.choice(["x", "y"]).unwrap(), rng.u8(..2));
    let end = rng.choice(LINE_ENDS).unwrap();
    match rng.u8(..24) {
        0 if is_dot(uri) => format!("// homing: otherwise {output}{end}"),
        1 if is_dot(uri) => format!("__start0 -> {source}{end}"),
        2 if is_dot(uri) => format!("{source} [label=\"😀\"]{end}"),
        3 if is_dot(uri) => format!("{source} -> {target} [label=\"x,y/{output}\"]{end}"),
        _ if is_dot(uri) => format!("{source} -> {target} [label=\"{input}/{output}\"];{end}"),
        0 => format!("otherwise {output}{end}"),
        1 => format!("initial {source}{end}"),
        2 => format!("# 😀 {source}{end}"),
        3 => format!(
            "test t{} {{{end}  go -- {input} / {output} => {target}{end}}}{end}",
            rng.u8(..)
        ),
        4 => format!("* -- {input} / {output} -> {target}{end}"),
        5 => format!("{source}, {target} -- x, y / {output} -> {target}{end}"),
        _ => format!("{source} -- {input} / {output} -> {target}{end}"),
    }
}

/// An offset that a position can name: not inside a character or a CRLF.
fn place(rng: &mut Rng, text: &str) -> usize {
    let offset = text.floor_char_boundary(rng.usize(..=text.len()));
    offset - usize::from(text[..offset].ends_with('\r') && text[offset..].starts_with('\n'))
}

/// The line that holds `offset`, with its line end.
fn line_around(text: &str, offset: usize) -> std::ops::Range<usize> {
    let start = text[..offset].rfind(['\r', '\n']).map_or(0, |at| at + 1);
    let Some(length) = text[offset..].find(['\r', '\n']) else { return start..text.len() };
    start..offset + length + 1 + usize::from(text[offset + length..].starts_with("\r\n"))
}
