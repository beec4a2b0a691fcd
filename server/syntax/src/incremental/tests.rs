//! After any edits, the reader gives the model of a fresh read.

use proptest::prelude::*;
use proptest::sample::{Index, select};

use super::*;
use crate::testing::seeded;

/// A text under edit, and the reader that follows it.
struct Session {
    reader: IncrementalReader,
    text: String,
    format: Format,
    options: ReadOptions,
}

impl Session {
    fn new(format: Format, text: String, otherwise: Option<String>) -> Self {
        let options = ReadOptions { otherwise, mentions: true, ..ReadOptions::default() };
        let mut session = Session { reader: IncrementalReader::default(), text, format, options };
        session.read();
        session
    }

    fn edit(&mut self, range: Range<usize>, new: &str) {
        self.reader.edit(range.clone(), new.len());
        self.text.replace_range(range, new);
    }

    /// Checks the reader against a fresh read. Returns whether it patched the model.
    fn read(&mut self) -> bool {
        let (text, format, options) = (Arc::new(self.text.clone()), self.format, &self.options);
        let base = self.reader.base.as_ref();
        let is_patched = base.is_some_and(|base| base.patched(&text, format, options).is_some());
        let fresh = crate::read(&text, format, options).map(Arc::new);
        assert_eq!(self.reader.read(&text, format, options), fresh, "{text}");
        is_patched
    }

    fn replace(&mut self, old: &str, new: &str) -> bool {
        let start = self.text.rfind(old).unwrap();
        self.edit(start..start + old.len(), new);
        self.read()
    }
}

#[test]
fn changed_transitions_are_patched_even_after_a_broken_version() {
    let fsm = "a -- x / 0 -> b\na -- y / 1 -> a\nb -- x / 0 -> a\nb -- y / 0 -> b\n\ntest t {\nt0 -- x / 0 => a\n}\n";
    let mut session = Session::new(Format::Fsm, fsm.into(), None);
    assert!(session.replace("b -- x / 0 -> a", "b -- x, y / 1 -> a, b # both"));
    assert!(!session.replace("0 -> b", "0 -> "));
    assert!(session.replace("0 -> ", "0 -> a"));
    assert!(!session.replace("0 -> a", "0 -> c"));

    let dot = "strict digraph {\n a [label=A]\n a -> b [label=\"x/0\"]\n b -> a [label=\"x/1\"];\n b -> b [label=\"x/0\"]\n __start0 -> a\n}\n";
    let mut session = Session::new(Format::Dot, dot.into(), None);
    assert!(session.replace("b -> b", "b ->\n \"a\""));
    assert!(!session.replace("x/1\"", "x/1"));
    assert!(session.replace("x/1", "x/1\"] a -> a [label=\"x / 1\""));
    assert!(!session.replace("__start0 -> a", "__start0 -> b"));
}

const STATES: [&str; 4] = ["a", "b", "\"c\"", "dé"];
const INPUTS: [&str; 2] = ["x", "y"];
const OUTPUTS: [&str; 2] = ["0", "1"];

/// Lines that change how the transitions around them are read.
const FSM_LINES: [&str; 14] = [
    "states a, b, c, dé",
    "outputs 1, 0",
    "initial b",
    "otherwise 1",
    "otherwise none",
    "* -- y / 1 -> a",
    "a, b -- y, x / 0 -> c, a",
    "test t {\nt0 -- x / 0 => a\nt0 -- x / 1 => e\n}",
    "test u for a, b {\nu0 -- x / 0 => a\n}",
    "# homing: otherwise 0",
    "# homing: otherwise none",
    "# homing: hide 1",
    "# a comment",
    "",
];
const DOT_LINES: [&str; 27] = [
    "b",
    "c [label=C, shape=doublecircle]",
    "dé [shape=note]",
    "a [label=\"\"]",
    "node [shape=doublecircle]",
    "node [shape=point]",
    "edge [label=\"y/0\"]",
    "edge [style=invis]",
    "a -> b",
    "start -> b",
    "a -> end",
    "__start0 -> c [label=\"x/0\"]",
    "a -> b -> c, dé [label=\"x/0\\ny/1\"]",
    "b -> a [xlabel=\"y/1\"]",
    "b -> a [label=\"x/0, y/1\"]",
    "b -> c [label=\"x,y/1\"]",
    "c -> c [label=\"other/1\"]",
    "a -> a [label=\"x/1:0.5\"]",
    "c -> a [label=<x | y<br/>1>]",
    "{ node [shape=doublecircle]\nc -> dé [label=\"x/0\"]\n}",
    "{\na -> c [label=\"x/0\"]\n} -> b [label=\"y/0\"]",
    "subgraph legend {\nk -> l [label=\"x/0\"]\n}",
    "homing_inputs=\"y;\"",
    "// homing: otherwise none",
    "// homing: hide 1",
    "/*\na -> a [label=\"y/1\"]\n*/",
    "",
];
const PIECES: [&str; 20] = [
    "a", "b", "x", "y", "0", "1", "é", " ", "\n", "\r", "\"", ";", ",", "/*", "*/", "#", "->", "}",
    "", "",
];

fn line(format: Format) -> impl Strategy<Value = String> {
    let names =
        (select(&STATES[..]), select(&INPUTS[..]), select(&OUTPUTS[..]), select(&STATES[..]));
    let transition = names.prop_map(move |(source, input, output, target)| match format {
        Format::Fsm => format!("{source} -- {input} / {output} -> {target}\n"),
        _ => format!("  {source} -> {target} [label=\"{input}/{output}\"];\n"),
    });
    let others = if format == Format::Fsm { &FSM_LINES[..] } else { &DOT_LINES[..] };
    prop_oneof![8 => transition, 1 => select(others).prop_map(|line| format!("{line}\n"))]
}

#[derive(Clone, Debug)]
enum Edit {
    /// Puts a line, or nothing, in the place of so many lines.
    Lines(usize, String),
    /// Puts a piece in the place of so many bytes.
    Bytes(usize, &'static str),
}

/// Edits, each with its place and whether the text is read after it.
fn edits(format: Format) -> impl Strategy<Value = Vec<(Index, Edit, bool)>> {
    let edit = prop_oneof![
        4 => (0..2usize, line(format)).prop_map(|(count, line)| Edit::Lines(count, line)),
        1 => Just(Edit::Lines(1, String::new())),
        3 => (0..3usize, select(&PIECES[..])).prop_map(|(count, piece)| Edit::Bytes(count, piece)),
    ];
    prop::collection::vec((any::<Index>(), edit, prop::bool::weighted(0.8)), 1..12)
}

/// Runs random sessions, and checks that enough of their reads were patches for that to be tested.
fn check_sessions(format: Format, [head, foot]: [&str; 2]) {
    let lines = prop::collection::vec(line(format), 0..16);
    let otherwise = prop::option::weighted(0.2, select(&["none", "1"][..]).prop_map(String::from));
    let (reads, patches) = (std::cell::Cell::new(0), std::cell::Cell::new(0));
    proptest!(seeded(1500), |(lines in lines, otherwise in otherwise, edits in edits(format))| {
        let mut session = Session::new(format, format!("{head}{}{foot}", lines.concat()), otherwise);
        for (at, edit, is_read) in edits {
            let text = session.text.clone();
            let start = text.floor_char_boundary(at.index(text.len() + 1));
            let (range, new) = match &edit {
                Edit::Bytes(count, piece) => (start..text.floor_char_boundary(start + count), *piece),
                Edit::Lines(count, line) => {
                    let start = crate::line_at(&text, start).start();
                    let length: usize = text[start..].split_inclusive('\n').take(*count).map(str::len).sum();
                    (start..start + length, line.as_str())
                }
            };
            session.edit(range.clone(), new);
            if is_read {
                reads.set(reads.get() + 1);
                patches.set(patches.get() + usize::from(session.read()));
                if !crate::read(&session.text, format, &session.options).is_ok_and(|model| model.is_readable()) {
                    session.edit(range.start..range.start + new.len(), &text[range]);
                }
            }
        }
    });
    assert!(patches.get() * 20 > reads.get(), "{patches:?} of {reads:?}");
}

#[test]
fn any_edits_to_our_language_give_the_model_of_a_fresh_read() {
    check_sessions(Format::Fsm, ["", ""]);
}

#[test]
fn any_edits_to_dot_give_the_model_of_a_fresh_read() {
    check_sessions(Format::Dot, ["digraph {\n", "}\n"]);
}
